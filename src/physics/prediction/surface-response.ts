/**
 * Predicts what one site does on another surface, and which SEY would cure it. The rate comes from `reweighting.ts`.
 * Its variance adds those of the run's own fit, of the recovered SEY and of the weights. The critical scale is found by
 * the secant method, and the safe scale by bisection.
 * http://www.cs.laurentian.ca/badams/numeric/javascript/sctheory.htm
 */

import {sum} from "d3-array";
import {formatEnergy} from "../../formats/text/format.js";
import type {Check} from "../checks/check.js";
import {becauseOf, gate, objectionIn} from "../checks/gate.js";
import {type Growth, isClear, type Trend, type Verdict} from "../growth/growth.js";
import {because, type FixedReason, type Reason, REASONS} from "../growth/reason.js";
import {PLAUSIBLE, STEEPEST_RISE} from "../sey/highest-yield.js";
import {countImpacts, impactsIn, joinCells, placeOf, type YieldBin, type YieldCell} from "../sey/recovery.js";
import type {Surface} from "../sey/surfaces.js";
import {GRID_EV} from "../sey/yield-table.js";
import type {Lineage} from "./lineage.js";
import {Reweighting} from "./reweighting.js";

/** What a site would do with another surface. */
export interface Prediction extends Reason {
  verdict: Verdict;
  alphaPerNs: number | null;
  alphaErrorPerNs: number | null;
}

/** A factor on the whole SEY, or else the reason why there is none. */
export interface YieldScale extends Reason {
  scale: number | null;
}

export interface Sampling {
  stepNs: number;
  /** NaN without a frequency. */
  perPeriod: number;
}

const FEWEST = {impacts: 200, families: 5, snapshotsPerPeriod: 7.5};
/** Shares of the site's electrons or impacts. */
const MOST = {orphans: 0.15, beyondCurve: 0.1, barren: 0.1, multiplying: 0.005};
/** Reflection alone cannot multiply. */
const MOST_REFLECTED = 0.99;
/** A yield below this is too small to scale. */
const LEAST_YIELD = 0.05;
/**
 * The relative error of the recovered SEY. Secondaries that no snapshot saw are estimated, to about a third of their
 * number. Those with no known parent are missing from some impact's yield, and count by half.
 */
const YIELD_ERROR = {least: 0.02, perUnseen: 1 / 3, perOrphan: 1 / 2};
const ERRORS_FOR_A_VERDICT = 2;
const SCALES = {least: 0.05, most: 3};
/** The search for the safe scale takes its first step of this size in ln(scale), and ends within the second. */
const SAFE_SEARCH = {firstStep: 0.04, tolerance: 0.003};

/** A prediction before the gate. */
interface Estimate extends Omit<Prediction, "verdict"> {
  direction: Trend["direction"];
}

/** Predicts one site's growth on other surfaces, from the run's own family tree. */
export class SurfaceResponse {
  readonly bins: YieldBin[];
  private readonly cells: YieldCell[];
  /** Why this run supports no prediction, if it does not. */
  readonly obstacle: FixedReason | undefined;
  private readonly basis: {reweighting: Reweighting; alphaPerNs: number; errorPerNs: number} | undefined;

  /** `checks` are those of the run: a prediction of decay is a claim of safety. */
  constructor(
    lineage: Lineage,
    growth: Growth,
    sampling: Sampling,
    private readonly checks: readonly Check[],
  ) {
    const {cells, steps} = countImpacts(lineage, sampling.stepNs);
    const bins = (this.bins = joinCells(cells));
    this.cells = bins.flatMap((bin) => bin.cells);
    this.obstacle = obstacleOf(lineage, growth, sampling, impactsIn(this.cells));
    if (this.obstacle || !growth.fit) return;
    const reweighting = new Reweighting(lineage, steps, growth.fit, sampling.stepNs);
    const unseenShare = sum(cells, ({unseen}) => unseen) / sum(cells, ({yields, unseen}) => yields + unseen);
    const yieldError =
      YIELD_ERROR.least + YIELD_ERROR.perUnseen * unseenShare + YIELD_ERROR.perOrphan * lineage.orphanShare;
    // The run grew by the luck of all its impacts. So only the luck of those that a bin leaves out is an error.
    const variance = sum(
      bins,
      ({point, cells}) => impactsIn(cells) * (impactsIn(cells) - point.impacts) * point.error ** 2,
    );
    const ofLuck = Math.sqrt(variance) / sum(cells, ({yields}) => yields);
    const ofYieldPerNs = reweighting.shift(GRID_EV.map(() => 1 + Math.hypot(yieldError, ofLuck))).perNs;
    const {alphaPerNs, alphaErrorPerNs} = growth.fit;
    this.basis = {reweighting, alphaPerNs, errorPerNs: Math.sqrt(alphaErrorPerNs ** 2 + ofYieldPerNs ** 2)};
  }

  try(surface: Surface): Prediction {
    if (!this.basis) return this.gated(unknown(this.obstacle ?? "no-rate"));
    const yieldIn = (cell: YieldCell): number => surface(placeOf(cell).energyEv, placeOf(cell).angleDeg);
    const known = this.cells.filter((cell) => yieldIn(cell) >= 0);
    if (known.length === 0)
      return this.gated(
        this.tooShort(missesBelow(surface, placeOf(this.cells[0]).energyEv) ? this.cells : [], this.cells),
      );
    const estimateWith = (filling: (cell: YieldCell, own: number) => number): Estimate =>
      this.estimate((cell, own) => (yieldIn(cell) >= 0 ? yieldIn(cell) : filling(cell, own)));
    const isBelow = ({step}: YieldCell): boolean => step <= known[0].step;
    const likely = estimateWith((cell, own) => (isBelow(cell) ? Math.min(own, yieldIn(known[0])) : own));
    const missing = this.cells.filter((cell) => !(yieldIn(cell) >= 0));
    if (missing.length === 0) return this.gated(likely);

    // Where the curve says nothing, a verdict must hold for the yield that is worst for it.
    const [firstEv, lastEv] = [known[0], known[known.length - 1]].map((cell) => placeOf(cell).energyEv);
    const highestIn = (cell: YieldCell): number =>
      highestBeyond(surface, placeOf(cell), isBelow(cell) ? firstEv : lastEv);
    const worst = estimateWith(likely.direction === "rises" ? () => 0 : highestIn);
    if (likely.direction !== "unclear" && worst.direction === likely.direction) return this.gated(likely);
    if (likely.direction === "unclear" && worst.direction === "falls") return this.gated(worst);
    const isNearlyWhole = electronsIn(missing) <= MOST.beyondCurve * electronsIn(this.cells);
    return this.gated(
      likely.direction === "unclear" && isNearlyWhole ? likely : this.tooShort(missing.filter(isBelow), missing),
    );
  }

  /** Says how far the curve must reach. `below` are those of the `missing` cells that lie below its start. */
  private tooShort(below: YieldCell[], missing: YieldCell[]): Estimate {
    const startsAbove = 2 * electronsIn(below) > electronsIn(missing);
    const outwards = startsAbove ? below.toReversed() : missing.filter((cell) => !below.includes(cell));
    // All but a few of the impacts, and at least most of those that it lacks now.
    let left = electronsIn(outwards);
    const allowed = Math.min(MOST.multiplying * electronsIn(this.cells), left / 10);
    const coveringEv = placeOf(outwards.find(({electrons}) => (left -= electrons) <= allowed) ?? outwards[0]).energyEv;
    // Few measurements start lower, and no surface multiplies there.
    const energyEv =
      startsAbove && placeOf(outwards[0]).energyEv > PLAUSIBLE.crossoverEv
        ? Math.max(coveringEv, PLAUSIBLE.crossoverEv)
        : coveringEv;
    const stepEv = 10 ** Math.floor(Math.log10(energyEv) - 1);
    const reach = formatEnergy(stepEv * (startsAbove ? Math.floor : Math.ceil)(energyEv / stepEv));
    const code = startsAbove ? "curve-starts-above" : "curve-ends-below";
    return {...unknown(code), reason: `${REASONS[code]}, and must reach ${startsAbove ? "down" : "up"} to ${reach}`};
  }

  /** With the run's own curve times a factor. */
  tryScale(scale: number): Prediction {
    return this.gated(this.estimate((_, own) => own * scale));
  }

  /** The largest factor on the whole curve at which the predicted verdict is "decays". */
  safeScale(criticalScale: number | null): YieldScale {
    if (!this.basis) return noScale(this.obstacle ?? "no-rate");
    const objection = objectionIn(this.checks);
    if (objection) return {scale: null, ...becauseOf(objection)};
    const decaysAt = (log: number): boolean => this.tryScale(Math.exp(log)).verdict === "decays";
    let [unsafe, step] = [Math.log(criticalScale ?? SCALES.most), SAFE_SEARCH.firstStep];
    for (; !decaysAt(unsafe - step); step *= 1.5) {
      if ((unsafe -= step) < Math.log(SCALES.least)) return noScale("far-yield");
    }
    let safe = unsafe - step;
    while (unsafe - safe > SAFE_SEARCH.tolerance) {
      const middle = (safe + unsafe) / 2;
      if (decaysAt(middle)) safe = middle;
      else unsafe = middle;
    }
    return {scale: Math.floor(1000 * Math.exp(safe)) / 1000, ...because(null)};
  }

  /** `yieldIn` gives the other surface's yield in a cell, whose bin shows the yield `own`. */
  private estimate(yieldIn: (cell: YieldCell, own: number) => number): Estimate {
    const {basis} = this;
    if (!basis) return unknown(this.obstacle ?? "no-rate");
    const bins = this.bins.map(({point: {value: own, impacts}, used, cells}) => ({
      own,
      other: sum(used, (cell) => cell.impacts * yieldIn(cell, own)) / impacts,
      freed: sum(cells, (cell) => cell.electrons * yieldIn(cell, own)),
      multiplying: electronsIn(cells.filter((cell) => yieldIn(cell, own) >= 1)),
      lastStep: cells[cells.length - 1].step,
    }));
    // Without a rate, a surface still decays if no range of energies frees as many electrons as hit it.
    const withoutRate = (code: FixedReason): Estimate =>
      bins.every(({other}) => other < 1) &&
      sum(bins, (bin) => bin.multiplying) <= MOST.multiplying * electronsIn(this.cells)
        ? {...unknown("yield-below-one"), direction: "falls"}
        : unknown(code);
    if (sum(bins, ({own, freed}) => (own < LEAST_YIELD ? freed : 0)) > MOST.barren * sum(bins, ({freed}) => freed))
      return withoutRate("new-energies");
    const shift = basis.reweighting.shift(
      GRID_EV.map((_, step) => {
        const {own, other} = bins.find(({lastStep}) => step <= lastStep) ?? bins[bins.length - 1];
        return own > 0 ? other / own : 1;
      }),
    );
    if (!(shift.families >= FEWEST.families && Number.isFinite(shift.perNs))) return withoutRate("few-families");
    const alphaPerNs = basis.alphaPerNs + shift.perNs;
    const alphaErrorPerNs = Math.sqrt(basis.errorPerNs ** 2 + shift.errorPerNs ** 2);
    return Math.abs(alphaPerNs) > ERRORS_FOR_A_VERDICT * alphaErrorPerNs
      ? {direction: alphaPerNs > 0 ? "rises" : "falls", alphaPerNs, alphaErrorPerNs, ...because(null)}
      : {direction: "unclear", alphaPerNs, alphaErrorPerNs, ...because("within-error")};
  }

  private gated({alphaPerNs, alphaErrorPerNs, ...course}: Estimate): Prediction {
    const {verdict, reason, reasonCode} = gate({...course, diedOut: false, fit: null}, this.checks);
    return {verdict, alphaPerNs, alphaErrorPerNs, reason, reasonCode};
  }

  /** The factor on the whole curve at which α is 0. */
  criticalScale(): YieldScale {
    const {basis} = this;
    if (!basis) return noScale(this.obstacle ?? "no-rate");
    const shiftAt = (log: number): ReturnType<Reweighting["shift"]> =>
      basis.reweighting.shift(GRID_EV.map(() => Math.exp(log)));
    // α is nearly straight in the scale's logarithm, so secants find its zero in a few steps.
    let [before, beforePerNs, log] = [0, basis.alphaPerNs, -0.1];
    for (let step = 0; step < 12; step++) {
      const {perNs, families} = shiftAt(log);
      const alphaPerNs = basis.alphaPerNs + perNs;
      const next = log - (alphaPerNs * (log - before)) / (alphaPerNs - beforePerNs);
      if (!(next > Math.log(SCALES.least) && next < Math.log(SCALES.most))) break;
      if (Math.abs(next - log) < 1e-3)
        return families >= FEWEST.families ? {scale: Math.exp(next), ...because(null)} : noScale("few-families");
      [before, beforePerNs, log] = [log, alphaPerNs, next];
    }
    return noScale("far-yield");
  }
}

function electronsIn(cells: YieldCell[]): number {
  return sum(cells, ({electrons}) => electrons);
}

function obstacleOf(
  {orphanShare}: Lineage,
  {verdict, fit, saturated}: Growth,
  {perPeriod}: Sampling,
  impacts: number,
): FixedReason | undefined {
  if (saturated) return "site-saturated";
  if (!fit) return "no-rate";
  if (verdict === "undetermined" && isClear(fit)) return "rate-in-doubt";
  if (impacts < FEWEST.impacts) return "few-impacts";
  if (!(perPeriod >= FEWEST.snapshotsPerPeriod)) return perPeriod > 0 ? "few-snapshots" : "no-frequency";
  return orphanShare > MOST.orphans ? "few-parents" : undefined;
}

/** For a curve that covers none of the impacts: it lies above them unless it is known somewhere below the slowest. */
function missesBelow(surface: Surface, slowestEv: number): boolean {
  return !Array.from({length: 200}, (_, i) => slowestEv * 0.95 ** i).some((energyEv) => surface(energyEv) >= 0);
}

/** The highest SEY that is plausible at a place beyond `edgeEv`, where the curve starts or ends. */
function highestBeyond(surface: Surface, {energyEv, angleDeg}: ReturnType<typeof placeOf>, edgeEv: number): number {
  const atEdge = surface(edgeEv, angleDeg) || surface(edgeEv) || 0;
  // An SEY has one peak. Before that it is lower, but slow electrons may nearly all be reflected.
  const isBeforePeak = energyEv < edgeEv && surface(2 * edgeEv) > surface(edgeEv);
  if (isBeforePeak || energyEv < PLAUSIBLE.crossoverEv) return Math.max(atEdge, MOST_REFLECTED);
  const steepest = atEdge + STEEPEST_RISE * Math.abs(Math.log(energyEv / edgeEv));
  return Math.min(steepest, Math.max(PLAUSIBLE.peak, 2 * atEdge));
}

function noScale(code: FixedReason): YieldScale {
  return {scale: null, ...because(code)};
}

function unknown(code: FixedReason): Estimate {
  return {direction: "unclear", alphaPerNs: null, alphaErrorPerNs: null, ...because(code)};
}
