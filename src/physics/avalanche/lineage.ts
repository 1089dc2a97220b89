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
export interface Lineage extends Record<keyof Particles, Float64Array> {
  /** The share of them that have no parent at all, at the site or elsewhere. */
  orphanShare: number;
}

/** `members` index `particles`, as its parents do. */
export function lineageOf(particles: Particles, members: Int32Array): Lineage {
  const {parents, firstSeenNs, lastSeenNs, emissionNs, collisionNs, weights, impactEv, yields} = particles;
  const sorted = members.toSorted((a, b) => firstSeenNs[a] - firstSeenNs[b] || a - b);
  const indexOf = new Int32Array(parents.length).fill(NO_PARENT);
  sorted.forEach((member, index) => (indexOf[member] = index));
  const pick = (values: ArrayLike<number>): Float64Array => new Float64Array(sorted).map((member) => values[member]);
  const own = pick(parents);
  return {
    parents: own.map((parent) => indexOf[parent] ?? NO_PARENT),
    firstSeenNs: pick(firstSeenNs),
    lastSeenNs: pick(lastSeenNs),
    emissionNs: pick(emissionNs),
    collisionNs: pick(collisionNs),
    weights: pick(weights).map((weight) => weight || 1),
    impactEv: pick(impactEv),
    yields: pick(yields),
    orphanShare: own.filter((parent) => !(parent >= 0)).length / own.length,
  };
}
