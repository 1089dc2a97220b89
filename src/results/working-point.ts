import type {ScannedRun} from "../physics/growth/bands.js";
import {findMargin, type Margin} from "../physics/growth/margin.js";
import type {Settings} from "../settings/settings.js";
import type {Overview} from "./overview.js";
import {recheckSweep} from "./recheck.js";
import {scannedRuns} from "./scan.js";
import type {ScanAxis, Summary, Thresholds} from "./summary.js";
import {scaleOf, thresholdsOf} from "./thresholds.js";

/** The settings that change no measurement, and so can be chosen again for stored results. */
export type WorkingPoint = Pick<Settings, "operating" | "requiredMargin">;

const NO_MARGIN = "There is no margin";

export function marginAlong(
  axis: ScanAxis,
  runs: ScannedRun[],
  {operating, requiredMargin}: WorkingPoint,
  warn: (message: string) => void,
): Margin | undefined {
  if (!operating) {
    if (requiredMargin !== undefined)
      warn(`${NO_MARGIN} to compare with the required one. Give the working point with --operating.`);
    return undefined;
  }
  if (operating.quantity === axis.kind) return findMargin(runs, operating, requiredMargin);
  const remedy =
    axis.kind === "run"
      ? "Give the runs' values with --e-acc or --power"
      : axis.kind === "parameter"
        ? `If ${axis.name} is a ${operating.quantity}, give its unit with --scan`
        : `Give the working ${axis.kind}`;
  warn(`${NO_MARGIN}: the working point is a ${operating.quantity}, and the runs do not scan one. ${remedy}.`);
  return undefined;
}

/** The summary for another working point. */
export function atWorkingPoint<Kind extends Summary>(summary: Kind, overview: Overview, chosen: WorkingPoint): Kind {
  const {operating = summary.settings.operating, requiredMargin = summary.settings.requiredMargin} = chosen;
  const warnings = summary.warnings.filter((warning) => !warning.startsWith(NO_MARGIN));
  const warn = (warning: string): void => void warnings.push(warning);
  const settings = {...summary.settings, operating, requiredMargin};
  if (summary.kind === "monitor")
    return {...summary, settings, warnings, prediction: predictionAt(summary.prediction, overview, settings, warn)};
  const runs = scannedRuns(recheckSweep(summary, overview)[1], summary.axis, summary.unfinishedLevels);
  return {...summary, settings, warnings, margin: marginAlong(summary.axis, runs, settings, warn)};
}

/** A monitor has a margin only through its prediction. */
export function predictionAt(
  prediction: Pick<Thresholds, "reason"> | undefined,
  overview: Overview,
  point: WorkingPoint,
  warn: (message: string) => void,
): Thresholds | undefined {
  const {operating, requiredMargin} = point;
  if (!prediction) {
    if (operating || requiredMargin !== undefined)
      warn(`${NO_MARGIN}: one run has one only by prediction. Analyse its export with --predict.`);
    return undefined;
  }
  if (operating && scaleOf(overview, operating) === undefined) {
    const flag = operating.quantity === "power" ? "--power" : "--e-acc";
    warn(
      `${NO_MARGIN} for the working point, because the run's own ${operating.quantity} is not known. Give it with ${flag}. The margin shown is that of the run.`,
    );
  }
  return {reason: prediction.reason, surfaces: thresholdsOf(overview, point)};
}
