import {pushVarint} from "./thrift.js";

/** Small whole numbers in Parquet's hybrid encoding: as runs or as packed bits, whichever is shorter. */
export function encodeHybrid(values: Int32Array, bitWidth: number): Uint8Array {
  let runs = 0;
  for (let i = 0; i < values.length; i++) if (i === 0 || values[i] !== values[i - 1]) runs++;
  const valueBytes = Math.ceil(bitWidth / 8);
  return runs * (1 + valueBytes) <= (values.length * bitWidth) / 8
    ? asRuns(values, valueBytes)
    : asBits(values, bitWidth);
}

function asRuns(values: Int32Array, valueBytes: number): Uint8Array {
  const bytes: number[] = [];
  for (let start = 0, end = 0; start < values.length; start = end) {
    while (end < values.length && values[end] === values[start]) end++;
    pushVarint(bytes, 2 * (end - start));
    for (let byte = 0; byte < valueBytes; byte++) bytes.push((values[start] >>> (8 * byte)) & 0xff);
  }
  return new Uint8Array(bytes);
}

/** For widths of up to 24 bits. */
function asBits(values: Int32Array, bitWidth: number): Uint8Array {
  const groups = Math.ceil(values.length / 8);
  const header: number[] = [];
  pushVarint(header, 2 * groups + 1);
  const bytes = new Uint8Array(header.length + groups * bitWidth);
  bytes.set(header);
  let at = header.length;
  let pending = 0;
  let pendingBits = 0;
  for (let i = 0; i < values.length; i++) {
    pending |= values[i] << pendingBits;
    for (pendingBits += bitWidth; pendingBits >= 8; pendingBits -= 8, pending >>>= 8) bytes[at++] = pending;
  }
  if (pendingBits > 0) bytes[at] = pending;
  return bytes;
}
