import {unitsSpelled} from "../formats/units.js";
import type {ScannedRun} from "../physics/growth/bands.js";
import type {Overview} from "./overview.js";
import {runSizeOf} from "./run-size.js";
import type {ScanAxis} from "./summary.js";

type Run = Overview["runs"][number];

/** A run's place on the axis, in SI units. */
export function levelOf(run: Run, axis: ScanAxis, index: number): number | null {
  if (axis.kind === "parameter") {
    const value = run.parameters[axis.name];
    return typeof value === "number" ? value : null;
  }
  return {field: run.e_acc_v_per_m, power: run.power_w, run: index + 1}[axis.kind];
}

/** The runs that have a place on the axis. */
export function scannedRuns(overview: Overview, axis: ScanAxis): ScannedRun[] {
  return overview.runs.flatMap((row, index) => {
    const level = levelOf(row, axis, index);
    const {seeds} = runSizeOf(overview, index);
    return level === null ? [] : [{run: row.run, level, verdict: row.verdict, alphaPerNs: row.alpha_per_ns, seeds}];
  });
}

/** The numeric parameters that differ between runs. */
export function variedParameters(runs: readonly Run[]): string[] {
  const names = new Set(runs.flatMap(({parameters}) => Object.keys(parameters)));
  return [...names].filter((name) => distinctLevels(runs, {kind: "parameter", name}) > 1);
}

export function distinctLevels(runs: readonly Run[], axis: ScanAxis): number {
  return new Set(runs.map((run, index) => levelOf(run, axis, index)).filter((level) => level !== null)).size;
}

/** Field or power if it varies, else a parameter that does, else whichever is known, else the runs' numbers. */
export function chooseAxis(runs: readonly Run[]): ScanAxis {
  const physical: ScanAxis[] = [{kind: "field"}, {kind: "power"}];
  const parameters = variedParameters(runs).map((name): ScanAxis => ({kind: "parameter", name}));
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
