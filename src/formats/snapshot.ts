/** Values per sample in `Snapshot.motion`: x, y, z in mm, then βγ along each axis. */
export const MOTION_STRIDE = 6;

/** What the particles of one source and kind share. */
export interface Species {
  sourceId: number;
  massKg: number;
  chargeC: number;
}

/** The live particles at one instant, as columns that threads can share. */
export interface Snapshot {
  file: string;
  /** The time column, in the unit that CST wrote it in. Null without rows or without that column. */
  rawTime: number | null;
  /** Rows in the file, including any that `first` left out. */
  population: number;
  particleIds: Int32Array;
  /** Index into `species`. */
  speciesIndex: Uint16Array;
  species: Species[];
  weights: Float32Array;
  motion: Float32Array;
}

interface ArrayType<T> {
  new (buffer: ArrayBufferLike): T;
  BYTES_PER_ELEMENT: number;
}

/** A typed array that is passed to a worker thread without a copy, where the platform allows it. */
export function shared<T>(Type: ArrayType<T>, length: number): T {
  const Memory = globalThis.SharedArrayBuffer ?? ArrayBuffer;
  return new Type(new Memory(length * Type.BYTES_PER_ELEMENT));
}

export function emptySnapshot(file: string, capacity = 0): Snapshot {
  return {
    file,
    rawTime: null,
    population: 0,
    particleIds: shared<Int32Array>(Int32Array, capacity),
    speciesIndex: shared<Uint16Array>(Uint16Array, capacity),
    species: [],
    weights: shared<Float32Array>(Float32Array, capacity),
    motion: shared<Float32Array>(Float32Array, capacity * MOTION_STRIDE),
  };
}
