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
  private readonly nodeVariances = new Float64Array(NODES);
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
      this.nodeVariances[node] = covariance(row, row) + common;
    }
  }

  /** Turns the observations into independent vectors of equal variance, and returns the sum of their squares. */
  whiten({observations, observationCount}: TrackEnd, whitened: Float64Array): number {
    const {factor, reciprocals} = this;
    let squares = 0;
    for (let row = 0; row < observationCount; row++) {
      const at = row * MOST_OBSERVATIONS;
      let x = observations[3 * row];
      let y = observations[3 * row + 1];
      let z = observations[3 * row + 2];
      for (let column = 0; column < row; column++) {
        x -= factor[at + column] * whitened[3 * column];
        y -= factor[at + column] * whitened[3 * column + 1];
        z -= factor[at + column] * whitened[3 * column + 2];
      }
      const scale = reciprocals[row];
      whitened[3 * row] = x *= scale;
      whitened[3 * row + 1] = y *= scale;
      whitened[3 * row + 2] = z *= scale;
      squares += x * x + y * y + z * z;
    }
    return squares;
  }

  /** Of `count` observations, for the strength of force that suits them best. */
  logLikelihood(squares: number, count: number): number {
    return -0.5 * (count * Math.log(squares + Number.MIN_VALUE) + this.logDeterminants[count]);
  }

  /** Adds the expected change of momentum at a node to `momenta`, and returns its error for a force of 1 βγ/ns. */
  predict(node: number, whitened: Float64Array, count: number, momenta: Float64Array): number {
    const at = (MOST_OBSERVATIONS + node) * MOST_OBSERVATIONS;
    let variance = this.nodeVariances[node];
    const {factor} = this;
    let x = momenta[3 * node];
    let y = momenta[3 * node + 1];
    let z = momenta[3 * node + 2];
    for (let column = 0; column < count; column++) {
      const weight = factor[at + column];
      x += weight * whitened[3 * column];
      y += weight * whitened[3 * column + 1];
      z += weight * whitened[3 * column + 2];
      variance -= weight * weight;
    }
    momenta[3 * node] = x;
    momenta[3 * node + 1] = y;
    momenta[3 * node + 2] = z;
    return Math.sqrt(Math.max(0, variance));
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
