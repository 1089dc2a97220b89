import {type BigIntStats, statSync} from "node:fs";
import {basename, join, resolve} from "node:path";
import type {Entry} from "../../analysis/inputs/entry.js";
import {readHead, readInput, unlessMissing, visibleNames} from "./files.js";

export function entryAt(path: string): Entry {
  return entryOf(path, basename(resolve(path)), statSync(path, {bigint: true}), false);
}

function entryOf(path: string, name: string, stats: BigIntStats, isInner: boolean): Entry {
  let children: Entry[] | undefined;
  let head: string | undefined;
  const list = (): Entry[] => {
    try {
      return visibleNames(path).flatMap((child) => {
        const inner = join(path, child);
        const found = unlessMissing(() => statSync(inner, {bigint: true})); // A link may lead nowhere.
        return found ? [entryOf(inner, child, found, true)] : [];
      });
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
