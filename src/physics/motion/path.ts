/**
 * A predicted path as polynomials. The momentum is the quartic through five nodes, and the position is the integral of
 * the velocity:
 *
 *     x(s) = x₀ + T ∫ c u / γ ds,   for s from 0 to 1 over the time T.
 */

import type {Vector3} from "three";
import {LIGHT_MM_PER_NS, lorentzFactor, squaredLength} from "../kinematics.js";
import {NODES} from "./gaussian-process.js";
import {Quintic} from "./quintic.js";

/** Per unit of βγ, the distance that would be flown up to the horizon at each node's speed. */
const mm = new Float64Array(NODES);

/** A particle's predicted motion beyond one end of its track. `s` runs from 0 at the anchor to 1 at the horizon. */
export class Path {
  horizonNs = NaN;
  /** The distance flown up to the horizon. */
  lengthMm = NaN;
  /** βγ at each node. */
  readonly momenta = new Float64Array(3 * NODES);
  /** The estimated error of βγ at each node. */
  readonly momentumErrors = new Float64Array(NODES);
  private readonly x = new Quintic();
  private readonly y = new Quintic();
  private readonly z = new Quintic();
  private readonly ux = new Quintic();
  private readonly uy = new Quintic();
  private readonly uz = new Quintic();
  private readonly positionCurves = [this.x, this.y, this.z];
  private readonly momentumCurves = [this.ux, this.uy, this.uz];
  private mmPerMomentum = NaN;

  /** Joins the nodes into a curve, once `momenta` is filled. */
  integrate(origin: Vector3, horizonNs: number): this {
    const {momenta} = this;
    let lengthMm = 0;
    for (let node = 0; node < NODES; node++) {
      const uSquared = squaredLength(momenta, 3 * node);
      mm[node] = (LIGHT_MM_PER_NS * horizonNs) / lorentzFactor(uSquared);
      lengthMm += (node === 0 || node === NODES - 1 ? 0.5 : 1) * mm[node] * Math.sqrt(uSquared);
    }
    for (let axis = 0; axis < 3; axis++) {
      const a = momenta[axis], b = momenta[3 + axis], c = momenta[6 + axis], d = momenta[9 + axis], e = momenta[12 + axis]; // prettier-ignore
      const position = this.positionCurves[axis];
      this.momentumCurves[axis].fit(a, b, c, d, e);
      position.fit(a * mm[0], b * mm[1], c * mm[2], d * mm[3], e * mm[4]);
      position.integrate();
    }
    this.x.a = origin.x;
    this.y.a = origin.y;
    this.z.a = origin.z;
    this.mmPerMomentum = mm[0];
    this.horizonNs = horizonNs;
    this.lengthMm = lengthMm / (NODES - 1);
    return this;
  }

  position(s: number, target: Vector3): Vector3 {
    return target.set(this.x.at(s), this.y.at(s), this.z.at(s));
  }

  momentum(s: number, target: Vector3): Vector3 {
    return target.set(this.ux.at(s), this.uy.at(s), this.uz.at(s));
  }

  /** Sets `height` to the path's height above a plane. */
  project(point: Vector3, normal: Vector3, height: Quintic): void {
    const {x, y, z} = this;
    const {x: nx, y: ny, z: nz} = normal;
    height.a = x.a * nx + y.a * ny + z.a * nz - point.dot(normal);
    height.b = x.b * nx + y.b * ny + z.b * nz;
    height.c = x.c * nx + y.c * ny + z.c * nz;
    height.d = x.d * nx + y.d * ny + z.d * nz;
    height.e = x.e * nx + y.e * ny + z.e * nz;
    height.f = x.f * nx + y.f * ny + z.f * nz;
  }

  momentumError(s: number): number {
    const place = s > 0 ? s * (NODES - 1) : 0;
    const node = place < NODES - 2 ? place | 0 : NODES - 2;
    const before = this.momentumErrors[node];
    return before + (this.momentumErrors[node + 1] - before) * (place - node);
  }

  positionErrorMm(s: number): number {
    const meanError = (this.momentumErrors[0] + 4 * this.momentumError(s / 2) + this.momentumError(s)) / 6;
    return s * meanError * this.mmPerMomentum;
  }
}
