/** The one description of a margin, for a sweep and for each surface of a prediction. */

import {capitalised, formatList, formatNumber} from "../../formats/text/format.js";
import {type Margin, type Stop, WIDEST_STEP_DB} from "../../physics/growth/margin.js";
import type {AssessedSurface, Limit} from "../assessment/assessment.js";
import type {LevelWriter} from "./levels.js";
import {describeLimit} from "./scope-words.js";

export const OUTCOMES = {met: "Met", "not-met": "Not met", unconfirmed: "Not confirmed"};

export interface MarginWords {
  /** For a table, as in "2.5 to 3.1 dB" or "Inside a band". */
  size: string;
  /** The largest step that it crosses. Empty if it crosses none. */
  step: string;
  /** Both for a sentence, as in "2.5 to 3.1 dB to the band above, in steps of up to 1 dB". */
  phrase: string;
  /** Why no more is confirmed, as a clause. Empty if only a band limits it. */
  why: string;
  /** Sentences on the growth that lies beyond the levels that decay. */
  beyond: string[];
  /** Which levels would confirm more. */
  remedy?: string;
}

export function describeMargin(assessed: AssessedSurface, write: LevelWriter, isPredicted: boolean): MarginWords {
  const {margin, limits, outcome} = assessed;
  if (!margin || margin.position === "inside") {
    const phrase = margin ? "inside a band" : "none";
    return {size: capitalised(phrase), step: "", phrase, why: "", beyond: []};
  }
  const {stop, isCovered, largestStepDb} = margin;
  const {size, direction = "", beyond = [], isKnown = true} = limits.some(isDoubt) ? bounded(margin) : measure(margin);
  const step = largestStepDb === null || !isKnown ? "" : `${formatNumber(largestStepDb, 2)} dB`;
  // With a required margin, its outcome says this.
  const doubt = isKnown && !outcome && (limits.length > 0 || !isCovered) ? ", not confirmed" : "";
  const shortOf = outcome === "met" || outcome === "not-met" ? null : stop;
  return {
    size: capitalised(size) + doubt,
    step,
    phrase: `${size}${direction}${step && `, in steps of up to ${step}`}${doubt}`,
    why: formatList([...limits.map(describeLimit), ...(shortOf ? [describeStop(shortOf, margin, write)] : [])]),
    beyond,
    remedy: shortOf ? remedyFor(shortOf, write, isPredicted) : undefined,
  };
}

interface Size {
  size: string;
  direction?: string;
  beyond?: string[];
  isKnown?: boolean;
}

/** Without the working point's unit, the margin of the run is still sound. */
export function isDoubt({code}: Limit): boolean {
  return code !== "working-point-unknown";
}

/** Under a doubt, the levels that decay prove nothing, so only a band bounds the margin. */
function bounded(margin: Margin): Size {
  const {position, mostDb} = margin;
  if (position === "edge") return measure(margin);
  return {size: mostDb === null ? "none confirmed" : `none confirmed, at most ${mostDb.toFixed(1)} dB`, isKnown: false};
}

/** A margin is said to reach a band only if every level on the way decays. Else the band's distance is given apart. */
function measure({position, mostDb, upwards, downwards, largestStepDb}: Margin): Size {
  if (position === "edge") return {size: "may be inside a band", isKnown: false};
  const [reach, side] = position === "above" ? [downwards, "below"] : [upwards, "above"];
  // Rounded towards the safe side.
  const least = (Math.floor(10 * reach.clearDb + 1e-5) / 10).toFixed(1);
  const size = mostDb === null ? `at least ${least} dB` : `${least} to ${mostDb.toFixed(1)} dB`;
  if (position !== "undetermined" && reach.stop.code === "band-edge") return {size, direction: ` to the band ${side}`};
  const beyond = Object.entries({above: upwards, below: downwards}).flatMap(([name, {bandDb}]) =>
    bandDb ? `The nearest level that grows ${name} the working point is ${bandDb[1].toFixed(1)} dB away.` : [],
  );
  if (largestStepDb === null || reach.clearDb === 0) return {size: "none confirmed", beyond, isKnown: false};
  return {size, direction: mostDb === null ? " upwards" : "", beyond};
}

function describeStop(stop: Stop, {undeterminedAt}: Margin, write: LevelWriter): string {
  switch (stop.code) {
    case "band-edge":
      return `a band's edge lies between ${write(stop.levels, " and ")}${undeterminedAt === undefined ? "" : `, with no verdict at ${write([undeterminedAt])}`}`;
    case "undetermined-level":
      return `there is no verdict at ${write([stop.level])}`;
    case "wide-step":
      return `the step from ${write(stop.levels)} is ${formatNumber(stop.stepDb, stop.stepDb < 3.1 ? 3 : 2)} dB, and a band can hide in more than ${formatNumber(WIDEST_STEP_DB, 1)} dB`;
    case "scan-end":
      return `the levels ${stop.side === "below" ? "start only" : "end"} at ${write([stop.level])}`;
  }
}

function remedyFor(stop: Stop, write: LevelWriter, isPredicted: boolean): string {
  const where =
    "levels" in stop
      ? `between ${write(stop.levels, " and ")}`
      : `${stop.code === "undetermined-level" ? "at" : stop.side} ${write([stop.level])}`;
  const isTracked = isPredicted && (stop.code === "wide-step" || stop.code === "scan-end");
  const how = stop.code === "undetermined-level" && !isPredicted ? "simulate more seeds or more time" : "simulate";
  return `To confirm more of the margin, ${isTracked ? `add levels ${where} with --field-scales` : `${how} ${where}`}.`;
}
