/**
 * Gaussian-process regression of a particle's momentum against time. The force is taken to be a sum of waves in one
 * band of frequencies, with random amplitudes. For observations y with covariance K = L Lᵀ, and their covariance k with
 * the momentum at a later time:
 *
 *     mean = (L⁻¹k) · (L⁻¹y),   variance = prior variance − |L⁻¹k|².
 *
 * The mean is the predicted path, and the variance is its error. Each Cartesian component is treated alike.
 * Gaussian processes: https://scikit-learn.org/1.1/modules/gaussian_process.html
 */

import {sum} from "d3-array";
import type {Vector3} from "three";
import {cosAndSin, roundedExp} from "../portable-math.js";
import {Quintic} from "./quintic.js";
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

/**
 * The path is predicted at this many evenly spaced times, from the anchor to the horizon. It is not a setting:
 * `Quintic.fit` takes one value per node, and the loops over nodes are unrolled.
 */
export const NODES: Parameters<Quintic["fit"]>["length"] = 5;

interface Nodes {
  momenta: Float64Array;
  momentumErrors: Float64Array;
}

/** In standard deviations. They are uneven, so that the sum of the waves does not repeat itself. */
const BAND_OFFSETS = [-3.1, -2.3, -1.5, -0.7, 0.05, 0.8, 1.6, 2.4, 3.2];
const BAND_TOTAL = sum(BAND_OFFSETS, (offset) => roundedExp(-0.5 * offset ** 2));
const BAND_AMPLITUDES = BAND_OFFSETS.map((offset) => Math.sqrt(roundedExp(-0.5 * offset ** 2) / BAND_TOTAL));
const WAVES = 2 * BAND_OFFSETS.length;
const ROWS = MOST_OBSERVATIONS + NODES;
/** Where the nodes' rows start in a factor. */
const AT_NODE = MOST_OBSERVATIONS * MOST_OBSERVATIONS;
const waves = new Float64Array(ROWS * WAVES);

/**
 * The linear algebra of one force model at one pattern of sample times, which all particles that end in the same
 * snapshot share. It is a Cholesky factor with the nearest observation first, so it also serves shorter tracks.
 */
export class GaussianProcess {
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

  /**
   * Turns the observations into independent vectors of equal variance, and returns the sum of their squares. It stops
   * early once that exceeds `most`.
   */
  whiten({observations, observationCount}: TrackEnd, whitened: Vector3[], most = Infinity): number {
    const {factor, reciprocals} = this;
    let squares = 0;
    // Observations come in pairs, which share what they read of the earlier ones.
    for (let row = 0; row < observationCount && !(squares > most); row += 2) {
      let {x, y, z} = observations[row];
      let {x: u, y: v, z: w} = observations[row + 1];
      let column = row * MOST_OBSERVATIONS;
      for (let earlier = 0; earlier < row; earlier++, column++) {
        const first = factor[column], second = factor[column + MOST_OBSERVATIONS]; // prettier-ignore
        const known = whitened[earlier];
        x -= first * known.x;
        y -= first * known.y;
        z -= first * known.z;
        u -= second * known.x;
        v -= second * known.y;
        w -= second * known.z;
      }
      const link = factor[column + MOST_OBSERVATIONS], scale = reciprocals[row], nextScale = reciprocals[row + 1]; // prettier-ignore
      x *= scale;
      y *= scale;
      z *= scale;
      u = (u - link * x) * nextScale;
      v = (v - link * y) * nextScale;
      w = (w - link * z) * nextScale;
      whitened[row].set(x, y, z);
      whitened[row + 1].set(u, v, w);
      squares += x * x + y * y + z * z + (u * u + v * v + w * w);
    }
    return squares;
  }

  /** Of `count` observations, for the strength of force that suits them best. */
  logLikelihood(squares: number, count: number): number {
    return -0.5 * (count * Math.log(squares + Number.MIN_VALUE) + this.logDeterminants[count]);
  }

  /** By the number of observations. Of several models, the likeliest has the least sum of squares times its penalty. */
  penalties(logPrior: number): Float64Array {
    return this.logDeterminants.map((logDeterminant, count) => roundedExp((logDeterminant - 2 * logPrior) / count));
  }

  /** Sets the path's momenta, and their errors for a force of this strength in βγ per ns. */
  predict({momentum, observationCount: count}: TrackEnd, whitened: Vector3[], force: number, path: Nodes): void {
    const {factor, nodeErrors} = this;
    const {momenta, momentumErrors} = path;
    // All five nodes at once, so that each observation is read once.
    let x0 = momentum.x, x1 = x0, x2 = x0, x3 = x0, x4 = x0; // prettier-ignore
    let y0 = momentum.y, y1 = y0, y2 = y0, y3 = y0, y4 = y0; // prettier-ignore
    let z0 = momentum.z, z1 = z0, z2 = z0, z3 = z0, z4 = z0; // prettier-ignore
    // prettier-ignore
    for (let row = 0, at = AT_NODE; row < count; row++, at++) {
      const {x, y, z} = whitened[row];
      const a = factor[at], b = factor[at + MOST_OBSERVATIONS], c = factor[at + 2 * MOST_OBSERVATIONS];
      const d = factor[at + 3 * MOST_OBSERVATIONS], e = factor[at + 4 * MOST_OBSERVATIONS];
      x0 += a * x; x1 += b * x; x2 += c * x; x3 += d * x; x4 += e * x;
      y0 += a * y; y1 += b * y; y2 += c * y; y3 += d * y; y4 += e * y;
      z0 += a * z; z1 += b * z; z2 += c * z; z3 += d * z; z4 += e * z;
    }
    setNode(momenta, 0, x0, y0, z0);
    setNode(momenta, 1, x1, y1, z1);
    setNode(momenta, 2, x2, y2, z2);
    setNode(momenta, 3, x3, y3, z3);
    setNode(momenta, 4, x4, y4, z4);
    for (let node = 0; node < NODES; node++) momentumErrors[node] = force * nodeErrors[count * NODES + node];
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

function setNode(momenta: Float64Array, node: number, x: number, y: number, z: number): void {
  momenta[3 * node] = x;
  momenta[3 * node + 1] = y;
  momenta[3 * node + 2] = z;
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
