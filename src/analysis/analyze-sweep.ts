import {inputError} from "../formats/input-error.js";
import type {Level, Run} from "../formats/runs/curve.js";
import {scannedParameter} from "../formats/runs/levels.js";
import {formatNumber, plural} from "../formats/text/format.js";
import {SI_SYMBOL, unitsSpelled, type Quantity} from "../formats/units.js";
import {combine, hasFailed, storedForm} from "../physics/checks/check.js";
import {checkFrequency, doubtTimeUnit, trustedFrequency} from "../physics/checks/frequency.js";
import {BEYOND_CURVES, checkLevels, judgeRuns, summariseChecks} from "../physics/checks/sweep.js";
import {median} from "../physics/statistics.js";
import type {Overview} from "../results/overview.js";
import {
  chooseAxis,
  distinctLevels,
  labelOf,
  outcomeOfScan,
  parameterAxis,
  scannedRuns,
  unplacedRuns,
} from "../results/scan.js";
import type {ScanAxis, SweepFindings} from "../results/summary.js";
import {formatLevels} from "../results/words/levels.js";
import {readRuns} from "./inputs/read-runs.js";
import type {SweepInput} from "./inputs/recognise.js";
import {checkFiles} from "./inputs/unused.js";
import {DEFAULT_FIT_PERIODS, type Analysis, type Job} from "./job.js";
import {overviewOfRuns, writeRunTables} from "./tables/run-tables.js";

export function analyzeSweep(input: SweepInput, job: Job): Analysis {
  const {frequency, timeUnit} = job.settings;
  const isSpark3d = input.format === "SPARK3D time results";
  const fitPeriods = job.settings.fitPeriods ?? DEFAULT_FIT_PERIODS[isSpark3d ? "spark3d" : "cst"];
  const unused = [...job.unused];
  const all = readRuns(input, job, (path, column) => unused.push({path, column, kind: "runs"}));
  for (const {name, timeNs} of all)
    if (timeNs.length === 0) job.warn(`Skipped run ${name}: it is unfinished, with no population.`);
  const finished = all.filter(({timeNs}) => timeNs.length > 0);
  if (finished.length === 0)
    throw inputError(job.path, "no run has a population", 'Export "Particle vs. Time" with the runs');
  const spansNs = finished.map(({timeNs}) => timeNs[timeNs.length - 1] - timeNs[0]);
  const stepNs = median(finished.map(({timeNs}, i) => spansNs[i] / (timeNs.length - 1)));
  const longestNs = spansNs.reduce((a, b) => Math.max(a, b));
  const untitled = finished.some(({lacksTimeUnit}) => lacksTimeUnit);
  if (timeUnit && !untitled) job.warn("--time-unit was not used: these files have a unit of time of their own.");
  const ofTimeUnit = untitled ? doubtTimeUnit(frequency, stepNs, longestNs, timeUnit ?? "ns") : undefined;
  const trustedGhz = ofTimeUnit ? undefined : trustedFrequency(frequency, stepNs, longestNs);
  const runs = judgeRuns(finished, {fitPeriods, frequencyGhz: frequency, trustedGhz});

  const overview = {...overviewOfRuns(runs, frequency), histograms: {}};
  const {axis, unitsTaken = []} = axisOf(runs, overview.runs, job);
  const scanned = scannedRuns(overview, axis);
  const levels = scanned.map(({level}) => level).sort((a, b) => a - b);
  const unfinished = all.filter(({timeNs}) => timeNs.length === 0);
  const unfinishedLevels = unfinished.flatMap((run) => plannedLevel(run, axis) ?? []);
  const evidence = scannedRuns(overview, axis, unfinishedLevels);

  if (isSpark3d && axis.kind === "run")
    job.warn(
      "The file does not give the runs' fields or powers. Add them with --e-acc 1MV/m..30MV/m, or with --power.",
    );
  if (scanned.length < runs.length)
    job.warn(`The bands leave out ${plural(runs.length - scanned.length, "run")} without the scanned value.`);
  if (axis.kind === "field" && levels[levels.length - 1] < 1000) {
    job.warn(
      `The highest field is only ${formatNumber(levels[levels.length - 1])} V/m. If the parameter is in MV/m, say so with --scan, as in E_acc=MV/m.`,
    );
  }
  const ofFrequency = ofTimeUnit ?? checkFrequency(frequency, stepNs, longestNs);
  if (hasFailed(ofFrequency)) job.warn(ofFrequency.detail);
  const ofFiles = checkFiles(unused);
  for (const check of ofFiles) if (hasFailed(check)) job.warn(check.detail);

  const unplaced = [
    ...unplacedRuns(overview, axis),
    ...unfinished.flatMap((run) =>
      axis.kind !== "run" && typeof plannedLevel(run, axis) !== "number" ? run.name : [],
    ),
  ];
  const ofLevels = all.length > 1 ? [checkLevels(evidence, unplaced, (level) => formatLevels(axis, level))] : [];
  return {
    findings: {
      kind: "sweep",
      ...outcomeOfScan(overview, axis, unfinishedLevels),
      unfinished: unfinished.length,
      unfinishedLevels,
      axis,
      scanned: [levels[0], levels[levels.length - 1]],
      unitsTaken,
      checks: combine([...summariseChecks(runs), ...ofFiles, ...BEYOND_CURVES, ...ofLevels]).map(storedForm),
    },
    defaults: {fitPeriods},
    overview,
    files: writeRunTables(job.write, runs, overview.runs),
  };
}

/** A run with no population yet still marks a level that was meant to be tried. */
function plannedLevel({field, power, parameters}: Run, axis: ScanAxis): number | null | undefined {
  if (axis.kind !== "parameter") return {field, power, run: undefined}[axis.kind]?.value;
  const parameter = parameters.find(({name}) => name.toLowerCase() === axis.name.toLowerCase());
  return axis.labels ? axis.labels.indexOf(labelOf(parameter?.text)) + 1 || null : parameter?.value;
}

/** What `--scan` names, else what varies, in the unit that it was written in. */
function axisOf(
  runs: Run[],
  rows: Overview["runs"],
  {settings: {scan, operating}, path}: Job,
): {axis: ScanAxis; unitsTaken?: SweepFindings["unitsTaken"]} {
  const name = scan && scannedParameter(runs, scan, path);
  const named = (["field", "power"] as const).find((kind) => name && runs.some((run) => run[kind]?.parameter === name));
  const spelled = Object.keys(rows[0].parameters).find((key) => key.toLowerCase() === name?.toLowerCase()) ?? name;
  if (spelled && !named) return {axis: {...parameterAxis(rows, spelled), unit: scan?.unit}};
  const wanted =
    named ?? (operating && distinctLevels(rows, {kind: operating.quantity}) > 1 ? operating.quantity : undefined);
  const axis = wanted ? {kind: wanted} : chooseAxis(rows);
  if (axis.kind !== "field" && axis.kind !== "power") return {axis};
  const levels = runs.flatMap((run) => run[axis.kind as Quantity] ?? []);
  const unitsTaken = [...new Map(levels.map(({unit, why, isGiven}) => [unit + why, {unit, why, isGiven}])).values()];
  return {axis: {kind: axis.kind, unit: shownUnit(axis.kind, levels)}, unitsTaken};
}

/** The user's own multiple if they have one, else one that keeps the numbers short. */
function shownUnit(quantity: Quantity, levels: Level[]): string {
  const [{unit}] = levels;
  if (unit !== SI_SYMBOL[quantity] && unitsSpelled(unit)[0].size && levels.every((level) => level.unit === unit))
    return unit;
  const highest = levels.reduce((most, {value}) => Math.max(most, value), 0);
  const lowest = levels.reduce((least, {value}) => Math.min(least, value), Infinity);
  if (quantity === "field") return highest < 1000 ? "V/m" : "MV/m";
  return highest >= 1e7 || lowest >= 1e6 ? "MW" : highest >= 1e4 || lowest >= 1e3 ? "kW" : "W";
}
