/**
 * What a check is. A check examines one piece of the evidence that a claim of safety needs, and `gate.ts` reads the
 * results. To add one, name it in `CHECK_TITLES`. docs/architecture.md lists the other steps.
 */

import {capitalised} from "../../formats/text/format.js";

/** Every check, with its title, in the order in which they are shown. docs/checks.md explains each one. */
export const CHECK_TITLES = {
  "one-run": "One run",
  ending: "A real ending",
  "all-particles": "Every particle examined",
  "all-files": "Every file read",
  "electrons-only": "Electrons only",
  "mesh-fit": "The mesh fits",
  "seed-labels": "Seeds told from secondaries",
  "run-length": "Long enough",
  "still-falling": "Still falling",
  "enough-seeds": "Enough seeds",
  "seed-phases": "Seeds at many phases",
  coverage: "Every wall tested",
  "steady-field": "A steady field",
  frequency: "The frequency fits",
  "within-data": "Within the data",
  "wall-field": "Field along the wall",
  "uniform-surface": "One SEY on each part",
  "own-level": "Tracking reproduces the run",
} as const;

export type CheckName = keyof typeof CHECK_TITLES;

/** As in `summary.json`. */
export interface Check {
  check: CheckName;
  status: "passed" | "failed" | "skipped";
  /** The measured value and, after a failure, the remedy. */
  detail: string;
  /** It passed, but with a finding that the reader must see. */
  isNotable?: true;
  /** What failed, as a clause that can follow "because". It is not stored. */
  problem?: string;
}

// Each takes clauses with no capital letter and no full stop.

export function passed(check: CheckName, finding: string): Check {
  return {check, status: "passed", detail: `${capitalised(finding)}.`};
}

export function skipped(check: CheckName, why: string): Check {
  return {check, status: "skipped", detail: `${capitalised(why)}.`};
}

export function failed(check: CheckName, problem: string, remedy: string): Check {
  return {check, status: "failed", detail: `${capitalised(problem)}. ${capitalised(remedy)}.`, problem};
}

export function hasFailed({status}: Check): boolean {
  return status === "failed";
}

/** One result for each check, in the standard order. Of several results, the first failure stands, else the first pass. */
export function combine(checks: readonly Check[]): Check[] {
  return Object.keys(CHECK_TITLES).flatMap((name) => {
    const results = checks.filter(({check}) => check === name);
    return results.find(hasFailed) ?? results.find(({status}) => status === "passed") ?? results.slice(0, 1);
  });
}

export function storedForm({check, status, detail, isNotable}: Check): Check {
  return {check, status, detail, ...(isNotable && {isNotable})};
}
