/** A uniform grid over birthplaces, for finding neighbours. */

import {groupByList} from "../indices.js";
import type {Cascade} from "./cascade.js";

/** Cubic cells over some birthplaces, with a spare one all round. */
export class Grid {
  readonly length: number;
  /** What to add to a cell's index for itself and for each of the 26 that touch it. */
  readonly around: number[];
  private readonly origin: number[];
  private readonly counts: number[];
  readonly cellMm: number;

  constructor(
    private readonly cascade: Cascade,
    uids: Int32Array,
    mostAcross: number,
    leastCellMm = 0,
  ) {
    const {low, sizes} = cascade.bounds(uids);
    this.cellMm = Math.max(Math.hypot(...sizes) / mostAcross, leastCellMm, 1e-9);
    this.origin = low.map((end) => end - 1.5 * this.cellMm);
    const [across, up, deep] = (this.counts = sizes.map((size) => Math.floor(size / this.cellMm) + 4));
    this.length = across * up * deep;
    this.around = [-1, 0, 1].flatMap((i) => [-1, 0, 1].flatMap((j) => [-1, 0, 1].map((k) => (i * up + j) * deep + k)));
  }

  /** Some birthplaces within the grid, by cell, in the order in which the cells are first met. */
  groups(uids: Int32Array): Map<number, Int32Array> {
    const listOf = new Map<number, number>();
    const listIndices = this.numberCells(uids, listOf);
    const lists = groupByList(uids, listOf.size, listIndices);
    return new Map(Array.from(listOf, ([cell, list]) => [cell, lists[list]]));
  }

  private numberCells(uids: Int32Array, listOf: Map<number, number>): Int32Array {
    const listIndices = new Int32Array(uids.length);
    for (let i = 0; i < uids.length; i++) {
      const cell = this.cellOf(uids[i]);
      const list = listOf.get(cell);
      listIndices[i] = list ?? listOf.size;
      if (list === undefined) listOf.set(cell, listOf.size);
    }
    return listIndices;
  }

  /** −1 outside the grid. */
  cellOf(uid: number): number {
    let cell = 0;
    for (let axis = 0; axis < 3; axis++) {
      const step = Math.floor((this.cascade.birthplacesMm[3 * uid + axis] - this.origin[axis]) / this.cellMm);
      if (step < 0 || step >= this.counts[axis]) return -1;
      cell = cell * this.counts[axis] + step;
    }
    return cell;
  }
}
