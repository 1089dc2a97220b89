import type {Curve} from "../../formats/curve.js";
import {countAtMost} from "../statistics.js";
import {LogCurve, type Fit} from "./growth-fit.js";

export type Verdict = "grows" | "decays" | "undetermined";

export interface Growth {
  verdict: Verdict;
  diedOut: boolean;
  /** It grew and then levelled off or sagged. The fit is that of the rise. */
  saturated?: true;
  /** The site whose fit this is, when only that site shows the run's growth. */
  ofSite?: number;
  /** Why there is no fit or no verdict, or that the run died out or saturated. */
  reason: string | null;
  fit: Fit | null;
}

/** A seed starts an avalanche only at the right place and phase, so fewer than this can all miss. */
export const FEWEST_SEEDS = 100;
export const SATURATED = "it grew and then saturated";
const FEWEST_ELECTRONS = 10;
const ENOUGH = Math.log(FEWEST_ELECTRONS) - 1e-9;
const FEWEST_POINTS = 4;
const FEWEST_PERIODS = 2;
/** α must differ from zero by this many times its error. */
const ERRORS_FOR_A_VERDICT = 3;
/** Without a frequency, the window is this share of the run. */
const DEFAULT_SHARE = 0.25;
/** The window of a dwindling run reaches back until the population was this many times larger. */
const DWINDLE_RATIO = 10;
/** Seeds that multiply once gain less than this. */
const LEAST_RISE = Math.log(4);
/** The stretch of a rise, on a logarithmic scale, that is clear of both its settling and its knee. */
const RISE_SHARES = {from: 0.1, to: 0.65};

/** Fits N = N₀ exp(α t) over the last `periods` in which the run holds enough electrons, or else over its rise. */
export function fitGrowth(
  curve: Curve,
  periods: number,
  frequencyGhz: number | undefined,
  seeds = seedsOf(curve),
): Growth {
  return heldToSeeds(judge(curve, periods, frequencyGhz ? 1 / frequencyGhz : 0), seeds);
}

export function seedsOf({population}: Curve): number {
  return Math.round(population.find((count) => count > 0) ?? 0);
}

export function heldToSeeds(growth: Growth, seeds: number): Growth {
  if (growth.verdict !== "decays" || seeds >= FEWEST_SEEDS) return growth;
  const had = `only ${seeds} ${seeds === 1 ? "seed" : "seeds"}`;
  const reason = `it ${growth.diedOut ? "died out" : "dwindles"}, but it had ${had}, and fewer than ${FEWEST_SEEDS} can miss an avalanche`;
  return {...growth, verdict: "undetermined", reason};
}

function judge(curve: Curve, periods: number, periodNs: number): Growth {
  const {population, timeNs} = curve;
  const last = population.findLastIndex((count) => count > 0);
  if (last < 0) return {verdict: "undetermined", diedOut: false, reason: "it never had an electron", fit: null};
  // A large population that drops to zero at once was cut off by the solver.
  const endsInZeros = curve.wasPadded === true || last < population.length - 1;
  const diedOut = endsInZeros && population[last] <= Math.max(seedsOf(curve), FEWEST_ELECTRONS);
  const undetermined = (reason: string, fit: Fit | null = null): Growth => {
    return {verdict: "undetermined", diedOut, reason, fit};
  };

  const first = population.findLastIndex((count, i) => i < last && count <= 0) + 1;
  const isShort = last + 1 - first < FEWEST_POINTS || timeNs[last] - timeNs[first] <= FEWEST_PERIODS * periodNs;
  const logs = isShort ? undefined : new LogCurve(curve, first, last, periodNs);
  const fit = logs ? fitEnd(logs, periods, diedOut) : "it is too short";
  const rise = logs && fitRise(logs);
  if (rise && hasStopped(logs, rise, fit)) {
    return {verdict: "grows", diedOut, saturated: true, reason: SATURATED, fit: rise};
  }
  if (diedOut) {
    const falling = typeof fit !== "string" && fit.alphaPerNs < 0 ? fit : null;
    return {verdict: "decays", diedOut, reason: "it died out", fit: falling};
  }
  if (!logs || typeof fit === "string") return undetermined(fit as string);
  if (fit.alphaPerNs > 0 && fit.endNs < timeNs[last]) return undetermined("too few electrons are left at its end");
  if (!isClear(fit)) return undetermined("its growth rate is within the noise", fit);
  if (fit.alphaPerNs < 0 && logs.logs[logs.length - 1] > logs.logs[troughAndPeak(logs)[0]] + Math.LN2) {
    return undetermined("it falls at its end, but only after it had multiplied", fit);
  }
  return {verdict: fit.alphaPerNs > 0 ? "grows" : "decays", diedOut, reason: null, fit};
}

function isClear({alphaPerNs, alphaErrorPerNs}: Fit): boolean {
  return Math.abs(alphaPerNs) > ERRORS_FOR_A_VERDICT * alphaErrorPerNs;
}

/** In the first half period the seeds only settle. */
function settledAt(curve: LogCurve): number {
  return curve.indexAt(curve.timeNs[0] + curve.periodNs / 2);
}

/** A fit of the run's last periods, or the reason why there is none. */
function fitEnd(curve: LogCurve, periods: number, diedOut: boolean): Fit | string {
  const {timeNs, logs, countLogs, periodNs, length} = curve;
  const end = countLogs.findLastIndex((value) => value >= ENOUGH);
  const windowNs = periodNs ? periods * periodNs : DEFAULT_SHARE * (timeNs[length - 1] - timeNs[0]);
  let start = Math.min(countAtMost(timeNs, timeNs[end] - windowNs * (1 + 1e-9)), end + 1 - FEWEST_POINTS);
  if (diedOut || end < length - 1) {
    const tenfold = logs.findLastIndex((value) => value >= logs[end] + Math.log(DWINDLE_RATIO));
    start = Math.min(start, Math.max(troughAndPeak(curve)[1], tenfold));
  } else start = Math.max(start, countLogs.findLastIndex((value) => value < ENOUGH) + 1);
  start = Math.max(settledAt(curve), start);

  const isLongEnough = timeNs[end] - timeNs[start] > Math.min(periodNs, windowNs / 2);
  if (end + 1 - start >= FEWEST_POINTS && isLongEnough) return curve.fit(start, end);
  return countLogs.some((value) => value < ENOUGH) ? "it has too few electrons" : "it is too short";
}

/** The highest point, and the lowest before it that is settled and has enough electrons. */
function troughAndPeak(curve: LogCurve): [trough: number, peak: number] {
  const {logs, countLogs} = curve;
  const peak = logs.reduce((highest, value, i) => (value > logs[highest] ? i : highest), 0);
  let trough = peak;
  for (let i = settledAt(curve); i < peak; i++) if (countLogs[i] >= ENOUGH && logs[i] < logs[trough]) trough = i;
  return [trough, peak];
}

/** A fit of the rise to the peak, if that was an avalanche's: large, lasting and exponential. */
function fitRise(curve: LogCurve): Fit | undefined {
  const {timeNs, logs, periodNs} = curve;
  const [trough, peak] = troughAndPeak(curve);
  const rise = logs[peak] - logs[trough];
  const end = logs.findIndex((value, i) => i > trough && value >= logs[trough] + RISE_SHARES.to * rise);
  const start = logs.findLastIndex((value, i) => i < end && value <= logs[trough] + RISE_SHARES.from * rise);
  if (rise < LEAST_RISE || end + 1 - start < FEWEST_POINTS || timeNs[end] - timeNs[start] < periodNs) return undefined;
  // Seeds that are still being emitted, or still landing, add to a population at a falling rate.
  const middle = (start + end) >> 1;
  const fit = curve.fit(start, end);
  return isClear(fit) && curve.ratePerNs(middle, end) > 0.6 * curve.ratePerNs(start, middle) ? fit : undefined;
}

/** Whether the growth of the rise has ended, be it only just. */
function hasStopped(curve: LogCurve, rise: Fit, late: Fit | string): boolean {
  if (typeof late === "string") return true;
  const last = curve.length - 1;
  const lately = curve.indexAt((late.startNs + late.endNs) / 2);
  const noisePerNs = Math.exp(-curve.countLogs[last] / 2) / (curve.timeNs[last] - curve.timeNs[lately]);
  return late.alphaPerNs <= 0 || curve.ratePerNs(lately, last) + 2 * noisePerNs < rise.alphaPerNs / 3;
}
