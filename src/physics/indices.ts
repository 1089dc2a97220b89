/**
 * Lists of millions of indices, kept in typed arrays. Grouping is a counting sort. Sorting packs each value and its
 * index into one 64-bit key.
 * Counting sort: https://rubyalgo.github.io/algorithms/sorting/counting-sort
 */

import {joinInto, totalLength} from "../formats/typed-arrays.js";

/** `items.filter`, which for a typed array is several times slower and makes a list of boxed numbers on the way. */
export function filterIndices(items: Int32Array, holds: (item: number) => boolean): Int32Array {
  const found = new Int32Array(items.length);
  let count = 0;
  for (let i = 0; i < items.length; i++) if (holds(items[i])) found[count++] = items[i];
  return 2 * count < items.length ? found.slice(0, count) : found.subarray(0, count);
}

/** The values at some indices. */
export function gather(values: ArrayLike<number>, indices: ArrayLike<number>): Float64Array {
  const found = new Float64Array(indices.length);
  for (let i = 0; i < found.length; i++) found[i] = values[indices[i]];
  return found;
}

export function indicesBelow(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

/** Words that compare as their floats do, and back: the bits of negative floats run backwards. */
export function sortable(word: number): number {
  return word ^ ((word >> 31) >>> 1);
}

/** Indices in the order of their values, and of themselves among equals. A comparison function takes several times as long. */
export function sortedBy(indices: Int32Array, values: Float32Array): Int32Array {
  const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
  const keys = new BigInt64Array(indices.length);
  const halves = new Int32Array(keys.buffer); // Little-endian: the second half sorts first.
  fillKeys(halves, indices, bits);
  keys.sort();
  return firstHalves(halves);
}

// Each loop by itself: V8 compiles a long one while it runs, and throws that away at the first line after it.
function fillKeys(halves: Int32Array, indices: Int32Array, bits: Int32Array): void {
  for (let i = 0; i < indices.length; i++) {
    halves[2 * i] = indices[i];
    halves[2 * i + 1] = sortable(bits[indices[i]]);
  }
}

function firstHalves(halves: Int32Array): Int32Array {
  const firsts = new Int32Array(halves.length >> 1);
  for (let i = 0; i < firsts.length; i++) firsts[i] = halves[2 * i];
  return firsts;
}

/** The items in `count` lists, each in their own order. An item whose list is negative is in none. */
export function groupIndices(items: Int32Array, count: number, listOf: (item: number) => number): Int32Array[] {
  return groupByList(items, count, mapIndices(items, listOf));
}

/** The same, where `listIndices` holds the list of each item. */
export function groupByList(items: Int32Array, count: number, listIndices: Int32Array): Int32Array[] {
  const starts = new Int32Array(count + 1);
  countEach(listIndices, starts);
  starts[0] = 0;
  for (let list = 0; list < count; list++) starts[list + 1] += starts[list];
  const all = new Int32Array(starts[count]);
  const lists = Array.from({length: count}, (_, list) => all.subarray(starts[list], starts[list + 1]));
  placeInLists(items, listIndices, starts, all);
  return lists;
}

function mapIndices(items: Int32Array, valueOf: (item: number) => number): Int32Array {
  const values = new Int32Array(items.length);
  for (let i = 0; i < items.length; i++) values[i] = valueOf(items[i]);
  return values;
}

function countEach(listIndices: Int32Array, lengths: Int32Array): void {
  for (let i = 0; i < listIndices.length; i++) lengths[listIndices[i] + 1]++;
}

function placeInLists(items: Int32Array, listIndices: Int32Array, starts: Int32Array, all: Int32Array): void {
  for (let i = 0; i < items.length; i++) if (listIndices[i] >= 0) all[starts[listIndices[i]]++] = items[i];
}

export function concatIndices(lists: readonly Int32Array[]): Int32Array {
  return lists.length === 1 ? lists[0] : joinInto(new Int32Array(totalLength(lists)), lists);
}
