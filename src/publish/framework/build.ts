import {join, relative, sep} from "node:path";
import {stripVTControlCharacters} from "node:util";
import {build, FileBuildEffects} from "@observablehq/framework/dist/build.js";
import {normalizeConfig} from "@observablehq/framework/dist/config.js";
import type {LoadedStudy} from "../../data/load-study.js";
import {inputError, InputError} from "../../formats/input-error.js";
import {plural} from "../../formats/text/format.js";
import {writeFiles} from "../../hosts/node/files.js";
import {type CellProblem, problemOf} from "./cells.js";
import {contentsOf, frameworkConfig, type WebsiteLayout} from "./config.js";
import {redirectConsole} from "./console.js";
import {extraFiles} from "./extra-files.js";
import {decoded} from "./links.js";
import {LOADER_FAILED} from "./loader-errors.js";
import type {Call} from "./page-calls.js";
import {writtenName} from "./references.js";

export interface BuildOptions {
  assets: string[];
  /** Where the user's own files came from, for messages. */
  pages: string;
  /** The path of the one page to build, if not all. */
  onlyPage?: string;
  /** Given these, the build tries what the pages ask of them, and fails if any cell cannot run. */
  strictWith?: LoadedStudy[];
}

/** Runs Framework's build into an empty folder. */
export async function buildWebsite(
  layout: WebsiteLayout,
  output: string,
  {assets, pages, onlyPage, strictWith}: BuildOptions,
  warn: (message: string) => void,
): Promise<void> {
  // After its warning of broken links, Framework logs each of them.
  const log = (line: unknown): void => {
    const [, from, target] = /^↳ (.*) → (.*)/.exec(stripVTControlCharacters(String(line))) ?? [];
    if (target && onlyPage === undefined && !isMisjudged(target, layout.root))
      warn(`warning: broken link: ${writtenName(`${from} → ${decoded(target)}`)}`);
  };
  const effects = new FileBuildEffects(output, join(layout.root, ".observablehq", "cache"), {
    logger: {log, warn() {}},
    output: {write() {}},
  });
  effects.prepare = () => {}; // It would remove the folder, which is ours and empty.
  const failures = new Map<string, string>();
  const onProblem = ({place, cell, message, isError}: CellProblem): void => {
    warn(`warning: ${join(pages, place)}: ${message}`);
    if (isError && !failures.has(cell)) failures.set(cell, join(pages, place));
  };
  const calls = new Map<string, Call[]>();
  const more = {output, dynamicPaths: assets};
  const config = normalizeConfig(
    frameworkConfig(layout, {more, onProblem, onCalls: (page, own) => calls.set(page, own)}),
  );
  if (onlyPage !== undefined) config.paths = () => [onlyPage, ...assets];
  const restoreConsole = redirectConsole(warn, () => {}); // A failure that it logs is also thrown.
  try {
    await build({config}, effects);
  } catch (error) {
    throw explained(error as NodeJS.ErrnoException, layout.root, pages);
  } finally {
    restoreConsole();
  }
  if (strictWith) {
    const checks = new (await import("./study-checks.js")).StudyChecks(strictWith);
    for (const own of calls.values()) for (const finding of await checks.check(own)) onProblem(problemOf(finding));
    if (failures.size > 0)
      throw inputError(
        [...failures.values()][0],
        `${plural(failures.size, "cell")} of the pages cannot run, so nothing was written`,
        "Correct what the warnings above name, or build without --strict",
      );
  }
  writeFiles(output, await extraFiles(layout));
}

/** Framework compares a link with its pages' names without decoding it, or dropping its query. */
function isMisjudged(target: string, root: string): boolean {
  const [path] = target.split(/[?#]/);
  return (
    (target.includes("?") || decoded(path) !== path) && contentsOf(root.replaceAll(sep, "/")).hasPage(decoded(path))
  );
}

function explained(error: NodeJS.ErrnoException, root: string, pages: string): Error {
  const {code, path = "", message} = error;
  const [summary] = message.split("\n");
  // What the loader printed already stands above.
  if (message.startsWith(LOADER_FAILED)) return new InputError(`${pages}: ${summary}`);
  if (code === "MODULE_NOT_FOUND") return inputError(pages, summary, "Install the package beside the project file");
  const missing = code === "ENOENT" ? path : /^import not found: (.*)/.exec(message)?.[1];
  if (missing === undefined) return error;
  const file = join(pages, writtenName(missing.startsWith(root) ? relative(root, missing) : missing));
  return inputError(file, "a page refers to this file, which does not exist", "Add it, or correct the page");
}
