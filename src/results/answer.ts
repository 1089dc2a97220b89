import type {Band, BandEdge, Bracket} from "../physics/avalanche/bands.js";
import type {Verdict} from "../physics/avalanche/growth.js";
import {formatCount, formatEnergy, formatNumber, formatPercent, formatWithError, plural} from "./format.js";
import {displayOf} from "./scan.js";
import type {MonitorSummary, ScanAxis, Summary, SweepSummary} from "./summary.js";

const FEWEST_FLIGHTS = 20;
const FEW_PARTICLES = 100;
/** With fewer snapshots a period, short flights go unseen and the rest are placed too roughly to name an order. */
const FEWEST_SNAPSHOTS_PER_PERIOD = 3.5;

/** What a study shows, in words that claim no more than its data does. */
export interface Answer {
  verdict: Verdict;
  headline: string;
  sentences: string[];
  /** For a sweep, one line per band. */
  bands: string[];
}

export function answerOf(summary: Summary): Answer {
  return summary.kind === "monitor" ? monitorAnswer(summary) : sweepAnswer(summary);
}

function monitorAnswer(summary: MonitorSummary): Answer {
  const {verdict} = summary.growth;
  const headline = {
    grows: "Multipactor: the population grows.",
    decays: "No sustained multipactor in this run: the population decays.",
    undetermined: "This run cannot tell whether the population grows.",
  }[verdict];
  return {verdict, headline, sentences: [...growth(summary), order(summary), ...impacts(summary)], bands: []};
}

function growth({growth: {fit, reason}, settings: {frequency}}: MonitorSummary): string[] {
  const why = reason ? [`${reason[0].toUpperCase()}${reason.slice(1)}.`] : [];
  if (!fit) return why;
  const window = `from ${formatNumber(fit.startNs)} to ${formatNumber(fit.endNs)} ns`;
  const gain = frequency ? `, a factor of ${formatNumber(Math.exp(fit.alphaPerNs / frequency))} per RF period` : "";
  const rate = `The growth rate is ${formatWithError(fit.alphaPerNs, fit.alphaErrorPerNs)} /ns ${window}${gain}.`;
  const count = formatCount(fit.startPopulation);
  const caution = `That rests on only about ${count} macro-particles: confirm it with more seeds or a longer run.`;
  return [...why, rate, ...(fit.startPopulation < FEW_PARTICLES && fit.alphaPerNs > 0 ? [caution] : [])];
}

/** Whether enough flights, seen well enough, agree on one order to name it. */
export function hasClearOrder({resonance, quality}: MonitorSummary): boolean {
  const isResolved = (quality.snapshotsPerPeriod ?? 0) >= FEWEST_SNAPSHOTS_PER_PERIOD;
  return resonance !== null && isResolved && resonance.flights >= FEWEST_FLIGHTS && resonance.share >= 0.5;
}

function order(summary: MonitorSummary): string {
  const {resonance, settings, counts} = summary;
  if (counts.triangles === 0) return "A mesh would add the place, angle and order of the impacts.";
  if (!settings.frequency) return "The RF frequency would add phases and the order.";
  if (!resonance || !hasClearOrder(summary)) return "The flights do not show one clear order.";
  const {surfaces, order, share, medianTransitPeriods} = resonance;
  const transit = `the median transit is ${formatNumber(medianTransitPeriods)} periods`;
  return `The motion is ${surfaces}, order ${order}: ${formatPercent(share)} of the electrons agree, and ${transit}.`;
}

function impacts({impacts, counts}: MonitorSummary): string[] {
  if (!impacts) return ["No particle collided."];
  const [low, typical, high] = impacts.energyEv.map(formatEnergy);
  const what = counts.triangles > 0 ? "impact energy" : "last recorded energy";
  const energy = `The median ${what} is ${typical} (80 % between ${low} and ${high}).`;
  if (!impacts.hotSpot || !impacts.extentMm || counts.collided < FEWEST_FLIGHTS) return [energy];
  const {centreMm, radiusMm} = impacts.hotSpot;
  const decimals = Math.min(6, Math.max(0, 1 - Math.floor(Math.log10(radiusMm))));
  const mm = (value: number): string => formatNumber(Number(value.toFixed(decimals)), 9);
  const {low: from, high: to} = impacts.extentMm;
  const spans = ["x", "y", "z"].map((axis, i) => `${axis} = ${mm(from[i])} to ${mm(to[i])}`);
  const extent = `The middle 80 % of the impacts span ${spans.join(", ")} mm`;
  // Impacts spread over a ring or a whole wall have no centre worth naming.
  const isSpot = radiusMm < Math.hypot(...to.map((end, i) => end - from[i])) / 3;
  return [
    energy,
    isSpot ? `${extent}; half lie within ${mm(radiusMm)} mm of (${centreMm.map(mm).join(",\u00a0")}).` : `${extent}.`,
  ];
}

export function formatLevels(axis: ScanAxis, from: number, to = from, digits = 4): string {
  const {label, unit, perUnit} = displayOf(axis);
  const levels = [...new Set([from, to])].map((level) => formatNumber(level / perUnit, digits)).join(" to ");
  if (axis.kind === "run") return `${from === to ? "run" : "runs"} ${levels}`;
  return unit ? `${levels} ${unit}` : `${label} = ${levels}`;
}

function sweepAnswer({axis, bands, counts, scanned, settings}: SweepSummary): Answer {
  const verdict = counts.grows > 0 ? "grows" : counts.undetermined === 0 ? "decays" : "undetermined";
  const stretches = bands.map(({lower, upper}) => formatLevels(axis, lower.inside.level, upper.inside.level));
  const where = stretches.length > 0 ? ` at ${new Intl.ListFormat("en-GB").format(stretches)}` : "";
  const headline = {
    grows: `Multipactor grows${where}.`,
    decays: "No multipactor in these runs: each decays.",
    undetermined: "No run is seen to grow, but some cannot tell.",
  }[verdict];
  const tally = `${counts.grows} growing, ${counts.decays} decaying, ${counts.undetermined} undetermined`;
  const sentences = [
    `${plural(counts.runs, "run")}${axis.kind === "run" ? "" : ` at ${formatLevels(axis, ...scanned)}`}: ${tally}.`,
  ];
  if (!settings.frequency)
    sentences.push("The RF frequency would add the gain per period, and smooth the fits over a period.");
  return {verdict, headline, sentences, bands: bands.map((band, i) => describeBand(axis, band, stretches[i]))};
}

function describeBand(axis: ScanAxis, {lower, upper, growingRuns, otherRuns}: Band, stretch: string): string {
  const named = ({level, runs}: Bracket): string => {
    const names = runs.length > 2 ? `${runs[0]} and ${runs.length - 1} more` : runs.join(", ");
    return axis.kind === "run"
      ? `run ${names}`
      : `${formatLevels(axis, level)} (${/^\d+$/.test(runs[0]) ? "run " : ""}${names})`;
  };
  const describeEdge = (verb: string, {inside, outside, threshold}: BandEdge): string => {
    if (!outside) return `No run shows where it ${verb}: it still grows at ${named(inside)}.`;
    const [first, second] = [inside, outside].sort((a, b) => a.level - b.level);
    const estimate =
      threshold === null || axis.kind === "run" ? "" : `, near ${formatLevels(axis, threshold, threshold, 3)}`;
    return `It ${verb} between ${named(first)} and ${named(second)}${estimate}.`;
  };
  const agreement = `${growingRuns} of ${plural(growingRuns + otherRuns, "run")} growing`;
  return `${stretch}, with ${agreement}. ${describeEdge("starts", lower)} ${describeEdge("ends", upper)}`;
}
