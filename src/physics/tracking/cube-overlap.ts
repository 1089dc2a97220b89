/**
 * Which triangles meet a cube. The two are apart if their shadows on some axis are. It is enough to try the cube's
 * three edges, the triangle's normal, and the nine cross products of an edge of each. The oracle is three's
 * `Box3.intersectsTriangle`, which takes several times as long.
 */

import type {Vector3} from "three";

export function trianglesInCube(
  corners: Float32Array,
  candidates: number[],
  centre: Vector3,
  halfMm: number,
): number[] {
  const {x, y, z} = centre;
  const triangles: number[] = [];
  for (let i = 0; i < candidates.length; i++) {
    const at = 9 * candidates[i];
    const ax = corners[at] - x, bx = corners[at + 3] - x, cx = corners[at + 6] - x; // prettier-ignore
    if (isBeyond(ax, bx, cx, halfMm)) continue;
    const ay = corners[at + 1] - y, by = corners[at + 4] - y, cy = corners[at + 7] - y; // prettier-ignore
    if (isBeyond(ay, by, cy, halfMm)) continue;
    const az = corners[at + 2] - z, bz = corners[at + 5] - z, cz = corners[at + 8] - z; // prettier-ignore
    if (isBeyond(az, bz, cz, halfMm)) continue;

    // An edge from p to q, with r the third corner.
    let edges = 0;
    for (; edges < 3; edges++) {
      const p = at + 3 * edges, q = at + 3 * ((edges + 1) % 3), r = at + 3 * ((edges + 2) % 3); // prettier-ignore
      const px = corners[p] - x, py = corners[p + 1] - y, pz = corners[p + 2] - z; // prettier-ignore
      const qx = corners[q] - x, qy = corners[q + 1] - y, qz = corners[q + 2] - z; // prettier-ignore
      const rx = corners[r] - x, ry = corners[r + 1] - y, rz = corners[r + 2] - z; // prettier-ignore
      const dx = qx - px, dy = qy - py, dz = qz - pz; // prettier-ignore
      if (
        areBeyond(dy * pz - dz * py, dy * rz - dz * ry, halfMm * (Math.abs(dy) + Math.abs(dz))) ||
        areBeyond(dz * px - dx * pz, dz * rx - dx * rz, halfMm * (Math.abs(dz) + Math.abs(dx))) ||
        areBeyond(dx * py - dy * px, dx * ry - dy * rx, halfMm * (Math.abs(dx) + Math.abs(dy)))
      )
        break;
    }
    if (edges < 3) continue;

    const nx = (by - ay) * (cz - az) - (bz - az) * (cy - ay);
    const ny = (bz - az) * (cx - ax) - (bx - ax) * (cz - az);
    const nz = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    if (Math.abs(nx * ax + ny * ay + nz * az) <= halfMm * (Math.abs(nx) + Math.abs(ny) + Math.abs(nz)))
      triangles.push(candidates[i]);
  }
  return triangles;
}

/** Whether the shadows of the corners all lie on one side of the cube's, which reaches `half` from 0. */
function isBeyond(a: number, b: number, c: number, half: number): boolean {
  return (a > half && b > half && c > half) || (a < -half && b < -half && c < -half);
}

/** The same where two of the three are one. */
function areBeyond(a: number, b: number, half: number): boolean {
  return (a > half && b > half) || (a < -half && b < -half);
}
