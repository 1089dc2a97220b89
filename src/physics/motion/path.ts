import type {Vector3} from "three";
import {LIGHT_MM_PER_NS, lorentzFactor, squaredLength} from "../kinematics.js";
import {NODES} from "./stencil.js";

/** Turns values at 0, ¼, ½, ¾ and 1 into the coefficients of the quartic through them, lowest power first. */
// prettier-ignore
const QUARTIC = Float64Array.of(
    3,    0,    0,    0,   0,
  -25,   48,  -36,   16,  -3,
   70, -208,  228, -112,  22,
  -80,  288, -384,  224, -48,
   32, -128,  192, -128,  32,
).map((value) => value / 3);

/** A particle's predicted motion beyond one end of its track. `s` runs from 0 at the anchor to 1 at the horizon. */
export class Path {
  horizonNs = 0;
  /** βγ at each node. */
  readonly momenta = new Float64Array(3 * NODES);
  /** The estimated error of βγ at each node. */
  readonly momentumErrors = new Float64Array(NODES);
  private readonly origin = new Float64Array(3);
  private readonly momentumTerms = new Float64Array(3 * NODES);
  private readonly positionTerms = new Float64Array(3 * NODES);
  private readonly mmPerMomentum = new Float64Array(NODES);

  /** Joins the nodes into a curve, once `momenta` is filled. */
  integrate(origin: Float64Array, horizonNs: number): void {
    const {momenta, momentumTerms, positionTerms, mmPerMomentum} = this;
    this.horizonNs = horizonNs;
    for (let node = 0; node < NODES; node++) {
      mmPerMomentum[node] = (LIGHT_MM_PER_NS * horizonNs) / lorentzFactor(squaredLength(momenta, 3 * node));
    }
    for (let axis = 0; axis < 3; axis++) {
      this.origin[axis] = origin[axis];
      for (let power = 0; power < NODES; power++) {
        let momentum = 0;
        let velocity = 0;
        for (let node = 0; node < NODES; node++) {
          const term = QUARTIC[power * NODES + node] * momenta[3 * node + axis];
          momentum += term;
          velocity += term * mmPerMomentum[node];
        }
        momentumTerms[axis * NODES + power] = momentum;
        positionTerms[axis * NODES + power] = velocity / (power + 1);
      }
    }
  }

  position(s: number, target: Vector3): Vector3 {
    const {origin, positionTerms: terms} = this;
    return target.set(
      origin[0] + s * quartic(terms, 0, s),
      origin[1] + s * quartic(terms, NODES, s),
      origin[2] + s * quartic(terms, 2 * NODES, s),
    );
  }

  momentum(s: number, target: Vector3): Vector3 {
    const {momentumTerms: terms} = this;
    return target.set(quartic(terms, 0, s), quartic(terms, NODES, s), quartic(terms, 2 * NODES, s));
  }

  momentumError(s: number): number {
    const place = Math.max(0, s * (NODES - 1));
    const node = Math.min(NODES - 2, Math.floor(place));
    return this.momentumErrors[node] + (this.momentumErrors[node + 1] - this.momentumErrors[node]) * (place - node);
  }

  positionErrorMm(s: number): number {
    const meanError = (this.momentumErrors[0] + 4 * this.momentumError(s / 2) + this.momentumError(s)) / 6;
    return s * meanError * this.mmPerMomentum[0];
  }

  /** The distance flown up to the horizon. */
  lengthMm(): number {
    let sum = 0;
    for (let node = 0; node < NODES; node++) {
      const share = node === 0 || node === NODES - 1 ? 0.5 : 1;
      sum += share * this.mmPerMomentum[node] * Math.sqrt(squaredLength(this.momenta, 3 * node));
    }
    return sum / (NODES - 1);
  }
}

function quartic(terms: Float64Array, at: number, s: number): number {
  return terms[at] + s * (terms[at + 1] + s * (terms[at + 2] + s * (terms[at + 3] + s * terms[at + 4])));
}
