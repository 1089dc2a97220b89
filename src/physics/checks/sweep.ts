/** The checks of a sweep: each run's own, compared with its neighbours, and summed up for the report. */
import type {Run} from "../../formats/runs/curve.js";
import {capitalised, formatList, formatNumber, plural} from "../../formats/text/format.js";
import {levelsOf, type ScannedRun} from "../growth/bands.js";
import type {Growth} from "../growth/growth.js";
import {seedsOf} from "../growth/seed-count.js";
import {median} from "../statistics.js";
import {type Check, CHECK_TITLES, type CheckName, combine, failed, hasFailed, passed, skipped} from "./check.js";
import {gate} from "./gate.js";
import {checkCurve, type CurveOptions, hasDwindled, spanNsOf} from "./population.js";

/** A run that is shorter than this share of the usual length was stopped early. */
const LEAST_LENGTH_SHARE = 0.75;

export interface JudgedRun extends Run {
  growth: Growth;
  seeds: number;
  checks: Check[];
}

export function judgeRuns(runs: Run[], options: Omit<CurveOptions, "seeds">): JudgedRun[] {
  const checked = runs.map((run) => {
    const seeds = seedsOf(run, options.trustedGhz);
    const {trend, checks} = checkCurve(run, {...options, seeds});
    // A solver stops a run that grows, or that has no electrons left. All others go on to the end.
    const shouldFinish = trend.direction !== "rises" && !trend.diedOut && !hasDwindled(run, seeds);
    return {run, seeds, trend, checks, shouldFinish};
  });
  const usualNs = median(checked.map(({run, shouldFinish}) => (shouldFinish ? spanNsOf(run) : NaN)));
  return checked.map(({run, seeds, trend, checks: own, shouldFinish}) => {
    const wasStopped = shouldFinish && spanNsOf(run) < LEAST_LENGTH_SHARE * usualNs;
    const problem = `the run was stopped early, after ${formatNumber(spanNsOf(run))} ns, while the others last ${formatNumber(usualNs)} ns`;
    const checks = combine(wasStopped ? [failed("one-run", problem, "let it finish"), ...own] : own);
    return {...run, seeds, growth: gate(trend, checks), checks};
  });
}

/** What only a particle monitor can show. */
export const BEYOND_CURVES: readonly Check[] = [
  skipped("coverage", "a population curve cannot show which walls the electrons reached"),
  skipped("steady-field", "a population curve cannot show whether the field was steady"),
];

const WHEN_ALL_PASS: Partial<Record<CheckName, string>> = {
  "one-run": "none was stopped early, and none has a jump",
  ending: "none is cut off",
  "run-length": "each is long enough",
  "still-falling": "no fall is levelling off",
  "enough-seeds": "each has enough seeds",
};

/** Only the runs that do not grow could be called safe, so only their checks count. */
export function summariseChecks(runs: {name: string; growth: Pick<Growth, "verdict">; checks: Check[]}[]): Check[] {
  const others = runs.filter(({growth}) => growth.verdict !== "grows");
  if (runs.length === 1 && others.length === 1) return runs[0].checks;
  const which = `${plural(others.length, "run")} that ${others.length === 1 ? "does" : "do"} not grow`;
  return (Object.keys(CHECK_TITLES) as CheckName[]).flatMap((name): Check[] => {
    const finding = WHEN_ALL_PASS[name];
    if (!finding) return [];
    const results = others.flatMap((run) => run.checks.flatMap((check) => (check.check === name ? {run, check} : [])));
    const failures = results.filter(({check}) => hasFailed(check));
    if (failures.length > 0) {
      const [{run, check}] = failures;
      const where =
        failures.length === 1 ? `run ${run.name}` : `${failures.length} of the ${which}, such as ${run.name}`;
      const detail = `Failed in ${where}. ${capitalised(check.detail)}`;
      return [{check: name, status: "failed", detail}];
    }
    return results.some(({check}) => check.status === "passed")
      ? [passed(name, `of the ${which}, ${finding}`)]
      : [skipped(name, others.length === 0 ? "every run grows" : "no run is seen to fall")];
  });
}

/** As a clause. Without names, it is of runs that did not finish. */
export function describeUnplaced(runs: string[]): string {
  if (runs.length === 0) return "a run that did not finish has no level";
  const named = runs.slice(0, 4).map((run) => `“${run}”`);
  const list = formatList(runs.length > named.length ? [...named, `${runs.length - named.length} more`] : named);
  return runs.length === 1
    ? `the run ${list} has no level and is not seen to decay`
    : `the runs ${list} have no level and are not seen to decay`;
}

/** Bands and margins say nothing about a level with no verdict. */
export function checkLevels(
  scanned: readonly ScannedRun[],
  unplaced: string[],
  formatLevel: (level: number) => string,
): Check {
  if (unplaced.length > 0)
    return failed(
      "within-data",
      describeUnplaced(unplaced),
      "give each run the scanned parameter, or its level with --e-acc or --power",
    );
  const open = levelsOf(scanned).filter(({verdict}) => verdict === "undetermined");
  if (open.length === 0) return passed("within-data", "every level of the scan has a verdict");
  const named = open.slice(0, 4).map(({level}) => formatLevel(level));
  return failed(
    "within-data",
    `there is no verdict at ${named.join(", ")}${open.length > named.length ? ` and ${open.length - named.length} more` : ""}, and no margin reaches across such a level`,
    "see the reason of each run there, and simulate it again",
  );
}
