/**
 * A field map in flat arrays, for the tracker. All electrons take their steps at the same phases of the field, so the
 * cosine, sine and static parts of each coefficient are added up ahead, for each phase and each cell:
 *
 *     coefficient = scale × (C cos ωt + S sin ωt) + steady.
 *
 * Only the RF parts follow the field level. Beyond the box in which a cell's fit is trusted, the field is that at the
 * nearest point of the box.
 */

import {MONOMIALS, type Line} from "../../field/coordinates.js";
import type {FieldMap} from "../../field/field-map.js";
import {ELECTRIC_TERMS, PHASES, type LorentzCell} from "../../field/lorentz-fit.js";
import {leafAt, leavesOf, type Tree} from "../../field/partition.js";
import {cosAndSin} from "../../portable-math.js";

export const STEPS_PER_PERIOD = 60;
/** The coefficients of one cell at one phase: ten for each component of e, and then six for each component of b. */
export const TERMS_OF_B = 6;
export const COEFFICIENTS = 3 * (MONOMIALS + TERMS_OF_B);

/**
 * Where each value lies in a cell's record. `INNER` is the box that belongs to the cell and is trusted, `TRUSTED` the
 * whole trusted box, and `REACH` the box beyond which an electron is given up. Each is three least values, then three greatest.
 */
export const INNER = 0;
export const CENTRE = 6;
export const PER_MM = 9;
export const TRUSTED = 10;
export const REACH = 16;
export const CELL_RECORD = 22;

/** An error of a quadratic fit grows with the square of the distance. A fit is trusted until that error is this share. */
const TRUSTED_ERROR = 0.03;
/** The limits of that distance, and the distance of `REACH`, in half sizes of the box around the cell's segments. */
const DISTANCE = {least: 1.5, most: 4, reach: 8};
/** A cell that leaves more of the force unexplained is not trusted anywhere. */
const MOST_UNEXPLAINED = 0.15;
/** A box counts as at least this share as thick as it is long: electrons that hug a wall still show the field near it. */
const LEAST_THICKNESS = 0.1;

export class FieldTable {
  readonly axis: Line | undefined;
  readonly cells: Float64Array;
  /** By phase, then by cell. */
  readonly coefficients: Float64Array;
  readonly cellCount: number;
  private readonly fits: LorentzCell[];
  private readonly tree: Tree<number>;

  constructor(map: FieldMap) {
    this.axis = map.axis;
    this.fits = leavesOf(map.cells);
    this.cellCount = this.fits.length;
    this.cells = new Float64Array(CELL_RECORD * this.cellCount);
    this.coefficients = new Float64Array(STEPS_PER_PERIOD * this.cellCount * COEFFICIENTS);
    let count = 0;
    const number = (tree: Tree<LorentzCell>, box: number[]): Tree<number> => {
      if ("leaf" in tree) {
        this.cells.set(recordOf(tree.leaf, box), CELL_RECORD * count);
        return {leaf: count++};
      }
      const {axis, atMm} = tree;
      return {
        axis,
        atMm,
        below: number(tree.below, box.with(3 + axis, atMm)),
        above: number(tree.above, box.with(axis, atMm)),
      };
    };
    this.tree = number(map.cells, [-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity]);
  }

  /** The cell of a place, which is in the map's own coordinates. */
  cellAt(placeMm: Float64Array): number {
    return leafAt(this.tree, placeMm);
  }

  /** Fills `coefficients` for a multiple of the run's RF field. */
  setScale(scale: number): void {
    const {coefficients} = this;
    for (let phase = 0, at = 0; phase < STEPS_PER_PERIOD; phase++) {
      const wave = cosAndSin((2 * Math.PI * phase) / STEPS_PER_PERIOD);
      const [cos, sin] = [scale * wave.cos, scale * wave.sin];
      for (const {coefficients: parts} of this.fits) {
        const magneticTerms = (parts.length - ELECTRIC_TERMS) / (3 * PHASES);
        for (let term = 0, from = 0; term < COEFFICIENTS; term++, at++) {
          if (term >= 3 * MONOMIALS && (term - 3 * MONOMIALS) % TERMS_OF_B >= magneticTerms) continue;
          coefficients[at] = parts[from] * cos + parts[from + 1] * sin + parts[from + 2];
          from += PHASES;
        }
      }
    }
  }
}

/** The box around a cell's segments, enlarged about its middle. */
function enlarged({lowMm, highMm}: LorentzCell, factor: number): number[] {
  const sizes = highMm.map((high, axis) => high - lowMm[axis]);
  const halves = sizes.map((size) => (factor * Math.max(size, LEAST_THICKNESS * Math.max(...sizes))) / 2);
  return [-1, 1].flatMap((side) => halves.map((half, axis) => (lowMm[axis] + highMm[axis]) / 2 + side * half));
}

function recordOf(cell: LorentzCell, own: number[]): number[] {
  const distance = Math.min(DISTANCE.most, Math.max(DISTANCE.least, Math.sqrt(TRUSTED_ERROR / cell.unexplained) || 0));
  const trusted = enlarged(cell, distance);
  const isPoor = !(cell.unexplained <= MOST_UNEXPLAINED);
  const inner = own.map((bound, i) =>
    isPoor ? NaN : i < 3 ? Math.max(bound, trusted[i]) : Math.min(bound, trusted[i]),
  );
  return [...inner, ...cell.centreMm, cell.perMm, ...trusted, ...enlarged(cell, DISTANCE.reach)];
}
