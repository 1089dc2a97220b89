import type {Verdict} from "../physics/growth/growth.js";
import {monitorAnswer} from "./monitor-answer.js";
import type {Overview} from "./overview.js";
import {BEFORE_CHECKS, recheckMonitor, recheckSweep} from "./recheck.js";
import type {Summary} from "./summary.js";
import {sweepAnswer} from "./sweep-answer.js";

/** What a study shows, in words that claim no more than its data does. */
export interface Answer {
  verdict: Verdict;
  headline: string;
  sentences: string[];
  /** One line for each band of a sweep, or for each site after the worst. */
  items: string[];
}

export function answerOf(summary: Summary, overview: Overview): Answer {
  const answer =
    summary.kind === "monitor"
      ? monitorAnswer(recheckMonitor(summary, overview), overview)
      : sweepAnswer(...recheckSweep(summary, overview));
  return summary.checks ? answer : {...answer, sentences: [...answer.sentences, BEFORE_CHECKS]};
}
