/**
 * Predicts the growth rate on another surface by importance sampling. Each electron gets the weight
 *
 *     w = Π δ_new(E) / δ_old(E),
 *
 * over the impacts of its ancestors. The growth rate of the mean of w adds to α.
 */

import {sum} from "d3-array";
import {NO_PARENT} from "../avalanche/parents.js";
import type {Fit} from "../growth/growth-fit.js";
import {countAtMost, mean} from "../statistics.js";
import type {Lineage} from "./lineage.js";

export interface Shift {
  /** What the other yields add to α. */
  perNs: number;
  errorPerNs: number;
  /** How many families, in effect, carry the weight at the end. */
  families: number;
}

const MARKS = 40;
/** An electron forgets its ancestors within a few generations. Going back more windows than this only adds noise. */
const WINDOWS_REMEMBERED = 2;
/** An orphan takes the mean factor of about this many births before it. */
const RECENT_BIRTHS = 50;

/**
 * Another yield changes no flight, only how many electrons take it. So each electron is weighted by the product, over
 * its ancestors' impacts, of new yield ÷ old, and the growth of the mean weight adds to α.
 */
export class Reweighting {
  private readonly first: number;
  private readonly end: number;
  /** Numbers the ancestor that was in flight when the window opened. */
  private readonly families: Int32Array;
  private readonly spanNs: number;
  /** Room for one `shift` after another. */
  private readonly ownFactors: Float32Array;
  private readonly pulls: Float64Array;
  private readonly shares: Float64Array;

  /** `binOf` is the bin of each member's impact. A member stands for the `stepNs` after each sight of it. */
  constructor(
    private readonly lineage: Lineage,
    private readonly binOf: Int8Array,
    private readonly window: Pick<Fit, "startNs" | "endNs">,
    private readonly stepNs: number,
  ) {
    const {parents, firstSeenNs} = lineage;
    this.spanNs = window.endNs - window.startNs;
    this.first = countAtMost(firstSeenNs, window.startNs - WINDOWS_REMEMBERED * this.spanNs);
    this.end = countAtMost(firstSeenNs, window.endNs);
    this.families = new Int32Array(this.end);
    let count = 0;
    for (let i = 0; i < this.end; i++) {
      const isFounder = parents[i] === NO_PARENT || firstSeenNs[i] <= window.startNs;
      this.families[i] = isFounder ? count++ : this.families[parents[i]];
    }
    this.ownFactors = new Float32Array(this.end);
    this.pulls = new Float64Array(count);
    this.shares = new Float64Array(count);
  }

  /** `ratios` holds new yield ÷ old for each bin. */
  shift(ratios: number[]): Shift {
    const {lineage, window, spanNs, families, end} = this;
    const {firstSeenNs, lastSeenNs, weights} = lineage;
    const factors = this.factors(ratios);
    const [plain, weighted] = [new Float64Array(MARKS + 1), new Float64Array(MARKS + 1)];
    const atEnds: number[] = []; // Each a member, then its mark.
    const perNs = MARKS / spanNs;
    for (let i = 0; i < end; i++) {
      const from = Math.max(0, Math.ceil((firstSeenNs[i] - window.startNs) * perNs - 1e-6));
      const to = Math.min(MARKS, Math.ceil((lastSeenNs[i] + this.stepNs - window.startNs) * perNs - 1e-3) - 1);
      for (let mark = from; mark <= to; mark++) {
        plain[mark] += weights[i];
        weighted[mark] += weights[i] * factors[i];
        if (mark === 0 || mark === MARKS) atEnds.push(i, mark);
      }
    }
    const marks = [...plain.keys()].filter((mark) => plain[mark] > 0);
    const middle = mean(marks);
    const slope =
      sum(marks.map((mark) => (mark - middle) * Math.log(weighted[mark] / plain[mark]))) /
      sum(marks.map((mark) => (mark - middle) ** 2));

    // Families are independent, so the variance is the sum of their pulls, squared.
    const [pulls, shares] = [this.pulls.fill(0), this.shares.fill(0)];
    for (let at = 0; at < atEnds.length; at += 2) {
      const [i, mark] = [atEnds[at], atEnds[at + 1]];
      const share = (weights[i] * factors[i]) / weighted[mark];
      pulls[families[i]] += (mark === 0 ? -1 : 1) * (share - weights[i] / plain[mark]);
      if (mark > 0) shares[families[i]] += share;
    }
    return {perNs: slope * perNs, errorPerNs: Math.sqrt(squares(pulls)) / spanNs, families: 1 / squares(shares)};
  }

  private factors(ratios: number[]): Float32Array {
    const {binOf, first, end} = this;
    const {parents} = this.lineage;
    const factors = this.ownFactors.fill(1);
    for (let i = first, recent = 1; i < end; i++) {
      if (parents[i] === NO_PARENT) factors[i] = recent;
      else {
        factors[i] = factors[parents[i]] * (binOf[parents[i]] < 0 ? 1 : ratios[binOf[parents[i]]]);
        recent += (factors[i] - recent) / RECENT_BIRTHS;
      }
    }
    return factors;
  }
}

function squares(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] * values[i];
  return total;
}
