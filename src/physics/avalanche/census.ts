/**
 * Counts the electrons of one place over time. Electrons whose parent hit elsewhere are taken out of the growth: at
 * each step, the earlier counts are multiplied by
 *
 *     N / (N − arrivals).
 */

import type {Curve} from "../../formats/runs/curve.js";
import {weightAt} from "../motion/tracks.js";
import type {Cascade} from "./cascade.js";
import {NO_PARENT} from "./parents.js";

export interface Census {
  /** The members in flight at each snapshot. */
  curve: Required<Pick<Curve, "timeNs" | "population" | "electrons">>;
  /**
   * The same with only the growth that they caused themselves. Slow seeds that land late, or another site's spray, make
   * a place's births rise with no avalanche there.
   */
  own: Curve;
  /** Members born to members, per member that ended. */
  reproduction: number;
}

/** Counts some secondaries over time. */
export function takeCensus(cascade: Cascade, members: Int32Array): Census {
  const {tracks, timesNs: timeNs, family} = cascade;
  const {weights, lastWeights, firstSnapshots, lastSnapshots} = tracks;
  const isMember = new Uint8Array(tracks.count);
  for (let i = 0; i < members.length; i++) isMember[members[i]] = 1;
  const zeros = (): number[] => new Array<number>(tracks.timesNs.length + 1).fill(0);
  const [countChanges, electronChanges, arrived, unlinked] = [zeros(), zeros(), zeros(), zeros()];
  let [bornHere, ended] = [0, 0];
  for (let i = 0; i < members.length; i++) {
    const uid = members[i];
    const first = firstSnapshots[uid];
    const last = lastSnapshots[uid];
    const parent = family.parents[uid];
    const weight = weights[uid] || 1;
    const lastWeight = lastWeights[uid] || 1;
    countChanges[first]++;
    countChanges[last + 1]--;
    electronChanges[first] += weight;
    electronChanges[last + 1] -= lastWeight;
    for (let at = first + 1; weight !== lastWeight && at <= last; at++) {
      electronChanges[at] += weightAt(tracks, uid, at) - weightAt(tracks, uid, at - 1);
    }
    if (parent === NO_PARENT) unlinked[first] += weight;
    else if (isMember[parent]) bornHere += weight;
    else arrived[first] += weight;
    if (last < timeNs.length - 1) ended += lastWeight;
  }
  const population = runningSum(countChanges, timeNs.length);
  const electrons = runningSum(electronChanges, timeNs.length).map((count, at) => (population[at] > 0 ? count : 0));

  const outsiders = shareFromOutside(cascade, members, isMember);
  const own = [...electrons];
  for (let at = timeNs.length - 1, factor = 1; at > 0; at--) {
    const fromOutside = arrived[at] + unlinked[at] * outsiders(at);
    bornHere += unlinked[at] * (1 - outsiders(at));
    // Scaling up what came before takes the step out of the curve, and leaves its end as it is.
    if (fromOutside < electrons[at] * (1 - 1e-6)) factor *= electrons[at] / (electrons[at] - fromOutside);
    own[at - 1] *= factor;
  }
  return {
    curve: {timeNs, population, electrons},
    own: {timeNs, population, electrons: own},
    reproduction: bornHere / ended,
  };
}

function runningSum(changes: number[], length: number): number[] {
  let total = 0;
  return changes.slice(0, length).map((change) => (total += change));
}

/** Of the members with a known parent that were born around a snapshot, the share whose parent is no member. */
function shareFromOutside(
  {tracks, family, timesNs}: Cascade,
  members: Int32Array,
  isMember: Uint8Array,
): (snapshot: number) => number {
  const stretchOf = (snapshot: number): number => Math.floor((10 * snapshot) / timesNs.length);
  const [linked, outsiders] = [new Array<number>(10).fill(0), new Array<number>(10).fill(0)];
  for (let i = 0; i < members.length; i++) {
    const uid = members[i];
    if (family.parents[uid] === NO_PARENT) continue;
    linked[stretchOf(tracks.firstSnapshots[uid])]++;
    if (!isMember[family.parents[uid]]) outsiders[stretchOf(tracks.firstSnapshots[uid])]++;
  }
  return (snapshot) => outsiders[stretchOf(snapshot)] / linked[stretchOf(snapshot)] || 0;
}
