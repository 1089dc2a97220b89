import {closeSync, existsSync, openSync, readFileSync, writeFileSync} from "node:fs";
import {dirname, join} from "node:path";
import {checkResults, readSummary} from "../../analysis/inputs/stored.js";
import {totalLength} from "../../formats/typed-arrays.js";
import type {Overview} from "../../results/overview.js";
import {OVERVIEW_FILE, type ResultFile, type Summary, SUMMARY_FILE} from "../../results/summary.js";
import {type Opened, upgrade} from "../../results/upgrade.js";
import {entryAt} from "./disk-entry.js";
import {makeFolder} from "./disk.js";
import {asInputError, readHead} from "./files.js";
import {sha256} from "./fingerprint.js";

/** A folder written by `analyze`. */
export interface Results extends Opened {
  folder: string;
}

export function isResultFolder(path: string): boolean {
  const summary = join(path, SUMMARY_FILE);
  return existsSync(summary) && readHead(summary).includes("formatVersion");
}

export function writeResultFile(folder: string, path: string, pieces: Uint8Array[]): ResultFile {
  makeFolder(dirname(join(folder, path)));
  const descriptor = openSync(join(folder, path), "w");
  try {
    for (const piece of pieces) writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
  return {path, bytes: totalLength(pieces), sha256: sha256(...pieces)};
}

/** Opens a result folder, having checked that every file is as it was written. */
export function openResults(folder: string): Results {
  const entry = entryAt(folder);
  const summary = readSummary(entry);
  checkResults(entry, summary, sha256);
  return resultsIn(folder, summary);
}

/** The results in a folder, if they are whole and have this fingerprint of the inputs, the settings and the code. */
export function wholeResults(folder: string, fingerprint?: string): Results | undefined {
  try {
    const isSame = fingerprint === undefined || readSummary(entryAt(folder)).fingerprint === fingerprint;
    return isSame ? openResults(folder) : undefined;
  } catch (error) {
    if (asInputError(error)) return undefined;
    throw error;
  }
}

/** For a folder whose summary is at hand. */
export function resultsIn(folder: string, summary: Summary): Results {
  const overview = JSON.parse(readFileSync(join(folder, OVERVIEW_FILE), "utf8")) as Overview;
  return {folder, ...upgrade({summary, overview})};
}
