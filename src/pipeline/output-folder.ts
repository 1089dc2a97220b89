import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import {basename, dirname, join, resolve} from "node:path";
import {inputError} from "../formats/input-error.js";
import {asInputError, filesBelow, isWithin, statOrUndefined} from "./files.js";
import {makeScratch, removeScratch} from "./scratch.js";

/** Lists the files that we wrote into a folder: the only ones that a later run may replace or remove. */
const MANIFEST = ".multipactor-files";

/**
 * Lets `fill` write a folder's new content out of sight, then puts it in place. `landmark` is a file that `fill`
 * will write, so that a folder that is someone else's is refused before the work and not after it.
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
  const staging = makeScratch(canStageBeside(folder) ? dirname(folder) : folder, `.${basename(folder)}.partial`);
  try {
    const result = await fill(staging);
    commit(staging, folder);
    return result;
  } catch (error) {
    throw asInputError(error, path) ?? error;
  } finally {
    removeScratch(staging);
  }
}

function canStageBeside(folder: string): boolean {
  const [inner, outer] = [statOrUndefined(folder), statOrUndefined(dirname(folder))];
  if (!inner) return true;
  try {
    removeScratch(makeScratch(dirname(folder), `.${basename(folder)}.partial`));
    return inner.dev === outer?.dev;
  } catch {
    return false;
  }
}

function ownFiles(folder: string): Set<string> {
  const manifest = join(folder, MANIFEST);
  const paths = existsSync(manifest) ? [MANIFEST, ...readFileSync(manifest, "utf8").split(/\r?\n/)] : [];
  return new Set(paths.filter((path) => path !== "" && isWithin(folder, join(folder, path))));
}

function refuseToOverwrite(folder: string, paths: string[]): void {
  const own = ownFiles(folder);
  const foreign = paths.find((path) => !own.has(path) && existsSync(join(folder, path)));
  if (foreign === undefined) return;
  const problem = "multipactor did not write this file, and will not replace it";
  throw inputError(join(folder, foreign), problem, "Choose another output folder, or move the file away");
}

function writeManifest(folder: string, paths: Iterable<string>): void {
  writeFileSync(join(folder, MANIFEST), `${[...paths].filter((path) => path !== MANIFEST).join("\n")}\n`);
}

// Synchronous throughout, so that Ctrl-C is handled before or after it, never in between.
function commit(staging: string, folder: string): void {
  const paths = filesBelow(staging);
  writeManifest(staging, paths);
  if (!existsSync(folder)) return renameSync(staging, folder);
  refuseToOverwrite(folder, paths);
  const own = ownFiles(folder);
  if (!holdsOnly(folder, own) || isWithin(folder, process.cwd()) || !swap(staging, folder))
    merge(staging, folder, paths, own);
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
    renameSync(folder, retired);
  } catch {
    return false; // Windows refuses while any program has the folder open.
  }
  try {
    renameSync(staging, folder);
  } catch (error) {
    renameSync(retired, folder);
    throw error;
  }
  rmSync(retired, {recursive: true, force: true});
  return true;
}

/** Moves the files in one by one, around those that are not ours. Top-level files name the others, so they go last. */
function merge(staging: string, folder: string, paths: string[], own: Set<string>): void {
  writeManifest(folder, new Set([...own, ...paths]));
  for (const path of paths.toSorted((a, b) => Number(b.includes("/")) - Number(a.includes("/")))) {
    mkdirSync(dirname(join(folder, path)), {recursive: true});
    renameSync(join(staging, path), join(folder, path));
  }
  const current = new Set([MANIFEST, ...paths]);
  for (const path of [...own].filter((old) => !current.has(old))) {
    rmSync(join(folder, path), {force: true});
    for (let parent = dirname(join(folder, path)); parent !== folder && isEmpty(parent); parent = dirname(parent)) {
      rmdirSync(parent);
    }
  }
  writeManifest(folder, paths);
}

function isEmpty(folder: string): boolean {
  return existsSync(folder) && readdirSync(folder).length === 0;
}
