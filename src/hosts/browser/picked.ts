/** A file that the user dropped or chose. */
export interface Picked {
  /** With the folders that came with it, and forward slashes. */
  path: string;
  blob: Blob;
}

export function isMesh({path}: Pick<Picked, "path">): boolean {
  return /\.stl$/i.test(path);
}

export function pickedIn({files}: HTMLInputElement): Picked[] {
  return Array.from(files ?? [], (file) => ({path: file.webkitRelativePath || file.name, blob: file}));
}

/** Must be called within the drop's own event, after which the browser takes the entries back. */
export async function dropped({items}: DataTransfer): Promise<Picked[]> {
  const lists = Array.from(items, (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesUnder(entry) : Promise.resolve(file ? [{path: file.name, blob: file}] : []);
  });
  return (await Promise.all(lists)).flat();
}

async function filesUnder(entry: FileSystemEntry): Promise<Picked[]> {
  if (entry.isFile) {
    const blob = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{path: entry.fullPath.slice(1), blob}];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const children: FileSystemEntry[] = [];
  // A reader gives a hundred at a time.
  for (let count = -1; count < children.length;) {
    count = children.length;
    children.push(...(await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject))));
  }
  return (await Promise.all(children.map(filesUnder))).flat();
}
