/**
 * The region in which particles were tracked, as the convex hull of their samples (Quickhull, from Three.js).
 * https://github.com/mauriciopoppe/quickhull3d
 */

import {Vector3} from "three";
import {ConvexHull} from "three/addons/math/ConvexHull.js";
import {positionOf, type Tracks} from "../motion/tracks.js";
import {evenIndices, sampleOf} from "../statistics.js";

const SAMPLES_USED = 16_000;
const FIRST_POINTS = 400;

/** Where particles were tracked: a convex body, as planes of four numbers (outward normal, offset in mm). */
export type Region = Float64Array;

/** The convex hull of the samples. Unlike a box, it does not depend on how the model is turned. */
export function trackedRegion(tracks: Tracks): Region {
  const points = evenIndices(tracks.rows.length, SAMPLES_USED).map((sample) =>
    positionOf(tracks, sample, new Vector3()),
  );
  return hullOf(points);
}

/** It moves the points by a trace. */
export function hullOf(points: Vector3[]): Region {
  if (points.length < 4) return new Float64Array(0);
  // Samples in one plane or line have no hull, so give them a trace of thickness.
  const jitterMm = 1e-6 * points.reduce((largest, point) => Math.max(largest, point.length()), 1);
  const jitter = new Vector3();
  points.forEach((point, i) => {
    point.addScaledVector(jitter.set(Math.sin(1.1 * i), Math.sin(2.3 * i + 1), Math.sin(3.7 * i + 2)), jitterMm);
  });
  // Most points lie within the hull of a few, which is far quicker to see than to add them.
  const few = sampleOf(points, FIRST_POINTS);
  const inner = planesAround(few);
  return few.length === points.length
    ? inner
    : planesAround([...new Set([...few, ...points.filter((point) => isOutside(inner, point))])]);
}

function planesAround(points: Vector3[]): Region {
  const {faces} = new ConvexHull().setFromPoints(points);
  return Float64Array.from(faces.flatMap(({normal, constant}) => [normal.x, normal.y, normal.z, constant]));
}

/** The distance to the nearest face. Negative outside, and zero if there is no hull. */
export function depthIn(region: Region, {x, y, z}: Vector3): number {
  let depthMm = region.length > 0 ? Infinity : 0;
  for (let at = 0; at < region.length; at += 4)
    depthMm = Math.min(depthMm, region[at + 3] - region[at] * x - region[at + 1] * y - region[at + 2] * z);
  return depthMm;
}

export function isOutside(region: Region, {x, y, z}: Vector3): boolean {
  for (let at = 0; at < region.length; at += 4) {
    if (region[at] * x + region[at + 1] * y + region[at + 2] * z > region[at + 3]) return true;
  }
  return false;
}
