import {existsSync, readdirSync, readFileSync, realpathSync, writeFileSync} from "node:fs";
import {basename, dirname, join, resolve} from "node:path";
import {inputError} from "../../formats/input-error.js";
import {RESULT_PATH} from "../../results/validate.js";
import {makeFolder, remove, rename} from "./disk.js";
import {filesBelow, isWithin, statOrUndefined} from "./files.js";
import {makeScratch, removeScratch, withStaging} from "./scratch.js";

/** Lists the files that we wrote into a folder: the only ones that a later run may replace or remove. */
const MANIFEST = ".multipactor-files";
/** The user's shell stands here, and would be left behind if the folder were swapped for another. */
const STARTED_IN = process.cwd();

/**
 * Lets `fill` write a folder's new content out of sight, then puts it in place. `landmark` is the file, of
 * those that `fill` writes, that vouches for the others: wherever this is stopped, it is there only with all of them.
 */
export async function writeFolder<T>(
  path: string,
  landmark: string,
  fill: (staging: string) => T | Promise<T>,
): Promise<T> {
  const stats = statOrUndefined(path);
  if (stats && !stats.isDirectory()) throw inputError(path, "this is a file", "Give a folder as the output");
  const folder = stats ? realpathSync(path) : resolve(path);
  refuseToOverwrite(folder, [landmark]);
  // A rename cannot leave a disk, so a folder that is a mount point, or whose parent is closed to us, stages inside.
  return withStaging(canStageBeside(folder) ? dirname(folder) : folder, path, async (staging) => {
    const result = await fill(staging);
    commit(staging, folder, landmark);
    return result;
  });
}

function canStageBeside(folder: string): boolean {
  const [inner, outer] = [statOrUndefined(folder), statOrUndefined(dirname(folder))];
  if (!inner) return true;
  if (dirname(folder) === folder) return false;
  try {
    removeScratch(makeScratch(dirname(folder), `.${basename(folder)}.partial`));
    return inner.dev === outer?.dev;
  } catch {
    return false;
  }
}

/** `wanted` are the paths about to be written. */
function ownFiles(folder: string, wanted: string[]): Set<string> {
  const manifest = join(folder, MANIFEST);
  if (!existsSync(manifest)) return new Set();
  const listed = readFileSync(manifest, "utf8")
    .split(/\r?\n/)
    .filter((path) => path !== "" && isWithin(folder, join(folder, path)));
  if (listed.length > 0) return new Set([MANIFEST, ...listed]);
  // The first release could be killed with its list empty, once it had found that nothing was in its way.
  return new Set([MANIFEST, ...wanted, ...filesBelow(folder).filter((path) => RESULT_PATH.test(path))]);
}

function refuseToOverwrite(folder: string, paths: string[]): void {
  const own = ownFiles(folder, paths);
  const foreign = paths.find((path) => !own.has(path) && existsSync(join(folder, path)));
  if (foreign === undefined) return;
  const problem = "multipactor did not write this file, and will not replace it";
  throw inputError(join(folder, foreign), problem, "Choose another output folder, or move the file away");
}

function writeManifest(file: string, paths: Iterable<string>): void {
  writeFileSync(file, `${[...paths].filter((path) => path !== MANIFEST).join("\n")}\n`);
}

// Synchronous throughout, so that Ctrl-C is handled before or after it, never in between.
function commit(staging: string, folder: string, landmark: string): void {
  const paths = filesBelow(staging);
  writeManifest(join(staging, MANIFEST), paths);
  if (!existsSync(folder)) return rename(staging, folder);
  refuseToOverwrite(folder, paths);
  const own = ownFiles(folder, paths);
  if (!holdsOnly(folder, own) || isWithin(folder, STARTED_IN) || !swap(staging, folder)) {
    merge(staging, folder, [...paths.filter((path) => path !== landmark), landmark], own);
  }
}

function holdsOnly(folder: string, own: Set<string>, prefix = ""): boolean {
  const entries = readdirSync(join(folder, prefix), {withFileTypes: true});
  if (prefix !== "" && entries.length === 0) return false;
  return entries.every((entry) =>
    entry.isDirectory() ? holdsOnly(folder, own, `${prefix}${entry.name}/`) : own.has(prefix + entry.name),
  );
}

function swap(staging: string, folder: string): boolean {
  const retired = `${staging}-old`;
  try {
    rename(folder, retired, 0);
  } catch {
    return false; // Windows refuses while any program has the folder open.
  }
  try {
    rename(staging, folder);
  } catch (error) {
    rename(retired, folder);
    throw error;
  }
  removeScratch(retired);
  return true;
}

/** Moves the files in one by one, around those that are not ours. The last of `paths` vouches for the others. */
function merge(staging: string, folder: string, paths: string[], own: Set<string>): void {
  const moveIn = (path: string): void => {
    makeFolder(dirname(join(folder, path)));
    rename(join(staging, path), join(folder, path));
  };
  const landmark = paths[paths.length - 1];
  const both = join(staging, `${MANIFEST}-both`);
  writeManifest(both, new Set([...own, ...paths]));
  rename(both, join(folder, MANIFEST));
  remove(join(folder, landmark));

  const current = new Set([MANIFEST, ...paths]);
  for (const path of [...own].filter((old) => !current.has(old))) {
    if (statOrUndefined(join(folder, path))?.isFile()) remove(join(folder, path));
    for (let parent = dirname(join(folder, path)); parent !== folder && isEmpty(parent); parent = dirname(parent)) {
      remove(parent);
    }
  }
  for (const path of [...paths.slice(0, -1), MANIFEST, landmark]) moveIn(path);
}

function isEmpty(folder: string): boolean {
  return existsSync(folder) && readdirSync(folder).length === 0;
}
