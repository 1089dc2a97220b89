import type {Prediction} from "../physics/prediction/forecast.js";
import {formatWithError} from "../formats/text/format.js";
import type {CuredSite, MonitorSummary} from "./summary.js";

export const ASSUMPTIONS =
  "Predictions assume no space charge and the same emission energies and angles, and cannot see a site that this run never bred in.";

/** As in "is predicted to decay, with α = −0.28 ± 0.07 /ns". */
export function describePrediction({verdict, alphaPerNs, alphaErrorPerNs, reason}: Prediction): string {
  const rate = alphaPerNs === null ? null : `α = ${formatWithError(alphaPerNs, alphaErrorPerNs ?? 0)} /ns`;
  if (verdict === "undetermined")
    return rate ? `may or may not grow: the prediction is ${rate}` : `cannot be predicted: ${reason}`;
  return `is predicted to ${verdict === "grows" ? "grow" : "decay"}${rate ? `, with ${rate}` : `: ${reason}`}`;
}

/** How far the yield must fall for every growing site to die. */
export function describeCure(growing: CuredSite[]): string[] {
  const unknown = growing.find(({criticalYieldScale}) => typeof criticalYieldScale !== "number");
  if (unknown) {
    const which = growing.length > 1 ? `site ${unknown.site}` : "it";
    return unknown.criticalYieldReason
      ? [`The yield that would stop ${which} cannot be predicted: ${unknown.criticalYieldReason}.`]
      : [];
  }
  // Rounded towards the safe side.
  const percent = Math.ceil(100 * (1 - Math.min(...growing.map(({criticalYieldScale}) => criticalYieldScale ?? 1))));
  const who = ["It is", "Both sites are"][growing.length - 1] ?? `All ${growing.length} sites are`;
  return [`${who} predicted to die out if the secondary yield falls by more than ${percent} %.`];
}

/** One item for each tried surface, and then what they assume. */
export function describeTrials({trials = []}: MonitorSummary): string[] {
  const surfaces = [...new Set(trials.map(({surface}) => surface))];
  const items = surfaces.map((name) => {
    const sites = trials
      .filter(({surface}) => surface === name)
      .map((trial) => `site ${trial.site} ${describePrediction(trial)}`);
    return `With the surface “${name}”, ${sites.join("; ")}.`;
  });
  return items.length > 0 ? [...items, ASSUMPTIONS] : [];
}
