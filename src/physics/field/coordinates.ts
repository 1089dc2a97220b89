/** Cartesian or cylindrical coordinates, and the monomials that a field is expanded in. */

import type {Vector3Tuple} from "three";

/** A line that a field may be symmetric about. */
export interface Line {
  originMm: Vector3Tuple;
  /** Of unit length. */
  direction: Vector3Tuple;
}

export const MONOMIALS = 10;

/**
 * The coordinates that a field is fitted in: (x, y, z) with Cartesian components, or (r, z) about an axis with
 * radial, azimuthal and axial components. `locate` overwrites `place` and `basis`.
 */
export class Coordinates {
  readonly place = new Float64Array(3);
  /** The three unit vectors of the components, one after another. */
  readonly basis = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  /** E takes all the monomials. B matters less to slow electrons, and takes those of one degree lower. */
  readonly magneticMonomials: number;

  constructor(readonly axis: Line | undefined) {
    this.magneticMonomials = axis ? 6 : 4;
    if (axis) this.basis.set(axis.direction, 6);
  }

  locate(x: number, y: number, z: number): void {
    const {place, basis, axis} = this;
    if (!axis) {
      place[0] = x;
      place[1] = y;
      place[2] = z;
      return;
    }
    const ax = basis[6], ay = basis[7], az = basis[8]; // prettier-ignore
    const dx = x - axis.originMm[0], dy = y - axis.originMm[1], dz = z - axis.originMm[2]; // prettier-ignore
    const along = dx * ax + dy * ay + dz * az;
    const rx = dx - along * ax, ry = dy - along * ay, rz = dz - along * az; // prettier-ignore
    const radius = Math.sqrt(rx * rx + ry * ry + rz * rz);
    const scale = 1 / (radius || 1);
    place[0] = radius;
    place[1] = along;
    basis[0] = rx * scale;
    basis[1] = ry * scale;
    basis[2] = rz * scale;
    basis[3] = (ay * rz - az * ry) * scale;
    basis[4] = (az * rx - ax * rz) * scale;
    basis[5] = (ax * ry - ay * rx) * scale;
  }

  /** The monomials of `place` about a centre, by rising degree: up to 2 in three coordinates, and up to 3 in two. */
  fillMonomials(centreMm: ArrayLike<number>, perMm: number, values: Float64Array): void {
    const {place} = this;
    const a = (place[0] - centreMm[0]) * perMm, b = (place[1] - centreMm[1]) * perMm; // prettier-ignore
    values[0] = 1;
    values[1] = a;
    values[2] = b;
    if (this.axis) {
      values[3] = a * a;
      values[4] = a * b;
      values[5] = b * b;
      values[6] = a * a * a;
      values[7] = a * a * b;
      values[8] = a * b * b;
      values[9] = b * b * b;
    } else {
      const c = (place[2] - centreMm[2]) * perMm;
      values[3] = c;
      values[4] = a * a;
      values[5] = b * b;
      values[6] = c * c;
      values[7] = a * b;
      values[8] = b * c;
      values[9] = c * a;
    }
  }
}
