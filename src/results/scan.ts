import {unitsSpelled} from "../formats/units.js";
import {findBands, levelsOf, type ScannedRun} from "../physics/growth/bands.js";
import type {Overview} from "./overview.js";
import type {ScanAxis, SweepFindings} from "./summary.js";

type Run = Overview["runs"][number];

const UNFINISHED = {run: "", verdict: "undetermined", alphaPerNs: null, seeds: 0} as const;

/** A run's place on the axis, in SI units. */
export function levelOf(run: Run, axis: ScanAxis, index: number): number | null {
  if (axis.kind === "parameter") {
    const value = run.parameters[axis.name];
    if (axis.labels) return axis.labels.indexOf(labelOf(value)) + 1 || null;
    return typeof value === "number" ? value : null;
  }
  return {field: run.e_acc_v_per_m, power: run.power_w, run: index + 1}[axis.kind];
}

/** The runs that have a place on the axis. One that did not finish is undetermined. */
export function scannedRuns(overview: Overview, axis: ScanAxis, unfinishedLevels: number[] = []): ScannedRun[] {
  const unfinished = unfinishedLevels.map((level) => ({...UNFINISHED, level}));
  const finished = overview.runs.flatMap((row, index) => {
    const level = levelOf(row, axis, index);
    const {run, verdict, seeds} = row;
    return level === null ? [] : [{run, level, verdict, alphaPerNs: row.alpha_per_ns, seeds}];
  });
  return [...finished, ...unfinished];
}

/** The runs that do not decay, and have no place on the axis. They may lie at any level. */
export function unplacedRuns({runs}: Overview, axis: ScanAxis): string[] {
  return runs.flatMap((row, index) => {
    const level = levelOf(row, axis, index);
    const isPlaced = level !== null && (level >= 0 || axis.kind === "parameter");
    return isPlaced || row.verdict === "decays" ? [] : row.run;
  });
}

/** The text of a parameter's value, without its quotes. */
export function labelOf(value: number | string | undefined): string {
  return String(value ?? "").replace(/^(["'])(.*)\1$/, "$2");
}

/** A parameter whose values are mostly text, such as a material, has a level for each text, in the order of the runs. */
export function parameterAxis(runs: readonly Run[], name: string): ScanAxis {
  const values = [...new Set(runs.flatMap(({parameters}) => parameters[name] ?? []))];
  const isText = values.filter((value) => typeof value === "string").length > values.length / 2;
  return {kind: "parameter", name, ...(isText && {labels: [...new Set(values.map(labelOf))]})};
}

export function labelsOf(axis: ScanAxis): string[] | undefined {
  return axis.kind === "parameter" ? axis.labels : undefined;
}

/** The parameters that differ between runs, the numeric ones first. */
export function variedParameters(runs: readonly Run[]): string[] {
  const names = [...new Set(runs.flatMap(({parameters}) => Object.keys(parameters)))];
  const isText = (name: string): number => Number(labelsOf(parameterAxis(runs, name)) !== undefined);
  return names
    .filter((name) => distinctLevels(runs, parameterAxis(runs, name)) > 1)
    .sort((a, b) => isText(a) - isText(b));
}

/** What the runs' verdicts come to. Texts have no order, so each that grows is a band by itself. */
export function outcomeOfScan(
  overview: Overview,
  axis: ScanAxis,
  unfinishedLevels?: number[],
): Pick<SweepFindings, "counts" | "bands"> {
  const counts = {runs: overview.runs.length, grows: 0, decays: 0, undetermined: 0};
  for (const {verdict} of overview.runs) counts[verdict]++;
  const runs = scannedRuns(overview, axis, unfinishedLevels);
  return {counts, bands: labelsOf(axis) ? levelsOf(runs).flatMap((level) => findBands(level.runs)) : findBands(runs)};
}

export function distinctLevels(runs: readonly Run[], axis: ScanAxis): number {
  return new Set(runs.map((run, index) => levelOf(run, axis, index)).filter((level) => level !== null)).size;
}

/** Field or power if it varies, else a parameter that does, else whichever is known, else the runs' numbers. */
export function chooseAxis(runs: readonly Run[]): ScanAxis {
  const physical: ScanAxis[] = [{kind: "field"}, {kind: "power"}];
  const parameters = variedParameters(runs).map((name) => parameterAxis(runs, name));
  const varied = [...physical, ...parameters].find((axis) => distinctLevels(runs, axis) > 1);
  return varied ?? physical.find((axis) => distinctLevels(runs, axis) > 0) ?? {kind: "run"};
}

/** How to show the axis: levels are divided by `perUnit`. */
export function displayOf(axis: ScanAxis): {label: string; unit?: string; perUnit: number} {
  if (axis.kind === "parameter") return {label: axis.name, unit: axis.unit, perUnit: 1};
  if (axis.kind === "run") return {label: "Run", perUnit: 1};
  const {unit = axis.kind === "field" ? "MV/m" : "W"} = axis;
  return {
    label: axis.kind === "field" ? "Accelerating field" : "Power",
    unit,
    perUnit: unitsSpelled(unit)[0].size ?? 1,
  };
}
