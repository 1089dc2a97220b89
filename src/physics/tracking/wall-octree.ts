/**
 * Tells quickly that a short step meets no wall. An octree is built where electrons go, and each of its leaves covers
 * its triangles with a few thin slabs. A step that stays in a leaf, and on one side of each slab, is free. Any other
 * step is cast against the triangles, so the result is that of the wall's own `cross`.
 * https://www.open3d.org/docs/0.17.0/tutorial/geometry/octree.html
 */

import {Box3, Plane, Triangle, Vector3} from "three";
import {trianglesInCube} from "./cube-overlap.js";
import {facetOf} from "../wall/nearest.js";
import {Wall} from "../wall/wall.js";
import {Facets, SEGMENT} from "./facets.js";
import {BRANCHES, CAPACITY, HEADER, LEAF, LEAVES, TrackerMemory} from "./memory.js";

/** The lanes of a vector. */
const MOST_SLABS = 4;
/** A leaf reaches this many half sizes from its centre, so that a step across its side still lies within it. */
const OVERLAP = 1.5;
/** A slab may be this share of its leaf's half size thick. */
const THICKNESS = 1 / 64;
const TOUCHING = 1e-3;
const MOST_TRIANGLES = 12;
/** Along an edge of many facets, no size of leaf has few slabs. The kernel has this depth written out. */
const DEEPEST = 9;
/** The kernel tests in 32-bit floats. This share of the largest coordinate covers their rounding. */
const ROUNDING = 5e-7;

/** It holds the points whose height along the normal is from `low` to `high`. */
interface Slab {
  normal: Vector3;
  low: number;
  high: number;
}

const NOWHERE: Slab = {normal: new Vector3(), low: 1, high: 1};
const EVERYWHERE: Slab = {normal: new Vector3(), low: -1, high: 1};
const [box, facet, from, to] = [new Box3(), new Triangle(), new Vector3(), new Vector3()];

export class WallOctree {
  readonly facets: Facets;
  private readonly openings: Plane[];
  /** Eight places for each branch, after one for the root. Each holds where a branch starts, a leaf's address inverted, or 0 if not built. */
  private readonly children: Int32Array;
  private readonly branchTriangles = new Map<number, number[]>();
  private leafCount = 0;
  /** The facets of one leaf after another. */
  private readonly leafFacets = new Int32Array(MOST_TRIANGLES * CAPACITY.leaves);
  private listed = 0;
  private readonly centre: Vector3;
  private readonly halfMm: number;
  private readonly roundingMm: number;

  /** `openings` are planes that end a flight too. */
  constructor(
    private readonly wall: Wall,
    openings: number[][],
    private readonly memory: TrackerMemory,
  ) {
    this.openings = openings.map(([x, y, z, constant]) => new Plane(new Vector3(x, y, z), constant));
    this.facets = new Facets(wall);
    box.setFromArray(wall.corners);
    this.centre = box.getCenter(new Vector3());
    this.halfMm = 0.51 * Math.max(...box.getSize(new Vector3()).toArray());
    this.roundingMm = ROUNDING * (box.min.length() + box.max.length());
    this.children = memory.words.subarray(BRANCHES, BRANCHES + 1 + 8 * CAPACITY.branches);
    memory.floats.set(this.centre.clone().subScalar(this.halfMm).toArray(), HEADER.corner);
    memory.floats.fill(2 ** DEEPEST / (2 * this.halfMm), HEADER.cubesPerMm, HEADER.cubesPerMm + 3);
    this.clear();
  }

  /** It has only its root. */
  get isEmpty(): boolean {
    return this.leafCount + this.branchTriangles.size === 2;
  }

  /** It has no room to grow, so that steps in new places are cast against the whole wall. */
  get isFull(): boolean {
    return this.leafCount >= CAPACITY.leaves || this.branchTriangles.size >= CAPACITY.branches;
  }

  /** Leaves only the root. */
  clear(): void {
    this.children.fill(0, 0, 1 + 8 * this.branchTriangles.size);
    this.branchTriangles.clear();
    // The first leaf has size 0, and so holds no point.
    this.leafCount = 1;
    this.listed = 0;
    this.children[0] = this.makeNode(this.centre, this.halfMm, Array.from(this.wall.triangles));
  }

  /** The address of the leaf at a point, which is built if need be. It may not reach the point. */
  leafAt(x: number, y: number, z: number): number {
    const {children} = this;
    const cubeX = this.cubeOf(x, 0), cubeY = this.cubeOf(y, 1), cubeZ = this.cubeOf(z, 2); // prettier-ignore
    let {x: centreX, y: centreY, z: centreZ} = this.centre;
    let node = children[0];
    for (let halfMm = this.halfMm, bit = DEEPEST - 1; node > 0; halfMm /= 2, bit--) {
      const right = (cubeX >> bit) & 1, up = (cubeY >> bit) & 1, far = (cubeZ >> bit) & 1; // prettier-ignore
      centreX += (right - 0.5) * halfMm;
      centreY += (up - 0.5) * halfMm;
      centreZ += (far - 0.5) * halfMm;
      const at = node + right + 2 * up + 4 * far;
      if (children[at] === 0) {
        if (this.isFull) return 4 * LEAVES;
        const candidates = this.branchTriangles.get(node) as number[];
        children[at] = this.makeNode(new Vector3(centreX, centreY, centreZ), halfMm / 2, candidates);
      }
      node = children[at];
    }
    return ~node;
  }

  /** Whether a leaf holds the point at `at`. */
  holds(leaf: number, points: Float64Array, at: number): boolean {
    const {floats} = this.memory;
    const reachMm = floats[leaf + LEAF.reach];
    return (
      Math.abs(points[at] - floats[leaf]) < reachMm &&
      Math.abs(points[at + 1] - floats[leaf + 1]) < reachMm &&
      Math.abs(points[at + 2] - floats[leaf + 2]) < reachMm
    );
  }

  /** The first facet that a segment meets, or 0. It sets the segment's share. `leaf` may hold the segment. */
  cross(leaf: number, segment: Float64Array): number {
    const {words} = this.memory;
    const end = words[leaf + LEAF.facets + 1];
    return end >= 0 && this.holds(leaf, segment, SEGMENT.from) && this.holds(leaf, segment, SEGMENT.to)
      ? this.facets.firstMet(this.leafFacets, words[leaf + LEAF.facets], end, segment)
      : this.crossWholeWall(segment);
  }

  isBeyondOpening(x: number, y: number, z: number): boolean {
    for (let i = 0; i < this.openings.length; i++) {
      const {normal, constant} = this.openings[i];
      if (normal.x * x + normal.y * y + normal.z * z + constant > 0) return true;
    }
    return false;
  }

  /** The number of the smallest cube at a coordinate, rounded as the kernel does. */
  private cubeOf(mm: number, axis: number): number {
    const {floats} = this.memory;
    const cube = Math.fround(Math.fround(mm - floats[HEADER.corner + axis]) * floats[HEADER.cubesPerMm]);
    return Math.min(Math.max(cube, 0), 2 ** DEEPEST - 1) | 0;
  }

  private crossWholeWall(segment: Float64Array): number {
    const {wall} = this;
    from.set(segment[0], segment[1], segment[2]);
    to.set(segment[3], segment[4], segment[5]);
    const hasHit = wall.cross(from, to);
    segment[SEGMENT.share] = hasHit ? Math.sqrt(from.distanceToSquared(wall.point) / from.distanceToSquared(to)) : 1;
    return hasHit ? this.facets.of(wall.triangle) : 0;
  }

  /** Returns what `children` holds of it. */
  private makeNode(centre: Vector3, halfMm: number, candidates: number[]): number {
    const reachMm = OVERLAP * halfMm;
    box.set(centre, centre).expandByScalar(reachMm + this.roundingMm);
    const triangles = trianglesInCube(this.wall.corners, candidates, centre, reachMm + this.roundingMm);
    const isFew = triangles.length <= MOST_TRIANGLES;
    const slabs = isFew ? this.slabsOf(triangles, THICKNESS * halfMm) : undefined;
    if (!slabs && halfMm > this.halfMm / 2 ** DEEPEST) {
      const branch = 1 + 8 * this.branchTriangles.size;
      this.branchTriangles.set(branch, triangles);
      return branch;
    }

    const {floats, words} = this.memory;
    const at = LEAVES + LEAF.words * this.leafCount++;
    words[at + LEAF.facets] = this.listed;
    if (isFew) for (const triangle of triangles) this.leafFacets[this.listed++] = this.facets.of(triangle);
    words[at + LEAF.facets + 1] = isFew ? this.listed : -1;
    floats.set([centre.x, centre.y, centre.z, 0, reachMm, reachMm, reachMm, 1], at);
    for (let lane = 0; lane < MOST_SLABS; lane++) {
      const {normal, low, high} = slabs ? (slabs[lane] ?? NOWHERE) : EVERYWHERE;
      for (let axis = 0; axis < 3; axis++) floats[at + LEAF.normals + 4 * axis + lane] = normal.getComponent(axis);
      floats[at + LEAF.low + lane] = low - this.roundingMm;
      floats[at + LEAF.high + lane] = high + this.roundingMm;
    }
    return ~(4 * at);
  }

  /** Those of the openings in `box`, and of some triangles. Undefined if it takes too many. */
  private slabsOf(triangles: number[], thicknessMm: number): Slab[] | undefined {
    const slabs = this.openings
      .filter((opening) => box.intersectsPlane(opening) || opening.distanceToPoint(box.min) > 0)
      .map(({normal, constant}) => ({normal, low: -constant, high: Infinity}));
    for (const triangle of triangles) {
      const {a, b, c} = facetOf(this.wall.corners, triangle, facet);
      const takesIt = (slab: Slab): boolean => {
        const {normal, low, high} = slab;
        const least = Math.min(normal.dot(a), normal.dot(b), normal.dot(c));
        const most = Math.max(normal.dot(a), normal.dot(b), normal.dot(c));
        // Facets of one wall touch. Two walls that face each other must not share a slab, however near they are.
        if (least > high + TOUCHING * thicknessMm || most < low - TOUCHING * thicknessMm) return false;
        if (Math.max(high, most) - Math.min(low, least) > thicknessMm) return false;
        slab.low = Math.min(low, least);
        slab.high = Math.max(high, most);
        return true;
      };
      if (slabs.some(takesIt)) continue;
      const normal = this.wall.normalOf(triangle, new Vector3());
      slabs.push({normal, low: normal.dot(a), high: normal.dot(a)});
    }
    return slabs.length > MOST_SLABS ? undefined : slabs;
  }
}
