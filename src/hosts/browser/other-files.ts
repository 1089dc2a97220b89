import {groups} from "d3-array";
import type {Entry} from "../../analysis/inputs/entry.js";
import {EXPECTED, recognise} from "../../analysis/inputs/recognise.js";
import {InputError} from "../../formats/input-error.js";
import {capitalised} from "../../formats/text/format.js";
import {parseYieldTable} from "../../formats/yield-curve.js";

const LARGEST_CURVE_BYTES = 1e6;
/** More files of one name are what a solver writes for every run. Reading thousands of them would take seconds. */
const MOST_OF_ONE_NAME = 3;
const OF_YIELD = /\bsey|yield/i;
const NO_PART = "This is no part of the exports that were found.";

/** A chosen file that nothing reads. */
export interface UnusedFile {
  path: string;
  /** Whole sentences, without the file's name. */
  reason: string;
}

/** Sorts the files that belong to no export into SEY curves and those of no use. */
export function sortOtherFiles(files: Entry[]): {curves: string[]; unused: UnusedFile[]} {
  const judged = groups(files, ({name}) => name).flatMap(([, same]) => {
    const isOfEveryRun = same.length > MOST_OF_ONE_NAME && whyNoCurve(same[0]) !== "";
    return same.map((file) => ({path: file.path, reason: isOfEveryRun ? NO_PART : whyNoCurve(file)}));
  });
  return {
    curves: judged.filter(({reason}) => !reason).map(({path}) => path),
    unused: judged.filter(({reason}) => reason),
  };
}

/** Empty for an SEY curve. */
function whyNoCurve(file: Entry): string {
  if (/\.zip$/i.test(file.name)) return "A zip inside a folder is not opened. Choose it by itself.";
  const asExport = problemOf(file, () => recognise(file));
  if (!asExport) return `${NO_PART} To analyse it, choose it by itself.`;
  if (file.bytes > LARGEST_CURVE_BYTES) return asExport;
  const asCurve = problemOf(file, () => parseYieldTable(file.read(), file.path));
  if (!asCurve || OF_YIELD.test(`${file.name} ${asExport}`)) return asCurve;
  // Without titles, it may be meant as either.
  return /^\s*[\d.]/.test(file.head()) ? `${asExport} If it is an SEY table: ${asCurve}` : asExport;
}

function problemOf({path}: Entry, read: () => unknown): string {
  try {
    read();
    return "";
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const withoutFile = error.message.replace(path, "").replace(/^[:,] /, "");
    return capitalised(withoutFile.replace(` ${EXPECTED}.`, ""));
  }
}
