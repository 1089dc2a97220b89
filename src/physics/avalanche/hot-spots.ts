/**
 * Finds a small avalanche inside a region that decays as a whole. The region is halved recursively. Each box is scored
 * by its net gain of electrons, divided by the standard deviation of that gain.
 */

import {filterIndices} from "../indices.js";
import {weightAt} from "../motion/tracks.js";
import type {Cascade} from "./cascade.js";
import {NO_PARENT} from "./parents.js";

/** Many boxes are tried, so a gain must exceed this many standard deviations. */
const LEAST_SCORE = 4;
const FEWEST_ALIVE = 15;
const DEEPEST = 40;
/** A box is kept whole if it scores at least this share of its two halves together, so that noise does not split it. */
const WHOLE_PREFERRED = 0.9;
/** The variance of the number of secondaries that one impact frees. */
const YIELD_VARIANCE = 0.25;

interface Search {
  spots: Int32Array[];
  score: number;
}

/**
 * The parts of a place whose own electrons have multiplied since snapshot `from`, however much the rest has drained.
 * It halves the place again and again, and keeps the boxes that stand out more than their halves do.
 */
export function findHotSpots(cascade: Cascade, uids: Int32Array, from: number): Int32Array[] {
  const {tracks, family, birthplacesMm} = cascade;
  const to = cascade.timesNs.length - 1;
  const boxOf = new Int32Array(tracks.count);
  let boxes = 0;

  function scoreOf(members: Int32Array): number | undefined {
    const box = ++boxes;
    for (const uid of members) boxOf[uid] = box;
    let [gain, variance, alive] = [0, 0, 0];
    for (const uid of members) {
      const [first, last, parent] = [tracks.firstSnapshots[uid], tracks.lastSnapshots[uid], family.parents[uid]];
      if (last < from) continue;
      const isGiven = first <= from || (parent !== NO_PARENT && boxOf[parent] !== box);
      const given = isGiven ? weightAt(tracks, uid, Math.max(from, first)) : 0;
      const final = weightAt(tracks, uid, Math.min(last, to));
      if (last >= to) alive++;
      gain += (last >= to ? final : 0) - given;
      variance += given ** 2 + (last >= to ? 1 : YIELD_VARIANCE) * final ** 2;
    }
    return alive < FEWEST_ALIVE ? undefined : gain / Math.sqrt(variance);
  }

  function search(members: Int32Array, depth: number): Search {
    const score = depth < DEEPEST ? scoreOf(members) : undefined;
    if (score === undefined) return {spots: [], score: 0};
    const {low, sizes} = cascade.bounds(members);
    const axis = sizes.indexOf(Math.max(...sizes));
    const isLow = (uid: number): boolean => birthplacesMm[3 * uid + axis] < low[axis] + sizes[axis] / 2;
    const halves = [filterIndices(members, isLow), filterIndices(members, (uid) => !isLow(uid))].map((half) =>
      search(half, depth + 1),
    );
    const ofHalves = Math.hypot(...halves.map((half) => half.score));
    return score >= LEAST_SCORE && score >= WHOLE_PREFERRED * ofHalves
      ? {spots: [members], score}
      : {spots: halves.flatMap(({spots}) => spots), score: ofHalves};
  }

  return search(uids, 0).spots;
}
