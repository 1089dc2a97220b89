import {homedir, tmpdir} from "node:os";
import {basename, dirname, extname, resolve} from "node:path";
import {readSummary} from "../analysis/inputs/stored.js";
import {entryAt} from "../hosts/node/disk-entry.js";
import {titleAmong} from "../results/words/title.js";

export function titleAt(name: string, input: string, meshes: string[] = []): string {
  const mesh = meshes.length === 1 ? [basename(meshes[0], extname(meshes[0]))] : [];
  return titleAmong([name, ...foldersAround(input), ...mesh]);
}

/** Results keep the title of their export, as far as they hold its name. A folder such as `r2` says nothing of a device. */
export function titleOfResults(folder: string): string {
  const exported = readSummary(entryAt(folder)).inputs.input.replace(/\.[a-z]\w{1,3}$/i, "");
  const own = basename(resolve(folder)).replace(/^[a-z]\d*$/i, "");
  return titleAmong([exported, own, ...foldersAround(folder)]);
}

function foldersAround(input: string): string[] {
  const folders: string[] = [];
  // A title is published, and the name of a home folder is its owner's.
  for (
    let folder = dirname(resolve(input));
    ![homedir(), tmpdir(), dirname(folder)].includes(folder);
    folder = dirname(folder)
  ) {
    folders.push(basename(folder));
  }
  return folders;
}
