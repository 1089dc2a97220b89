/** Input past these is refused before memory is spent on it. docs/formats.md lists them. */
export const LIMITS = {
  lineBytes: 1 << 20,
  fileBytes: 2 ** 31 - 1,
  projectBytes: 4 << 20,
  summaryBytes: 64 << 20,
  /** What a zip of results may unpack to: this much in all, and this many times its own size. */
  unzipped: {bytes: 2e9, ratio: 100},
  triangles: 20_000_000,
  samples: 500_000_000,
  snapshots: 200_000,
  species: 1024,
  nesting: 64,
  particleId: 2 ** 31 - 1,
} as const;

/** The width of a row as CST writes it, to judge an export's size before reading it. */
export const BYTES_PER_SAMPLE = 200;
