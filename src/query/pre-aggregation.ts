/**
 * Pre-aggregation makes a brush quick. When the pointer rests on a chart, every other chart's sums are split once by
 * the values that the brush can snap to. Each step of the drag then adds up that small table, and runs no query.
 */
import {Once} from "./engine/once.js";
import type {SnapGrid} from "./snap-grid.js";

export class PreAggregation {
  readonly cubes = new Once();
  /** Once the pointer has left, the cubes are kept for its return, but not used. */
  isActive = true;

  constructor(
    /** Of the clause that the brush owns. */
    readonly key: string,
    readonly grid: SnapGrid,
    /** The rest of the selection, which the cubes hold. */
    readonly rest: string | undefined,
  ) {}

  equals(other: PreAggregation | undefined): other is PreAggregation {
    const textOf = ({key, grid, rest}: PreAggregation): string => JSON.stringify([key, grid, rest]);
    return other !== undefined && textOf(this) === textOf(other);
  }
}
