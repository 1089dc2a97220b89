import {LIGHT_MM_PER_NS, lorentzFactor, squaredLength} from "../kinematics.js";
import {Path} from "../motion/path.js";
import {NODES} from "../motion/stencil.js";
import type {TrackEnd} from "../motion/track-end.js";
import {cosAndSin} from "../portable-math.js";
import {shapesAt, TERMS, type Cell} from "./cell.js";
import {whiten} from "./least-squares.js";
import {leafAt, type Tree} from "./partition.js";

/** The field, as the particles of one mass have measured it. */
export interface Field {
  /** Null where no harmonic field explains the motion. */
  cells: Tree<Cell | null>;
  radiansPerNs: number;
  restEnergyEv: number;
  lagNs: number;
  /** What the fit's errors are multiplied by. */
  errorScale: number;
}

const COUNT = TERMS.quadratic;
/** Runge–Kutta: where in a step each stage lies, and its weight. */
const STAGES = [0, 0.5, 0.5, 1];
const STAGE_WEIGHTS = [1 / 6, 1 / 3, 1 / 3, 1 / 6];

/** Continues tracks beyond their ends by flying them through the field. */
export class FieldPredictor {
  private readonly path = new Path();
  /** Position and βγ, which is reversed with time for an emission. */
  private readonly state = new Float64Array(6);
  private readonly trial = new Float64Array(6);
  private readonly next = new Float64Array(6);
  private readonly slope = new Float64Array(6);
  private readonly terms = new Float64Array(COUNT);
  /** The terms' integral along the path: its leverage in the fit is the path's variance. */
  private readonly impulse = new Float64Array(COUNT);

  constructor(private readonly field: Field) {}

  /** Undefined where there is no field. The result is overwritten by the next call. */
  predict(end: TrackEnd, horizonNs: number): Path | undefined {
    const {field, path, state, slope, terms, impulse} = this;
    const cell = leafAt(field.cells, end.position);
    if (!cell) return undefined;
    state.set(end.position);
    state.set(end.momentum, 3);
    const lagNs = end.direction * field.lagNs;
    this.findSlope(cell, end, state, -lagNs / 2);
    for (let axis = 3; axis < 6; axis++) state[axis] += lagNs * slope[axis];
    impulse.fill(0);
    const stepNs = horizonNs / (NODES - 1);
    for (let node = 0; node < NODES; node++) {
      if (node > 0) this.step(cell, end, (node - 1) * stepNs, stepNs);
      for (let axis = 0; axis < 3; axis++) path.momenta[3 * node + axis] = state[3 + axis];
      terms.set(impulse);
      const fitted = node > 0 ? whiten(cell.factor, COUNT, terms, 0) : 0;
      path.momentumErrors[node] =
        field.errorScale * cell.misfit * Math.sqrt((node * stepNs) ** 2 + lagNs ** 2 + fitted);
    }
    path.integrate(end.position, horizonNs);
    return path;
  }

  private step(cell: Cell, end: TrackEnd, fromNs: number, stepNs: number): void {
    const {state, trial, next, slope, terms, impulse} = this;
    next.set(state);
    for (let stage = 0; stage < STAGES.length; stage++) {
      for (let i = 0; i < 6; i++) trial[i] = state[i] + STAGES[stage] * stepNs * slope[i];
      this.findSlope(cell, end, trial, fromNs + STAGES[stage] * stepNs);
      const weightNs = STAGE_WEIGHTS[stage] * stepNs;
      for (let i = 0; i < 6; i++) next[i] += weightNs * slope[i];
      for (let i = 0; i < COUNT; i++) impulse[i] += weightNs * terms[i];
    }
    state.set(next);
  }

  /** Sets `slope` and `terms`, at a time outwards from the anchor. */
  private findSlope(cell: Cell, {anchorNs, direction}: TrackEnd, state: Float64Array, outwardsNs: number): void {
    const {slope, terms} = this;
    const {solution} = cell;
    const gamma = lorentzFactor(squaredLength(state, 3));
    for (let axis = 0; axis < 3; axis++) {
      slope[axis] = state[axis];
      slope[3 + axis] = (direction * state[3 + axis]) / gamma;
    }
    const shapes = shapesAt(cell, slope, 0);
    const phase = this.field.radiansPerNs * (anchorNs + direction * outwardsNs);
    const {cos, sin} = cosAndSin(phase);
    for (let shape = 0; shape < shapes.length; shape++) {
      terms[3 * shape] = shapes[shape] * cos;
      terms[3 * shape + 1] = shapes[shape] * sin;
      terms[3 * shape + 2] = shapes[shape];
    }
    for (let axis = 0; axis < 3; axis++) {
      let force = 0;
      for (let i = 0; i < COUNT; i++) force += solution[axis * COUNT + i] * terms[i];
      slope[axis] = (LIGHT_MM_PER_NS * state[3 + axis]) / gamma;
      slope[3 + axis] = force;
    }
  }
}
