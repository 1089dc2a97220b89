import type {Entry} from "./host.js";

export const HEAD_BYTES = 32_768;

export function childNamed(folder: Entry | undefined, name: RegExp): Entry | undefined {
  return folder?.children()?.find((child) => name.test(child.name));
}

export function filesIn(folder: Entry): Entry[] {
  return folder.children()?.filter((child) => !child.children()) ?? [];
}

export function foldersIn(folder: Entry): Entry[] {
  return folder.children()?.filter((child) => child.children()) ?? [];
}

/** `path` is below `folder`, with forward slashes. */
export function entryBelow(folder: Entry, path: string): Entry | undefined {
  return path
    .split("/")
    .reduce<Entry | undefined>((at, name) => at?.children()?.find((child) => child.name === name), folder);
}

export function stemOf({name}: Pick<Entry, "name">): string {
  return name.replace(/(?<=.)\.[^.]*$/, "");
}
