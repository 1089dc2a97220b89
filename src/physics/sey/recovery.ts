/**
 * Recovers the SEY of a simulation from its impacts, as δ = (electrons freed) / (electrons that hit). The impacts are
 * counted once, in cells of energy and angle. Charts and surface trials join the cells into bins, and `yield-fit.ts`
 * fits a curve to them for the tracker.
 *
 * A secondary that returns to the wall before the next snapshot is never seen, which would make δ too low. So δ comes
 * from the complete impacts: those after which the field keeps even a slow secondary in flight. Where they are too few,
 * it comes from all impacts. A flight that lasts a share p < 1 of a snapshot interval then counts 1 / p times.
 */

import {groups, sum} from "d3-array";
import {GRID_EV, gridIndexOf, lookUpYield, type YieldTable} from "./yield-table.js";

type Value = (particle: number) => number;

/** What the recovery needs of some particles, by their index. Unknown is NaN. */
export interface SeenImpacts {
  count: number;
  /** Negative without one. */
  parentOf: Value;
  /** From emission to collision. */
  flightNs: Value;
  weightOf: Value;
  impactEv: Value;
  impactDeg: Value;
  yieldOf: Value;
  /** 1 for a complete impact. */
  isComplete: Value;
}

/** Sums over the impacts of one cell, which are all complete or all not. */
export interface YieldCell {
  /** The nearest place on the energy grid of `yield-table.ts`. */
  step: number;
  isComplete: boolean;
  impacts: number;
  electrons: number;
  energiesEv: number;
  squaredAnglesDeg: number;
  yields: number;
  squaredYields: number;
  /** The secondaries that no snapshot saw, by the 1 / p rule, and their squares. */
  unseen: number;
  squaredUnseen: number;
}

export interface YieldPoint {
  energyEv: number;
  value: number;
  /** One standard error. */
  error: number;
  impacts: number;
  /** The part of `value` that is an estimate, for the secondaries that no snapshot saw. */
  unseen?: number;
}

export interface YieldBin {
  point: YieldPoint;
  /** Those that the point comes from. */
  used: YieldCell[];
  /** All of its range of energies, and those nearby that are too few for a bin of their own. */
  cells: YieldCell[];
}

/** Of the yield of one impact. A solver frees the whole number below the mean or the one above it. */
export const YIELD_VARIANCE = 0.2;
const ANGLES = {stepDeg: 20, count: 5};
/** A bin should have the first number of impacts. Where they are sparse, the second will do. */
const IMPACTS = {wanted: 200, fewest: 30};
/** In steps of the grid: a factor of two in energy. */
const WIDEST_BIN = 8;
/** This limits the weight of one very short flight to 20. */
const SHORTEST_FLIGHT = 0.05;
/** The lengths of short flights are poorly known. In simulated devices, the estimate was too high by up to half of itself. */
const ERROR_PER_UNSEEN = 0.5;

const NO_IMPACTS = {
  impacts: 0,
  electrons: 0,
  energiesEv: 0,
  squaredAnglesDeg: 0,
  yields: 0,
  squaredYields: 0,
  unseen: 0,
  squaredUnseen: 0,
};
const SUMS = Object.keys(NO_IMPACTS) as (keyof typeof NO_IMPACTS)[];

export function emptyCell(step: number, isComplete: boolean): YieldCell {
  return {step, isComplete, ...NO_IMPACTS};
}

function cellKeyOf(step: number, angleDeg: number, isComplete: boolean): number {
  return 2 * (ANGLES.count * step + Math.floor(angleDeg / ANGLES.stepDeg)) + Number(isComplete);
}

/** The cells that have impacts, by ascending energy. `steps` holds the step of each particle's impact, or −1. */
export function countImpacts(seen: SeenImpacts, snapshotStepNs: number): {cells: YieldCell[]; steps: Int16Array} {
  const {count, parentOf, flightNs, weightOf, impactEv, impactDeg, yieldOf, isComplete} = seen;
  const cells = Array.from<YieldCell | undefined>({length: 2 * ANGLES.count * GRID_EV.length});
  const [steps, cellOf] = [new Int16Array(count).fill(-1), new Int16Array(count).fill(-1)];
  const childrenWeights = new Float32Array(count);
  for (let i = 0; i < count; i++) {
    const energyEv = impactEv(i), value = yieldOf(i), parent = parentOf(i), weight = weightOf(i) || 1; // prettier-ignore
    if (parent >= 0) childrenWeights[parent] += weight;
    if (energyEv > 0) steps[i] = gridIndexOf(energyEv) + 0.5;
    if (!(energyEv > 0 && value >= 0)) continue;
    const angleDeg = impactDeg(i) || 0, complete = isComplete(i) === 1; // prettier-ignore
    cellOf[i] = cellKeyOf(steps[i], angleDeg, complete);
    const cell = (cells[cellOf[i]] ??= emptyCell(steps[i], complete));
    cell.impacts++;
    cell.electrons += weight;
    cell.energiesEv += energyEv;
    cell.squaredAnglesDeg += angleDeg * angleDeg;
    cell.yields += value;
    cell.squaredYields += value * value;
  }
  for (let i = 0; i < count; i++) {
    const share = flightNs(i) / snapshotStepNs;
    const cell = share < 1 && parentOf(i) >= 0 && cells[cellOf[parentOf(i)]];
    if (!cell) continue;
    const parentsYield = yieldOf(parentOf(i));
    const ownYield = (parentsYield * (weightOf(i) || 1)) / childrenWeights[parentOf(i)];
    const unseen = ownYield * (1 / Math.max(share, SHORTEST_FLIGHT) - 1);
    cell.unseen += unseen;
    cell.squaredUnseen += unseen * (unseen + 2 * parentsYield);
  }
  return {cells: cells.filter((cell) => cell !== undefined), steps};
}

/** The cells of some complete impacts. These have no unseen secondaries, so no flight is needed. */
export function countCompleteImpacts(seen: SeenImpacts, members: Int32Array): YieldCell[] {
  const among = (value: Value) => (i: number) => value(members[i]);
  const [weightOf, impactEv, impactDeg, yieldOf] = [seen.weightOf, seen.impactEv, seen.impactDeg, seen.yieldOf].map(
    among,
  );
  const rest = {parentOf: () => -1, flightNs: () => NaN, isComplete: () => 1};
  return countImpacts({count: members.length, weightOf, impactEv, impactDeg, yieldOf, ...rest}, NaN).cells;
}

/** The mean energy of a cell's impacts, and the root mean square of their angle. */
export function placeOf({impacts, energiesEv, squaredAnglesDeg}: YieldCell): {energyEv: number; angleDeg: number} {
  return {energyEv: energiesEv / impacts, angleDeg: Math.sqrt(squaredAnglesDeg / impacts)};
}

/** The cells of several counts as those of one, by ascending energy. */
export function addedCells(cells: YieldCell[]): YieldCell[] {
  const keyOf = (cell: YieldCell): number => cellKeyOf(cell.step, placeOf(cell).angleDeg, cell.isComplete);
  return groups(cells, keyOf)
    .sort(([a], [b]) => a - b)
    .map(([, alike]) => {
      const total = emptyCell(alike[0].step, alike[0].isComplete);
      for (const name of SUMS) total[name] = sum(alike, (cell) => cell[name]);
      return total;
    });
}

export function impactsIn(cells: YieldCell[]): number {
  return sum(cells, ({impacts}) => impacts);
}

/** `cells` are by ascending energy. A bin ends once it has the complete impacts that are wanted, or is as wide as allowed. */
export function joinCells(cells: YieldCell[]): YieldBin[] {
  const bins: YieldBin[] = [];
  const hasComplete = cells.some(({isComplete}) => isComplete);
  const sparse: YieldCell[] = [];
  let open: YieldCell[] = [];
  cells.forEach((cell, i) => {
    open.push(cell);
    const nextStep = cells.at(i + 1)?.step ?? Infinity;
    const complete = open.filter(({isComplete}) => isComplete);
    const isFull = impactsIn(hasComplete ? complete : open) >= IMPACTS.wanted;
    if (nextStep === cell.step || (!isFull && nextStep < open[0].step + WIDEST_BIN)) return;
    const used = impactsIn(complete) >= IMPACTS.fewest ? complete : open;
    if (impactsIn(used) < IMPACTS.fewest) sparse.push(...open);
    else bins.push({point: pointOf(used, used === open), used, cells: [...sparse.splice(0), ...open]});
    open = [];
  });
  bins.at(-1)?.cells.push(...sparse);
  return bins;
}

/** A table's mean yield over the impacts of each bin, to be compared with the bin's own. */
export function curveAlong(bins: YieldBin[], table: YieldTable): number[] {
  const yieldIn = (cell: YieldCell): number =>
    lookUpYield(table, gridIndexOf(placeOf(cell).energyEv), placeOf(cell).angleDeg);
  return bins.map(({point, used}) => sum(used, (cell) => cell.impacts * yieldIn(cell)) / point.impacts);
}

function pointOf(cells: YieldCell[], addsUnseen: boolean): YieldPoint {
  const impacts = impactsIn(cells);
  const meanOf = (key: keyof YieldCell): number => sum(cells, (cell) => Number(cell[key])) / impacts;
  const [unseen, squaredUnseen] = addsUnseen ? [meanOf("unseen"), meanOf("squaredUnseen")] : [0, 0];
  const value = meanOf("yields") + unseen;
  const variance = Math.max(0, meanOf("squaredYields") + squaredUnseen - value ** 2) / (impacts - 1);
  const error = Math.max(Math.hypot(Math.sqrt(variance), ERROR_PER_UNSEEN * unseen), 1 / impacts);
  return {energyEv: meanOf("energiesEv"), value, error, impacts, unseen};
}
