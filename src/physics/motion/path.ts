import type {Vector3} from "three";
import {LIGHT_MM_PER_NS, lorentzFactor, squaredLength} from "../kinematics.js";
import {NODES} from "./stencil.js";

/** What integration does to each power's coefficient. */
const RECIPROCALS = Float64Array.of(1, 1 / 2, 1 / 3, 1 / 4, 1 / 5);

/** A particle's predicted motion beyond one end of its track. `s` runs from 0 at the anchor to 1 at the horizon. */
export class Path {
  horizonNs = NaN;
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
    const {momenta, momentumTerms, positionTerms, mmPerMomentum: mm} = this;
    this.horizonNs = horizonNs;
    for (let node = 0; node < NODES; node++) {
      mm[node] = (LIGHT_MM_PER_NS * horizonNs) / lorentzFactor(squaredLength(momenta, 3 * node));
    }
    for (let axis = 0; axis < 3; axis++) {
      this.origin[axis] = origin[axis];
      const at = axis * NODES;
      const a = momenta[axis], b = momenta[3 + axis], c = momenta[6 + axis], d = momenta[9 + axis], e = momenta[12 + axis]; // prettier-ignore
      fitQuartic(momentumTerms, at, a, b, c, d, e);
      fitQuartic(positionTerms, at, a * mm[0], b * mm[1], c * mm[2], d * mm[3], e * mm[4]);
      for (let power = 1; power < NODES; power++) positionTerms[at + power] *= RECIPROCALS[power];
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

  /** Fills `terms` with those of the path's distance along a direction, for `quinticAt`. */
  project({x, y, z}: Vector3, terms: Float64Array): void {
    const {origin, positionTerms: own} = this;
    terms[0] = origin[0] * x + origin[1] * y + origin[2] * z;
    for (let power = 0; power < NODES; power++) {
      terms[power + 1] = own[power] * x + own[NODES + power] * y + own[2 * NODES + power] * z;
    }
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

/** The coefficients, lowest power first, of the quartic through values at 0, ¼, ½, ¾ and 1. */
function fitQuartic(terms: Float64Array, at: number, a: number, b: number, c: number, d: number, e: number): void {
  terms[at] = a;
  terms[at + 1] = (-25 * a + 48 * b - 36 * c + 16 * d - 3 * e) * (1 / 3);
  terms[at + 2] = (70 * a - 208 * b + 228 * c - 112 * d + 22 * e) * (1 / 3);
  terms[at + 3] = (-80 * a + 288 * b - 384 * c + 224 * d - 48 * e) * (1 / 3);
  terms[at + 4] = (32 * a - 128 * b + 192 * c - 128 * d + 32 * e) * (1 / 3);
}

export function quinticAt(terms: Float64Array, s: number): number {
  return terms[0] + s * quartic(terms, 1, s);
}

function quartic(terms: Float64Array, at: number, s: number): number {
  return terms[at] + s * (terms[at + 1] + s * (terms[at + 2] + s * (terms[at + 3] + s * terms[at + 4])));
}
