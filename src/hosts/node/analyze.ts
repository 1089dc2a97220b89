import {analyze} from "../../analysis/analyze.js";
import {type Plan, planOf, type Source} from "../../analysis/inputs/plan.js";
import {SUMMARY_FILE} from "../../results/summary.js";
import {entryAt} from "./disk-entry.js";
import {codeVersion, hashOf} from "./fingerprint.js";
import {nodeHost, type HostOptions} from "./host.js";
import {writeFolder} from "./output-folder.js";
import {wholeResults, type Results, resultsIn} from "./result-folder.js";

export type DiskPlan = Plan & {fingerprint: string};

export function plan(source: Source): DiskPlan {
  const planned = planOf(source, entryAt);
  return {...planned, fingerprint: hashOf([codeVersion(), planned.identity])};
}

/** Analyses an export into `folder`, unless that already holds the same results. */
export async function analyzeInto(folder: string, planned: DiskPlan, options: HostOptions): Promise<Results> {
  const {inputs, fingerprint} = planned;
  const current = wholeResults(folder, fingerprint);
  if (current) {
    options.reporter.note(`${inputs.input} is unchanged; using the earlier results.`);
    return current;
  }
  options.reporter.note(`Analysing ${inputs.input} (${inputs.format})`);
  const summary = await writeFolder(folder, SUMMARY_FILE, (staging) =>
    analyze(planned, fingerprint, nodeHost(planned, staging, options)),
  );
  return resultsIn(folder, summary);
}
