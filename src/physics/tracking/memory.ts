/**
 * The memory that `push.wat` shares with the tracker. A vector is four 32-bit floats, of which the last is 0. Offsets
 * here are in words of four bytes. They are fixed: the kernel has them written out, in bytes.
 */

import {LIGHT_MM_PER_NS} from "../kinematics.js";

/** Memory that is never touched costs nothing, so these are generous. The kernel kicks listed electrons in the spare places. */
export const CAPACITY = {electrons: 100_000, spare: 25_000, leaves: 100_000, branches: 100_000};
/** A million bytes, which hold one value of each electron. So the kernel can read that of four electrons at once. */
export const COLUMN = 250_000;

/** What the memory starts with. */
export const HEADER = {
  /** The origin and the direction of the field's axis, or 0 without one. */
  origin: 0,
  axis: 4,
  /** The first split of the field's tree. */
  root: 8,
  halfStepNs: 12,
  /** How far light goes in a step. */
  lightMm: 13,
  /** The lowest corner of the octree, and how many of its smallest cubes go into a mm. */
  corner: 16,
  cubesPerMm: 20,
  /** For each phase, and for the first once more: the factors on the cosine and the sine part of the field. */
  waves: 32,
} as const;
/** The columns of the position in mm, counted in doubles. An electron's value is at its index from there. */
export const POSITION = {x: COLUMN / 2, y: (2 * COLUMN) / 2, z: (3 * COLUMN) / 2} as const;
/** The other columns. `push.wat` lists those that only the kernel uses. */
export const STATE = {
  /** The momentum is βγ, half a step earlier than the position. */
  ux: 4 * COLUMN,
  uy: 5 * COLUMN,
  uz: 6 * COLUMN,
  /** From the position to where the field is taken, which makes up for the flatness of the facets. */
  shiftX: 7 * COLUMN,
  shiftY: 8 * COLUMN,
  shiftZ: 9 * COLUMN,
  /** The length of its next kick, in steps. */
  kick: 10 * COLUMN,
  /** The bytes from the first cell to its own. */
  cell: 11 * COLUMN,
  /** The address of a leaf that holds it, or else of the first. */
  leaf: 12 * COLUMN,
  /** 1 if its next kick takes the field of the next step, because it is nearer to that, and else 0. */
  ahead: 13 * COLUMN,
  /** Not 0 once it has flown where the field was not measured. */
  hasStrayed: 14 * COLUMN,
} as const;
/** Where the list of stopped electrons, the octree's leaves and branches, and the cells start. */
const STOPPED = 23 * COLUMN;
export const LEAVES = 26 * COLUMN;
export const BRANCHES = 39 * COLUMN;
export const CELLS = 43 * COLUMN;

/**
 * A cell of the field: the box that belongs to it and is trusted, the centre and the scale of its polynomials, its whole
 * trusted box, and its reach. A box is two vectors. The trusted box of a poor cell ends in 1, so that it holds no place.
 * Then come its coefficients at an even and at an odd phase, and their cosine, sine and static parts. Last is a
 * split a few levels above it, with its box, as a short cut to its neighbours.
 */
export const CELL = {
  own: 0,
  centre: 8,
  perMm: 12,
  trusted: 16,
  reach: 24,
  tables: 32,
  parts: 192,
  nearBox: 384,
  nearSplit: 392,
  words: 400,
} as const;
/** A split of the field's tree. Each of its two sides is a cell, as in `STATE`, or the address of a split, inverted. */
export const SPLIT = {axis: 0, atMm: 1, sides: 2, words: 4} as const;
/** A vector for each of the ten monomials of e, and for up to six of b. */
export const COEFFICIENTS = {electric: 0, magnetic: 40, words: 64} as const;
/** The coefficients of a cell at one phase, and the number of that phase, or −1. */
export const TABLE = {phase: 64, words: 80} as const;
/**
 * A leaf of the octree: its centre and its reach, and in the lanes of five vectors the normals and the bounds of four
 * slabs. `facets` is where its list starts and ends. The end is −1 if it has too many to list.
 */
export const LEAF = {centre: 0, reach: 4, normals: 8, low: 20, high: 24, facets: 28, words: 32} as const;

export const STEPS_PER_PERIOD = 60;

const PAGE_WORDS = 16_384;

export function stepNsOf({radiansPerNs}: {radiansPerNs: number}): number {
  return (2 * Math.PI) / radiansPerNs / STEPS_PER_PERIOD;
}

/** Undefined without WebAssembly, or where a limit on addresses leaves no room for the 10 GB that V8 reserves around it. */
function wasmMemory(pages: number): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory({initial: pages});
  } catch {
    return undefined;
  }
}

export class TrackerMemory {
  readonly wasm: WebAssembly.Memory | undefined;
  /** How far light goes in a step. */
  readonly lightMm: number;
  readonly floats: Float32Array;
  readonly doubles: Float64Array;
  readonly words: Int32Array;
  /** The indices of the electrons whose step is not finished. */
  readonly stopped: Int32Array;
  /** Where the splits start. */
  readonly splits: number;

  constructor(cellCount: number, stepNs: number) {
    // A single cell is written twice.
    this.splits = CELLS + CELL.words * Math.max(2, cellCount);
    const pages = Math.ceil((this.splits + SPLIT.words * cellCount) / PAGE_WORDS);
    this.wasm = wasmMemory(pages);
    const buffer = this.wasm?.buffer ?? new ArrayBuffer(4 * PAGE_WORDS * pages);
    this.floats = new Float32Array(buffer);
    this.doubles = new Float64Array(buffer);
    this.words = new Int32Array(buffer);
    this.stopped = this.words.subarray(STOPPED, STOPPED + CAPACITY.electrons);
    this.floats[HEADER.halfStepNs] = stepNs / 2;
    this.floats[HEADER.lightMm] = this.lightMm = LIGHT_MM_PER_NS * stepNs;
  }
}
