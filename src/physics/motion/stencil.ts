import {cosAndSin, roundedExp} from "../portable-math.js";
import {MOST_OBSERVATIONS, type TrackEnd} from "./track-end.js";

/**
 * What is assumed of the force on a particle: that it varies in time with frequencies in one band. Momentum is then
 * a Gaussian process, whose mean beyond the samples is the path and whose variance is the path's error.
 */
export interface ForceModel {
  radiansPerNs: number;
  /** The band's standard deviation, as a share of its centre. */
  bandwidth: number;
  /** Scatter of the recorded momenta, as the time in which the force would cause it. */
  momentumNoiseNs: number;
  /** The same for the mean momenta that come from positions. */
  positionNoiseNs: number;
}

/** The path is predicted at this many evenly spaced times, from the anchor to the horizon. */
export const NODES = 5;

interface Nodes {
  momenta: Float64Array;
  momentumErrors: Float64Array;
}

const BAND_OFFSETS = [-3.1, -2.3, -1.5, -0.7, 0.05, 0.8, 1.6, 2.4, 3.2];
const BAND_TOTAL = BAND_OFFSETS.reduce((sum, offset) => sum + roundedExp(-0.5 * offset ** 2), 0);
const BAND_AMPLITUDES = BAND_OFFSETS.map((offset) => Math.sqrt(roundedExp(-0.5 * offset ** 2) / BAND_TOTAL));
const WAVES = 2 * BAND_OFFSETS.length;
const ROWS = MOST_OBSERVATIONS + NODES;
const waves = new Float64Array(ROWS * WAVES);

/**
 * The linear algebra of one force model at one pattern of sample times, which all particles that end in the same
 * snapshot share. It is a Cholesky factor with the nearest observation first, so it also serves shorter tracks.
 */
export class Stencil {
  /** A row per observation, then a row per node. */
  private readonly factor = new Float64Array(ROWS * MOST_OBSERVATIONS);
  private readonly reciprocals = new Float64Array(MOST_OBSERVATIONS);
  /** By the number of observations, then by node. */
  private readonly nodeErrors = new Float64Array((MOST_OBSERVATIONS + 1) * NODES);
  private readonly logDeterminants = new Float64Array(MOST_OBSERVATIONS + 1);

  /** `lagNs` is how long before its position a momentum was recorded. Without a horizon, there are no nodes. */
  constructor(model: ForceModel, lagNs: number, end: TrackEnd, horizonNs?: number) {
    const {timesNs, observationCount: count} = end;
    const anchorNs = -end.direction * lagNs;
    for (let row = 0; row < count; row += 2) {
      const [outerNs, innerNs] = [timesNs[row / 2], timesNs[row / 2 + 1]];
      fillWaves(row, model, anchorNs, (outerNs + innerNs) / 2, outerNs - innerNs);
      fillWaves(row + 1, model, anchorNs, innerNs + anchorNs, 0);
    }
    // Everything is measured from the anchor's momentum, so its noise is common to all rows.
    const common = model.momentumNoiseNs ** 2;
    for (let row = 0; row < count; row++) {
      const noise = (row % 2 === 0 ? model.positionNoiseNs : model.momentumNoiseNs) ** 2;
      const diagonal = Math.sqrt(Math.max(0, this.eliminate(row, row, common)) + noise);
      this.factor[row * MOST_OBSERVATIONS + row] = diagonal;
      this.reciprocals[row] = 1 / diagonal;
      this.logDeterminants[row + 1] = this.logDeterminants[row] + 2 * Math.log(diagonal);
    }
    for (let node = 0; horizonNs !== undefined && node < NODES; node++) {
      const row = MOST_OBSERVATIONS + node;
      fillWaves(row, model, anchorNs, (horizonNs * node) / (NODES - 1), 0);
      this.eliminate(row, count, common);
      for (let seen = 0, variance = covariance(row, row) + common; seen <= count; seen++) {
        if (seen > 0) variance -= this.factor[row * MOST_OBSERVATIONS + seen - 1] ** 2;
        this.nodeErrors[seen * NODES + node] = Math.sqrt(Math.max(0, variance));
      }
    }
  }

  /** Turns the observations into independent vectors of equal variance, and returns the sum of their squares. */
  whiten({observations, observationCount}: TrackEnd, whitened: Float64Array): number {
    const {factor, reciprocals} = this;
    let squares = 0;
    // Observations come in pairs, which share what they read of the earlier ones.
    for (let row = 0; row < observationCount; row += 2) {
      const at = 3 * row;
      let x = observations[at], y = observations[at + 1], z = observations[at + 2]; // prettier-ignore
      let u = observations[at + 3], v = observations[at + 4], w = observations[at + 5]; // prettier-ignore
      let column = row * MOST_OBSERVATIONS;
      for (let from = 0; from < at; from += 3, column++) {
        const first = factor[column], second = factor[column + MOST_OBSERVATIONS]; // prettier-ignore
        x -= first * whitened[from];
        u -= second * whitened[from];
        y -= first * whitened[from + 1];
        v -= second * whitened[from + 1];
        z -= first * whitened[from + 2];
        w -= second * whitened[from + 2];
      }
      const link = factor[column + MOST_OBSERVATIONS], scale = reciprocals[row], nextScale = reciprocals[row + 1]; // prettier-ignore
      whitened[at] = x *= scale;
      whitened[at + 1] = y *= scale;
      whitened[at + 2] = z *= scale;
      whitened[at + 3] = u = (u - link * x) * nextScale;
      whitened[at + 4] = v = (v - link * y) * nextScale;
      whitened[at + 5] = w = (w - link * z) * nextScale;
      squares += x * x + y * y + z * z + (u * u + v * v + w * w);
    }
    return squares;
  }

  /** Of `count` observations, for the strength of force that suits them best. */
  logLikelihood(squares: number, count: number): number {
    return -0.5 * (count * Math.log(squares + Number.MIN_VALUE) + this.logDeterminants[count]);
  }

  /** Sets the path's momenta, and their errors for a force of this strength in βγ per ns. */
  predict({momentum, observationCount: count}: TrackEnd, whitened: Float64Array, force: number, path: Nodes): void {
    const {factor, nodeErrors} = this;
    const {momenta, momentumErrors} = path;
    for (let node = 0; node < NODES; node++) {
      let x = momentum[0], y = momentum[1], z = momentum[2]; // prettier-ignore
      let column = (MOST_OBSERVATIONS + node) * MOST_OBSERVATIONS;
      for (let at = 0; at < 3 * count; at += 6, column += 2) {
        const first = factor[column], second = factor[column + 1]; // prettier-ignore
        x += first * whitened[at] + second * whitened[at + 3];
        y += first * whitened[at + 1] + second * whitened[at + 4];
        z += first * whitened[at + 2] + second * whitened[at + 5];
      }
      momenta[3 * node] = x;
      momenta[3 * node + 1] = y;
      momenta[3 * node + 2] = z;
      momentumErrors[node] = force * nodeErrors[count * NODES + node];
    }
  }

  /** Fills a row of the factor up to `columns`, and returns the variance that those leave unexplained. */
  private eliminate(row: number, columns: number, common: number): number {
    const {factor} = this;
    const at = row * MOST_OBSERVATIONS;
    let variance = covariance(row, row) + common;
    for (let column = 0; column < columns; column++) {
      const above = column * MOST_OBSERVATIONS;
      let value = covariance(row, column) + common;
      for (let i = 0; i < column; i++) value -= factor[at + i] * factor[above + i];
      factor[at + column] = value / factor[above + column];
      variance -= factor[at + column] ** 2;
    }
    return variance;
  }
}

/** What each wave of force adds to the momentum since the anchor's, averaged over `spanNs` around `timeNs`. */
function fillWaves(row: number, model: ForceModel, anchorNs: number, timeNs: number, spanNs: number): void {
  for (let wave = 0; wave < BAND_OFFSETS.length; wave++) {
    const omega = model.radiansPerNs * (1 + model.bandwidth * BAND_OFFSETS[wave]) || Number.EPSILON;
    const halfSpan = (omega * spanNs) / 2;
    const averaging = halfSpan === 0 ? 1 : cosAndSin(halfSpan).sin / halfSpan;
    const {cos, sin} = cosAndSin(omega * (timeNs - anchorNs));
    const amplitude = BAND_AMPLITUDES[wave] / omega;
    waves[row * WAVES + 2 * wave] = amplitude * averaging * sin;
    waves[row * WAVES + 2 * wave + 1] = amplitude * (1 - averaging * cos);
  }
}

function covariance(rowA: number, rowB: number): number {
  let sum = 0;
  for (let wave = 0; wave < WAVES; wave++) sum += waves[rowA * WAVES + wave] * waves[rowB * WAVES + wave];
  return sum;
}
