import {POPULATION_NAME} from "../../formats/file-format.js";
import {inputError} from "../../formats/input-error.js";
import type {Level, Run} from "../../formats/runs/curve.js";
import {readLevels} from "../../formats/runs/levels.js";
import {assignmentsInName, parseParameters, withoutRoundingNoise} from "../../formats/runs/parameters.js";
import {parsePlotData} from "../../formats/runs/plot-data.js";
import {parseSpark3d} from "../../formats/runs/spark3d.js";
import {parseWarpx} from "../../formats/runs/warpx.js";
import {plural} from "../../formats/text/format.js";
import {SI_SYMBOL, type Quantity} from "../../formats/units.js";
import type {Levels} from "../../settings/settings.js";
import type {Job} from "../job.js";
import {stemOf, type Entry} from "./entry.js";
import type {SweepInput} from "./recognise.js";
import {readRunFolder} from "./run-folder.js";

export const FLAGS = {field: "--e-acc", power: "--power"};

export function givenLevel(quantity: Quantity, value: number): Level {
  return {value, unit: SI_SYMBOL[quantity], why: `as given with ${FLAGS[quantity]}`, isGiven: true};
}

/** Is told of each column that is not read, and may hold a run. */
type LeaveOut = (path: string, column: string) => void;

/** Every run of a sweep, finished or not, with its field and power. */
export function readRuns(input: SweepInput, job: Job, leaveOut?: LeaveOut): Run[] {
  const {scan, eAcc, power} = job.settings;
  const scans = parseScans(input, job, leaveOut).map((runs) => runs.map((run) => readLevels(run, scan, job.warn)));
  if (eAcc) assignToScans(scans, "field", eAcc, job.path);
  if (power) assignToScans(scans, "power", power, job.path);
  return scans.flat();
}

/** SPARK3D repeats its scan for each region and signal. Any other input is one scan. */
function parseScans(input: SweepInput, job: Job, leaveOut?: LeaveOut): Run[][] {
  if (input.format === "WarpX particle counts") {
    const runs = input.files.map((file) => parseWarpx(file.read(), file.path, job.warn));
    return [
      runs.length > 1 ? runs.map((run, index) => ({...run, name: nameAmong(input.files, input.files[index])})) : runs,
    ];
  }
  if (input.format !== "SPARK3D time results") return [parseCstRuns(input, job, leaveOut)];
  const {files, places = []} = input;
  return files.map((file, index) => {
    const runs = parseSpark3d(file.read(), file.path);
    return files.length > 1 ? runs.map((run) => ({...run, name: `${places[index]}/${run.name}`})) : runs;
  });
}

function parseCstRuns(
  input: Exclude<SweepInput, {format: "SPARK3D time results" | "WarpX particle counts"}>,
  {reporter, warn, settings: {timeUnit}}: Job,
  leaveOut?: LeaveOut,
): Run[] {
  if (input.format === "CST plot data") {
    const {files, parameters} = input;
    const common = parameters
      ? parseParameters(parameters.read(), parameters.path).map(({name, text}) => `${name}=${text}`)
      : [];
    return files.flatMap((file) => {
      const own = assignmentsInName(file.name);
      const runs = parsePlotData(file.read(), file.path, {
        isNamedPopulation: POPULATION_NAME.test(file.name),
        assignments: [...common, ...own],
        timeUnit,
        warn,
        leaveOut: (column) => leaveOut?.(file.name, column),
      });
      const isDistinct =
        own.length > 0 && files.filter(({name}) => assignmentsInName(name).join() === own.join()).length === 1;
      const name = isDistinct ? own.join() : nameAmong(files, file);
      return files.length === 1
        ? runs
        : runs.map((run) => ({...run, name: runs.length > 1 ? `${name}/${run.name}` : name}));
    });
  }
  for (const name of input.strays) warn(`Skipped folder ${name}: it is not a CST run.`);
  return input.runs.map((folder, index) => {
    const run = readRunFolder(folder, timeUnit, (column) =>
      leaveOut?.(`${folder.name}/${folder.population?.name}`, column),
    );
    reporter.progress("Reading runs", index + 1, input.runs.length);
    return run;
  });
}

function nameAmong(files: Entry[], file: Entry): string {
  return files.some((other) => other !== file && stemOf(other) === stemOf(file)) ? file.name : stemOf(file);
}

/** A range is for each scan. So is a list, unless it has a value for every run of them all. */
function assignToScans(scans: Run[][], quantity: Quantity, levels: Levels, path: string): void {
  const isForEach = !Array.isArray(levels) || scans.every(({length}) => length === levels.length);
  if (!Array.isArray(levels) && scans.some(({length}) => length !== scans[0].length)) {
    const counts = [...new Set(scans.map(({length}) => length))].join(", ");
    const problem = `its regions have different numbers of runs (${counts}), so one range of ${FLAGS[quantity]} cannot fit them all`;
    throw inputError(path, problem, `Give one region's folder, or list the ${quantity} of every run`);
  }
  for (const runs of isForEach ? scans : [scans.flat()]) assign(runs, quantity, levels, path);
}

/** A list may be for all runs, or for just those that have no value. */
function assign(runs: Run[], quantity: Quantity, levels: Levels, path: string): void {
  const lacking = runs.filter((run) => !run[quantity]);
  const targets = Array.isArray(levels) && levels.length === lacking.length ? lacking : runs;
  if (Array.isArray(levels) && levels.length !== targets.length) {
    const problem = `it has ${plural(runs.length, "run")}, but ${FLAGS[quantity]} lists ${plural(levels.length, quantity)}`;
    throw inputError(path, problem, `List one ${quantity} per run, or give the two ends with .. between them`);
  }
  targets.forEach((run, index) => {
    const share = index / Math.max(1, targets.length - 1);
    const value = Array.isArray(levels)
      ? levels[index]
      : withoutRoundingNoise(levels.from + (levels.to - levels.from) * share);
    run[quantity] ??= givenLevel(quantity, value);
  });
}
