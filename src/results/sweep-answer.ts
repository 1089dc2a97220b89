import type {Band, BandEdge, Bracket} from "../physics/growth/bands.js";
import {FEWEST_SEEDS, SATURATED} from "../physics/growth/growth.js";
import type {Margin} from "../physics/growth/margin.js";
import type {Answer} from "./answer.js";
import {capitalised, formatNumber, plural} from "../formats/text/format.js";
import {describeGrounds, groundsOf} from "./grounds.js";
import type {Overview, RunRow} from "./overview.js";
import {displayOf} from "./scan.js";
import {describeRate} from "./site-words.js";
import type {ScanAxis, SweepSummary} from "./summary.js";

export function formatLevels(axis: ScanAxis, from: number, to = from, digits = 4): string {
  const {label, unit, perUnit} = displayOf(axis);
  const levels = [...new Set([from, to])].map((level) => formatNumber(level / perUnit, digits)).join(" to ");
  if (axis.kind === "run") return `${from === to ? "run" : "runs"} ${levels}`;
  return `${axis.kind === "parameter" ? `${label} = ` : ""}${levels}${unit ? ` ${unit}` : ""}`;
}

export function sweepAnswer(summary: SweepSummary, overview: Overview): Answer {
  const {axis, bands, counts, scanned, settings, margin, unitsTaken = []} = summary;
  const {runs} = overview;
  const decaying = runs.flatMap(({verdict}, index) => (verdict === "decays" ? [groundsOf(overview, index)] : []));
  // Results of format 1 were judged without counting their seeds.
  const unproven = decaying.filter(({seeds}) => seeds < FEWEST_SEEDS).length;
  const verdict = counts.grows > 0 ? "grows" : counts.undetermined + unproven === 0 ? "decays" : "undetermined";
  const stretches = bands.map(({lower, upper}) => formatLevels(axis, lower.inside.level, upper.inside.level));
  const where =
    stretches.length > 0 && (axis.kind !== "run" || runs.length > 1)
      ? ` at ${new Intl.ListFormat("en-GB").format(stretches)}`
      : "";
  const tried = decaying.length > 0 ? describeGrounds(decaying, settings.frequency) : "";
  const saturated = runs.filter(({reason}) => reason === SATURATED).length;
  const isAlone = runs.length === 1;
  const headline = {
    grows: `Multipactor grows${where}${saturated === counts.grows ? ", and saturates" : ""}.`,
    decays: `No multipactor from ${tried}: ${isAlone ? "the run" : "each run"} decays.`,
    undetermined: isAlone
      ? "This run cannot tell whether there is multipactor."
      : "No run is seen to grow, but some cannot tell.",
  }[verdict];

  const tally = `${counts.grows} growing, ${counts.decays} decaying, ${counts.undetermined} undetermined`;
  const fewSeeds = runs.filter(
    ({verdict, seeds = Infinity}) => verdict === "undetermined" && seeds < FEWEST_SEEDS,
  ).length;
  const sentences = isAlone
    ? describeRun(runs[0], settings.frequency)
    : [
        `${plural(counts.runs, "run")}${axis.kind === "run" ? "" : ` at ${formatLevels(axis, ...scanned)}`}: ${tally}.`,
        saturated > 0 && `${plural(saturated, "run")} grew and then saturated; α is that of the rise.`,
        verdict !== "decays" && tried && `Those that decay had ${tried}.`,
        fewSeeds > 0 &&
          `Of the undetermined, ${fewSeeds} had fewer than ${FEWEST_SEEDS} seeds, too few to rule multipactor out.`,
      ].filter((sentence): sentence is string => Boolean(sentence));
  if (margin) sentences.unshift(...describeMargin(margin, summary));
  for (const {unit, why} of unitsTaken) {
    const what = axis.kind === "field" ? "fields" : "powers";
    sentences.push(why.startsWith("as given") ? `The ${what} are ${why}.` : `The ${what} are read in ${unit}, ${why}.`);
  }
  if (unproven > 0) {
    sentences.push(
      `These stored results call ${plural(unproven, "run")} of fewer than ${FEWEST_SEEDS} seeds decaying, which so few cannot show: analyse the export again.`,
    );
  }
  if (!settings.frequency)
    sentences.push("The RF frequency would add the gain per period, and smooth the fits over a period.");
  return {
    verdict,
    headline,
    sentences,
    items: isAlone ? [] : bands.map((band, i) => describeBand(axis, band, stretches[i])),
  };
}

function describeMargin({operating, position, leastDb, mostDb, isCovered}: Margin, {axis}: SweepSummary): string[] {
  const point = `The working point, ${formatLevels(axis, operating)},`;
  const [least, most] = [leastDb, mostDb].map((db) => db?.toFixed(1));
  const where = {
    inside: `${point} is inside a band: multipactor grows there.`,
    edge: `${point} may be inside a band: it is within ${most} dB of a run that grows, with none that decays between.`,
    below: `${point} has a margin of ${least} to ${most} dB to the band above it.`,
    above: `${point} has a margin of ${least} to ${most} dB to the band below it, which it passes on the way up.`,
    "no band": `${point} has no margin to measure, since no run grows.`,
  }[position];
  const isOpen = !isCovered && position !== "inside" && position !== "edge";
  return [where, ...(isOpen ? ["No runs that decay lie around it, so another band may."] : [])];
}

function describeRun({alpha_per_ns, alpha_error_per_ns, reason}: RunRow, frequencyGhz: number | undefined): string[] {
  const why = reason ? [`${capitalised(reason)}.`] : [];
  if (alpha_per_ns === null || alpha_error_per_ns === null) return why;
  const rate = describeRate({alphaPerNs: alpha_per_ns, alphaErrorPerNs: alpha_error_per_ns}, frequencyGhz);
  return [...why, `${reason === SATURATED ? "In its rise," : "The growth rate is"} ${rate}.`];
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
