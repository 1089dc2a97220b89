import {median} from "../statistics.js";
import type {Verdict} from "./growth.js";

export interface ScannedRun {
  run: string;
  /** The field, power or other quantity that was scanned. */
  level: number;
  verdict: Verdict;
  alphaPerNs: number | null;
}

export interface Bracket {
  level: number;
  runs: string[];
}

export interface BandEdge {
  /** The outermost runs that grow. */
  inside: Bracket;
  /** The nearest runs beyond them that decay. Null when the scan ends first. */
  outside: Bracket | null;
  /** Where a straight line between their growth rates crosses zero. Null unless both rates are known. */
  threshold: number | null;
}

export interface Band {
  lower: BandEdge;
  upper: BandEdge;
  growingRuns: number;
  /** Runs at the same levels that do not grow. */
  otherRuns: number;
}

/**
 * The stretches of the scan in which the population grows. One growing run makes its level grow: a repeat with few
 * seeds can die out by chance, but none grows by chance. Levels without any verdict neither end nor bracket a band.
 */
export function findBands(runs: readonly ScannedRun[]): Band[] {
  const levels = [...new Set(runs.filter(({verdict}) => verdict !== "undetermined").map(({level}) => level))];
  levels.sort((a, b) => a - b);
  const runsAt = (index: number, verdict: Verdict): ScannedRun[] =>
    runs.filter((run) => run.level === levels[index] && run.verdict === verdict);
  const grows = levels.map((_, index) => runsAt(index, "grows").length > 0);

  const bands: Band[] = [];
  for (let low = grows.indexOf(true); low >= 0;) {
    let high = low;
    while (grows[high + 1]) high++;
    const within = runs.filter(({level}) => level >= levels[low] && level <= levels[high]);
    const growingRuns = within.filter(({verdict}) => verdict === "grows").length;
    bands.push({
      lower: edge(runsAt(low, "grows"), runsAt(low - 1, "decays")),
      upper: edge(runsAt(high, "grows"), runsAt(high + 1, "decays")),
      growingRuns,
      otherRuns: within.length - growingRuns,
    });
    low = grows.indexOf(true, high + 1);
  }
  return bands;
}

function edge(growing: ScannedRun[], decaying: ScannedRun[]): BandEdge {
  const bracket = (runs: ScannedRun[]): Bracket => ({level: runs[0].level, runs: runs.map(({run}) => run)});
  if (decaying.length === 0) return {inside: bracket(growing), outside: null, threshold: null};
  const [inside, outside] = [bracket(growing), bracket(decaying)];
  const [rising, falling] = [growing, decaying].map((runs) => median(runs.map(({alphaPerNs}) => alphaPerNs ?? NaN)));
  const threshold = inside.level + ((outside.level - inside.level) * rising) / (rising - falling);
  return {inside, outside, threshold: Number.isFinite(threshold) ? threshold : null};
}
