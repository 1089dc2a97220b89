/**
 * Evidence of decay from the family tree. The reproduction number R is the number of secondaries that each secondary
 * leaves. Slow seeds drain ever more slowly and make a safe population level off, but they do not change R.
 */
import {formatNumber} from "../../formats/text/format.js";
import type {Cascade} from "../avalanche/cascade.js";
import {NO_PARENT} from "../avalanche/parents.js";
import {type Check, passed} from "./check.js";

/** The variance of the number of secondaries that one impact frees is measured, but counts as at least this. */
const LEAST_YIELD_VARIANCE = 0.5;
/** 1 − R must be this many standard errors. */
const LEAST_SCORE = 3;
/** 1 − R in the last quarter must be this share of that in the quarter before. */
const STEADY_SHARE = 0.4;

interface Tally {
  /** In electrons. */
  born: number;
  ended: number;
  /** In macro-particles. */
  endedCount: number;
  /** The sum of (δ − 1)² over them: their scatter about the yield that would sustain them. */
  squares: number;
}

/** A pass of `still-falling` if some secondaries failed to replace themselves in the run's second half, else nothing. */
export function checkReproduction(cascade: Cascade, members: Int32Array): Check | undefined {
  const [third, fourth] = tallyLastQuarters(cascade, members);
  const [born, ended] = [third.born + fourth.born, third.ended + fourth.ended];
  if (born === 0) return passed("still-falling", "in the second half of the run, no secondary freed another");
  const shortfallOf = (tally: Tally): number => (tally.born === 0 ? 1 : 1 - tally.born / tally.ended);
  const count = third.endedCount + fourth.endedCount;
  const variance = Math.max(LEAST_YIELD_VARIANCE, (third.squares + fourth.squares) / count);
  const score = (1 - born / ended) / Math.sqrt(variance / count);
  const isSteady = shortfallOf(third) > 0 && shortfallOf(fourth) >= STEADY_SHARE * shortfallOf(third);
  return score >= LEAST_SCORE && isSteady
    ? passed(
        "still-falling",
        `in the second half of the run, each secondary left only ${formatNumber(born / ended, 2)} others`,
      )
    : undefined;
}

function tallyLastQuarters({tracks, family, timesNs}: Cascade, members: Int32Array): Tally[] {
  const {firstSnapshots, lastSnapshots, weights, lastWeights} = tracks;
  const isMember = new Uint8Array(tracks.count);
  for (const uid of members) isMember[uid] = 1;
  const tallies = [0, 1].map(() => ({born: 0, ended: 0, endedCount: 0, squares: 0}));
  const spanNs = timesNs[timesNs.length - 1] - timesNs[0];
  // By the step that ends at a snapshot. There is no step after the last.
  const tallyAt = (snapshot: number): Tally | undefined =>
    tallies[Math.ceil((4 * (timesNs[snapshot] - timesNs[0])) / spanNs - 1e-9) - 3];
  for (const uid of members) {
    const [birth, end, parent] = [tallyAt(firstSnapshots[uid]), tallyAt(lastSnapshots[uid] + 1), family.parents[uid]];
    // One whose parent is not known counts against a decay.
    if (birth && (parent === NO_PARENT || isMember[parent])) birth.born += weights[uid] || 1;
    if (!end) continue;
    end.ended += lastWeights[uid] || 1;
    end.endedCount++;
    end.squares += ((family.secondaryYield[uid] || 0) - 1) ** 2;
  }
  return tallies;
}
