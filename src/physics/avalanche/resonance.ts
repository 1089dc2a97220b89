import {facing} from "./parents.js";
import type {Lives} from "../wall/wall-events.js";

/** How far a transit may be from a whole number of half periods, in periods. */
const TOLERANCE_PERIODS = 0.15;
/** Two places are on one surface if their normals are within 60°. */
const SAME_SURFACE_COSINE = 0.5;

export function transitPeriods({emissions, collisions}: Lives, uid: number, frequencyGhz: number): number {
  return (collisions.timeNs[uid] - emissions.timeNs[uid]) * frequencyGhz;
}

/**
 * The half periods that a resonant flight took: an odd number to another surface, an even number back to the same.
 * 0 for any other flight, and NaN when either end is unknown.
 */
export function resonantHalfPeriods(lives: Lives, uid: number, frequencyGhz: number): number {
  const transit = transitPeriods(lives, uid, frequencyGhz);
  if (Number.isNaN(transit)) return NaN;
  const halfPeriods = Math.round(2 * transit);
  const returned = facing(lives.emissions, uid, lives.collisions, uid) > SAME_SURFACE_COSINE;
  const fits = Math.abs(transit - halfPeriods / 2) <= TOLERANCE_PERIODS && returned === (halfPeriods % 2 === 0);
  return fits ? halfPeriods : 0;
}

export const SURFACES = ["one-surface", "two-surface"] as const;

export function nameResonance(halfPeriods: number): {surfaces: (typeof SURFACES)[number]; order: number} {
  return {surfaces: SURFACES[halfPeriods % 2], order: halfPeriods % 2 === 1 ? halfPeriods : halfPeriods / 2};
}
