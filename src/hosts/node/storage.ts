import type {Storage} from "../../analysis/runtime/storage.js";
import {LIMITS} from "../../formats/limits.js";
import {readInput} from "./files.js";
import {collectGarbage} from "./memory.js";
import {writeResultFile} from "./result-folder.js";

/** Reads inputs by their paths, and writes into `folder`. */
export function diskStorage(folder: string, mayTuneV8: boolean): Storage {
  // Reused from file to file: garbage of this size would stay with the process.
  let scratch: Buffer | undefined;
  return {
    read(path) {
      const bytes = readInput(path as string, LIMITS.fileBytes, scratch);
      // Snapshots grow as the avalanche does.
      if (!scratch || bytes.length > scratch.length)
        scratch = Buffer.allocUnsafeSlow(Math.min(2 * bytes.length, LIMITS.fileBytes));
      return bytes;
    },
    write: (path, pieces) => writeResultFile(folder, path, pieces),
    release() {
      scratch = undefined;
      if (mayTuneV8) collectGarbage();
    },
  };
}
