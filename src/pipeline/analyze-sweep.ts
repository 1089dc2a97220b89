import type {Run} from "../formats/curve.js";
import {inputError} from "../formats/input-error.js";
import {withoutRoundingNoise} from "../formats/parameters.js";
import {parsePlotData} from "../formats/plot-data.js";
import type {FieldScan} from "../formats/settings.js";
import {parseSpark3d} from "../formats/spark3d.js";
import {findBands} from "../physics/avalanche/bands.js";
import {fitGrowth, seedsOf, type Verdict} from "../physics/avalanche/growth.js";
import {median} from "../physics/statistics.js";
import {formatNumber, plural} from "../results/format.js";
import {chooseAxis, levelOf} from "../results/scan.js";
import {readInput} from "./files.js";
import {DEFAULT_FIT_PERIODS, type Analysis, type Job} from "./job.js";
import type {SweepInput} from "./recognise.js";
import {readRunFolder} from "./run-folder.js";
import {overviewOfRuns, writeRunTables} from "./run-tables.js";
import {frequencyWarnings} from "./warnings.js";

export function analyzeSweep(input: SweepInput, job: Job): Analysis {
  const {frequency, eAcc} = job.settings;
  const isSpark3d = input.format === "SPARK3D time results";
  const fitPeriods = job.settings.fitPeriods ?? DEFAULT_FIT_PERIODS[isSpark3d ? "spark3d" : "cst"];
  const all = readRuns(input, job);
  if (eAcc) assignFields(all, eAcc, job.path);
  for (const {name, timeNs} of all)
    if (timeNs.length === 0) job.warn(`Skipped run ${name}: it is unfinished, with no population.`);
  const runs = all
    .filter(({timeNs}) => timeNs.length > 0)
    .map((run) => ({...run, seeds: seedsOf(run), growth: fitGrowth(run, fitPeriods, frequency)}));
  if (runs.length === 0)
    throw inputError(job.path, "no run has a population", 'Export "Particle vs. Time" with the runs');

  const overview = {...overviewOfRuns(runs, frequency), histograms: {}};
  const axis = chooseAxis(overview.runs);
  const scanned = overview.runs.flatMap((row, index) => {
    const level = levelOf(row, axis, index);
    return level === null ? [] : [{run: row.run, level, verdict: row.verdict, alphaPerNs: row.alpha_per_ns}];
  });
  const levels = scanned.map(({level}) => level).sort((a, b) => a - b);

  if (isSpark3d && axis.kind === "run")
    job.warn("The file does not give the runs' fields. Add them with --e-acc, as in 1e6..3e7.");
  if (scanned.length < runs.length)
    job.warn(`The bands leave out ${plural(runs.length - scanned.length, "run")} without the scanned value.`);
  if (axis.kind === "field" && levels[levels.length - 1] < 1000) {
    job.warn(
      `The highest field is only ${formatNumber(levels[levels.length - 1])} V/m. Check that fields are in V/m, not MV/m.`,
    );
  }
  const spansNs = runs.map(({timeNs}) => timeNs[timeNs.length - 1] - timeNs[0]);
  const stepNs = median(runs.map(({timeNs}, i) => spansNs[i] / (timeNs.length - 1)));
  frequencyWarnings(
    frequency,
    stepNs,
    spansNs.reduce((a, b) => Math.max(a, b)),
  ).forEach(job.warn);

  const count = (verdict: Verdict): number => runs.filter(({growth}) => growth.verdict === verdict).length;
  return {
    findings: {
      kind: "sweep",
      counts: {runs: runs.length, grows: count("grows"), decays: count("decays"), undetermined: count("undetermined")},
      axis,
      scanned: [levels[0], levels[levels.length - 1]],
      bands: findBands(scanned),
    },
    defaults: {fitPeriods},
    overview,
    files: writeRunTables(job.folder, runs, overview.runs),
  };
}

function readRuns(input: SweepInput, {reporter, warn}: Job): Run[] {
  if ("files" in input) {
    const [file] = input.files;
    return (input.format === "CST plot data" ? parsePlotData : parseSpark3d)(readInput(file), file);
  }
  for (const name of input.strays) warn(`Skipped folder ${name}: it is not a CST run.`);
  return input.runs.map((folder, index) => {
    const run = readRunFolder(folder);
    reporter.progress("Reading runs", index + 1, input.runs.length);
    return run;
  });
}

function assignFields(runs: Run[], scan: FieldScan, path: string): void {
  if (Array.isArray(scan) && scan.length !== runs.length) {
    const problem = `it has ${plural(runs.length, "run")}, but --e-acc (eAcc) lists ${plural(scan.length, "field")}`;
    throw inputError(path, problem, "List one field per run, or give the two ends as 1e6..3e7");
  }
  runs.forEach((run, index) => {
    const share = index / Math.max(1, runs.length - 1);
    run.eAccVPerM ??= Array.isArray(scan)
      ? scan[index]
      : withoutRoundingNoise(scan.from + (scan.to - scan.from) * share);
  });
}
