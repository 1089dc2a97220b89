import type {Settings} from "../settings/settings.js";
import {assess} from "./assessment/assess.js";
import type {Overview} from "./overview.js";
import type {Measured, Summary} from "./summary.js";
import {scaleOf} from "./thresholds.js";

/** The settings that change no measurement, and so can be chosen again for stored results. */
export type WorkingPoint = Pick<Settings, "operating" | "requiredMargin">;

/** Null takes away the value that the results have. */
export type ChosenPoint = {[Key in keyof WorkingPoint]: WorkingPoint[Key] | null};

/** The summary with its assessment, at its own working point or at another. A warning says why there is no margin. */
export function atWorkingPoint(summary: Measured, overview: Overview, chosen: ChosenPoint = {}): Summary {
  const {operating = summary.settings.operating, requiredMargin = summary.settings.requiredMargin} = chosen;
  const settings = {
    ...summary.settings,
    operating: operating ?? undefined,
    requiredMargin: requiredMargin ?? undefined,
  };
  const [before, after] = [summary, {...summary, settings}].map((each) => whyNoMargin(each, overview));
  const warnings = [...summary.warnings.filter((warning) => warning !== before), ...(after ? [after] : [])];
  const assessment = assess({...summary, settings}, overview);
  const assessed = {settings, warnings, assessment};
  if (summary.kind === "sweep") return {...summary, ...assessed, margin: assessment.surfaces[0].margin ?? undefined};
  const surfaces = assessment.surfaces.flatMap(({surface, bands, margin}) => (margin ? {surface, bands, margin} : []));
  return {...summary, ...assessed, prediction: summary.prediction && {...summary.prediction, surfaces}};
}

/** Undefined unless a margin was asked for, and cannot be given. */
function whyNoMargin(summary: Measured, overview: Overview): string | undefined {
  const {operating, requiredMargin} = summary.settings;
  if (!operating && requiredMargin === undefined) return undefined;
  if (summary.kind === "monitor") {
    if (!summary.prediction)
      return "There is no margin: one run has one only by prediction. Analyse its export with --predict.";
    if (!operating || scaleOf(overview, operating) !== undefined) return undefined;
    const flag = operating.quantity === "power" ? "--power" : "--e-acc";
    return `There is no margin for the working point, because the run's own ${operating.quantity} is not known. Give it with ${flag}. The margin shown is that of the run.`;
  }
  if (!operating)
    return "There is no margin to compare with the required one. Give the working point with --operating.";
  const {axis} = summary;
  if (operating.quantity === axis.kind) return undefined;
  const remedy =
    axis.kind === "run"
      ? "Give the runs' values with --e-acc or --power"
      : axis.kind === "parameter"
        ? `If ${axis.name} is a ${operating.quantity}, give its unit with --scan`
        : `Give the working ${axis.kind}`;
  return `There is no margin: the working point is a ${operating.quantity}, and the runs do not scan one. ${remedy}.`;
}
