import {statSync} from "node:fs";
import {basename, join, resolve} from "node:path";
import type {Entry} from "../../analysis/host.js";
import {readHead, readInput, statOrUndefined, visibleNames} from "./files.js";

export function entryAt(path: string, isInner = false): Entry {
  const stats = statSync(path, {bigint: true});
  const name = basename(resolve(path));
  let children: Entry[] | undefined;
  let head: string | undefined;
  const list = (): Entry[] => {
    try {
      return visibleNames(path)
        .map((child) => join(path, child))
        .filter(statOrUndefined)
        .map((child) => entryAt(child, true));
    } catch (error) {
      // Such as "System Volume Information", beside the runs.
      if (["EACCES", "EPERM"].includes((error as NodeJS.ErrnoException).code ?? "") && isInner) return [];
      throw error;
    }
  };
  return {
    name,
    path,
    handle: path,
    bytes: Number(stats.size),
    // The change time catches edits that restore the modified time.
    stamp: `${name} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`,
    children: () => (stats.isDirectory() ? (children ??= list()) : undefined),
    head: () => (head ??= readHead(path)),
    read: () => readInput(path),
  };
}
