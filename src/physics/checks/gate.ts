/**
 * The gate for claims of safety. Growth can be shown by a part of the evidence, but safety needs all of it. So the
 * verdict "decays" is made here and nowhere else: for runs, sites and predictions. Margins are built from those verdicts.
 */
import type {Growth, Trend} from "../growth/growth.js";
import {type Check, type CheckName, combine, hasFailed} from "./check.js";

/** These say how well the simulation describes the device. A verdict describes the simulation, so it does not need them. */
const ADVISORY: readonly CheckName[] = ["wall-field"];

/** The first failed check that forbids a claim of safety. */
export function objectionIn(checks: readonly Check[]): Check | undefined {
  return combine(checks).find((check) => hasFailed(check) && !ADVISORY.includes(check.check));
}

export function gate({direction, ...course}: Trend, checks: readonly Check[]): Growth {
  if (direction === "rises") return {verdict: "grows", ...course};
  const objection = direction === "falls" ? objectionIn(checks) : undefined;
  if (direction === "falls" && !objection) return {verdict: "decays", ...course};
  const reason = objection ? (objection.problem ?? describeObjection(objection)) : course.reason;
  return {verdict: "undetermined", ...course, reason};
}

export function describeObjection({check}: Check): string {
  return `the check “${check}” failed`;
}
