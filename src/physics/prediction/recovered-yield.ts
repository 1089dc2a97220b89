/**
 * Recovers the SEY curve of the simulation from its impacts. In bins of impact energy with equal counts,
 *
 *     δ = (electrons freed) / (electrons that hit).
 *
 * A flight that lasts a share p < 1 of a snapshot interval is seen with probability p, so each one that is seen counts
 * 1 / p times.
 */

import {sum} from "d3-array";
import {filterIndices, indicesBelow} from "../indices.js";
import {countAtMost, sampleOf} from "../statistics.js";
import type {Lineage} from "./lineage.js";

/** A range of impact energies with a like number of impacts as the others. */
export interface YieldBin {
  /** The mean. */
  energyEv: number;
  value: number;
  /** Of all the impacts, in electrons. */
  share: number;
  /** Some of its impacts' energies, evenly spread, to average another curve over. */
  samplesEv: number[];
}

export interface RecoveredYield {
  bins: YieldBin[];
  /** The bin of each member's impact; −1 without one. */
  binOf: Int8Array;
  /** Of the secondaries in those yields, the share that no snapshot showed. */
  unseenShare: number;
}

const BINS = {most: 32, impactsEach: 100, samplesEach: 40};
/** This limits the weight of one very short flight to 20. */
const SHORTEST_STEPS = 0.05;

/** The yield that a site's own impacts show. */
export function recoverYield(lineage: Lineage, stepNs: number): RecoveredYield {
  const {parents, flightNs, impactEv, yieldOf, weights} = lineage;
  const known = filterIndices(indicesBelow(parents.length), (i) => impactEv(i) + yieldOf(i) >= 0);
  const energiesEv = Float64Array.from(sampleOf(known, 20_000), impactEv).sort();
  const count = Math.min(BINS.most, Math.floor(energiesEv.length / BINS.impactsEach));
  const starts = Array.from({length: count + 1}, (_, bin) => Math.round((bin * energiesEv.length) / count));
  const edgesEv = starts.slice(1, -1).map((start) => energiesEv[start]);
  const sums = Array.from({length: count}, () => ({hit: 0, freed: 0, energyEv: 0}));
  const binOf = new Int8Array(parents.length).fill(-1);
  let all = 0;
  for (let i = 0; i < parents.length && count > 0; i++) {
    if (Number.isNaN(impactEv(i))) continue;
    const bin = sums[(binOf[i] = countAtMost(edgesEv, impactEv(i)))];
    if (Number.isNaN(yieldOf(i))) continue;
    all += weights[i];
    bin.hit += weights[i];
    bin.freed += weights[i] * yieldOf(i);
    bin.energyEv += weights[i] * impactEv(i);
  }
  let unseen = 0;
  for (let i = 0; i < parents.length && count > 0; i++) {
    const steps = flightNs(i) / stepNs;
    if (!(steps < 1 && parents[i] >= 0 && yieldOf(parents[i]) >= 0)) continue;
    const missed = weights[i] * (1 / Math.max(steps, SHORTEST_STEPS) - 1);
    sums[binOf[parents[i]]].freed += missed;
    unseen += missed;
  }
  const bins = sums.map(({hit, freed, energyEv}, bin) => {
    const samplesEv = sampleOf(energiesEv.subarray(starts[bin], starts[bin + 1]), BINS.samplesEach);
    return {energyEv: energyEv / hit || samplesEv[0], value: freed / hit || 0, share: hit / all, samplesEv};
  });
  return {bins, binOf, unseenShare: unseen / sum(sums.map(({freed}) => freed))};
}
