import {capitalised, formatNumber} from "../../formats/text/format.js";
import type {AssessedSurface, Assessment, Limit} from "../assessment/assessment.js";
import type {Overview} from "../overview.js";
import type {Summary} from "../summary.js";
import type {Answer} from "./answer-type.js";
import {bandTable} from "./band-table.js";
import {knownFacts} from "./key-facts.js";
import {isInPower, type LevelWriter, levelWriter} from "./levels.js";
import {describeMargin} from "./margin-words.js";
import {monitorAnswer} from "./monitor-answer.js";
import {describeLimitInFull, inRegion, remediesForLimits} from "./scope-words.js";
import {sweepAnswer} from "./sweep-answer.js";
import {remediesForVerdict} from "./verdict-remedies.js";

const MEAN_POWERS = "All powers are mean powers. A CST port's “1 W” is 1 W peak, which is 0.5 W mean.";

/** The study's assessment, in words. */
export function answerOf(summary: Summary, overview: Overview): Answer {
  const {verdict, surfaces, isPredicted} = summary.assessment;
  const account = summary.kind === "monitor" ? monitorAnswer(summary, overview) : sweepAnswer(summary, overview);
  const write = levelWriter(summary, overview);
  const {remedy} = describeMargin(surfaces[0], write, isPredicted);
  return {
    verdict,
    headline: [account.headline, ...describeReservations(summary), ...describeWorkingPoint(summary, write)].join(" "),
    facts: knownFacts(summary, overview),
    bands: bandTable(summary, overview),
    findings: [
      ...account.findings,
      ...surfaces.flatMap((surface) => describeReach(surface, summary.assessment, write)),
    ],
    remedies: [
      ...remediesForVerdict(summary, overview),
      ...remediesForLimits(summary),
      ...(remedy ? [remedy] : []),
      ...account.remedies,
    ],
    details: [...(isInPower(summary, overview) ? [MEAN_POWERS] : []), ...account.details],
  };
}

/** What a reader of the first sentence alone would miss. */
function describeReservations(summary: Summary): string[] {
  const {
    verdict,
    limits,
    surfaces: [own],
    isPredicted,
  } = summary.assessment;
  const clauses = limits.map((limit) => describeLimitInFull(limit, summary));
  const passed = own.bands.find(({upper}) => upper.inside.level < Math.max(1, own.margin?.operating ?? 1));
  if (isPredicted && verdict !== "grows" && passed) {
    const where = passed.upper.inside.level < 1 ? "at a lower field" : "below the working point";
    clauses.unshift(`multipactor is predicted ${where}, which the device passes on the way up`);
  }
  if (summary.kind === "sweep" && clauses.length === 0 && (verdict === "decays" || own.outcome === "met"))
    return ["The export does not show which walls were tested."];
  if (clauses.length === 0) return [];
  const text = clauses.join(", and ");
  return [verdict === "decays" ? `But ${text}.` : `${capitalised(text)}.`];
}

function describeWorkingPoint({assessment, settings}: Summary, write: LevelWriter): string[] {
  const {
    surfaces: [own],
    isPredicted,
    place,
  } = assessment;
  const {margin, outcome} = own;
  const required = `the required margin of ${formatNumber(settings.requiredMargin ?? 0)} dB`;
  if (!margin) return outcome ? [`${capitalised(required)} cannot be confirmed.`] : [];
  const level = write([margin.operating]);
  const inside = margin.position === "inside" ? `inside a ${isPredicted ? "predicted " : ""}band` : "";
  if (!outcome) return inside && settings.operating ? [`${capitalised(level)} is ${inside}.`] : [];
  if (outcome === "met")
    return [`At ${level}, ${required} ${isPredicted ? "is predicted to be" : "is"} met${inRegion(place)}.`];
  if (outcome === "not-met")
    return [
      `At ${level}, ${inside && `which is ${inside}, `}${required} ${isPredicted ? "is predicted not to be" : "is not"} met.`,
    ];
  if (hasSharedLimit(own, assessment)) return [`So at ${level}, ${required} cannot be confirmed.`];
  return [`At ${level}, ${required} cannot be confirmed, because ${describeMargin(own, write, isPredicted).why}.`];
}

function isShared({code}: Limit, {limits}: Assessment): boolean {
  return limits.some((limit) => limit.code === code);
}

/** The headline names these before it comes to the margin. */
function hasSharedLimit({limits}: AssessedSurface, assessment: Assessment): boolean {
  return limits.some((limit) => isShared(limit, assessment));
}

/** Why a surface's margin reaches no further, as far as the headline does not say it. */
function describeReach(assessed: AssessedSurface, assessment: Assessment, write: LevelWriter): string[] {
  const {surface, outcome, margin} = assessed;
  if (outcome === "met") return [];
  const limits = assessed.limits.filter((limit) => !isShared(limit, assessment));
  const {why, beyond} = describeMargin({...assessed, limits}, write, assessment.isPredicted);
  const isSaid = outcome === "not-met" || (surface === null && outcome && !hasSharedLimit(assessed, assessment));
  const lead =
    outcome || limits.length > 0 || !margin?.isCovered ? "The margin is not confirmed" : "No more margin is confirmed";
  const text = [...(why && !isSaid ? [`${lead}, because ${why}.`] : []), ...beyond].join(" ");
  return text ? [surface === null ? text : `“${surface}”: ${text}`] : [];
}
