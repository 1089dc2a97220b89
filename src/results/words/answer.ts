import type {Overview} from "../overview.js";
import {BEFORE_CHECKS, recheckMonitor, recheckSweep} from "../recheck.js";
import type {Summary} from "../summary.js";
import type {Answer} from "./answer-type.js";
import {monitorAnswer} from "./monitor-answer.js";
import {sweepAnswer} from "./sweep-answer.js";

export function answerOf(summary: Summary, overview: Overview): Answer {
  const answer =
    summary.kind === "monitor"
      ? monitorAnswer(recheckMonitor(summary, overview), overview)
      : sweepAnswer(...recheckSweep(summary, overview));
  return summary.checks ? answer : {...answer, sentences: [...answer.sentences, BEFORE_CHECKS]};
}
