/** What to do about a study that has no verdict. */

import {formatList} from "../../formats/text/format.js";
import {CHECK_TITLES, hasFailed} from "../../physics/checks/check.js";
import type {ReasonCode} from "../../physics/growth/reason.js";
import type {Overview} from "../overview.js";
import type {Summary} from "../summary.js";

const LONGER = "Simulate twice as long, with more seeds.";
const MORE_SEEDS = "Simulate again with ten times as many seeds, emitted over one RF period.";
const BY_REASON: Partial<Record<ReasonCode, string>> = {
  "no-electrons": "Check that the source emits electrons, and simulate again.",
  "too-short": "Simulate 20 RF periods or more.",
  "few-electrons": MORE_SEEDS,
  "few-at-end": MORE_SEEDS,
  "fed-by-seeds": "End the emission of seeds after one RF period, and simulate twice as long.",
  "site-may-grow": "Add a few hundred seeds at each site that may still grow, and simulate twice as long.",
  "hot-spot": "Simulate twice as long, so that the place where the secondaries multiply can show its growth rate.",
};

export function remediesForVerdict(summary: Summary, {runs}: Overview): string[] {
  if (summary.assessment.verdict !== "undetermined") return [];
  if (summary.assessment.isOverruled) return [`${MORE_SEEDS} Until then, take this level to multipact.`];
  const reasons =
    summary.kind === "monitor"
      ? [summary.growth.reasonCode]
      : runs.flatMap(({verdict, reason_code}) => (verdict === "undetermined" ? [reason_code] : []));
  const remedies = reasons.map((code) =>
    code === "check-failed" ? afterFailures(summary) : (BY_REASON[code ?? "other"] ?? LONGER),
  );
  const unfinished = summary.kind === "sweep" && summary.unfinished > 0 ? ["Let every run finish."] : [];
  return [...new Set([...remedies, ...unfinished])];
}

function afterFailures({checks}: Summary): string {
  const titles = checks.filter(hasFailed).map(({check}) => `“${CHECK_TITLES[check]}”`);
  if (titles.length === 0) return LONGER;
  return `To get a verdict, follow the ${titles.length > 1 ? "remedies of the checks" : "remedy of the check"} ${formatList(titles)}.`;
}
