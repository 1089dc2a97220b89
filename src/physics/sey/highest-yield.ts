/**
 * The highest SEY that is plausible where none was measured. A fit extends a smooth curve, but a real one can be flat
 * and then rise steeply. So this one follows the nearest impacts, however few they are, and away from them it rises as
 * fast as any surface does, in energy and in angle. It is a bound, and has no error of its own.
 */

import {sum} from "d3-array";
import {DEGREES_PER_RADIAN} from "../kinematics.js";
import {cosAndSin} from "../portable-math.js";
import {placeOf, YIELD_VARIANCE, type YieldCell} from "./recovery.js";
import {GRID_DEG, GRID_EV, gridIndexOf, lookUpYield, type YieldTable} from "./yield-table.js";

/** No SEY is taken to have a higher peak, or a lower first crossover, unless it was measured. */
export const PLAUSIBLE = {peak: 3.5, crossoverEv: 10};
/** For each factor of e in energy, which is 2 for a factor of two. */
export const STEEPEST_RISE = 2.9;
/** The SEY is measured where so many impacts lie within this distance in ln E. */
const MEASURED = {impacts: 10, logEv: 0.15};
/** An angle is measured if as many impacts reach it, within this further distance in ln E. */
const ANGLE_REACH_LOG_EV = 1;
/** Beyond that angle, the SEY may go with 1 / cos θ, up to this factor. */
const MOST_ANGLE_FACTOR = 1.5;

/** What the data show near one energy. */
interface Reach {
  /** How far it lies from them in ln E, and the nearest energy within them. */
  logBeyond: number;
  nearestEv: number;
  widestDeg: number;
  /** How much more than the curve they may free. */
  excess: number;
}

/** For a curve that was fitted to these impacts. */
export function highestBeyondImpacts(table: YieldTable, cells: YieldCell[]): YieldTable {
  const places = cells.map((cell) => {
    const {energyEv, angleDeg} = placeOf(cell);
    const surplus = cell.yields - cell.impacts * lookUpYield(table, gridIndexOf(energyEv), angleDeg);
    return {energyEv, angleDeg, impacts: cell.impacts, surplus};
  });
  const lastOfEnough = <T extends {impacts: number}>(some: T[]): T | undefined => {
    let impacts = 0;
    return some.find((place) => (impacts += place.impacts) >= MEASURED.impacts);
  };
  return raised(table, (energyEv) => {
    const near = places
      .map((place) => ({...place, distance: Math.abs(Math.log(place.energyEv / energyEv))}))
      .sort((a, b) => a.distance - b.distance);
    const {distance, energyEv: nearestEv} = lastOfEnough(near) ?? near[near.length - 1];
    const around = near.filter((place) => place.distance <= distance + ANGLE_REACH_LOG_EV);
    const nearest = near.filter((place) => place.distance <= Math.max(distance, MEASURED.logEv));
    const impacts = sum(nearest, (place) => place.impacts);
    return {
      excess: sum(nearest, ({surplus}) => surplus) / impacts + Math.sqrt(YIELD_VARIANCE / impacts),
      logBeyond: Math.max(0, distance - MEASURED.logEv),
      nearestEv,
      widestDeg: lastOfEnough(around.sort((a, b) => b.angleDeg - a.angleDeg))?.angleDeg ?? 0,
    };
  });
}

/** For a curve that was given, up to its last energy. */
export function highestBeyondCurve(table: YieldTable): YieldTable {
  const [, lastEv] = table.knownEv;
  return raised(table, (energyEv) => ({
    logBeyond: Math.max(0, Math.log(energyEv / lastEv)),
    nearestEv: Math.min(energyEv, lastEv),
    widestDeg: 90,
    excess: 0,
  }));
}

function raised(table: YieldTable, reachAt: (energyEv: number) => Reach): YieldTable {
  const cosine = (angleDeg: number): number => Math.max(1e-3, cosAndSin(angleDeg / DEGREES_PER_RADIAN).cos);
  const values = GRID_EV.flatMap((energyEv, row) => {
    const {logBeyond, nearestEv, widestDeg, excess} = reachAt(energyEv);
    const from = gridIndexOf(logBeyond > 0 ? nearestEv : energyEv);
    const ceiling = Math.min(PLAUSIBLE.peak, energyEv / PLAUSIBLE.crossoverEv);
    return GRID_DEG.map((angleDeg, column) => {
      const measuredDeg = Math.min(angleDeg, widestDeg);
      const ofAngle = Math.min(MOST_ANGLE_FACTOR, cosine(measuredDeg) / cosine(angleDeg));
      const highest = ofAngle * (lookUpYield(table, from, measuredDeg) + excess) + STEEPEST_RISE * logBeyond;
      return Math.max(table.values[GRID_DEG.length * row + column], Math.min(ceiling, highest));
    });
  });
  const exact = new Float64Array(GRID_EV.length).fill(1);
  return {values: Float64Array.from(values), upper: exact, lower: exact, knownEv: [table.knownEv[0], Infinity]};
}
