import {max} from "d3-array";
import {capitalised, formatList, formatNumber, formatWithError, plural} from "../../formats/text/format.js";
import {type Level, levelsOf} from "../../physics/growth/bands.js";
import {worstFirst} from "../assessment/worst-first.js";
import type {Overview} from "../overview.js";
import {labelsOf, scannedRuns} from "../scan.js";
import type {Summary} from "../summary.js";
import {hasPredictedVerdict, ownLevelOf, predictedLevels} from "../thresholds.js";
import {describeCureBriefly} from "./cure-words.js";
import {isInPower, type LevelWriter, levelWriter} from "./levels.js";
import {describeMargin, isDoubt, OUTCOMES} from "./margin-words.js";
import {describePlace} from "./scope-words.js";

/** A study in a few short values, for a comparison or a summary. Each says why it is unknown. */
export type KeyFacts = Record<"Verdict" | FactName, string>;

type FactName = "Level" | "Frequency" | "Tested" | "Growth rate" | "Threshold" | "Margin" | "Cure";

/** A value, or else why there is none. */
type Fact = string | {lacking: string};

export function keyFacts(summary: Summary, overview: Overview): KeyFacts {
  const texts = Object.entries(factsOf(summary, overview)).map(([name, fact]) => [
    name,
    typeof fact === "string" ? fact : fact.lacking,
  ]);
  return {Verdict: capitalised(summary.assessment.verdict), ...Object.fromEntries(texts)} as KeyFacts;
}

/** Only those that have a value. */
export function knownFacts(summary: Summary, overview: Overview): [label: string, value: string][] {
  return Object.entries(factsOf(summary, overview)).filter(
    (entry): entry is [string, string] => typeof entry[1] === "string",
  );
}

function factsOf(summary: Summary, overview: Overview): Record<FactName, Fact> {
  const {assessment, settings} = summary;
  const cure = describeCureBriefly(assessment, summary.kind);
  return {
    Level: level(summary, overview),
    Frequency: settings.frequency ? `${formatNumber(settings.frequency, 6)} GHz` : {lacking: "Not given"},
    Tested:
      assessment.place.kind !== "unknown"
        ? describePlace(assessment.place)
        : summary.kind === "sweep"
          ? "Unknown: the export has no positions"
          : "Not checked",
    "Growth rate": growthRate(summary, overview),
    Threshold: threshold(summary, overview),
    Margin: margin(summary, overview),
    Cure: assessment.cure.kind === "lower-sey" ? cure : {lacking: cure},
  };
}

function level(summary: Summary, overview: Overview): Fact {
  if (summary.kind === "monitor" && !ownLevelOf(overview)) return {lacking: "Not given"};
  const text = levelWriter(summary, overview)(summary.kind === "sweep" ? summary.scanned : [1]);
  if (summary.kind === "sweep" && summary.axis.kind === "run") return {lacking: text};
  return isInPower(summary, overview) ? `${text} (mean power)` : text;
}

function growthRate(summary: Summary, {runs}: Overview): Fact {
  if (summary.kind === "monitor") {
    const {fit} = worstFirst(summary).find(({verdict}) => verdict === "grows") ?? summary.growth;
    return fit ? `${formatWithError(fit.alphaPerNs, fit.alphaErrorPerNs)} /ns` : {lacking: "Unknown"};
  }
  const highest = max(runs, (run) => run.alpha_per_ns);
  return highest === undefined
    ? {lacking: "Unknown"}
    : `${runs.length > 1 ? "Up to " : ""}${formatNumber(highest)} /ns`;
}

function whyNotPredicted(summary: Summary, overview: Overview): Fact | undefined {
  if (summary.kind === "sweep" || hasPredictedVerdict(overview)) return undefined;
  return {lacking: summary.prediction ? "Cannot be predicted" : "Not predicted"};
}

function threshold(summary: Summary, overview: Overview): Fact {
  if (summary.kind === "sweep" && (labelsOf(summary.axis) || summary.counts.runs === 1))
    return {lacking: "No level was scanned"};
  const {
    surfaces: [{bands}],
    isPredicted,
  } = summary.assessment;
  const write = levelWriter(summary, overview);
  const edge = bands.at(0)?.lower;
  const text = !edge
    ? describeNoThreshold(summary, overview, write)
    : edge.outside
      ? write([edge.outside.level, edge.inside.level])
      : `At or below ${write([edge.inside.level])}`;
  return whyNotPredicted(summary, overview) ?? `${text}${isPredicted ? " (predicted)" : ""}`;
}

/** Only the levels that decay rule a threshold out. */
function describeNoThreshold(summary: Summary, overview: Overview, write: LevelWriter): string {
  if (summary.kind === "sweep" && summary.counts.grows > 0) return "Unknown: a run without a level grows";
  const levels = levelsOf(
    summary.kind === "sweep"
      ? scannedRuns(overview, summary.axis, summary.unfinishedLevels)
      : (predictedLevels(overview).get(null) ?? []),
  );
  const isClear = ({verdict}: Level): boolean => verdict === "decays";
  const [first, last] = [levels.findIndex(isClear), levels.findLastIndex(isClear)];
  if (first < 0) return "Not ruled out at any level";
  const [from, to] = [levels[first].level, levels[last].level];
  const between = levels.slice(first, last).filter((level) => !isClear(level)).length;
  const open = [
    ...(first > 0 ? ["below"] : []),
    ...(last < levels.length - 1 ? ["above"] : []),
    ...(between > 0 ? [`at ${plural(between, "level")} between`] : []),
  ];
  const doubt = summary.assessment.surfaces[0].limits.some(isDoubt) ? ", not confirmed" : "";
  return `None found in ${write([from, to])}${doubt}${open.length > 0 ? `; no verdict ${formatList(open)}` : ""}`;
}

function whyNoMargin(summary: Summary): string {
  if (summary.kind === "monitor") return summary.prediction ? "Cannot be predicted" : "Needs --predict";
  const {operating} = summary.settings;
  return operating ? `The runs scan no ${operating.quantity}` : "No working point";
}

function margin(summary: Summary, overview: Overview): Fact {
  const {
    surfaces: [own],
    isPredicted,
  } = summary.assessment;
  const {requiredMargin = 0} = summary.settings;
  const outcome = own.outcome ? `; ${formatNumber(requiredMargin)} dB is ${OUTCOMES[own.outcome].toLowerCase()}` : "";
  if (!own.margin)
    return outcome
      ? whyNoMargin(summary) + outcome
      : (whyNotPredicted(summary, overview) ?? {lacking: "No working point"});
  const write = levelWriter(summary, overview);
  const {phrase} = describeMargin(own, write, isPredicted);
  return `At ${write([own.margin.operating])}: ${phrase}${outcome}${isPredicted ? " (predicted)" : ""}`;
}
