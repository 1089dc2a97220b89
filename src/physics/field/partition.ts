import {MIDDLE_MM, RECORD} from "./segments.js";

/** A k-d tree. */
export type Tree<Leaf> = {leaf: Leaf} | {axis: number; atMm: number; below: Tree<Leaf>; above: Tree<Leaf>};

/** Splits segments, given by where their records begin, into compact groups of from half of `most` up to `most`. */
export function partition<Leaf>(
  records: Float64Array,
  most: number,
  makeLeaf: (segments: number[]) => Leaf,
): Tree<Leaf> {
  const split = (segments: number[]): Tree<Leaf> => {
    if (segments.length <= most) return {leaf: makeLeaf(segments)};
    const ranges = [0, 1, 2].map((axis) => rangeOf(records, segments, MIDDLE_MM + axis));
    const sizes = ranges.map(([low, high]) => high - low);
    const axis = sizes.indexOf(Math.max(...sizes));
    const placeOf = (at: number): number => records[at + MIDDLE_MM + axis];
    segments.sort((a, b) => placeOf(a) - placeOf(b));
    // Halving the space, rather than the count, parts separate gaps before it cuts through either.
    const halfway = segments.findIndex((at) => placeOf(at) >= ranges[axis][0] + sizes[axis] / 2);
    const fewest = Math.max(most >> 1, segments.length >> 7);
    const cut = Math.max(fewest, Math.min(segments.length - fewest, halfway));
    const atMm = (placeOf(segments[cut - 1]) + placeOf(segments[cut])) / 2;
    return {axis, atMm, below: split(segments.slice(0, cut)), above: split(segments.slice(cut))};
  };
  return split(Array.from({length: records.length / RECORD}, (_, segment) => segment * RECORD));
}

function rangeOf(records: Float64Array, segments: number[], offset: number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const at of segments) {
    low = Math.min(low, records[at + offset]);
    high = Math.max(high, records[at + offset]);
  }
  return [low, high];
}

export function leafAt<Leaf>(tree: Tree<Leaf>, pointMm: ArrayLike<number>): Leaf {
  while (!("leaf" in tree)) tree = pointMm[tree.axis] < tree.atMm ? tree.below : tree.above;
  return tree.leaf;
}

export function leavesOf<Leaf>(tree: Tree<Leaf>): Leaf[] {
  return "leaf" in tree ? [tree.leaf] : [...leavesOf(tree.below), ...leavesOf(tree.above)];
}
