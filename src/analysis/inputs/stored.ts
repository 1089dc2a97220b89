import {inputError, InputError, quote} from "../../formats/input-error.js";
import {LIMITS} from "../../formats/limits.js";
import {decode, toAsciiCompatible} from "../../formats/text/decode.js";
import {matchesChecksum} from "../../results/checksum.js";
import {FORMAT_VERSION, SUMMARY_FILE, type Summary} from "../../results/summary.js";
import {findDamage} from "../../results/validate.js";
import {entryBelow, type Entry} from "./entry.js";

const ANALYSE_AGAIN = "Copy the folder again, or run multipactor analyze again";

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
  if (entry.bytes > LIMITS.summaryBytes) throw inputError(entry.path, "the file is damaged", ANALYSE_AGAIN);
  return parseSummary(entry.read(), entry.path);
}

export function parseSummary(bytes: Uint8Array, file: string): Summary {
  let summary: Summary;
  try {
    summary = Object(JSON.parse(decode(toAsciiCompatible(bytes)))) as Summary;
  } catch (error) {
    throw error instanceof SyntaxError
      ? inputError(file, "the file is damaged: it is not valid JSON", ANALYSE_AGAIN)
      : error;
  }
  if (summary.formatVersion > FORMAT_VERSION) {
    throw new InputError(
      `${file}: these results have format version ${summary.formatVersion}, newer than this release reads ` +
        `(${FORMAT_VERSION}). Update multipactor-notebook.`,
    );
  }
  const damage = findDamage(summary);
  if (damage) throw inputError(file, `the file is damaged: ${quote(damage)} is missing or not valid`, ANALYSE_AGAIN);
  if (!matchesChecksum(summary)) {
    throw inputError(
      file,
      "the file was edited or damaged: its values do not match its checksum",
      "Undo the edit, copy the results again, or run multipactor analyze again. To change the working point or the required margin, give --operating or --required-margin",
    );
  }
  return summary;
}
