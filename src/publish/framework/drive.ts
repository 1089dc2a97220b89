import childProcess from "node:child_process";
import {resolve} from "node:path";
import {EXAMPLE_PREFIX} from "../../examples/catalogue.js";
import {dependencyPath} from "../../hosts/node/package-files.js";
import {FILE_LISTS} from "../../settings/settings.js";

const PATH_OPTIONS = [...FILE_LISTS, "run", "out"];

/**
 * Framework names its own files relative to the current folder, which on Windows fails from another drive, and for a path
 * that begins with "..". So there this moves to the install's folder, and gives back the command's paths made absolute.
 * `home` is where it began.
 */
export function moveToInstall<Options extends object>(
  input: string | undefined,
  options: Options,
): {input: string | undefined; options: Options & {home?: string}} {
  const home = process.cwd();
  const install = dependencyPath("@observablehq/framework/package.json").replace(
    /node_modules[\\/]@observablehq.*/,
    "",
  );
  if (process.platform !== "win32" || resolve(home) === resolve(install)) return {input, options};

  const absolute = Object.entries(options)
    .filter(([key]) => PATH_OPTIONS.includes(key))
    .map(([key, paths]) => [
      key,
      Array.isArray(paths) ? paths.map((path: string) => resolve(path)) : resolve(paths as string),
    ]);
  if (input !== undefined && !input.startsWith(EXAMPLE_PREFIX)) input = resolve(input);
  process.chdir(install);
  // A page's data loader must still run where its author is.
  const {spawn} = childProcess;
  childProcess.spawn = ((command: string, args: string[], given: object) =>
    spawn(command, args, {cwd: home, ...given})) as typeof spawn;
  return {input, options: {...options, ...(Object.fromEntries(absolute) as object), home}};
}
