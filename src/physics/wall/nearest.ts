/** The nearest point of the mesh, by branch and bound in its bounding volume hierarchy. */

import {Triangle, Vector3} from "three";
import type {FlatTree} from "./flat-tree.js";

/** Deeper than three-mesh-bvh builds. */
const waiting = new Int32Array(64);
const [facet, onFacet] = [new Triangle(), new Vector3()];

/** The nearest triangle within `reach`, or −1. Its nearest point is left in `nearest`. */
export function nearestTriangle(tree: FlatTree, point: Vector3, reach: number, nearest: Vector3): number {
  const {corners, boundsMm, links, triangles} = tree;
  let found = -1;
  let least = reach * reach;
  waiting[0] = 0;
  for (let count = 1; count > 0;) {
    const node = waiting[--count];
    if (!(squaredGap(boundsMm, node, point) < least)) continue;
    if (links[3 * node] > node + 1) {
      // The nearer half first, which mostly rules out the other.
      const other = links[3 * (node + 1)];
      const isSwapped = squaredGap(boundsMm, other, point) < squaredGap(boundsMm, node + 1, point);
      waiting[count++] = isSwapped ? node + 1 : other;
      waiting[count++] = isSwapped ? other : node + 1;
    }
    for (let i = links[3 * node + 1]; i < links[3 * node + 2]; i++) {
      const squared = facetOf(corners, triangles[i], facet)
        .closestPointToPoint(point, onFacet)
        .distanceToSquared(point);
      if (!(squared < least)) continue;
      found = triangles[i];
      least = squared;
      nearest.copy(onFacet);
    }
  }
  return found;
}

/** The triangles that share a corner. */
export function trianglesAt({corners, boundsMm, links, triangles}: FlatTree, corner: Vector3): number[] {
  const found: number[] = [];
  for (let node = 0; 3 * node < links.length;) {
    const isClear = squaredGap(boundsMm, node, corner) > 0;
    for (let i = links[3 * node + 1]; !isClear && i < links[3 * node + 2]; i++) {
      const {a, b, c} = facetOf(corners, triangles[i], facet);
      if (a.equals(corner) || b.equals(corner) || c.equals(corner)) found.push(triangles[i]);
    }
    node = isClear ? links[3 * node] : node + 1;
  }
  return found;
}

export function facetOf(corners: Float32Array, triangle: number, target: Triangle): Triangle {
  const at = 9 * triangle;
  target.a.set(corners[at], corners[at + 1], corners[at + 2]);
  target.b.set(corners[at + 3], corners[at + 4], corners[at + 5]);
  target.c.set(corners[at + 6], corners[at + 7], corners[at + 8]);
  return target;
}

/** From a point to a node's box. */
function squaredGap(boundsMm: Float32Array, node: number, {x, y, z}: Vector3): number {
  const box = 6 * node;
  const dx = Math.max(0, boundsMm[box] - x, x - boundsMm[box + 3]);
  const dy = Math.max(0, boundsMm[box + 1] - y, y - boundsMm[box + 4]);
  const dz = Math.max(0, boundsMm[box + 2] - z, z - boundsMm[box + 5]);
  return dx * dx + dy * dy + dz * dz;
}
