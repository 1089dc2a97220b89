/**
 * The inner loop of the tracker: the relativistic Boris push. With h = Δt/2, the momentum takes half the electric kick,
 * the magnetic turn, and the other half:
 *
 *     u⁻ = u + h e,   t = h b / γ(u⁻),   u⁺ = u⁻ + (u⁻ + u⁻ × t) × 2t / (1 + t²),   u' = u⁺ + h e.
 *
 * Momenta are half a step behind positions. The loops are unrolled for the ten monomials of `coordinates.ts`.
 */

import {LIGHT_MM_PER_NS} from "../../kinematics.js";
import {CELL, Electrons, HAS_STRAYED, HISTORY_RECORD, KICK, LEAF, SHIFT, STATE_RECORD} from "./electrons.js";
import {
  CELL_RECORD,
  CENTRE,
  COEFFICIENTS,
  FieldTable,
  INNER,
  PER_MM,
  REACH,
  STEPS_PER_PERIOD,
  TRUSTED,
} from "./field-table.js";
import {LEAF_REACH, SLAB_COUNT, SLAB_RECORD, SLABS, WallOctree} from "./wall-octree.js";

/** Electrons that `push` has kicked but not moved, because their step may end on a wall. */
export interface Stopped {
  count: number;
  indices: Int32Array;
}

export class Pusher {
  private readonly place = new Float64Array(3);
  /** The axis's origin and direction. */
  private readonly line: Float64Array;
  private readonly isRound: boolean;

  constructor(
    private readonly electrons: Electrons,
    private readonly field: FieldTable,
    private readonly octree: WallOctree,
    private readonly stepNs: number,
  ) {
    this.isRound = field.axis !== undefined;
    this.line = Float64Array.of(...(field.axis?.originMm ?? [0, 0, 0]), ...(field.axis?.direction ?? [0, 0, 1]));
  }

  /** Takes every electron through one step. One that is too far from the measured field has no momentum after it. */
  push(step: number, stopped: Stopped): void {
    const {count, states} = this.electrons;
    const {octree} = this;
    const lightMm = LIGHT_MM_PER_NS * this.stepNs;
    const table = (step % STEPS_PER_PERIOD) * this.field.cellCount * COEFFICIENTS;
    if (stopped.indices.length < count) stopped.indices = new Int32Array(2 * count);
    stopped.count = 0;
    for (let index = 0, at = 0; index < count; index++, at += STATE_RECORD) {
      this.kick(index, table, states[at + KICK]);
      states[at + KICK] = 1;
      const x = states[at], y = states[at + 1], z = states[at + 2]; // prettier-ignore
      const ux = states[at + 3], uy = states[at + 4], uz = states[at + 5]; // prettier-ignore
      const flown = lightMm / Math.sqrt(1 + ux * ux + uy * uy + uz * uz);
      const toX = x + flown * ux, toY = y + flown * uy, toZ = z + flown * uz; // prettier-ignore
      let leaf = states[at + LEAF] | 0;
      let isFree = holds(octree.leaves, leaf, toX, toY, toZ);
      if (!isFree && flown > 0) {
        states[at + LEAF] = leaf = octree.leafAt(toX, toY, toZ);
        isFree = holds(octree.leaves, leaf, toX, toY, toZ) && holds(octree.leaves, leaf, x, y, z);
      }
      const {leaves} = octree;
      const end = leaf + SLABS + SLAB_RECORD * (leaves[leaf + SLAB_COUNT] | 0);
      for (let slab = leaf + SLABS; isFree && slab < end; slab += SLAB_RECORD) {
        const from = leaves[slab] * x + leaves[slab + 1] * y + leaves[slab + 2] * z;
        const to = leaves[slab] * toX + leaves[slab + 1] * toY + leaves[slab + 2] * toZ;
        isFree = from < leaves[slab + 3] ? to < leaves[slab + 3] : from > leaves[slab + 4] && to > leaves[slab + 4];
      }
      if (isFree) {
        states[at] = toX;
        states[at + 1] = toY;
        states[at + 2] = toZ;
      } else stopped.indices[stopped.count++] = index;
    }
  }

  /** Changes one electron's momentum by some steps' worth of the field whose coefficients start at `table`. */
  kick(index: number, table: number, steps: number): void {
    const {states} = this.electrons;
    const {cells, coefficients: k} = this.field;
    const {line, isRound} = this;
    const at = STATE_RECORD * index;
    let p = states[at] + states[at + SHIFT], q = states[at + 1] + states[at + SHIFT + 1], r = states[at + 2] + states[at + SHIFT + 2]; // prettier-ignore
    let outX = 0, outY = 0, outZ = 0; // prettier-ignore
    if (isRound) {
      const dx = p - line[0], dy = q - line[1], dz = r - line[2]; // prettier-ignore
      q = dx * line[3] + dy * line[4] + dz * line[5];
      outX = dx - q * line[3];
      outY = dy - q * line[4];
      outZ = dz - q * line[5];
      p = Math.sqrt(outX * outX + outY * outY + outZ * outZ);
      r = 0;
      const perRadius = 1 / (p + 1e-30);
      outX *= perRadius;
      outY *= perRadius;
      outZ *= perRadius;
    }
    let cell = states[at + CELL] | 0;
    // prettier-ignore
    if (!(p >= cells[cell] && p <= cells[cell + 3] && q >= cells[cell + 1] && q <= cells[cell + 4] && r >= cells[cell + 2] && r <= cells[cell + 5])) {
      const {place} = this;
      place[0] = p;
      place[1] = q;
      place[2] = r;
      cell = this.changeCell(index);
      p = place[0];
      q = place[1];
      r = place[2];
    }

    const perMm = cells[cell + PER_MM];
    const a = (p - cells[cell + CENTRE]) * perMm, b = (q - cells[cell + CENTRE + 1]) * perMm; // prettier-ignore
    const i = table + ((cell / CELL_RECORD) | 0) * COEFFICIENTS;
    let ex, ey, ez, bx, by, bz;
    // prettier-ignore
    if (isRound) {
      const aa = a * a, ab = a * b, bb = b * b, aaa = aa * a, aab = aa * b, abb = a * bb, bbb = bb * b;
      const eOut = k[i] + k[i + 1] * a + k[i + 2] * b + k[i + 3] * aa + k[i + 4] * ab + (k[i + 5] * bb + k[i + 6] * aaa + k[i + 7] * aab + k[i + 8] * abb + k[i + 9] * bbb);
      const eRound = k[i + 10] + k[i + 11] * a + k[i + 12] * b + k[i + 13] * aa + k[i + 14] * ab + (k[i + 15] * bb + k[i + 16] * aaa + k[i + 17] * aab + k[i + 18] * abb + k[i + 19] * bbb);
      const eAlong = k[i + 20] + k[i + 21] * a + k[i + 22] * b + k[i + 23] * aa + k[i + 24] * ab + (k[i + 25] * bb + k[i + 26] * aaa + k[i + 27] * aab + k[i + 28] * abb + k[i + 29] * bbb);
      const bOut = k[i + 30] + k[i + 31] * a + k[i + 32] * b + k[i + 33] * aa + k[i + 34] * ab + k[i + 35] * bb;
      const bRound = k[i + 36] + k[i + 37] * a + k[i + 38] * b + k[i + 39] * aa + k[i + 40] * ab + k[i + 41] * bb;
      const bAlong = k[i + 42] + k[i + 43] * a + k[i + 44] * b + k[i + 45] * aa + k[i + 46] * ab + k[i + 47] * bb;
      const roundX = line[4] * outZ - line[5] * outY, roundY = line[5] * outX - line[3] * outZ, roundZ = line[3] * outY - line[4] * outX;
      ex = eOut * outX + eRound * roundX + eAlong * line[3];
      ey = eOut * outY + eRound * roundY + eAlong * line[4];
      ez = eOut * outZ + eRound * roundZ + eAlong * line[5];
      bx = bOut * outX + bRound * roundX + bAlong * line[3];
      by = bOut * outY + bRound * roundY + bAlong * line[4];
      bz = bOut * outZ + bRound * roundZ + bAlong * line[5];
    } else {
      const c = (r - cells[cell + CENTRE + 2]) * perMm;
      const aa = a * a, bb = b * b, cc = c * c, ab = a * b, bc = b * c, ca = c * a;
      ex = k[i] + k[i + 1] * a + k[i + 2] * b + k[i + 3] * c + k[i + 4] * aa + (k[i + 5] * bb + k[i + 6] * cc + k[i + 7] * ab + k[i + 8] * bc + k[i + 9] * ca);
      ey = k[i + 10] + k[i + 11] * a + k[i + 12] * b + k[i + 13] * c + k[i + 14] * aa + (k[i + 15] * bb + k[i + 16] * cc + k[i + 17] * ab + k[i + 18] * bc + k[i + 19] * ca);
      ez = k[i + 20] + k[i + 21] * a + k[i + 22] * b + k[i + 23] * c + k[i + 24] * aa + (k[i + 25] * bb + k[i + 26] * cc + k[i + 27] * ab + k[i + 28] * bc + k[i + 29] * ca);
      bx = k[i + 30] + k[i + 31] * a + k[i + 32] * b + k[i + 33] * c;
      by = k[i + 36] + k[i + 37] * a + k[i + 38] * b + k[i + 39] * c;
      bz = k[i + 42] + k[i + 43] * a + k[i + 44] * b + k[i + 45] * c;
    }

    const half = 0.5 * steps * this.stepNs;
    const ux = states[at + 3] + half * ex, uy = states[at + 4] + half * ey, uz = states[at + 5] + half * ez; // prettier-ignore
    const turn = half / Math.sqrt(1 + ux * ux + uy * uy + uz * uz);
    const tx = turn * bx, ty = turn * by, tz = turn * bz; // prettier-ignore
    const vx = ux + uy * tz - uz * ty, vy = uy + uz * tx - ux * tz, vz = uz + ux * ty - uy * tx; // prettier-ignore
    const twice = 2 / (1 + tx * tx + ty * ty + tz * tz);
    states[at + 3] = ux + twice * (vy * tz - vz * ty) + half * ex;
    states[at + 4] = uy + twice * (vz * tx - vx * tz) + half * ey;
    states[at + 5] = uz + twice * (vx * ty - vy * tx) + half * ez;
  }

  /** Finds the cell of `place`, and moves `place` into its trusted box, or to NaN if it is out of reach. */
  private changeCell(index: number): number {
    const {place} = this;
    const {cells} = this.field;
    const cell = CELL_RECORD * this.field.cellAt(place);
    let hasStrayed = Number.isNaN(cells[cell + INNER]);
    for (let axis = 0; axis < 3; axis++) {
      const mm = place[axis];
      place[axis] = Math.max(cells[cell + TRUSTED + axis], Math.min(cells[cell + TRUSTED + 3 + axis], mm));
      hasStrayed ||= place[axis] !== mm;
      if (mm < cells[cell + REACH + axis] || mm > cells[cell + REACH + 3 + axis]) place[axis] = NaN;
    }
    if (hasStrayed) this.electrons.histories[HISTORY_RECORD * index + HAS_STRAYED] = 1;
    return (this.electrons.states[STATE_RECORD * index + CELL] = cell);
  }
}

/** Whether a leaf of the octree reaches a point. */
export function holds(leaves: Float64Array, leaf: number, x: number, y: number, z: number): boolean {
  const reachMm = leaves[leaf + LEAF_REACH];
  return (
    Math.abs(x - leaves[leaf]) < reachMm &&
    Math.abs(y - leaves[leaf + 1]) < reachMm &&
    Math.abs(z - leaves[leaf + 2]) < reachMm
  );
}
