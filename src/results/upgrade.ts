/**
 * Brings stored results to the current form. Whatever opens results calls `upgrade`, so no other code knows the older
 * forms, or reads a code from a text. A website stores the upgraded summary, so a second upgrade must change nothing.
 */
import {type Check, storedForm} from "../physics/checks/check.js";
import {becauseOf, objectionIn} from "../physics/checks/gate.js";
import {checkLength, checkSeeds} from "../physics/checks/population.js";
import {summariseChecks} from "../physics/checks/sweep.js";
import {FEWEST_ELECTRONS, firstCountOf, type Verdict} from "../physics/growth/growth.js";
import {type FixedReason, type Reason, type ReasonCode, REASONS} from "../physics/growth/reason.js";
import type {Overview} from "./overview.js";
import {outcomeOfScan} from "./scan.js";
import {FORMAT_VERSION, type Summary} from "./summary.js";
import {atWorkingPoint} from "./working-point.js";

export interface Opened {
  summary: Summary;
  overview: Overview;
}

type Claim = Reason & {verdict: Verdict};

const ADDED_TO_SITES = Object.fromEntries(
  ["safeYieldScale", "safeYieldReason", "rfFieldVPerM", "rfFluxDensityT", "gapMm", "gapVoltageV", "fdGhzMm"].map(
    (name) => [name, null],
  ),
);

export function upgrade(stored: Opened): Opened {
  const {formatVersion} = stored.summary;
  // The stored assessment is never trusted: the claims always follow from the measurements.
  if (formatVersion === FORMAT_VERSION) return {...stored, summary: atWorkingPoint(stored.summary, stored.overview)};
  const {summary, overview} = formatVersion < 3 ? withChecks(withAllValues(stored)) : withAllValues(stored);
  const warnings = summary.warnings.filter((warning) => !warning.startsWith("There is no margin"));
  return {summary: atWorkingPoint({...summary, warnings}, overview), overview};
}

/** The stored values win, and keep their order. */
function filled<T>(stored: T, added: Partial<NoInfer<T>>): T {
  return {...stored, ...added, ...stored};
}

function withAllValues({summary, overview}: Opened): Opened {
  const codeOf = ({reason}: Pick<Reason, "reason">): ReasonCode | null => {
    if (reason === null) return null;
    if (/^site \d+ grows/.test(reason)) return "site-grows";
    if (reason.endsWith("may still grow")) return "site-may-grow";
    if (reason.startsWith("a field at the RF frequency leaves")) return "unexplained-force";
    const fixed = (Object.keys(REASONS) as FixedReason[]).find((code) => REASONS[code] === reason);
    return fixed ?? (summary.formatVersion < 3 ? "other" : "check-failed");
  };
  const coded = <T extends Claim>(claim: T): T => ({...claim, reasonCode: claim.reasonCode ?? codeOf(claim)});
  const runs = overview.runs.map((run, index) => {
    const {timeNs} = overview.curves[index];
    const simulated_ns = timeNs[timeNs.length - 1] - timeNs[0];
    return filled(run, {reason_code: codeOf(run), seeds: firstCountOf(overview.curves[index]), simulated_ns});
  });
  const predictions = overview.predictions?.map((row) => filled(row, {reason_code: codeOf(row)}));
  overview = {...overview, runs, predictions};
  if (summary.kind === "sweep") {
    const sweep = filled(summary, {unfinished: 0, unfinishedLevels: [], unitsTaken: []});
    const unitsTaken = sweep.unitsTaken.map((taken) =>
      filled(taken, /^as given/.test(taken.why) ? {isGiven: true} : {}),
    );
    return {summary: {...sweep, unitsTaken}, overview};
  }
  const monitor = {
    ...filled(summary, {recoveredYield: null, symmetryAxis: null}),
    detected: filled(summary.detected, {frequency: null, isFrequencyUsed: false}),
    quality: filled(summary.quality, {fieldShare: 0}),
    growth: coded(summary.growth),
    sites: summary.sites
      ?.map((site) => filled(coded(site), ADDED_TO_SITES))
      .map((site) =>
        filled(site, {
          criticalYieldReasonCode: codeOf({reason: site.criticalYieldReason ?? null}),
          safeYieldReasonCode: codeOf({reason: site.safeYieldReason}),
        }),
      ),
    prediction: summary.prediction && filled(summary.prediction, {reasonCode: codeOf(summary.prediction)}),
    trials: summary.trials?.map(coded),
  };
  return {summary: monitor, overview};
}

/** Formats 1 and 2 were judged before the checks existed. Their claims of decay meet the checks that the curves allow. */
function withChecks({summary, overview}: Opened): Opened {
  const judged = overview.runs.map(({run: name, verdict, reason, reason_code: reasonCode, seeds}, index) => {
    const curve = overview.curves[index];
    const diedOut =
      reasonCode === "died-out" && (curve.population.findLast((count) => count > 0) ?? 0) <= FEWEST_ELECTRONS;
    const trend = {direction: verdict === "grows" ? "rises" : "falls", diedOut} as const;
    const checks = [checkLength(curve, trend, {trustedGhz: summary.settings.frequency, seeds}), checkSeeds(seeds)];
    return {name, checks, growth: regated({verdict, reason, reasonCode}, checks)};
  });
  const runs = judged.map(({growth: {reasonCode, ...claim}}, i) => ({
    ...overview.runs[i],
    ...claim,
    reason_code: reasonCode,
  }));
  overview = {...overview, runs};
  const [{checks: own}] = judged;
  if (summary.kind === "monitor") {
    const again = <T extends Claim>(claim: T): T => regated(claim, own);
    const claims = {
      growth: again(summary.growth),
      sites: summary.sites?.map(again),
      trials: summary.trials?.map(again),
    };
    return {summary: filled({...summary, ...claims}, {checks: own.map(storedForm), isPartlyChecked: true}), overview};
  }
  const outcome = outcomeOfScan(overview, summary.axis);
  const checks = summariseChecks(judged).filter(({check}) => own.some((made) => made.check === check));
  return {summary: {...summary, ...outcome, checks: checks.map(storedForm), isPartlyChecked: true}, overview};
}

function regated<T extends Claim>(claim: T, checks: Check[]): T {
  const objection = objectionIn(checks);
  return claim.verdict === "decays" && objection ? {...claim, verdict: "undetermined", ...becauseOf(objection)} : claim;
}
