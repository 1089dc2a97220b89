/**
 * The SEY of each part of the wall. Parts that agree share one curve, which is then better measured. Two parts are
 * compared only by their impacts of the same energy and angle, with Cochran's weights for such strata.
 */

import {max, range, rollup, sum} from "d3-array";
import {highestBeyondImpacts, PLAUSIBLE} from "./highest-yield.js";
import {addedCells, impactsIn, placeOf, YIELD_VARIANCE, type YieldCell} from "./recovery.js";
import {fitYield} from "./yield-fit.js";
import {widenedBy, type YieldTable} from "./yield-table.js";

export interface PartYield {
  yields: YieldTable;
  /** The same where it was measured, and elsewhere as high as is plausible. */
  steepest: YieldTable;
  /** For a part with too few impacts for a curve of its own: the highest SEY that those few allow. */
  highest?: YieldTable;
}

/** How much higher one yield is than another, as a share of that, and the standard error. */
interface Contrast {
  excess: number;
  error: number;
}

/** A curve needs this many complete impacts. */
export const FEWEST_IMPACTS = 60;
const STRATUM = {steps: 2, angleDeg: 20};
/** Parts agree unless they differ by both so many errors and this share. Beyond the largest error, nothing shows that they do. */
const AGREEMENT = {errors: 3, share: 0.04, largestError: 0.08};
/** Curves can cross, so they are also compared within each of these ranges. */
const RANGES_EV = [0, 30, 100, 300, Infinity];
/** A part that nothing is known of may have the highest plausible peak, or this many times the SEY of the others if that is more. */
const UNKNOWN_FACTOR = 1.5;

/** Impacts of about the same energy and angle have the same number. `step` is the place on the grid of energies. */
export function stratumOf(step: number, angleDeg: number): number {
  return 5 * Math.floor(step / STRATUM.steps) + Math.floor(angleDeg / STRATUM.angleDeg);
}

/** `parts` holds the cells of each part's complete impacts. */
export function fitPartYields(parts: YieldCell[][]): PartYield[] {
  const measured = range(parts.length)
    .filter((part) => impactsIn(parts[part]) >= FEWEST_IMPACTS)
    .sort((a, b) => impactsIn(parts[b]) - impactsIn(parts[a]));
  const cellsOf = (members: number[]): YieldCell[] => members.flatMap((part) => parts[part]);
  const groups: number[][] = [];
  const doubts = parts.map(() => 0);
  for (const part of measured) {
    const group = groups.find((members) => agree(parts[part], cellsOf(members)));
    if (group) doubts[part] = contrastOf(parts[part], cellsOf(group)).error;
    (group ?? groups[groups.push([]) - 1]).push(part);
  }

  const curves = groups.map((members) => curvesOf(addedCells(cellsOf(members))));
  const lenders = groups.length === 1 ? cellsOf(groups[0]) : parts.flat();
  let pooled = groups.length === 1 ? curves[0] : undefined;
  return parts.map((cells, part) => {
    const curve = curves[groups.findIndex((members) => members.includes(part))] as PartYield | undefined;
    if (curve)
      return {yields: widenedBy(curve.yields, doubts[part]), steepest: widenedBy(curve.steepest, doubts[part])};
    const {yields, steepest} = (pooled ??= curvesOf(addedCells(lenders)));
    const factor = highestFactor(contrastOf(cells, lenders), yields);
    const values = steepest.values.map((value, i) => Math.max(value, factor * yields.values[i]));
    return {yields, steepest, highest: {...yields, values}};
  });
}

function curvesOf(cells: YieldCell[]): PartYield {
  const yields = fitYield(cells);
  return {yields, steepest: highestBeyondImpacts(yields, cells)};
}

function highestFactor({excess, error}: Contrast, {values}: YieldTable): number {
  const unknown = Math.max(UNKNOWN_FACTOR, PLAUSIBLE.peak / (max(values) ?? NaN));
  return Number.isFinite(excess)
    ? Math.max(1, 1 + excess, Math.min(unknown, 1 + excess + AGREEMENT.errors * error))
    : unknown;
}

function agree(own: YieldCell[], others: YieldCell[]): boolean {
  const differs = ({excess, error}: Contrast): boolean =>
    Math.abs(excess) > Math.max(AGREEMENT.errors * error, AGREEMENT.share);
  const inRanges = RANGES_EV.slice(1).map((toEv, i) =>
    own.filter((cell) => placeOf(cell).energyEv >= RANGES_EV[i] && placeOf(cell).energyEv < toEv),
  );
  return (
    contrastOf(own, others).error <= AGREEMENT.largestError &&
    ![own, ...inRanges].some((cells) => differs(contrastOf(cells, others)))
  );
}

/** NaN if no stratum has impacts of both. */
function contrastOf(own: YieldCell[], others: YieldCell[]): Contrast {
  const [strata, otherStrata] = [own, others].map((cells) =>
    rollup(
      cells,
      (some) => ({impacts: impactsIn(some), value: sum(some, ({yields}) => yields) / impactsIn(some)}),
      (cell) => stratumOf(cell.step, placeOf(cell).angleDeg),
    ),
  );
  let [weights, differences, values] = [0, 0, 0];
  for (const [stratum, {impacts, value}] of strata) {
    const other = otherStrata.get(stratum);
    if (!other) continue;
    const weight = (impacts * other.impacts) / (impacts + other.impacts);
    weights += weight;
    differences += weight * (value - other.value);
    values += weight * other.value;
  }
  return {excess: differences / values, error: Math.sqrt(YIELD_VARIANCE * weights) / values};
}
