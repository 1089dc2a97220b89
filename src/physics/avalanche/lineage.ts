import {picked} from "../statistics.js";
import {NO_PARENT} from "./parents.js";

/** What a prediction needs of the particles, by `uid` or by any other index. Unknown is NaN. */
export interface Particles {
  /** Negative without one. */
  parents: ArrayLike<number>;
  firstSeenNs: ArrayLike<number>;
  lastSeenNs: ArrayLike<number>;
  emissionNs: ArrayLike<number>;
  collisionNs: ArrayLike<number>;
  weights: ArrayLike<number>;
  impactEv: ArrayLike<number>;
  yields: ArrayLike<number>;
}

/** The electrons of one site, parents first. A parent is an index among them, or `NO_PARENT`. */
export interface Lineage extends Record<Exclude<keyof Particles, "parents">, Float64Array> {
  parents: Int32Array;
  /** The share of them that have no parent at all, at the site or elsewhere. */
  orphanShare: number;
}

/** `members` index `particles`, as its parents do. */
export function lineageOf(particles: Particles, members: Int32Array): Lineage {
  const {parents, firstSeenNs, lastSeenNs, emissionNs, collisionNs, weights, impactEv, yields} = particles;
  const isInOrder = members.every((member, i) => i === 0 || firstSeenNs[members[i - 1]] <= firstSeenNs[member]);
  const sorted = isInOrder ? members : members.toSorted((a, b) => firstSeenNs[a] - firstSeenNs[b] || a - b);
  const indexOf = new Int32Array(parents.length).fill(NO_PARENT);
  for (let index = 0; index < sorted.length; index++) indexOf[sorted[index]] = index;
  const [own, ownWeights] = [new Int32Array(sorted.length), picked(weights, sorted)];
  let orphans = 0;
  for (let index = 0; index < sorted.length; index++) {
    const parent = parents[sorted[index]];
    own[index] = parent >= 0 ? indexOf[parent] : NO_PARENT;
    if (!(parent >= 0)) orphans++;
    ownWeights[index] ||= 1;
  }
  return {
    parents: own,
    firstSeenNs: picked(firstSeenNs, sorted),
    lastSeenNs: picked(lastSeenNs, sorted),
    emissionNs: picked(emissionNs, sorted),
    collisionNs: picked(collisionNs, sorted),
    weights: ownWeights,
    impactEv: picked(impactEv, sorted),
    yields: picked(yields, sorted),
    orphanShare: orphans / sorted.length,
  };
}
