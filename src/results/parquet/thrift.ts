/** A value in Thrift's compact protocol, which Parquet uses for its headers. A number is a 32-bit integer. */
export type Value = number | bigint | string | Uint8Array | Struct | Value[];

/** Fields by their id. */
export interface Struct {
  [id: number]: Value | undefined;
}

const Type = {i32: 5, i64: 6, binary: 8, list: 9, struct: 12} as const;

const encoder = new TextEncoder();

export function varint(value: number): number[] {
  const bytes: number[] = [];
  pushVarint(bytes, value);
  return bytes;
}

function pushVarint(bytes: number[], value: number): void {
  for (; value >= 0x80; value = Math.floor(value / 0x80)) bytes.push((value % 0x80) + 0x80);
  bytes.push(value);
}

export function encodeStruct(struct: Struct): Uint8Array {
  const bytes: number[] = [];
  pushValue(bytes, struct);
  return Uint8Array.from(bytes);
}

function typeOf(value: Value): number {
  if (value instanceof Uint8Array) return Type.binary;
  if (typeof value === "object") return Array.isArray(value) ? Type.list : Type.struct;
  return typeof value === "string" ? Type.binary : typeof value === "bigint" ? Type.i64 : Type.i32;
}

function pushValue(bytes: number[], value: Value): void {
  if (typeof value === "string" || value instanceof Uint8Array) {
    const text = typeof value === "string" ? encoder.encode(value) : value;
    pushVarint(bytes, text.length);
    for (const byte of text) bytes.push(byte);
  } else if (typeof value !== "object") {
    pushVarint(bytes, 2 * Number(value)); // Zigzag, of numbers that are never negative here.
  } else if (Array.isArray(value)) {
    bytes.push((Math.min(15, value.length) << 4) | typeOf(value[0] ?? {}));
    if (value.length >= 15) pushVarint(bytes, value.length);
    for (const item of value) pushValue(bytes, item);
  } else {
    let lastId = 0;
    for (const id of Object.keys(value).map(Number)) {
      const field = value[id];
      if (field === undefined) continue;
      bytes.push(((id - lastId) << 4) | typeOf(field)); // No struct here skips more than 15 ids.
      pushValue(bytes, field);
      lastId = id;
    }
    bytes.push(0);
  }
}
