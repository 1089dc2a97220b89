/**
 * The gate for claims of safety. Growth can be shown by a part of the evidence, but safety needs all of it. So the
 * verdict "decays" is made here and nowhere else: for runs, sites and predictions. Margins are built from those verdicts.
 */
import type {Growth, Trend} from "../growth/growth.js";
import {because, type Reason} from "../growth/reason.js";
import {type Check, type CheckName, combine, hasFailed, storedForm} from "./check.js";

/** These tell how far a verdict reaches. A failure leaves the verdict of a site, and of a predicted level, as it is. */
const OF_SCOPE: readonly CheckName[] = ["seed-phases", "coverage", "uniform-surface"];
/** A verdict describes the simulation, and does not need these. A prediction for another field level needs the first two. */
const ADVISORY: readonly CheckName[] = ["wall-field", "own-level", ...OF_SCOPE];

/** The first failed check that forbids a claim of safety. */
export function objectionIn(checks: readonly Check[]): Check | undefined {
  return combine(checks).find((check) => hasFailed(check) && !ADVISORY.includes(check.check));
}

export function gate({direction, ...course}: Trend, checks: readonly Check[]): Growth {
  if (direction === "rises") return {verdict: "grows", ...course};
  const objection = direction === "falls" ? objectionIn(checks) : undefined;
  if (direction === "falls" && !objection) return {verdict: "decays", ...course};
  return {verdict: "undetermined", ...course, ...(objection && becauseOf(objection))};
}

/** A whole monitor run must also have tried many phases. A prediction need not ask that, since it has seeds of its own. */
export function gateRun(trend: Trend, checks: readonly Check[]): Growth {
  const growth = gate(trend, checks);
  const failure = checks.find((check) => check.check === "seed-phases" && hasFailed(check));
  return failure && growth.verdict === "decays" ? {...growth, verdict: "undetermined", ...becauseOf(failure)} : growth;
}

/** The same for another field level, which is cleared only by a model that was tested, and that is linear in the field. */
export function gatePrediction(
  trend: Trend,
  {checks, isSaturated}: {checks: readonly Check[]; isSaturated: boolean},
): Growth {
  const growth = gate(trend, checks);
  const failure = combine(checks).find((check) => hasFailed(check) && !OF_SCOPE.includes(check.check));
  const isTested = checks.some(({check, status}) => check === "own-level" && status === "passed");
  const objection = isSaturated
    ? because("run-saturated")
    : failure
      ? becauseOf(storedForm(failure))
      : !isTested && because("untested");
  return trend.direction === "falls" && objection ? {...growth, verdict: "undetermined", ...objection} : growth;
}

export function becauseOf(failure: Check): Reason {
  return {reason: failure.problem ?? describeObjection(failure), reasonCode: "check-failed"};
}

export function describeObjection({check}: Check): string {
  return `the check “${check}” failed`;
}
