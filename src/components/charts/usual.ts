// What a chart shows unless it is told otherwise. A page and `export` both ask here, so that they draw the same.
import {max, sum} from "d3-array";
import {withoutRoundingNoise} from "../../formats/runs/parameters.js";
import {type BinOptions, numericColumn} from "../../query/bins.js";
import type {StudyData} from "../../query/study-data.js";
import {DEFAULT_BINS} from "../../results/overview.js";

/** Each divides the bins that are counted ahead of the engine, so that those can be merged. */
const BIN_CHOICES = [10, 20, 25, 40, 50, 100, DEFAULT_BINS];
/** Each gives bins of whole degrees. */
const PHASE_BIN_CHOICES = [12, 18, 24, 36, 72];
const TRANSIT_PERIODS = [0, 4];
/** An axis ends after the first of these numbers of the bins counted ahead that leaves at most `TAIL_SHARE` beyond it. */
const BULK_BINS = [10, 20, 40, 50];
const TAIL_SHARE = 0.005;

/** Where a column's values end but for a few far ones, and how many of the bins counted ahead that takes. */
function bulkOf({overview}: StudyData, column: string): {end: number; bins: number} | undefined {
  const counted = overview.histograms[column];
  if (!counted || numericColumn(column).domain) return undefined;
  const {
    counts,
    range: [low, high],
  } = counted;
  const bins = BULK_BINS.find((kept) => sum(counts.slice(kept)) <= TAIL_SHARE * sum(counts)) ?? counts.length;
  return {end: withoutRoundingNoise(low + ((high - low) * bins) / counts.length), bins};
}

/** The end of an axis that leaves out a few far values. Undefined if the axis should hold them all. */
export function shortenedEnd(studies: StudyData[], column: string): number | undefined {
  const bulks = studies.map((study) => bulkOf(study, column));
  const end = max(bulks, (bulk) => bulk?.end) ?? Infinity;
  const isShorter = bulks.some((bulk) => bulk?.end === end && BULK_BINS.includes(bulk.bins));
  return isShorter ? end : undefined;
}

/** In a cavity, energies span decades, and a linear axis would show one spike. */
export function spansDecades({overview}: StudyData, column: string): boolean {
  const {counts = []} = overview.histograms[column.replace("last_", "collision_").replace("first_", "emission_")] ?? {};
  return counts[0] > sum(counts) / 4;
}

/** The Rice rule, 2·∛n, rounded up. It counts the whole study, so that bins stay put while the selection changes. */
function binsFor(studies: StudyData[], choices: number[]): number {
  const wanted = 2 * Math.cbrt(Math.min(...studies.map(({monitor}) => monitor.counts.particles)));
  return choices.find((bins) => bins >= wanted) ?? choices[choices.length - 1];
}

export function usualBins(studies: StudyData[], column: string, given: BinOptions = {}): BinOptions {
  const isWhole = numericColumn(column).type === "int32";
  const log = given.log ?? (!given.range && studies.some((study) => spansDecades(study, column)));
  const end = log || given.range ? undefined : shortenedEnd(studies, column);
  const counted = end === undefined ? DEFAULT_BINS : (bulkOf(studies[0], column)?.bins ?? DEFAULT_BINS);
  const choices = column.includes("phase") ? PHASE_BIN_CHOICES : BIN_CHOICES.filter((bins) => counted % bins === 0);
  const shortened = end === undefined ? undefined : [undefined, end];
  return {
    bins: given.bins ?? (isWhole ? undefined : binsFor(studies, choices)),
    range: given.range ?? (column === "transit_periods" && !log ? TRANSIT_PERIODS : shortened),
    log,
  };
}

/** The two columns of a density chart. */
export function usualPair({monitor: {settings, counts}}: StudyData): {x: string; y: string} {
  return {
    x: settings.frequency && counts.triangles > 0 ? "collision_phase_deg" : "last_time_ns",
    y: "collision_energy_ev",
  };
}
