/**
 * A field in flat arrays, for the tracker. All electrons take their steps at the same phases of the field, so the
 * cosine, sine and static parts of each coefficient are added up once for all the electrons in a cell:
 *
 *     coefficient = scale × (C cos ωt + S sin ωt) + steady.
 *
 * The kernel does so at each step, for the cells in use: a table of all phases would not fit the processor's cache.
 * Only the RF parts follow the field level. Beyond the box in which a cell is trusted, the field is that at the
 * nearest point of the box.
 */

import {MONOMIALS} from "../field/coordinates.js";
import type {Tree} from "../field/partition.js";
import {ELECTRIC_TERMS, PHASES, type FieldCell, type PolynomialField} from "../field/polynomial-field.js";
import {cosAndSin} from "../portable-math.js";
import {CELL, CELLS, COEFFICIENTS, HEADER, SPLIT, STEPS_PER_PERIOD, TABLE, TrackerMemory} from "./memory.js";

/** An electron that leaves a cell is first looked for among those that share a split this many levels above it. */
const NEAR_LEVELS = 5;

/** A split of the tree, and the part of space that it divides. */
interface Ancestor {
  split: number;
  box: number[];
}

export class Coefficients {
  private cellCount = 0;
  private splitCount = 0;

  constructor(
    {axis, cells}: PolynomialField,
    private readonly memory: TrackerMemory,
  ) {
    if (axis) memory.floats.set([...axis.originMm, 0, ...axis.direction], HEADER.origin);
    // The kernel's search starts at a split, so a single cell is put on both sides of one.
    const tree = "leaf" in cells ? {axis: 0, atMm: 0, below: cells, above: cells} : cells;
    memory.words[HEADER.root] = this.add(tree, [-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity], []);
  }

  /** Sets the factor on the RF field. */
  setScale(scale: number): void {
    const {floats, words, splits} = this.memory;
    for (let phase = 0; phase <= STEPS_PER_PERIOD; phase++) {
      const {cos, sin} = cosAndSin((2 * Math.PI * (phase % STEPS_PER_PERIOD)) / STEPS_PER_PERIOD);
      floats.set([scale * cos, scale * sin], HEADER.waves + 2 * phase);
    }
    for (let table = CELLS + CELL.tables; table < splits; table += CELL.words)
      words[table + TABLE.phase] = words[table + TABLE.words + TABLE.phase] = -1;
  }

  /** Writes the records of a tree, and returns it as the side of a split. `box` is the part of space that the tree gives to them. */
  private add(tree: Tree<FieldCell>, box: number[], ancestors: Ancestor[]): number {
    if ("leaf" in tree) return this.addCell(tree.leaf, box, ancestors.at(-NEAR_LEVELS) ?? ancestors[0]);
    const {floats, words, splits} = this.memory;
    const {axis, atMm, below, above} = tree;
    const at = splits + SPLIT.words * this.splitCount++;
    const line = [...ancestors, {split: ~(4 * at), box}];
    words[at + SPLIT.axis] = axis;
    floats[at + SPLIT.atMm] = atMm;
    words[at + SPLIT.sides] = this.add(below, box.with(3 + axis, atMm), line);
    words[at + SPLIT.sides + 1] = this.add(above, box.with(axis, atMm), line);
    return ~(4 * at);
  }

  private addCell(cell: FieldCell, box: number[], near: Ancestor): number {
    const {centreMm, perMm, trustedMm, reachMm, isPoor, coefficients} = cell;
    const {floats, words} = this.memory;
    const at = CELLS + CELL.words * this.cellCount++;
    const vectorsOf = (bounds: number[], last = 0): number[] => [...bounds.slice(0, 3), last, ...bounds.slice(3), last];
    // A poor cell holds no place, so it is looked up again at every step, and marks the electron.
    const own = box.map((bound, i) => (i < 3 ? Math.max : Math.min)(bound, trustedMm[i]));
    const record = [
      vectorsOf(own, +isPoor),
      vectorsOf([...centreMm, perMm, perMm, perMm]),
      vectorsOf(trustedMm, +isPoor),
      vectorsOf(reachMm),
    ];
    floats.set(record.flat(), at);
    floats.set(vectorsOf(near.box).with(7, 1), at + CELL.nearBox);
    words[at + CELL.nearSplit] = near.split;
    for (let vector = 0, from = 0; vector < 2; vector++) {
      const monomials = vector === 0 ? MONOMIALS : (coefficients.length - ELECTRIC_TERMS) / (3 * PHASES);
      for (let component = 0; component < 3; component++) {
        for (let monomial = 0; monomial < monomials; monomial++) {
          const term = at + CELL.parts + vector * COEFFICIENTS.magnetic + 4 * monomial + component;
          for (let part = 0; part < PHASES; part++) floats[term + part * COEFFICIENTS.words] = coefficients[from++];
        }
      }
    }
    return 4 * (at - CELLS);
  }
}
