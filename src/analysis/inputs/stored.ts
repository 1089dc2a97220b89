import {inputError, InputError} from "../../formats/input-error.js";
import {decode, toAsciiCompatible} from "../../formats/text/decode.js";
import {FORMAT_VERSION, type ResultFile, type Summary, SUMMARY_FILE} from "../../results/summary.js";
import {type Entry, entryBelow} from "./entry.js";

export const RESULT_PATH = /^(?:[a-z]+\/part-\d+\.parquet|overview\.json)$/;
const ANALYSE_AGAIN = "Copy the folder again, or run multipactor analyze again";
const MOST_SUMMARY_BYTES = 64 << 20;

/** Whether a folder was written by `analyze`. */
export function holdsResults(folder: Entry): boolean {
  const summary = entryBelow(folder, SUMMARY_FILE);
  return summary !== undefined && !summary.children() && summary.head().includes("formatVersion");
}

/** Checks that every file of a result folder is as it was written. */
export function checkResults(folder: Entry, {files}: Summary, sha256: (bytes: Uint8Array) => string): void {
  for (const {path, bytes, sha256: expected} of files) {
    const file = entryBelow(folder, path);
    if (file?.bytes === bytes && sha256(file.read()) === expected) continue;
    throw inputError(
      file?.path ?? `${folder.path}/${path}`,
      file ? "the file is damaged" : "the file is missing",
      ANALYSE_AGAIN,
    );
  }
}

export function readSummary(folder: Entry): Summary {
  const entry = entryBelow(folder, SUMMARY_FILE);
  if (!entry) throw inputError(folder.path, `the folder has no ${SUMMARY_FILE}`, ANALYSE_AGAIN);
  const file = entry.path;
  const damaged = inputError(file, "the file is damaged", ANALYSE_AGAIN);
  if (entry.bytes > MOST_SUMMARY_BYTES) throw damaged;
  let summary: Summary;
  try {
    summary = Object(JSON.parse(decode(toAsciiCompatible(entry.read())))) as Summary;
  } catch (error) {
    throw error instanceof SyntaxError ? damaged : error;
  }
  if (summary.formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `${file}: these results have format version ${summary.formatVersion}, newer than this release reads ` +
        `(${FORMAT_VERSION}). Update multipactor-notebook.`,
    );
  }
  const sections =
    summary.kind === "monitor" ? [summary.growth, summary.quality, summary.detected] : [summary.bands, summary.axis];
  const isWhole =
    summary.formatVersion >= 1 &&
    [summary.inputs, summary.settings, summary.counts, summary.warnings, ...sections].every(
      (part) => part instanceof Object,
    ) &&
    Array.isArray(summary.files) &&
    // A folder from elsewhere must not make a website publish files from outside it.
    summary.files.every((entry: ResultFile | null) => RESULT_PATH.test(String(entry?.path)));
  if (!isWhole) throw damaged;
  return summary;
}
