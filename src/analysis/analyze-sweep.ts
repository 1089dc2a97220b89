import type {Run} from "../formats/curve.js";
import {inputError} from "../formats/input-error.js";
import {scannedParameter, type Level} from "../formats/levels.js";
import {SI_SYMBOL, unitsSpelled, type Quantity} from "../formats/units.js";
import {findBands, type Band, type ScannedRun} from "../physics/growth/bands.js";
import {fitGrowth, seedsOf, type Verdict} from "../physics/growth/growth.js";
import {findMargin, type Margin} from "../physics/growth/margin.js";
import {median} from "../physics/statistics.js";
import {formatNumber, plural} from "../formats/text/format.js";
import type {Overview} from "../results/overview.js";
import {chooseAxis, distinctLevels, levelOf} from "../results/scan.js";
import type {ScanAxis, SweepFindings} from "../results/summary.js";
import {DEFAULT_FIT_PERIODS, type Analysis, type Job} from "./job.js";
import {readRuns} from "./read-runs.js";
import type {SweepInput} from "./recognise.js";
import {overviewOfRuns, writeRunTables} from "./run-tables.js";
import {frequencyWarnings} from "./warnings.js";

export function analyzeSweep(input: SweepInput, job: Job): Analysis {
  const {frequency} = job.settings;
  const isSpark3d = input.format === "SPARK3D time results";
  const fitPeriods = job.settings.fitPeriods ?? DEFAULT_FIT_PERIODS[isSpark3d ? "spark3d" : "cst"];
  const all = readRuns(input, job);
  for (const {name, timeNs} of all)
    if (timeNs.length === 0) job.warn(`Skipped run ${name}: it is unfinished, with no population.`);
  const runs = all
    .filter(({timeNs}) => timeNs.length > 0)
    .map((run) => ({...run, seeds: seedsOf(run), growth: fitGrowth(run, fitPeriods, frequency)}));
  if (runs.length === 0)
    throw inputError(job.path, "no run has a population", 'Export "Particle vs. Time" with the runs');

  const overview = {...overviewOfRuns(runs, frequency), histograms: {}};
  const {axis, unitsTaken} = axisOf(runs, overview.runs, job);
  const scanned = overview.runs.flatMap((row, index) => {
    const level = levelOf(row, axis, index);
    return level === null ? [] : [{run: row.run, level, verdict: row.verdict, alphaPerNs: row.alpha_per_ns}];
  });
  const levels = scanned.map(({level}) => level).sort((a, b) => a - b);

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
  const spansNs = runs.map(({timeNs}) => timeNs[timeNs.length - 1] - timeNs[0]);
  const stepNs = median(runs.map(({timeNs}, i) => spansNs[i] / (timeNs.length - 1)));
  frequencyWarnings(
    frequency,
    stepNs,
    spansNs.reduce((a, b) => Math.max(a, b)),
  ).forEach(job.warn);

  const bands = findBands(scanned);
  const count = (verdict: Verdict): number => runs.filter(({growth}) => growth.verdict === verdict).length;
  return {
    findings: {
      kind: "sweep",
      counts: {runs: runs.length, grows: count("grows"), decays: count("decays"), undetermined: count("undetermined")},
      axis,
      scanned: [levels[0], levels[levels.length - 1]],
      unitsTaken,
      bands,
      margin: marginOf(bands, scanned, axis, job),
    },
    defaults: {fitPeriods},
    overview,
    files: writeRunTables(job.write, runs, overview.runs),
  };
}

/** What `--scan` names, else what varies, in the unit that it was written in. */
function axisOf(
  runs: Run[],
  rows: Overview["runs"],
  {settings: {scan, operating}, path}: Job,
): Pick<SweepFindings, "axis" | "unitsTaken"> {
  const name = scan && scannedParameter(runs, scan, path);
  const named = (["field", "power"] as const).find((kind) => name && runs.some((run) => run[kind]?.parameter === name));
  const spelled = Object.keys(rows[0].parameters).find((key) => key.toLowerCase() === name?.toLowerCase()) ?? name;
  if (spelled && !named) return {axis: {kind: "parameter", name: spelled, unit: scan?.unit}};
  const wanted =
    named ?? (operating && distinctLevels(rows, {kind: operating.quantity}) > 1 ? operating.quantity : undefined);
  const axis = wanted ? {kind: wanted} : chooseAxis(rows);
  if (axis.kind !== "field" && axis.kind !== "power") return {axis};
  const levels = runs.flatMap((run) => run[axis.kind as Quantity] ?? []);
  const unitsTaken = [...new Map(levels.map(({unit, why}) => [unit + why, {unit, why}])).values()];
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

function marginOf(
  bands: Band[],
  scanned: ScannedRun[],
  axis: ScanAxis,
  {settings: {operating}, warn}: Job,
): Margin | undefined {
  if (!operating) return undefined;
  if (operating.quantity === axis.kind) return findMargin(bands, scanned, operating);
  const remedy =
    axis.kind === "run"
      ? "Give the runs' values with --e-acc or --power"
      : axis.kind === "parameter"
        ? `If ${axis.name} is a ${operating.quantity}, give its unit with --scan`
        : `Give the working ${axis.kind}`;
  warn(`There is no margin: the working point is a ${operating.quantity}, and the runs do not scan one. ${remedy}.`);
  return undefined;
}
