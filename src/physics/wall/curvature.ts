/**
 * Recovers a curved wall from its flat facets, as a quadratic patch over each. With barycentric coordinates x, y and z:
 *
 *     height = b₁ x y + b₂ y z + b₃ z x.
 *
 * Each b comes from the angles to the neighbouring facets at both ends of an edge.
 */

import {Vector3} from "three";
import type {Wall} from "./wall.js";

/** Facets that meet at more than about 20° make an edge, and not a curve. */
const LEAST_COSINE = 0.94;
/** A facet is rounded only by this share of the flight that ends on it: more may be a wall that is meant flat. */
export const LARGEST_BULGE = 0.05;
const MOST_CACHED = 100_000;

const [shares, along] = [new Vector3(), new Vector3()];

function largestOf(bulgesMm: Float64Array): number {
  return Math.max(Math.abs(bulgesMm[0]), Math.abs(bulgesMm[1]), Math.abs(bulgesMm[2])) / 4;
}

/** The curved wall that flat facets stand for. A strong field gives a slow electron much of its energy between the two. */
export class Curvature {
  /** By triangle: four times the height of the curve over the middle of each edge, along the facet's own normal. */
  private readonly bulgesMm = new Map<number, Float64Array>();

  constructor(private readonly wall: Wall) {}

  /** How far the curve lies from the wall's point, along its normal. 0 on a facet that bulges more than `mostMm`, which may be meant flat. */
  heightMm(mostMm: number): number {
    const {wall} = this;
    const bulges = this.bulges();
    const largestMm = largestOf(bulges);
    if (largestMm === 0 || largestMm > mostMm) return 0;
    const {x, y, z} = wall.sharesOf(wall.point, shares).clampScalar(0, 1);
    const side = wall.normalOf(wall.triangle, along).dot(wall.normal);
    return (bulges[0] * x * y + bulges[1] * y * z + bulges[2] * z * x) * side || 0;
  }

  /** How far the curve can lie from the facet that the wall found last. */
  largestHeightMm(): number {
    return largestOf(this.bulges());
  }

  private bulges(): Float64Array {
    const {wall, bulgesMm} = this;
    let bulges = bulgesMm.get(wall.triangle);
    if (!bulges) {
      if (bulgesMm.size >= MOST_CACHED) bulgesMm.clear();
      bulgesMm.set(wall.triangle, (bulges = this.measure()));
    }
    return bulges;
  }

  private measure(): Float64Array {
    const {wall} = this;
    const own = wall.facetOf(wall.triangle);
    const normal = wall.normalOf(wall.triangle, new Vector3());
    const corners = [own.a, own.b, own.c];
    const tilts = corners.map((corner) =>
      wall
        .normalsAt(corner)
        .map((other) => (other.dot(normal) < 0 ? other.negate() : other))
        .filter((other) => other.dot(normal) > LEAST_COSINE),
    );
    const turnMm = (at: number, from: number): number => {
      along.subVectors(corners[at], corners[from]);
      return tilts[at].map((other) => other.dot(along)).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0);
    };
    return Float64Array.from([0, 1, 2], (i) => {
      // An edge is an arc only if the wall turns the same way at both its ends.
      const [first, second] = [turnMm(i, (i + 1) % 3), turnMm((i + 1) % 3, i)];
      return first * second > 0 ? (Math.sign(first) * Math.min(Math.abs(first), Math.abs(second))) / 2 : 0;
    });
  }
}
