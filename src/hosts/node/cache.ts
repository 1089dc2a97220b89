import {readdirSync, utimesSync} from "node:fs";
import {homedir} from "node:os";
import {join, resolve} from "node:path";
import {ifPath} from "../../settings/materials.js";
import {analyzeInto, plan, type Source} from "./analyze.js";
import {remove} from "./disk.js";
import {statOrUndefined} from "./files.js";
import {hashOf} from "./fingerprint.js";
import type {HostOptions} from "./host.js";
import {currentResults, isResultFolder, openResults, type Results} from "./result-folder.js";

const KEEP_UNUSED_MS = 30 * 24 * 3600 * 1000;
const ENTRY_NAME = /^[0-9a-f]{24}$/;

export function cacheFolder(kind: "results" | "examples" | "pictures"): string {
  const {MULTIPACTOR_CACHE, XDG_CACHE_HOME, LOCALAPPDATA} = process.env;
  const home = XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache");
  return resolve(MULTIPACTOR_CACHE || join(home, "multipactor-notebook"), kind);
}

/** A source's results: the folder itself if `analyze` wrote it, else from the cache, analysing if need be. */
export async function resultsOf(source: Source, options: HostOptions): Promise<Results> {
  if (isResultFolder(source.path)) return openResults(source.path);
  // One entry per export and choice of settings, so that a changed export replaces its old results.
  const {mesh = [], run, tryYield = []} = source.settings;
  const paths = [...[source.path, run, ...mesh].map((path) => path && resolve(path)), ...tryYield.map(ifPath(resolve))];
  const planned = plan(source);
  const folder = join(cacheFolder("results"), hashOf([paths, planned.settings]));
  let results = currentResults(folder, planned.fingerprint);
  if (!results) {
    remove(folder);
    results = await analyzeInto(folder, planned, options);
  }
  markUsed(folder);
  return results;
}

/** Keeps this entry of the cache, and removes those beside it that have long gone unused. */
export function markUsed(entry: string): void {
  const now = new Date();
  utimesSync(entry, now, now);
  const parent = join(entry, "..");
  for (const name of readdirSync(parent).filter((candidate) => ENTRY_NAME.test(candidate))) {
    const usedMs = statOrUndefined(join(parent, name))?.mtimeMs ?? Infinity;
    if (usedMs < now.getTime() - KEEP_UNUSED_MS) remove(join(parent, name));
  }
}
