import {Path} from "./path.js";
import {Stencil, type ForceModel} from "./stencil.js";
import {MOST_OBSERVATIONS, type TrackEnd} from "./track-end.js";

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

interface StencilSet {
  timesNs: Float64Array;
  horizonNs: number;
  stencils: Stencil[];
}

/** Some model always fits a shorter track by chance, so those take the commonest one. */
export const SAMPLES_TO_CHOOSE = 3;
const MOST_CACHED_SETS = 4096;

/** Continues tracks beyond their ends. */
export class Predictor {
  /** The strength of the force in the last prediction, in βγ per ns. */
  force = NaN;
  private readonly path = new Path();
  private readonly cache = new Map<number, StencilSet>();
  private whitened = new Float64Array(3 * MOST_OBSERVATIONS);
  private spare = new Float64Array(3 * MOST_OBSERVATIONS);

  // The model's numbers, in one shape: a model that has crossed threads has another, and V8 would compile this again.
  private readonly typicalForce: number;
  private readonly logPriors: Float64Array;
  private readonly forwardScales: Float64Array;
  private readonly backwardScales: Float64Array;

  constructor(private readonly motion: MotionModel) {
    this.typicalForce = motion.typicalForce;
    this.logPriors = Float64Array.from(motion.forces, ({logPrior}) => logPrior);
    this.forwardScales = Float64Array.from(motion.errorScales.forward);
    this.backwardScales = Float64Array.from(motion.errorScales.backward);
  }

  /** The result is overwritten by the next call. */
  predict(end: TrackEnd, horizonNs: number): Path {
    const {path} = this;
    const stencil = this.choose(this.stencilsFor(end, horizonNs), end);
    const scales = end.direction > 0 ? this.forwardScales : this.backwardScales;
    const errorScale = this.force * scales[Math.min(end.samples, scales.length) - 1];
    stencil.predict(end, this.whitened, errorScale, path);
    path.integrate(end.position, horizonNs);
    return path;
  }

  /** Leaves the chosen stencil's view of the observations in `whitened`, and sets `force`. */
  private choose(stencils: Stencil[], end: TrackEnd): Stencil {
    const count = end.observationCount;
    let chosen = stencils[0];
    let bestScore = -Infinity;
    this.force = this.typicalForce;
    const choices = end.samples >= SAMPLES_TO_CHOOSE ? stencils.length : end.samples - 1;
    for (let i = 0; i < choices; i++) {
      const whitened = this.spare;
      const squares = stencils[i].whiten(end, whitened);
      const score = stencils[i].logLikelihood(squares, count) + this.logPriors[i];
      if (i > 0 && !(score > bestScore)) continue;
      chosen = stencils[i];
      bestScore = score;
      this.force = Math.sqrt(squares / count);
      this.spare = this.whitened;
      this.whitened = whitened;
    }
    return chosen;
  }

  private stencilsFor(end: TrackEnd, horizonNs: number): Stencil[] {
    const key = end.direction * (end.snapshot + 1);
    const cached = this.cache.get(key);
    if (cached?.horizonNs === horizonNs && sharesTimes(cached.timesNs, end)) return cached.stencils;
    return this.makeStencils(key, end, horizonNs);
  }

  private makeStencils(key: number, end: TrackEnd, horizonNs: number): Stencil[] {
    const stencils = this.motion.forces.map(({model}) => new Stencil(model, this.motion.lagNs, end, horizonNs));
    if (this.cache.size >= MOST_CACHED_SETS) this.cache.clear();
    this.cache.set(key, {timesNs: end.timesNs.slice(0, end.samples), horizonNs, stencils});
    return stencils;
  }
}

/** Whether a stencil made for `timesNs` serves this track end too. */
export function sharesTimes(timesNs: Float64Array, end: TrackEnd): boolean {
  if (end.samples > timesNs.length) return false;
  for (let sample = 1; sample < end.samples; sample++) if (timesNs[sample] !== end.timesNs[sample]) return false;
  return true;
}
