/**
 * What an impact needs to know of a triangle, worked out once, when electrons first come near it. The oracles are the
 * wall's own `cross`, and `Curvature`.
 */

import {Triangle, Vector3} from "three";
import {Curvature} from "../wall/curvature.js";
import {facetOf} from "../wall/nearest.js";
import type {Wall} from "../wall/wall.js";

/**
 * A facet's record starts with three linear functions of a point, each as a gradient and a constant: its height above
 * the facet, and the shares of the second and the third corner in it. Each bulge is four times the height of
 * the curved wall over the middle of an edge. The largest height is NaN until the bulges are needed.
 */
export const FACET = {normal: 0, second: 4, third: 8, bulges: 12, largestMm: 15, part: 16, triangle: 17, record: 18};
/** A step, and the share of it at which it meets the wall. */
export const SEGMENT = {from: 0, to: 3, share: 6, record: 7} as const;

/** A step that passes this near a facet's edge, as a share of the facet, does not slip between two facets. */
const EDGE = 1e-9;

const [corners, normal, gradient] = [new Triangle(), new Vector3(), new Vector3()];

export class Facets {
  /** The first is not used, so that 0 can mean none. */
  records = new Float64Array(256 * FACET.record);
  private end = FACET.record;
  private readonly starts: Int32Array;
  private readonly curvature: Curvature;

  constructor(private readonly wall: Wall) {
    this.starts = new Int32Array(wall.triangles.length);
    this.curvature = new Curvature(wall);
  }

  /** Where a triangle's record starts. */
  of(triangle: number): number {
    return (this.starts[triangle] ||= this.add(triangle));
  }

  /** The first facet that a segment meets, or 0, among those listed from `first` up to `end`. It sets the segment's share. */
  firstMet(list: Int32Array, first: number, end: number, segment: Float64Array): number {
    const {records} = this;
    const x = segment[0], y = segment[1], z = segment[2]; // prettier-ignore
    const dx = segment[3] - x, dy = segment[4] - y, dz = segment[5] - z; // prettier-ignore
    let met = 0, least = 1; // prettier-ignore
    for (let i = first; i < end; i++) {
      const at = list[i] & 0x3fffffff; // The mask spares V8 its checks for overflow.
      const nx = records[at], ny = records[at + 1], nz = records[at + 2]; // prettier-ignore
      const height = nx * x + ny * y + nz * z + records[at + 3];
      const rise = nx * dx + ny * dy + nz * dz;
      if (height * (height + rise) > 0) continue;
      const share = -height / rise;
      const px = x + share * dx, py = y + share * dy, pz = z + share * dz; // prettier-ignore
      const second = valueAt(records, at + FACET.second, px, py, pz);
      const third = valueAt(records, at + FACET.third, px, py, pz);
      // One branch, because the processor cannot foresee any of the four.
      if (+(second >= -EDGE) & +(third >= -EDGE) & +(second + third <= 1 + EDGE) & +(share <= least)) {
        met = at;
        least = share;
      }
    }
    segment[SEGMENT.share] = least;
    return met;
  }

  /** How far the curved wall can lie from a facet. */
  largestHeightMm(at: number): number {
    if (Number.isNaN(this.records[at + FACET.largestMm])) this.measureBulges(at);
    return this.records[at + FACET.largestMm];
  }

  /** How far the curved wall lies from a point of a facet, along its normal. `largestHeightMm` measures the curve. */
  heightMm(at: number, x: number, y: number, z: number): number {
    const {records} = this;
    const second = valueAt(records, at + FACET.second, x, y, z);
    const third = valueAt(records, at + FACET.third, x, y, z);
    const first = 1 - second - third;
    const bulges = at + FACET.bulges;
    return (
      records[bulges] * first * second + records[bulges + 1] * second * third + records[bulges + 2] * third * first
    );
  }

  private measureBulges(at: number): void {
    const {records, curvature, wall} = this;
    const {a, b, c} = facetOf(wall.corners, records[at + FACET.triangle], corners);
    wall.select(records[at + FACET.triangle]);
    [a, b, c].forEach((corner, i, all) => {
      wall.point.lerpVectors(corner, all[(i + 1) % 3], 0.5);
      records[at + FACET.bulges + i] = 4 * curvature.heightMm(Infinity);
    });
    records[at + FACET.largestMm] = curvature.largestHeightMm();
  }

  private add(triangle: number): number {
    if (this.end === this.records.length) {
      const old = this.records;
      (this.records = new Float64Array(2 * old.length)).set(old);
    }
    const {wall, records, end: at} = this;
    const {a, b, c} = facetOf(wall.corners, triangle, corners);
    const write = (offset: number, {x, y, z}: Vector3): void =>
      records.set([x, y, z, -(x * a.x + y * a.y + z * a.z)], at + offset);
    wall.select(triangle);
    write(FACET.normal, normal.copy(wall.normal));
    // A corner's share rises across the opposite edge, from 0 there to 1 at the corner.
    gradient.crossVectors(c.sub(a), normal);
    write(FACET.second, gradient.divideScalar(gradient.dot(b.sub(a))));
    gradient.crossVectors(b, normal);
    write(FACET.third, gradient.divideScalar(gradient.dot(c)));
    records[at + FACET.largestMm] = NaN;
    records[at + FACET.part] = wall.part;
    records[at + FACET.triangle] = triangle;
    this.end += FACET.record;
    return at;
  }
}

function valueAt(records: Float64Array, at: number, x: number, y: number, z: number): number {
  return records[at] * x + records[at + 1] * y + records[at + 2] * z + records[at + 3];
}
