import {groups} from "d3-array";
import {capitalised, formatRate} from "../../formats/text/format.js";
import type {Prediction} from "../../physics/prediction/surface-response.js";
import type {Assessment, Doubt, Limit} from "../assessment/assessment.js";
import {worstFirst} from "../assessment/worst-first.js";
import type {MonitorSummary, Summary} from "../summary.js";
import {describeLimit, nameSites} from "./scope-words.js";
import {describeAngles} from "./yield-words.js";

export const ASSUMPTIONS =
  "Predictions assume no space charge and the same emission energies and angles, and they cannot show a site that had no avalanche in this run.";

const MOST_TRIALS_NAMED = 3;
const SLOWER_SITE = {
  "short-run": "a longer run may show a slower site",
  thinned: "merged particles may hide a slower site",
};

/** As in "is predicted to decay, with α = −0.28 ± 0.07 /ns". */
export function describePrediction({verdict, alphaPerNs, alphaErrorPerNs, reason, reasonCode}: Prediction): string {
  const rate = alphaPerNs === null ? null : formatRate(alphaPerNs, alphaErrorPerNs);
  if (verdict === "undetermined") {
    if (!rate) return `cannot be predicted: ${reason}`;
    return `may or may not grow: the prediction is ${rate}${reasonCode === "within-error" ? "" : `, but ${reason}`}`;
  }
  return `is predicted to ${verdict === "grows" ? "grow" : "decay"}${rate ? `, with ${rate}` : `: ${reason}`}`;
}

/** As a key fact. */
export function describeCureBriefly({verdict, cure}: Assessment, kind: Summary["kind"]): string {
  if (cure.kind === "unpredictable") return "Cannot be predicted";
  if (cure.kind === "no-site") return kind === "sweep" ? "Needs a position monitor" : "Unknown without a site";
  if (cure.kind === "no-growth")
    return kind === "sweep" ? "No run grows" : verdict === "decays" ? "Nothing grew in this run" : "Unknown";
  const only = cure.uncovered.length > 0 ? `, for ${nameSites(cure.sites)} only` : "";
  return `SEY lower by ${curePercent(cure.scale)} %${only} (predicted${butDoubts(cure.doubts)})`;
}

export function describeCure({assessment: {cure}}: Summary): string[] {
  if (cure.kind === "unpredictable" && cure.reason)
    return [`The yield that would stop site ${cure.site} cannot be predicted: ${cure.reason}.`];
  if (cure.kind !== "lower-sey") return [];
  const {sites, uncovered, scale, doubts} = cure;
  const who = `${capitalised(nameSites(sites))} ${sites.length > 1 ? "are" : "is"}`;
  return [
    `${who} predicted to die out if the secondary yield falls by ${curePercent(scale)} % or more${butDoubts(doubts)}.`,
    ...(uncovered.length > 0 ? [`That cure does not cover ${nameSites(uncovered)}, which may also grow.`] : []),
    ...(doubts.some(isOfSlowerSite) ? ["To check the cure, simulate 20 RF periods or more with the lower SEY."] : []),
  ];
}

function isOfSlowerSite(doubt: Doubt): doubt is Exclude<Doubt, Limit> {
  return doubt.code in SLOWER_SITE;
}

function butDoubts(doubts: Doubt[]): string {
  const clauses = doubts.map((doubt) => (isOfSlowerSite(doubt) ? SLOWER_SITE[doubt.code] : describeLimit(doubt)));
  return clauses.length > 0 ? `, but ${clauses.join(", and ")}` : "";
}

/** Rounded towards the safe side. */
export function curePercent(safeScale: number): number {
  return Math.max(1, Math.ceil(100 * (1 - safeScale) - 1e-9));
}

/** One line for each tried surface, at the run's own level. */
export function describeTrials({trials = []}: MonitorSummary): string[] {
  return groups(trials, ({surface}) => surface).map(([name, all]) => {
    const worst = worstFirst({sites: all});
    const sites = worst.slice(0, MOST_TRIALS_NAMED).map((trial) => `site ${trial.site} ${describePrediction(trial)}`);
    const more = worst.length - sites.length;
    return `With the surface “${name}”, ${sites.join("; ")}.${more > 0 ? ` The table “trials” has ${more} more.` : ""}`;
  });
}

/** What the tried surfaces assume. */
export function describeTrialDetails({trials = [], surfaces = []}: MonitorSummary): string[] {
  if (trials.length === 0) return [];
  return [...surfaces.map((surface) => `“${surface.name}”: ${describeAngles(surface)}`), ASSUMPTIONS];
}
