/**
 * Continues a track beyond its last sample, by Gaussian-process regression on its own samples. Each track takes the
 * force model with the highest posterior probability.
 */

import {type ForceModel, GaussianProcess} from "./gaussian-process.js";
import {Path} from "./path.js";
import {MOST_OBSERVATIONS, type TrackEnd, vectors} from "./track-end.js";

/** How the particles of one export move, as learnt from the export itself. */
export interface MotionModel {
  /** How long before its position a momentum was recorded: half a solver step in CST. */
  lagNs: number;
  /** Each track takes the force model that explains it best. */
  forces: {model: ForceModel; logPrior: number}[];
  /** In βγ per ns. It stands in for a particle that was seen once, and so shows no force of its own. */
  typicalForce: number;
  /** What the model's errors are multiplied by, for tracks of 1, 2, … samples. The last serves all longer ones. */
  errorScales: {forward: number[]; backward: number[]};
}

interface FactorSet {
  timesNs: Float64Array;
  horizonNs: number;
  factors: GaussianProcess[];
  /** One list per factor. */
  penalties: Float64Array[];
}

/** Some model always fits a shorter track by chance, so those take the commonest one. */
export const SAMPLES_TO_CHOOSE = 3;
const MOST_CACHED_SETS = 4096;

/** Continues tracks beyond their ends. */
export class Extrapolator {
  /** The strength of the force in the last extrapolation, in βγ per ns. */
  force = NaN;
  private readonly path = new Path();
  private readonly cache = new Map<number, FactorSet>();
  private whitened = vectors(MOST_OBSERVATIONS);
  private spare = vectors(MOST_OBSERVATIONS);

  // The model's numbers, in one shape: a model that has crossed threads has another, and V8 would compile this again.
  private readonly typicalForce: number;
  private readonly forwardScales: Float64Array;
  private readonly backwardScales: Float64Array;

  constructor(private readonly motion: MotionModel) {
    this.typicalForce = motion.typicalForce;
    this.forwardScales = Float64Array.from(motion.errorScales.forward);
    this.backwardScales = Float64Array.from(motion.errorScales.backward);
  }

  /** The path's nodes, not yet integrated. The result is overwritten by the next call. */
  extrapolate(end: TrackEnd, horizonNs: number): Path {
    const gp = this.choose(this.factorsFor(end, horizonNs), end);
    const scales = end.direction > 0 ? this.forwardScales : this.backwardScales;
    const errorScale = this.force * scales[Math.min(end.samples, scales.length) - 1];
    gp.predict(end, this.whitened, errorScale, this.path);
    return this.path;
  }

  /** Leaves the chosen model's view of the observations in `whitened`, and sets `force`. */
  private choose({factors, penalties}: FactorSet, end: TrackEnd): GaussianProcess {
    const count = end.observationCount;
    const choices = end.samples >= SAMPLES_TO_CHOOSE ? factors.length : end.samples - 1;
    let chosen = factors[0];
    let force = this.typicalForce;
    for (let i = 0, least = Infinity; i < choices; i++) {
      const whitened = this.spare;
      const most = least / penalties[i][count];
      const squares = factors[i].whiten(end, whitened, most);
      if (i > 0 && !(squares < most)) continue;
      chosen = factors[i];
      least = squares * penalties[i][count];
      force = Math.sqrt(squares / count);
      this.spare = this.whitened;
      this.whitened = whitened;
    }
    this.force = force;
    return chosen;
  }

  private factorsFor(end: TrackEnd, horizonNs: number): FactorSet {
    const key = end.direction * (end.snapshot + 1);
    const cached = this.cache.get(key);
    if (cached?.horizonNs === horizonNs && sharesTimes(cached.timesNs, end)) return cached;
    return this.makeFactors(key, end, horizonNs);
  }

  private makeFactors(key: number, end: TrackEnd, horizonNs: number): FactorSet {
    const {forces, lagNs} = this.motion;
    // Not `map`: its arrays change their shape once V8 has compiled it, and all that reads them is compiled again.
    const factors = Array.from(forces, ({model}) => new GaussianProcess(model, lagNs, end, horizonNs));
    const penalties = Array.from(factors, (gp, i) => gp.penalties(forces[i].logPrior));
    const set = {timesNs: end.timesNs.slice(0, end.samples), horizonNs, factors, penalties};
    if (this.cache.size >= MOST_CACHED_SETS) this.cache.clear();
    this.cache.set(key, set);
    return set;
  }
}

/** Whether a factor made for `timesNs` serves this track end too. */
export function sharesTimes(timesNs: Float64Array, end: TrackEnd): boolean {
  if (end.samples > timesNs.length) return false;
  for (let sample = 1; sample < end.samples; sample++) if (timesNs[sample] !== end.timesNs[sample]) return false;
  return true;
}
