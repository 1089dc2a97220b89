/**
 * Results of formats 1 and 2 were judged before the checks existed. Their tables stay as they are, but what is said of
 * them goes through the gate, with the checks that their stored curves allow.
 */
import type {Check} from "../physics/checks/check.js";
import {gate, objectionIn} from "../physics/checks/gate.js";
import {checkLength, checkSeeds} from "../physics/checks/population.js";
import {findBands} from "../physics/growth/bands.js";
import {DIED_OUT, FEWEST_ELECTRONS, type Verdict} from "../physics/growth/growth.js";
import {findMargin} from "../physics/growth/margin.js";
import type {Overview} from "./overview.js";
import {runSizeOf} from "./run-size.js";
import {scannedRuns} from "./scan.js";
import type {MonitorSummary, Summary, SweepSummary} from "./summary.js";

export const BEFORE_CHECKS =
  "These results are from an earlier release, so only the number of seeds and the run's length were checked. Analyse the export again for all the checks.";

/** Those of a monitor, or of one run of a sweep. */
export function checksOf(summary: Summary, overview: Overview, index = 0): Check[] {
  if (summary.checks) return summary.checks;
  const [{verdict, reason}, curve] = [overview.runs[index], overview.curves[index]];
  const {seeds} = runSizeOf(overview, index);
  const lastCount = curve.population.findLast((count) => count > 0) ?? 0;
  const trend = {
    direction: verdict === "grows" ? "rises" : "falls",
    diedOut: reason === DIED_OUT && lastCount <= FEWEST_ELECTRONS,
  } as const;
  return [checkLength(curve, trend, {trustedGhz: summary.settings.frequency, seeds}), checkSeeds(seeds)];
}

export function recheckMonitor(summary: MonitorSummary, overview: Overview): MonitorSummary {
  if (summary.checks) return summary;
  const checks = checksOf(summary, overview);
  const regated = <T extends {verdict: Verdict; reason: string | null}>(claim: T): T => {
    if (claim.verdict !== "decays") return claim;
    const {verdict, reason} = gate({direction: "falls", diedOut: false, reason: claim.reason, fit: null}, checks);
    return {...claim, verdict, reason};
  };
  const {growth, sites, trials} = summary;
  return {...summary, growth: regated(growth), sites: sites?.map(regated), trials: trials?.map(regated)};
}

export function recheckSweep(summary: SweepSummary, stored: Overview): [SweepSummary, Overview] {
  if (summary.checks) return [summary, stored];
  const runs = stored.runs.map((run, index) => {
    const objection = run.verdict === "decays" ? objectionIn(checksOf(summary, stored, index)) : undefined;
    return objection ? {...run, verdict: "undetermined" as const, reason: objection.problem ?? null} : run;
  });
  const overview = {...stored, runs};
  const scanned = scannedRuns(overview, summary.axis);
  const count = (wanted: Verdict): number => runs.filter(({verdict}) => verdict === wanted).length;
  const {operating, requiredMargin} = summary.settings;
  const rechecked = {
    ...summary,
    counts: {...summary.counts, decays: count("decays"), undetermined: count("undetermined")},
    bands: findBands(scanned),
    margin: summary.margin && operating && findMargin(scanned, operating, requiredMargin),
  };
  return [rechecked, overview];
}
