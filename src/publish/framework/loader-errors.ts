/** Framework lets a data loader write its errors to the terminal, and keeps only its status. This keeps its last words too. */
import type * as ChildProcess from "node:child_process";
import {once} from "node:events";
import {createRequire} from "node:module";
import {posix} from "node:path";
import type {Writable} from "node:stream";
import {stripVTControlCharacters} from "node:util";
import type {Loader} from "@observablehq/framework/dist/loader.js";
import {InputError} from "../../formats/input-error.js";
import {dependencyPath} from "../../hosts/node/package-files.js";
import {writtenName} from "./references.js";

/** How the message of a loader's failure starts, by which a page knows it. */
export const LOADER_FAILED = "The data loader ";
/** A frame of a stack trace that lies within Node. */
const OF_NODE = /^ +at .*\bnode:.*\n/gm;
const MOST_LINES = 20;
const MOST_CHARACTERS = 8000;

/** Framework does not run a loader again within a second of its failure, and then gives no cause. */
const lastFailures = new Map<string, Error>();

/** Makes a loader that is a script fail with its name, and with what it wrote to its standard error. */
export function keepErrors(loader: Loader): void {
  const {command, args = [], root, path} = loader;
  if (command === undefined) return;
  const [load, key] = [loader.load.bind(loader), posix.join(root, path)];
  loader.exec = async (output: Writable) => {
    // As Framework does, since on Windows an interpreter may be a batch file.
    const {spawn} = createRequire(dependencyPath("@observablehq/framework/package.json"))(
      "cross-spawn",
    ) as typeof ChildProcess;
    const child = spawn(command, args, {windowsHide: true, stdio: ["ignore", output, "pipe"]});
    let said = "";
    child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      process.stderr.write(text);
      said = (said + text).slice(-MOST_CHARACTERS);
    });
    const failure = await once(child, "close").then(
      ([status, signal]) => (status === 0 ? undefined : `failed with status ${status ?? signal}. Correct it.`),
      () => `needs the program ${command}, which could not be started. Install it, or correct the PATH.`,
    );
    if (failure === undefined) return;
    const lines = stripVTControlCharacters(said)
      .replaceAll("\r", "")
      .replace(OF_NODE, "")
      .replaceAll(`${root}/`, "")
      .trimEnd()
      .split("\n")
      .slice(-MOST_LINES);
    throw new InputError([`${LOADER_FAILED}${writtenName(path)} ${failure}`, ...lines].join("\n").trimEnd());
  };
  loader.load = (...given) =>
    load(...given).catch((error: Error) => {
      if (!error.message.startsWith("loader skipped")) lastFailures.set(key, error);
      throw lastFailures.get(key) ?? error;
    });
}
