/** The outline of a round wall in the (z, r) plane: the intersection of each triangle with a half plane. */

import {Vector3} from "three";
import type {Cylindrical} from "./cylindrical.js";

/** A straight piece of the wall's outline, from one (axial, radial) place in mm to another. */
export type ProfileEdge = [number, number, number, number];

/** Where the mesh cuts the half plane that leaves the axis at this azimuth. */
export function profileOf(corners: Float32Array, cylindrical: Cylindrical, azimuthRad: number): ProfileEdge[] {
  const {origin, along} = cylindrical;
  const outwards = cylindrical.outwards.clone().applyAxisAngle(along, azimuthRad);
  const across = new Vector3().crossVectors(along, outwards);
  const [points, cut] = [[new Vector3(), new Vector3(), new Vector3()], new Vector3()];
  const edges: ProfileEdge[] = [];
  for (let at = 0; at < corners.length; at += 9) {
    const heights = points.map((point, i) =>
      point
        .fromArray(corners, at + 3 * i)
        .sub(origin)
        .dot(across),
    );
    const ends: number[] = [];
    for (let from = 0, to = 2; from < 3; to = from++) {
      if (heights[from] > 0 === heights[to] > 0) continue;
      cut.lerpVectors(points[from], points[to], heights[from] / (heights[from] - heights[to]));
      ends.push(cut.dot(along), cut.dot(outwards));
    }
    const [z1, r1, z2, r2] = ends;
    if (!(r1 > 0 || r2 > 0)) continue;
    const onAxis = z1 + ((z2 - z1) * r1) / (r1 - r2);
    edges.push([r1 < 0 ? onAxis : z1, Math.max(0, r1), r2 < 0 ? onAxis : z2, Math.max(0, r2)]);
  }
  return edges;
}
