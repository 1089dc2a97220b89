import {readdirSync, utimesSync} from "node:fs";
import {homedir} from "node:os";
import {join, resolve} from "node:path";
import type {Source} from "../../analysis/inputs/plan.js";
import {ifPath} from "../../settings/materials.js";
import {analyzeInto, plan} from "./analyze.js";
import {remove} from "./disk.js";
import {statOrUndefined, unlessMissing} from "./files.js";
import {hashOf} from "./fingerprint.js";
import type {HostOptions} from "./host.js";
import {wholeResults, type Results} from "./result-folder.js";

const KEEP_UNUSED_MS = 30 * 24 * 3600 * 1000;
const ENTRY_NAME = /^[0-9a-f]{24}$/;

/**
 * The path of the cache's entry for a key, whether it is written yet or not. Asking keeps the entry, and removes those
 * beside it that have long gone unused.
 */
export function cacheEntry(kind: "results" | "examples" | "pictures" | "tables", key: unknown): string {
  const {MULTIPACTOR_CACHE, XDG_CACHE_HOME, LOCALAPPDATA} = process.env;
  const home = XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache");
  const folder = resolve(MULTIPACTOR_CACHE || join(home, "multipactor-notebook"), kind);
  const [entry, now] = [join(folder, hashOf(key)), new Date()];
  unlessMissing(() => utimesSync(entry, now, now));
  const names = unlessMissing(() => readdirSync(folder)) ?? [];
  for (const name of names.filter((candidate) => ENTRY_NAME.test(candidate))) {
    const usedMs = statOrUndefined(join(folder, name))?.mtimeMs ?? Infinity;
    if (usedMs < now.getTime() - KEEP_UNUSED_MS) remove(join(folder, name));
  }
  return entry;
}

/** An export's results from the cache, analysing it if need be. */
export async function resultsOf(source: Source, options: HostOptions): Promise<Results> {
  // One entry per export and choice of settings, so that a changed export replaces its old results.
  const {mesh = [], run, tryYield = []} = source.settings;
  const paths = [...[source.path, run, ...mesh].map((path) => path && resolve(path)), ...tryYield.map(ifPath(resolve))];
  const planned = plan(source);
  const folder = cacheEntry("results", [paths, planned.settings]);
  const current = wholeResults(folder, planned.fingerprint);
  if (current) return current;
  // Whole results stay until the new ones replace them, since a preview may be showing them.
  if (!wholeResults(folder)) remove(folder);
  return analyzeInto(folder, planned, options);
}
