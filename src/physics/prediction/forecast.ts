import {mean, sum} from "../statistics.js";
import type {Growth, Verdict} from "../growth/growth.js";
import type {Lineage} from "./lineage.js";
import {recoverYield, type YieldBin} from "./recovered-yield.js";
import {Reweighting} from "./reweighting.js";
import type {Surface} from "./surfaces.js";

/** What a site would do with another surface. */
export interface Prediction {
  verdict: Verdict;
  alphaPerNs: number | null;
  alphaErrorPerNs: number | null;
  reason: string | null;
}

export interface Sampling {
  stepNs: number;
  /** NaN without a frequency. */
  perPeriod: number;
}

const FEWEST = {bins: 2, families: 5, snapshotsPerPeriod: 7.5};
const MOST = {orphans: 0.15, uncovered: 0.02, barren: 0.1};
/** How well a run shows its own yield, at best. */
const YIELD_ERROR = 0.02;
const ERRORS_FOR_A_VERDICT = 2;
const SCALES = {least: 0.05, most: 3};

/** Predicts one site's growth on other surfaces, from the run's own family tree. */
export class Forecast {
  readonly bins: YieldBin[];
  /** Why this run supports no prediction, if it does not. */
  readonly obstacle: string | undefined;
  private readonly basis: {reweighting: Reweighting; alphaPerNs: number; errorPerNs: number} | undefined;

  constructor(lineage: Lineage, growth: Growth, sampling: Sampling) {
    const {bins, binOf, unseenShare} = recoverYield(lineage, sampling.stepNs);
    this.bins = bins;
    this.obstacle = obstacleOf(lineage, growth, sampling, bins.length);
    if (this.obstacle || !growth.fit) return;
    const reweighting = new Reweighting(lineage, binOf, growth.fit, sampling.stepNs);
    const yieldError = YIELD_ERROR + unseenShare / 3 + lineage.orphanShare / 2;
    const ofYieldPerNs = reweighting.shift(bins.map(() => 1 + yieldError)).perNs;
    const {alphaPerNs, alphaErrorPerNs} = growth.fit;
    this.basis = {reweighting, alphaPerNs, errorPerNs: Math.sqrt(alphaErrorPerNs ** 2 + ofYieldPerNs ** 2)};
  }

  predict(surface: Surface): Prediction {
    const {bins, basis} = this;
    if (!basis) return unknown(this.obstacle ?? "");
    const samples = bins.map(({samplesEv}) => samplesEv.map(surface));
    const uncovered = sum(
      samples.map((values, i) => bins[i].share * mean(values.map((value) => Number(Number.isNaN(value))))),
    );
    if (uncovered > MOST.uncovered) return unknown("the curve ends below the site's impact energies");
    const yields = samples.map((values, i) =>
      mean(values.map((value) => (Number.isNaN(value) ? bins[i].value : value))),
    );
    const freed = (keep: (bin: YieldBin) => boolean): number =>
      sum(bins.map((bin, i) => (keep(bin) ? bin.share * yields[i] : 0)));
    if (freed(({value}) => value < 0.05) > MOST.barren * freed(() => true)) {
      return unknown("the surface frees electrons at energies where the run's own freed none");
    }
    const shift = basis.reweighting.shift(bins.map(({value}, i) => (value > 0 ? yields[i] / value : 1)));
    if (!(shift.families >= FEWEST.families && Number.isFinite(shift.perNs))) {
      return samples.flat().every((value) => value < 1)
        ? {...unknown("its yield is below 1 at every impact"), verdict: "decays"}
        : unknown("a few families would carry all the weight");
    }
    const alphaPerNs = basis.alphaPerNs + shift.perNs;
    const alphaErrorPerNs = Math.sqrt(basis.errorPerNs ** 2 + shift.errorPerNs ** 2);
    return Math.abs(alphaPerNs) > ERRORS_FOR_A_VERDICT * alphaErrorPerNs
      ? {verdict: alphaPerNs > 0 ? "grows" : "decays", alphaPerNs, alphaErrorPerNs, reason: null}
      : {verdict: "undetermined", alphaPerNs, alphaErrorPerNs, reason: "the predicted rate is within its error"};
  }

  /** The factor on the whole curve at which α is 0, or why there is none. */
  criticalScale(): number | string {
    const {bins, basis} = this;
    if (!basis) return this.obstacle ?? "";
    const shiftAt = (log: number): ReturnType<Reweighting["shift"]> =>
      basis.reweighting.shift(bins.map(() => Math.exp(log)));
    // α is nearly straight in the scale's logarithm, so secants find its zero in a few steps.
    let [before, beforePerNs, log] = [0, basis.alphaPerNs, -0.1];
    for (let step = 0; step < 12; step++) {
      const {perNs, families} = shiftAt(log);
      const alphaPerNs = basis.alphaPerNs + perNs;
      const next = log - (alphaPerNs * (log - before)) / (alphaPerNs - beforePerNs);
      if (!(next > Math.log(SCALES.least) && next < Math.log(SCALES.most))) break;
      if (Math.abs(next - log) < 1e-3)
        return families >= FEWEST.families ? Math.exp(next) : "a few families would carry all the weight";
      [before, beforePerNs, log] = [log, alphaPerNs, next];
    }
    return "it is too far from this run's yield";
  }
}

function obstacleOf(
  {orphanShare}: Lineage,
  {fit, saturated}: Growth,
  {perPeriod}: Sampling,
  bins: number,
): string | undefined {
  if (saturated) return "the site saturated, so its electrons changed the field";
  if (!fit) return "the site has no growth rate to start from";
  if (bins < FEWEST.bins) return "the site has too few impacts to show its own yield";
  if (!(perPeriod >= FEWEST.snapshotsPerPeriod))
    return perPeriod > 0 ? "too few snapshots: short flights go unseen" : "it needs the frequency";
  return orphanShare > MOST.orphans ? "too many of the site's electrons have no known parent" : undefined;
}

function unknown(reason: string): Prediction {
  return {verdict: "undetermined", alphaPerNs: null, alphaErrorPerNs: null, reason};
}
