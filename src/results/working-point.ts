import type {ScannedRun} from "../physics/growth/bands.js";
import {findMargin, type Margin} from "../physics/growth/margin.js";
import type {Settings} from "../settings/settings.js";
import type {Overview} from "./overview.js";
import {recheckSweep} from "./recheck.js";
import {scannedRuns} from "./scan.js";
import type {ScanAxis, SweepSummary} from "./summary.js";

/** The settings that change no measurement, and so can be chosen again for stored results. */
export type WorkingPoint = Pick<Settings, "operating" | "requiredMargin">;

export function marginAlong(
  axis: ScanAxis,
  runs: ScannedRun[],
  {operating, requiredMargin}: WorkingPoint,
  warn: (message: string) => void,
): Margin | undefined {
  if (!operating) {
    if (requiredMargin !== undefined)
      warn("There is no margin to compare with the required one. Give the working point with --operating.");
    return undefined;
  }
  if (operating.quantity === axis.kind) return findMargin(runs, operating, requiredMargin);
  const remedy =
    axis.kind === "run"
      ? "Give the runs' values with --e-acc or --power"
      : axis.kind === "parameter"
        ? `If ${axis.name} is a ${operating.quantity}, give its unit with --scan`
        : `Give the working ${axis.kind}`;
  warn(`There is no margin: the working point is a ${operating.quantity}, and the runs do not scan one. ${remedy}.`);
  return undefined;
}

/** A sweep's summary for another working point. */
export function atWorkingPoint(summary: SweepSummary, stored: Overview, chosen: WorkingPoint): SweepSummary {
  const {operating = summary.settings.operating, requiredMargin = summary.settings.requiredMargin} = chosen;
  const [, overview] = recheckSweep(summary, stored);
  const warnings = summary.warnings.filter((warning) => !warning.startsWith("There is no margin"));
  const runs = scannedRuns(overview, summary.axis, summary.unfinishedLevels);
  const margin = marginAlong(summary.axis, runs, {operating, requiredMargin}, (warning) => warnings.push(warning));
  return {...summary, settings: {...summary.settings, operating, requiredMargin}, margin, warnings};
}
