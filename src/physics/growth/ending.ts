/**
 * Tells a population that died out from one that was cut off. If each of n electrons is lost in one step with
 * probability p, all are lost together with probability pⁿ. p is measured over the steps just before. The electrons of
 * a bunch are not independent, so a small last bunch may also land within one step.
 */
import type {Curve} from "../../formats/runs/curve.js";
import {countAtMost} from "../statistics.js";
import {FEWEST_ELECTRONS} from "./growth.js";

export interface Ending {
  /**
   * `running`: electrons are in flight at the end, or were until just before it.
   * `died out`: the last electrons were lost, and the population stayed at zero.
   * `cut off`: many electrons vanish at once.
   */
  kind: "running" | "died out" | "cut off";
  /** The last count above zero, and its time. */
  lastCount: number;
  lastNs: number;
}

/** A drop to zero that is less likely than this is no natural end. */
const LEAST_CHANCE = 0.01;
/** Losses are measured over this many steps. */
const RECENT_STEPS = 3;
/** Without a frequency, zeros must last this share of the run to be more than the pause between two bunches. */
const LEAST_EMPTY_SHARE = 0.1;
/** A last bunch holds at most this many electrons, and this share of the highest population. */
const LAST_BUNCH = {electrons: 50, share: 0.05};
/** A bunch can land within a step of this many periods. */
const LANDING_PERIODS = 0.05;
/** Earlier bunches are looked for over this many steps. */
const BUNCH_STEPS = 20;

/** `hasLanded` says whether the last particles were seen to reach a wall. It is undefined if only the curve is known. */
export function endingOf(curve: Curve, frequencyGhz: number | undefined, hasLanded?: boolean): Ending {
  const {timeNs, population, paddedUntilNs} = curve;
  const last = population.findLastIndex((count) => count > 0);
  const [lastCount, lastNs] = [population[last] ?? 0, timeNs[last]];
  const endNs = paddedUntilNs ?? timeNs[timeNs.length - 1];
  if (last < 0 || (paddedUntilNs === undefined && last === population.length - 1)) {
    return {kind: "running", lastCount, lastNs};
  }
  const isNatural =
    lastCount <= (hasLanded ? FEWEST_ELECTRONS : 1) ||
    lossPerStep(population, last) ** lastCount >= LEAST_CHANCE ||
    (hasLanded === undefined && isLastBunch(curve, last, frequencyGhz));
  if (!isNatural) return {kind: lastCount > FEWEST_ELECTRONS ? "cut off" : "running", lastCount, lastNs};
  const pauseNs = frequencyGhz ? 1 / frequencyGhz : LEAST_EMPTY_SHARE * (endNs - timeNs[0]);
  const firstZeroNs = timeNs[countAtMost(timeNs, lastNs)] ?? lastNs;
  const staysEmpty = endNs - firstZeroNs >= Math.max(pauseNs, longestPauseNs(curve, last)) * (1 - 1e-6);
  return {kind: staysEmpty ? "died out" : "running", lastCount, lastNs};
}

/** Whether so few are left that they can land together: the steps are long enough, or a larger bunch has just done so. */
function isLastBunch({timeNs, population}: Curve, last: number, frequencyGhz = 0): boolean {
  const count = population[last];
  const peak = population.reduce((most, each) => Math.max(most, each));
  if (count > Math.min(LAST_BUNCH.electrons, LAST_BUNCH.share * peak)) return false;
  if (count <= FEWEST_ELECTRONS && (timeNs[last] - timeNs[last - 1]) * frequencyGhz >= LANDING_PERIODS) return true;
  const recent = population.slice(Math.max(0, last - BUNCH_STEPS), last + 1);
  return recent.some((after, i) => recent[i - 1] - after >= Math.max(after, count, FEWEST_ELECTRONS));
}

function lossPerStep(population: number[], last: number): number {
  let [lost, present] = [0, 0];
  for (let i = Math.max(0, last - RECENT_STEPS); i < last; i++) {
    lost += Math.max(0, population[i] - population[i + 1]);
    present += population[i];
  }
  return lost / (present || 1);
}

/** The longest time for which the population was zero, and then came back. */
function longestPauseNs({timeNs, population}: Curve, last: number): number {
  let longestNs = 0;
  for (let i = 1, seen = population[0] > 0 ? 0 : -1; i <= last; i++) {
    if (population[i] <= 0) continue;
    if (seen >= 0 && seen < i - 1) longestNs = Math.max(longestNs, timeNs[i] - timeNs[seen]);
    seen = i;
  }
  return longestNs;
}
