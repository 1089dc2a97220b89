import {squaredLength} from "../kinematics.js";
import type {Path} from "../motion/path.js";
import {Predictor, type MotionModel} from "../motion/predictor.js";
import {NODES} from "../motion/stencil.js";
import type {TrackEnd} from "../motion/track-end.js";
import {FieldPredictor, type Field} from "./field-predictor.js";

/** A track that gives its own momentum to this share needs no field. */
const GOOD_ENOUGH = 0.001;
const MIDDLE = NODES >> 1;

/** Continues a track by its own samples and, where those say too little, by the field too. */
export class GuidedPredictor {
  private readonly own: Predictor;
  private readonly guide: FieldPredictor | undefined;

  constructor(
    motion: MotionModel,
    private readonly field: Field | undefined,
  ) {
    this.own = new Predictor(motion);
    this.guide = field && new FieldPredictor(field);
  }

  /** The strength of the force in the last prediction, in βγ per ns. */
  get force(): number {
    return this.own.force;
  }

  /** The result is overwritten by the next call. */
  predict(end: TrackEnd, horizonNs: number, restEnergyEv: number): Path {
    const path = this.own.predict(end, horizonNs);
    const isGood = path.momentumErrors[MIDDLE] ** 2 < GOOD_ENOUGH ** 2 * squaredLength(end.momentum, 0);
    const guided = !isGood && restEnergyEv === this.field?.restEnergyEv && this.guide?.predict(end, horizonNs);
    if (!guided) return path;
    // Each counts by the inverse of its variance.
    const ratio = (guided.momentumErrors[MIDDLE] / path.momentumErrors[MIDDLE]) ** 2;
    const share = 1 / (1 + ratio) || 0;
    for (let i = 0; i < 3 * NODES; i++) path.momenta[i] += share * (guided.momenta[i] - path.momenta[i]);
    for (let node = 0; node < NODES; node++) {
      path.momentumErrors[node] += share * (guided.momentumErrors[node] - path.momentumErrors[node]);
    }
    path.integrate(end.position, horizonNs);
    return path;
  }
}
