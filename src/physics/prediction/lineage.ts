/**
 * The family tree of one site, in the form that reweighting needs. The analysis builds it from memory, and a report
 * from its tables.
 */

import {NO_PARENT} from "../avalanche/parents.js";

/** What a prediction needs of the particles, by `uid` or by any other index. Unknown is NaN. */
export interface Particles {
  count: number;
  /** Negative without one. */
  parentOf: Value;
  firstSeenNs: Value;
  lastSeenNs: Value;
  /** From emission to collision. */
  flightNs: Value;
  weightOf: Value;
  impactEv: Value;
  impactDeg: Value;
  yieldOf: Value;
}

type Value = (particle: number) => number;

/** The electrons of one site, parents first. A parent is an index among them, or `NO_PARENT`. */
export interface Lineage extends Pick<Particles, "flightNs" | "impactEv" | "impactDeg" | "yieldOf"> {
  weights: Float32Array;
  parents: Int32Array;
  firstSeenNs: Float64Array;
  lastSeenNs: Float64Array;
  /** The share of them that have no parent at all, at the site or elsewhere. */
  orphanShare: number;
}

/** `members` index `particles`, as its parents do. */
export function lineageOf(particles: Particles, members: Int32Array): Lineage {
  const {firstSeenNs} = particles;
  const isInOrder = members.every((member, i) => i === 0 || firstSeenNs(members[i - 1]) <= firstSeenNs(member));
  const sorted = isInOrder ? members : members.toSorted((a, b) => firstSeenNs(a) - firstSeenNs(b) || a - b);
  const {length} = sorted;
  const indexOf = new Int32Array(particles.count).fill(NO_PARENT);
  const lineage: Lineage = {
    parents: new Int32Array(length),
    firstSeenNs: new Float64Array(length),
    lastSeenNs: new Float64Array(length),
    weights: new Float32Array(length),
    flightNs: (index) => particles.flightNs(sorted[index]),
    impactEv: (index) => particles.impactEv(sorted[index]),
    impactDeg: (index) => particles.impactDeg(sorted[index]),
    yieldOf: (index) => particles.yieldOf(sorted[index]),
    orphanShare: 0,
  };
  for (let index = 0; index < length; index++) indexOf[sorted[index]] = index;
  for (let index = 0; index < length; index++) {
    const member = sorted[index];
    const parent = particles.parentOf(member);
    if (!(parent >= 0)) lineage.orphanShare += 1 / length;
    lineage.parents[index] = parent >= 0 ? indexOf[parent] : NO_PARENT;
    lineage.firstSeenNs[index] = firstSeenNs(member);
    lineage.lastSeenNs[index] = particles.lastSeenNs(member);
    lineage.weights[index] = particles.weightOf(member) || 1;
  }
  return lineage;
}
