import {createHash} from "node:crypto";
import {closeSync, openSync, readFileSync, writeFileSync} from "node:fs";
import {dirname, join} from "node:path";
import {inputError, InputError} from "../formats/input-error.js";
import {LIMITS} from "../formats/limits.js";
import {decode, toAsciiCompatible} from "../formats/text.js";
import type {Overview} from "../results/overview.js";
import {FORMAT_VERSION, OVERVIEW_FILE, SUMMARY_FILE, type ResultFile, type Summary} from "../results/summary.js";
import {makeFolder} from "./disk.js";
import {asInputError, readHead, readInput, statOrUndefined} from "./files.js";

export const RESULT_PATH = /^(?:[a-z]+\/part-\d+\.parquet|overview\.json)$/;
const ANALYSE_AGAIN = "Copy the folder again, or run multipactor analyze again";

/** A folder written by `analyze`. */
export interface Results {
  folder: string;
  summary: Summary;
}

export function isResultFolder(path: string): boolean {
  return (
    statOrUndefined(join(path, SUMMARY_FILE)) !== undefined &&
    readHead(join(path, SUMMARY_FILE)).includes("formatVersion")
  );
}

function sha256(pieces: Uint8Array[]): string {
  return pieces.reduce((hash, piece) => hash.update(piece), createHash("sha256")).digest("hex");
}

export function writeResultFile(folder: string, path: string, pieces: Uint8Array[]): ResultFile {
  makeFolder(dirname(join(folder, path)));
  const descriptor = openSync(join(folder, path), "w");
  try {
    for (const piece of pieces) writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
  return {path, bytes: pieces.reduce((sum, {length}) => sum + length, 0), sha256: sha256(pieces)};
}

/** Opens a result folder, having checked that every file is as it was written. */
export function openResults(folder: string): Results {
  const summary = readSummary(join(folder, SUMMARY_FILE));
  let scratch = Buffer.alloc(0);
  for (const {path, bytes, sha256: expected} of summary.files) {
    const file = join(folder, path);
    const size = statOrUndefined(file)?.size;
    if (size === bytes && scratch.length < size) scratch = Buffer.allocUnsafeSlow(size);
    if (size === bytes && sha256([readInput(file, size, scratch)]) === expected) continue;
    throw inputError(file, size === undefined ? "the file is missing" : "the file is damaged", ANALYSE_AGAIN);
  }
  return {folder, summary};
}

/** The results in a folder, if they are whole and were made from the same inputs, settings and code. */
export function currentResults(folder: string, fingerprint: string): Results | undefined {
  try {
    return readSummary(join(folder, SUMMARY_FILE)).fingerprint === fingerprint ? openResults(folder) : undefined;
  } catch (error) {
    if (asInputError(error)) return undefined;
    throw error;
  }
}

export function readOverview({folder}: Results): Overview {
  return JSON.parse(readFileSync(join(folder, OVERVIEW_FILE), "utf8")) as Overview;
}

function readSummary(file: string): Summary {
  const damaged = inputError(file, "the file is damaged", ANALYSE_AGAIN);
  let summary: Summary;
  try {
    summary = Object(JSON.parse(decode(toAsciiCompatible(readInput(file, 16 * LIMITS.projectBytes))))) as Summary;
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
    // A folder from elsewhere must not make a site publish files from outside it.
    summary.files.every((entry: ResultFile | null) => RESULT_PATH.test(String(entry?.path)));
  if (!isWhole) throw damaged;
  return summary;
}
