import type {ColumnType} from "../tables.js";

/** Values that repeat: `codes` index `labels`, and a code without a label is null. */
export interface Coded {
  codes: ArrayLike<number>;
  labels: ArrayLike<string | null> | ArrayLike<number>;
}

/** NaN is written as null, and so is a negative number in a column of whole numbers. */
export type ColumnData = ArrayLike<number> | Coded;

/** A column as Parquet stores it: nulls are marked apart, and take no place among the values. */
export interface PackedColumn {
  /** 1 for a row with a value, 0 for null. Absent when no row is null. */
  presence: Int32Array | undefined;
  rows: number;
  /** The values, or with `indices` the dictionary, in Parquet's plain encoding. */
  plain: Uint8Array;
  plainCount: number;
  indices?: Int32Array;
  /** The least and the greatest value, as their bytes. Absent when every row is null. */
  bounds: Bounds | undefined;
}

type Bounds = [least: Uint8Array, greatest: Uint8Array];

type Numbers = Int32Array | Float32Array | Float64Array;

const ARRAYS = {int32: Int32Array, float32: Float32Array, float64: Float64Array};
const LARGEST_DICTIONARY = 256;

export function toCoded(texts: readonly (string | null)[]): Coded {
  return {codes: texts.map((_, index) => index), labels: texts};
}

export function packColumn(data: ColumnData, type: ColumnType): PackedColumn {
  if (type === "text") return packText(data as Coded);
  if ("codes" in data) {
    const labels = new ARRAYS[type](data.labels as ArrayLike<number>);
    const indices = data.codes instanceof Int32Array ? data.codes : new Int32Array(data.codes);
    const isUsed = usedIn(indices, labels.length);
    const bounds = boundsOf(isUsed.includes(0) ? labels.filter((_, code) => isUsed[code]) : labels);
    return {
      presence: undefined,
      rows: indices.length,
      plain: bytesOf(labels),
      plainCount: labels.length,
      indices,
      bounds,
    };
  }
  const all = data instanceof ARRAYS[type] ? data : new ARRAYS[type](data);
  const {values, presence} = withoutNulls(all);
  const dictionary = findDictionary(values);
  const plain = dictionary ? new ARRAYS[type](dictionary.labels) : values;
  return {
    presence,
    rows: all.length,
    plain: bytesOf(plain),
    plainCount: plain.length,
    indices: dictionary?.indices,
    bounds: boundsOf(plain),
  };
}

function usedIn(indices: Int32Array, count: number): Uint8Array {
  const isUsed = new Uint8Array(count);
  for (let row = 0; row < indices.length; row++) isUsed[indices[row]] = 1;
  return isUsed;
}

function boundsOf(values: Numbers): Bounds | undefined {
  if (values.length === 0) return undefined;
  const [least, greatest] = extent(new Float64Array(values));
  // The specification asks for the zero of the sign that covers both.
  return [least || -0, greatest || 0].map((bound) => bytesOf(values.slice(0, 1).fill(bound))) as Bounds;
}

/** Of doubles only: a loop that meets one type of array is several times quicker. */
function extent(values: Float64Array): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  return [least, greatest];
}

/** Parquet orders text by its bytes. */
function byBytes(a: Uint8Array, b: Uint8Array): number {
  const at = a.findIndex((byte, i) => byte !== b[i]);
  return at < 0 ? a.length - b.length : a[at] - (b[at] ?? -1);
}

function bytesOf({buffer, byteOffset, byteLength}: Numbers): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Reads the bits of 32-bit words, so that one quick loop serves every type. */
function withoutNulls(all: Numbers): {values: Numbers; presence?: Int32Array} {
  const width = all.BYTES_PER_ELEMENT / 4;
  // A whole number is null if its sign is set; a float, if its exponent is all ones (NaN or infinite).
  const mask = all instanceof Int32Array ? 1 << 31 : width === 1 ? 0x7f800000 : 0x7ff00000;
  const words = new Int32Array(all.buffer, all.byteOffset, all.length * width);
  const rows = all.length;
  const first = firstNull(words, width, mask);
  if (first === rows) return {values: all};
  const values = all.slice();
  const presence = new Int32Array(rows).fill(1, 0, first);
  const count = closeUp(new Int32Array(values.buffer), width, mask, first, presence);
  return {values: values.subarray(0, count), presence};
}

function firstNull(words: Int32Array, width: number, mask: number): number {
  let at = width - 1;
  while (at < words.length && (words[at] & mask) !== mask) at += width;
  return (at + 1) / width - 1;
}

/** Moves the values from row `first` on over the nulls, marks their rows, and gives how many there are in all. */
function closeUp(words: Int32Array, width: number, mask: number, first: number, presence: Int32Array): number {
  let count = first;
  for (let row = first; row < presence.length; row++) {
    const highWord = words[(row + 1) * width - 1];
    if ((highWord & mask) === mask) continue;
    words[count * width] = words[row * width];
    words[++count * width - 1] = highWord;
    presence[row] = 1;
  }
  return count;
}

/** Gives up early on a column of measurements, so trying costs next to nothing. */
function findDictionary(values: Numbers): {labels: number[]; indices: Int32Array} | undefined {
  if (values.length === 0) return undefined;
  const labels = [values[0]];
  const codes = new Map([[values[0], 0]]);
  const indices = new Int32Array(values.length);
  for (let row = 0, code = 0, last = values[0]; row < values.length; row++) {
    const value = values[row];
    if (value !== last) {
      code = codes.get((last = value)) ?? labels.length;
      if (code === LARGEST_DICTIONARY) return undefined;
      if (code === labels.length) codes.set(value, labels.push(value) - 1);
    }
    indices[row] = code;
  }
  return {labels, indices};
}

function packText({codes, labels}: Coded): PackedColumn {
  const texts = Array.from(labels as ArrayLike<string | null>);
  const distinct = new Map([...new Set(texts)].filter((text) => text !== null).map((text, index) => [text, index]));
  const indexOfCode = texts.map((text) => (text === null ? -1 : (distinct.get(text) ?? -1)));
  const all = new Int32Array(codes);
  for (let row = 0; row < all.length; row++) all[row] = indexOfCode[all[row]];
  const {values, presence} = withoutNulls(all);

  const encoded = Array.from(distinct.keys(), (text) => new TextEncoder().encode(text));
  const plain = new Uint8Array(encoded.reduce((sum, {length}) => sum + 4 + length, 0));
  let at = 0;
  for (const text of encoded) {
    new DataView(plain.buffer).setUint32(at, text.length, true);
    plain.set(text, at + 4);
    at += 4 + text.length;
  }
  if (values.length === 0)
    return {presence, rows: all.length, plain: new Uint8Array(0), plainCount: 0, bounds: undefined};
  const isUsed = usedIn(values as Int32Array, encoded.length);
  const used = encoded.filter((_, index) => isUsed[index]).sort(byBytes);
  const bounds: Bounds = [used[0], used[used.length - 1]];
  return {presence, rows: all.length, plain, plainCount: encoded.length, indices: values as Int32Array, bounds};
}
