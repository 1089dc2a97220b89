import {type BigIntStats, lstatSync, readdirSync, statSync} from "node:fs";
import {basename, join, resolve} from "node:path";
import type {Entry} from "../../analysis/inputs/entry.js";
import {unless} from "./disk.js";
import {readHead, readInput, unlessMissing, visibleNames} from "./files.js";
import {stamp} from "./fingerprint.js";

export function entryAt(path: string): Entry {
  return entryOf(path, basename(resolve(path)), statSync(path, {bigint: true}), false);
}

function entryOf(path: string, name: string, stats: BigIntStats, isInner: boolean): Entry {
  let children: Entry[] | undefined;
  let head: string | undefined;
  // A folder may be closed to us, such as "System Volume Information" beside the runs.
  const ifOpen = <T>(ask: () => T): T | undefined => unless(isInner ? ["EACCES", "EPERM"] : [], ask);
  const list = (): Entry[] | undefined => (children ??= ifOpen(() => entriesIn(path)));
  return {
    name,
    path,
    handle: path,
    bytes: Number(stats.size),
    stamp: stamp(name, stats),
    children: () => (stats.isDirectory() ? (list() ?? []) : undefined),
    passedOver: () => (stats.isDirectory() && ifOpen(() => passedOverIn(path))) || [],
    isClosed: () => stats.isDirectory() && !list(),
    head: () => (head ??= readHead(path)),
    read: () => readInput(path),
  };
}

function passedOverIn(folder: string): Entry[] {
  const candidates = readdirSync(folder, {withFileTypes: true}).filter(
    (one) => one.name.startsWith(".") || one.isSymbolicLink(),
  );
  return candidates
    .map(({name}) => name)
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      const stats = unlessMissing(() => statSync(path, {bigint: true}));
      if (stats) return name.startsWith(".") && stats.isFile() ? entryOf(path, name, stats, true) : [];
      const link = unlessMissing(() => lstatSync(path, {bigint: true}));
      return link ? {...entryOf(path, name, link, true), bytes: 0} : [];
    });
}

function entriesIn(folder: string): Entry[] {
  return visibleNames(folder).flatMap((name) => {
    const path = join(folder, name);
    const stats = unlessMissing(() => statSync(path, {bigint: true})); // A link may lead nowhere.
    return stats ? [entryOf(path, name, stats, true)] : [];
  });
}
