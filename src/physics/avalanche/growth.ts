import type {Curve} from "../../formats/curve.js";
import {countAtMost} from "../statistics.js";

export type Verdict = "grows" | "decays" | "undetermined";

export interface Fit {
  alphaPerNs: number;
  alphaErrorPerNs: number;
  startNs: number;
  endNs: number;
  /** The fitted population at `startNs`. */
  startPopulation: number;
}

export interface Growth {
  verdict: Verdict;
  diedOut: boolean;
  /** Why there is no fit or no verdict, or that the run died out. */
  reason: string | null;
  fit: Fit | null;
}

const FEWEST_ELECTRONS = 10;
const FEWEST_POINTS = 4;
const FEWEST_PERIODS = 2;
/** α must differ from zero by this many times its error. */
const ERRORS_FOR_A_VERDICT = 3;
/** Without a frequency, the window is this share of the run. */
const DEFAULT_SHARE = 0.25;
/** The window of a dwindling run reaches back until the population was this many times larger. */
const DWINDLE_RATIO = 10;

/** Fits N = N₀ exp(α t) over the last `periods` in which the run holds enough electrons. */
export function fitGrowth(curve: Curve, periods: number, frequencyGhz: number | undefined): Growth {
  const {population} = curve;
  const last = population.findLastIndex((count) => count > 0);
  if (last < 0) return {verdict: "undetermined", diedOut: false, reason: "it never had an electron", fit: null};
  const initial = population.find((count) => count > 0) ?? 0;
  // A large population that drops to zero at once was cut off by the solver.
  const endsInZeros = curve.wasPadded === true || last < population.length - 1;
  const diedOut = endsInZeros && population[last] <= Math.max(initial, FEWEST_ELECTRONS);

  const fit = fitWindow(curve, last, periods, frequencyGhz && 1 / frequencyGhz, diedOut);
  if (diedOut) {
    return {
      verdict: "decays",
      diedOut,
      reason: "it died out",
      fit: typeof fit !== "string" && fit.alphaPerNs < 0 ? fit : null,
    };
  }
  if (typeof fit === "string") return {verdict: "undetermined", diedOut, reason: fit, fit: null};
  if (fit.alphaPerNs > 0 && fit.endNs < curve.timeNs[last]) {
    return {verdict: "undetermined", diedOut, reason: "too few electrons are left at its end", fit: null};
  }
  if (Math.abs(fit.alphaPerNs) <= ERRORS_FOR_A_VERDICT * fit.alphaErrorPerNs) {
    return {verdict: "undetermined", diedOut, reason: "its growth rate is within the noise", fit};
  }
  return {verdict: fit.alphaPerNs > 0 ? "grows" : "decays", diedOut, reason: null, fit};
}

/** A fit, or the reason why there is none. */
function fitWindow(curve: Curve, last: number, periods: number, periodNs = 0, diedOut = false): Fit | string {
  const first = curve.population.findLastIndex((count, i) => i < last && count <= 0) + 1;
  const timeNs = curve.timeNs.slice(first, last + 1);
  const durationNs = timeNs[timeNs.length - 1] - timeNs[0];
  if (timeNs.length < FEWEST_POINTS || durationNs <= FEWEST_PERIODS * periodNs) return "it is too short";
  const logs = smooth(timeNs, curve.population.slice(first, last + 1).map(Math.log), periodNs);

  const enough = Math.log(FEWEST_ELECTRONS) - 1e-9;
  const end = logs.findLastIndex((value) => value >= enough);
  const windowNs = periodNs ? periods * periodNs : DEFAULT_SHARE * durationNs;
  let start = Math.min(countAtMost(timeNs, timeNs[end] - windowNs * (1 + 1e-9)), end + 1 - FEWEST_POINTS);
  if (diedOut || end < logs.length - 1) {
    const peak = logs.reduce((highest, value, i) => (value > logs[highest] ? i : highest), 0);
    const tenfold = logs.findLastIndex((value) => value >= logs[end] + Math.log(DWINDLE_RATIO));
    start = Math.min(start, Math.max(peak, tenfold));
  } else start = Math.max(start, logs.findLastIndex((value) => value < enough) + 1);
  // In the first half period the seeds only settle.
  start = Math.max(countAtMost(timeNs, timeNs[0] + periodNs / 2) - 1, start);

  const isLongEnough = timeNs[end] - timeNs[start] > Math.min(periodNs, windowNs / 2);
  if (end + 1 - start >= FEWEST_POINTS && isLongEnough) {
    return leastSquares(timeNs.slice(start, end + 1), logs.slice(start, end + 1), periodNs);
  }
  return logs.some((value) => value < enough) ? "it has too few electrons" : "it is too short";
}

/** The mean of ln N over the period around each time. Past its ends, a run repeats its nearest period, rise included. */
function smooth(timeNs: number[], logs: number[], periodNs: number): number[] {
  if (!periodNs) return logs;
  const areas = [0];
  for (let i = 1; i < logs.length; i++) {
    areas.push(areas[i - 1] + ((logs[i] + logs[i - 1]) / 2) * (timeNs[i] - timeNs[i - 1]));
  }
  const logAt = (atNs: number): number => interpolate(timeNs, logs, atNs);
  const areaUpTo = (atNs: number): number => {
    const before = Math.max(0, countAtMost(timeNs, atNs) - 1);
    return areas[before] + ((logs[before] + logAt(atNs)) / 2) * (atNs - timeNs[before]);
  };
  return timeNs.map((time) => {
    const fromNs = Math.max(timeNs[0], Math.min(time - periodNs / 2, timeNs[timeNs.length - 1] - periodNs));
    const toNs = fromNs + periodNs;
    const overhangNs = time - (fromNs + toNs) / 2;
    return (areaUpTo(toNs) - areaUpTo(fromNs) + overhangNs * (logAt(toNs) - logAt(fromNs))) / periodNs;
  });
}

function interpolate(timeNs: number[], values: number[], atNs: number): number {
  const i = Math.max(0, Math.min(timeNs.length - 2, countAtMost(timeNs, atNs) - 1));
  return values[i] + ((values[i + 1] - values[i]) * (atNs - timeNs[i])) / (timeNs[i + 1] - timeNs[i] || 1);
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function leastSquares(timeNs: number[], logs: number[], periodNs: number): Fit {
  const [meanNs, meanLog] = [mean(timeNs), mean(logs)];
  const alphaPerNs =
    mean(timeNs.map((time, i) => (time - meanNs) * (logs[i] - meanLog))) /
    mean(timeNs.map((time) => (time - meanNs) ** 2));
  const [startNs, endNs] = [timeNs[0], timeNs[timeNs.length - 1]];
  const spanNs = endNs - startNs;

  // A population wanders, so residuals are not independent. Its rates over successive periods are.
  const count = Math.min(timeNs.length - 1, Math.max(3, periodNs ? Math.min(20, Math.round(spanNs / periodNs)) : 5));
  const marks = Array.from({length: count + 1}, (_, i) => interpolate(timeNs, logs, startNs + (spanNs * i) / count));
  const rates = marks.slice(1).map((value, i) => ((value - marks[i]) * count) / spanNs);
  const scatter = Math.sqrt(mean(rates.map((rate) => (rate - alphaPerNs) ** 2)) / (count - 1));
  // Births and deaths are counted, so a smooth curve of few electrons is still uncertain.
  const [before, after] = [Math.exp(-marks[0]), Math.exp(-marks[count])];
  const counting = Math.sqrt(Math.abs(before - after) + before * after) / spanNs;

  const startPopulation = Math.exp(meanLog + alphaPerNs * (startNs - meanNs));
  return {alphaPerNs, alphaErrorPerNs: Math.max(scatter, counting), startNs, endNs, startPopulation};
}
