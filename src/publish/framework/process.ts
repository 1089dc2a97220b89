import Module, {createRequire} from "node:module";
import {delimiter, dirname, resolve} from "node:path";
import {InputError} from "../../formats/input-error.js";
import type {Project} from "../../project/project.js";

/** Readies this process to host Framework: offline, and able to find packages from a root outside any project. */
export function prepareForFramework({file}: Project): void {
  process.env.OBSERVABLE_TELEMETRY_DISABLE = "true";
  // Framework has no offline mode. A cell that would download is refused earlier, but a script element is not.
  globalThis.fetch = (request) => {
    const name = (request instanceof Request ? request.url : String(request)).replace(/^\w+:\/\/[^/]+\//, "");
    const remedy = "Install the package beside the project file, and import it by its name";
    return Promise.reject(
      new InputError(`A page would download ${name}, and notebooks work without a network. ${remedy}.`),
    );
  };

  const searchFrom = [...(file ? [resolve(dirname(file), "index.js")] : []), import.meta.url];
  const folders = searchFrom.flatMap((from) => createRequire(from).resolve.paths("any") ?? []);
  // Each search includes the folders of NODE_PATH, which would otherwise multiply with each call.
  process.env.NODE_PATH = [...new Set(folders)].join(delimiter);
  (Module as unknown as {_initPaths(): void})._initPaths(); // Node reads NODE_PATH only at start otherwise.
}
