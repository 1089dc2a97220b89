/**
 * `push.wat` without WebAssembly, and its oracle. It rounds each operation to 32 bits in the same order, so a result does
 * not depend on which of the two ran.
 */

import {
  CELL,
  CELLS,
  COEFFICIENTS,
  COLUMN,
  HEADER,
  LEAF,
  POSITION,
  SPLIT,
  STATE,
  TABLE,
  type TrackerMemory,
} from "./memory.js";

/** `first` and `end` are in bytes, from the start of a column or of `stopped`. A phase is a step's number in its period. */
export interface Kernel {
  kick: (first: number, end: number, phase: number) => void;
  kickStopped: (first: number, end: number, phase: number) => void;
  drift: (end: number) => number;
}

/** The address of the octree's leaf at a point. */
export type LeafFinder = (x: number, y: number, z: number) => number;

const round = Math.fround;
/** a + x y */
const step = (a: number, x: number, y: number): number => round(a + round(x * y));
const dot = (a: Float32Array, b: Float32Array): number => step(step(round(a[0] * b[0]), a[1], b[1]), a[2], b[2]);
const cross = (a: Float32Array, b: Float32Array, i: number): number =>
  step(round(a[(i + 1) % 3] * b[(i + 2) % 3]), -a[(i + 2) % 3], b[(i + 1) % 3]);

const positionOf = (index: number, axis: number): number => POSITION.x + (axis * COLUMN) / 2 + index;

export function plainKernel({floats, doubles, words, stopped}: TrackerMemory, leafAt: LeafFinder): Kernel {
  const axis = floats.subarray(HEADER.axis, HEADER.axis + 3);
  const [out, e, b, u, v, from, to] = Array.from({length: 7}, () => new Float32Array(3));
  const place = new Float32Array(4);
  const isRound = axis.some((value) => value !== 0);

  function locate(index: number): void {
    for (let i = 0; i < 3; i++)
      place[i] = round(doubles[positionOf(index, i)]) + floats[STATE.shiftX + i * COLUMN + index];
    if (isRound) {
      for (let i = 0; i < 3; i++) out[i] = place[i] - floats[HEADER.origin + i];
      place[1] = dot(out, axis);
      for (let i = 0; i < 3; i++) out[i] = step(out[i], -place[1], axis[i]);
      place[0] = Math.sqrt(dot(out, out));
      place[2] = 0;
      for (let i = 0; i < 3; i++) out[i] /= round(place[0] + round(1e-20));
    }
  }

  function isWithin(box: number): boolean {
    for (let i = 0; i < 4; i++) if (!(place[i] >= floats[box + i] && place[i] <= floats[box + 4 + i])) return false;
    return true;
  }

  /** Also moves the place into the cell's trusted box, or to NaN if it is out of reach. */
  function findCell(index: number): void {
    if (isWithin(CELLS + (words[STATE.cell + index] >> 2) + CELL.own)) return;
    let node = words[HEADER.root];
    while (node < 0) {
      const split = ~node >> 2;
      node = words[split + SPLIT.sides + +(place[words[split + SPLIT.axis]] >= floats[split + SPLIT.atMm])];
    }
    words[STATE.cell + index] = node;
    const trusted = CELLS + (node >> 2) + CELL.trusted, reach = CELLS + (node >> 2) + CELL.reach; // prettier-ignore
    if (!isWithin(trusted)) words[STATE.hasStrayed + index] = 1;
    for (let i = 0; i < 3; i++) {
      const isLost = place[i] < floats[reach + i] || place[i] > floats[reach + 4 + i];
      place[i] = isLost ? NaN : Math.min(Math.max(place[i], floats[trusted + i]), floats[trusted + 4 + i]);
    }
  }

  /** Where a cell's coefficients at a phase start. */
  function tableOf(cell: number, phase: number): number {
    const table = cell + CELL.tables + TABLE.words * (phase & 1);
    if (words[table + TABLE.phase] === phase) return table;
    words[table + TABLE.phase] = phase;
    const cos = floats[HEADER.waves + 2 * phase], sin = floats[HEADER.waves + 2 * phase + 1]; // prettier-ignore
    for (let i = 0, at = cell + CELL.parts; i < COEFFICIENTS.words; i++, at++) {
      const wave = step(round(floats[at] * cos), floats[at + COEFFICIENTS.words], sin);
      floats[table + i] = wave + floats[at + 2 * COEFFICIENTS.words];
    }
    return table;
  }

  function takeField(index: number, phase: number): void {
    const cell = CELLS + (words[STATE.cell + index] >> 2);
    for (let i = 0; i < 3; i++) v[i] = round(place[i] - floats[cell + CELL.centre + i]) * floats[cell + CELL.perMm + i];
    const x = v[0], y = v[1], z = v[2]; // prettier-ignore
    for (let i = 0, k = tableOf(cell, phase); i < 3; i++, k++) {
      const c = (monomial: number): number => floats[k + 4 * monomial];
      if (isRound) {
        const withX = step(step(c(1), x, step(step(c(3), y, c(7)), x, c(6))), y, step(c(4), y, c(8)));
        u[i] = step(step(c(0), y, step(c(2), y, step(c(5), y, c(9)))), x, withX);
        v[i] = step(step(c(10), x, step(step(c(11), x, c(13)), y, c(14))), y, step(c(12), y, c(15)));
      } else {
        const withXy = step(step(c(0), x, step(step(c(1), x, c(4)), y, c(7))), y, step(step(c(2), y, c(5)), z, c(8)));
        e[i] = step(withXy, z, step(step(c(3), z, c(6)), x, c(9)));
        b[i] = step(step(step(c(10), x, c(11)), y, c(12)), z, c(13));
      }
    }
    for (let i = 0; i < 3 && isRound; i++) {
      e[i] = step(step(round(out[i] * u[0]), cross(axis, out, i), u[1]), axis[i], u[2]);
      b[i] = step(step(round(out[i] * v[0]), cross(axis, out, i), v[1]), axis[i], v[2]);
    }
  }

  function accelerate(index: number): void {
    const half = round(floats[HEADER.halfStepNs] * floats[STATE.kick + index]);
    for (let i = 0; i < 3; i++) u[i] = floats[STATE.ux + i * COLUMN + index] + (e[i] = round(half * e[i]));
    const turn = round(half / round(Math.sqrt(round(1 + dot(u, u)))));
    for (let i = 0; i < 3; i++) b[i] *= turn;
    for (let i = 0; i < 3; i++) v[i] = u[i] + cross(u, b, i);
    const factor = round(2 / round(1 + dot(b, b)));
    for (let i = 0; i < 3; i++)
      floats[STATE.ux + i * COLUMN + index] = step(round(u[i] + e[i]), factor, cross(v, b, i));
    floats[STATE.kick + index] = 1;
    words[STATE.ahead + index] = 0;
  }

  function holds(leaf: number, point: Float32Array): boolean {
    for (let i = 0; i < 3; i++)
      if (!(Math.abs(round(point[i] - floats[leaf + i])) < floats[leaf + LEAF.reach])) return false;
    return true;
  }

  function heightOf(point: Float32Array, normal: number): number {
    return step(step(round(point[0] * floats[normal]), point[1], floats[normal + 4]), point[2], floats[normal + 8]);
  }

  /** Returns whether the step was free. */
  function move(index: number): boolean {
    for (let i = 0; i < 3; i++) u[i] = floats[STATE.ux + i * COLUMN + index];
    const flown = round(floats[HEADER.lightMm] / round(Math.sqrt(round(1 + dot(u, u)))));
    for (let i = 0; i < 3; i++) to[i] = (from[i] = round(doubles[positionOf(index, i)])) + (u[i] = round(u[i] * flown));
    let leaf = words[STATE.leaf + index] >> 2;
    if (!holds(leaf, to)) {
      leaf = (words[STATE.leaf + index] = leafAt(to[0], to[1], to[2])) >> 2;
      if (!holds(leaf, to) || !holds(leaf, from)) return false;
    }
    for (let slab = leaf; slab < leaf + 4; slab++) {
      const start = heightOf(from, slab + LEAF.normals), end = heightOf(to, slab + LEAF.normals); // prettier-ignore
      const low = floats[slab + LEAF.low], high = floats[slab + LEAF.high]; // prettier-ignore
      if (!((start < low && end < low) || (start > high && end > high))) return false;
    }
    for (let i = 0; i < 3; i++) doubles[positionOf(index, i)] += u[i];
    return true;
  }

  function kick(index: number, phase: number): void {
    locate(index);
    findCell(index);
    takeField(index, phase + words[STATE.ahead + index]);
    accelerate(index);
  }

  return {
    kick(first, end, phase) {
      for (let index = first >> 2; index < end >> 2; index++) kick(index, phase);
    },
    kickStopped(first, end, phase) {
      for (let i = first >> 2; i < end >> 2; i++) kick(stopped[i], phase);
    },
    drift(end) {
      let count = 0;
      for (let index = 0; index < end >> 2; index++) if (!move(index)) stopped[count++] = index;
      return count;
    },
  };
}
