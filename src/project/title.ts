import {homedir, tmpdir} from "node:os";
import {basename, dirname, extname, resolve} from "node:path";
import {titleAmong} from "../results/words/title.js";

export function titleAt(name: string, input: string, meshes: string[] = []): string {
  const folders: string[] = [];
  // A title is published, and the name of a home folder is its owner's.
  for (
    let folder = dirname(resolve(input));
    ![homedir(), tmpdir(), dirname(folder)].includes(folder);
    folder = dirname(folder)
  ) {
    folders.push(basename(folder));
  }
  return titleAmong([name, ...folders, ...(meshes.length === 1 ? [basename(meshes[0], extname(meshes[0]))] : [])]);
}
