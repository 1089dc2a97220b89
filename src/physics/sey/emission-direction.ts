/**
 * How closely the secondaries keep to the wall's normal. Solvers differ: CST's leave more steeply than by the cosine
 * law, and so gain more energy across a gap. The `focus` of `cosineLaw` is chosen to give the run's mean cosine.
 */

import {deviation, least, range, sum} from "d3-array";
import {DEGREES_PER_RADIAN} from "../kinematics.js";
import {cosAndSin, roundedExp} from "../portable-math.js";
import {mean} from "../statistics.js";

const LAMBERT_COSINE = 2 / 3;
/** On curved walls, the reconstruction raises the mean cosine by up to this much. */
const BIAS = 0.04;
const CLEAR_ERRORS = 2;
const FOCUSES = range(-50, 151).map((i) => roundedExp(0.02 * i));
const STEPS = 100;

/** 1 unless the angles clearly contradict the cosine law. */
export function fitFocus(anglesDeg: number[]): number {
  const cosines = anglesDeg.filter((angleDeg) => angleDeg >= 0).map((deg) => cosAndSin(deg / DEGREES_PER_RADIAN).cos);
  const [measured, error] = [mean(cosines), (deviation(cosines) ?? NaN) / Math.sqrt(cosines.length)];
  if (!(Math.abs(measured - LAMBERT_COSINE) > BIAS + CLEAR_ERRORS * error)) return 1;
  return least(FOCUSES, (focus) => Math.abs(meanCosineOf(focus) - measured)) ?? 1;
}

/** By the cosine law, the squared cosine is uniform. */
function meanCosineOf(focus: number): number {
  const squares = range(STEPS).map((i) => (i + 0.5) / STEPS);
  return sum(squares, (square) => focus * Math.sqrt(square / (1 + (focus * focus - 1) * square))) / STEPS;
}
