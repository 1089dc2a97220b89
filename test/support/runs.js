// Population curves, and what users' mistakes make of them.
import {readRuns} from "../../src/analysis/inputs/read-runs.js";
import {recognise} from "../../src/analysis/inputs/recognise.js";
import {SILENT} from "../../src/analysis/runtime/reporter.js";
import {entryAt} from "../../src/hosts/node/disk-entry.js";
import {judgeRuns} from "../../src/physics/checks/sweep.js";

export const runsAt = (path) => readRuns(recognise(entryAt(path)), {settings: {}, path, reporter: SILENT, warn() {}});

/** The verdict and the fit of one curve. */
export function judge(curve, fitPeriods, frequencyGhz) {
  const run = {name: "1", file: "", parameters: [], ...curve};
  return judgeRuns([run], {fitPeriods, frequencyGhz, trustedGhz: frequencyGhz})[0].growth;
}

export function cutAt({timeNs, population}, endNs) {
  const length = timeNs.findLastIndex((time) => time <= endNs) + 1;
  return {timeNs: timeNs.slice(0, length), population: population.slice(0, length)};
}

/** With `rows` more rows of 0, as an interrupted solver or export leaves them. */
export function padded({timeNs, population}, rows) {
  const stepNs = timeNs[1] - timeNs[0];
  const added = Array.from({length: rows}, (_, i) => timeNs.at(-1) + (i + 1) * stepNs);
  return {timeNs: [...timeNs, ...added], population: [...population, ...added.map(() => 0)]};
}

/** A short run exported over a longer one, whose end is left behind. */
export function overwriting(older, newer) {
  const from = older.timeNs.findIndex((time) => time > newer.timeNs.at(-1));
  return {
    timeNs: [...newer.timeNs, ...older.timeNs.slice(from)],
    population: [...newer.population, ...older.population.slice(from)],
  };
}
