// Loops over a column's bits, as 32-bit words. One type of array then serves all columns, and V8 compiles each loop once.
import {sortable} from "../../physics/indices.js";

/** Leaves the least and the greatest word in `extent`, by the order of floats. That of positive integers is the same. */
export function findExtent(words: Int32Array, extent: Int32Array): void {
  let least = sortable(words[0]);
  let greatest = least;
  extent[0] = extent[1] = words[0];
  for (let i = 1; i < words.length; i++) {
    const key = sortable(words[i]);
    if (key < least) extent[0] = sortable((least = key));
    else if (key > greatest) extent[1] = sortable((greatest = key));
  }
}

/** Copies the values of `width` words whose last lacks a bit of `mask`, marks their rows, and gives how many there are. */
export function copyPresent(
  words: Int32Array,
  width: number,
  mask: number,
  target: Int32Array,
  presence: Int32Array,
): number {
  let count = 0;
  for (let row = 0; row < presence.length; row++) {
    const highWord = words[(row + 1) * width - 1];
    if ((highWord & mask) === mask) continue;
    target[count * width] = words[row * width];
    target[++count * width - 1] = highWord;
    presence[row] = 1;
  }
  return count;
}

const SLOT_BITS = 10;
const slots = new Int32Array(1 << SLOT_BITS);

/** Lists the distinct words in `labels`, and each row's in `indices`. Gives how many, or 0 as soon as they do not fit. */
export function findDistinct(words: Int32Array, labels: Int32Array, indices: Int32Array): number {
  slots.fill(-1);
  let count = 0;
  for (let row = 0; row < words.length; row++) {
    const word = words[row];
    let slot = Math.imul(word, 0x9e3779b1) >>> (32 - SLOT_BITS);
    while (slots[slot] >= 0 && labels[slots[slot]] !== word) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) {
      if (count === labels.length) return 0;
      labels[count] = word;
      slots[slot] = count++;
    }
    indices[row] = slots[slot];
  }
  return count;
}

/** Marks with 1 the indices that occur. */
export function markUsed(indices: Int32Array, isUsed: Uint8Array): Uint8Array {
  for (let row = 0; row < indices.length; row++) isUsed[indices[row]] = 1;
  return isUsed;
}

/** Replaces each code by its entry in `table`. */
export function translate(codes: Int32Array, table: Int32Array): Int32Array {
  for (let row = 0; row < codes.length; row++) codes[row] = table[codes[row]];
  return codes;
}
