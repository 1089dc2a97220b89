/**
 * Tells quickly that a short step meets no wall. An octree is built where electrons go, and each of its leaves covers
 * its triangles with a few thin slabs. A step that stays in a leaf, and on one side of each slab, is free. Any other
 * step is cast against the triangles, so the result is that of `firstHit`.
 */

import {Box3, Triangle, Vector3, type Plane} from "three";
import type {FlatTree} from "../../wall/flat-tree.js";
import {facetOf} from "../../wall/nearest.js";
import {Wall} from "../../wall/wall.js";

/** A leaf's record: its centre, how far it reaches from that along each axis, its number of slabs, and the slabs. */
export const LEAF_REACH = 3;
export const SLAB_COUNT = 4;
export const SLABS = 5;
/** A slab is a unit normal, and the least and the greatest product of that with a point of the slab. */
export const SLAB_RECORD = 5;
const MOST_SLABS = 3;
export const LEAF_RECORD = SLABS + MOST_SLABS * SLAB_RECORD;

/** A leaf reaches this many half sizes from its centre, so that a step across its side still lies within it. */
const OVERLAP = 1.5;
/** A slab may be this share of its leaf's half size thick. */
const THICKNESS = 1 / 64;
const MOST_TRIANGLES = 24;
/** Along an edge of many facets, no size of leaf has few slabs. */
const DEEPEST = 9;
const ROUNDING_MM = 1e-9;

interface OctreeNode {
  centre: Vector3;
  halfMm: number;
  depth: number;
  /** Its triangles, as a tree of one node. */
  mesh: FlatTree;
  /** Of a leaf: where its record starts. */
  record?: number;
  children: (OctreeNode | undefined)[];
}

export class WallOctree {
  /** It is replaced when it grows, so read it again after `leafAt`. The first record holds no point. */
  leaves = new Float64Array(64 * LEAF_RECORD).fill(NaN, 0, LEAF_RECORD);
  private readonly nodes: (OctreeNode | undefined)[] = [undefined];
  private readonly root: OctreeNode;

  /** `openings` are planes that end a flight too. */
  constructor(
    private readonly wall: Wall,
    private readonly openings: Plane[],
  ) {
    const box = new Box3().setFromArray(wall.corners);
    const halfMm = 0.51 * Math.max(...box.getSize(new Vector3()).toArray());
    this.root = this.makeNode(box.getCenter(new Vector3()), halfMm, 0, wall.triangles);
  }

  /** Where the record of the leaf at a point starts. Outside the tree, that leaf does not reach the point. */
  leafAt(x: number, y: number, z: number): number {
    let node = this.root;
    while (node.record === undefined) {
      const {centre, halfMm, depth, mesh} = node;
      const octant = Number(x > centre.x) | (Number(y > centre.y) << 1) | (Number(z > centre.z) << 2);
      node = node.children[octant] ??= this.makeNode(
        new Vector3(octant & 1, (octant >> 1) & 1, octant >> 2).subScalar(0.5).multiplyScalar(halfMm).add(centre),
        halfMm / 2,
        depth + 1,
        mesh.triangles,
      );
    }
    return node.record;
  }

  /** The triangles to cast a step against: those of a leaf that holds both its ends, or else all. */
  meshOf(leaf: number | undefined): FlatTree {
    return this.nodes[(leaf ?? 0) / LEAF_RECORD]?.mesh ?? this.wall;
  }

  private makeNode(centre: Vector3, halfMm: number, depth: number, candidates: Uint32Array): OctreeNode {
    const {corners} = this.wall;
    const box = new Box3().setFromCenterAndSize(centre, new Vector3().setScalar(2.001 * OVERLAP * halfMm));
    const [facet, own] = [new Triangle(), new Box3()];
    const triangles = candidates.filter((triangle) => {
      const {a, b, c} = facetOf(corners, triangle, facet);
      own.min.copy(a).min(b).min(c);
      own.max.copy(a).max(b).max(c);
      return box.intersectsBox(own) && (box.containsPoint(a) || box.intersectsTriangle(facet));
    });
    const boundsMm = Float32Array.of(-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity);
    const mesh = {corners, triangles, boundsMm, links: Uint32Array.of(1, 0, triangles.length)};
    const node: OctreeNode = {centre, halfMm, depth, mesh, children: []};
    const slabs = triangles.length <= MOST_TRIANGLES ? this.slabsOf(triangles, box, THICKNESS * halfMm) : undefined;
    if (!slabs && depth < DEEPEST) return node;

    // One slab that holds all space sends every step to the exact test.
    const covering = slabs ?? [[0, 0, 0, -1, 1]];
    node.record = LEAF_RECORD * (this.nodes.push(triangles.length <= MOST_TRIANGLES ? node : undefined) - 1);
    if (node.record === this.leaves.length) {
      const earlier = this.leaves;
      (this.leaves = new Float64Array(2 * earlier.length)).set(earlier);
    }
    this.leaves.set([...centre, OVERLAP * halfMm, covering.length, ...covering.flat()], node.record);
    return node;
  }

  /** Undefined if it takes too many. */
  private slabsOf(triangles: Uint32Array, box: Box3, thicknessMm: number): number[][] | undefined {
    const slabs = this.openings.flatMap(({normal, constant}, i) => {
      const isReached = box.intersectsPlane(this.openings[i]) || normal.dot(box.min) + constant > 0;
      return isReached ? {normal, low: -constant, high: Infinity} : [];
    });
    for (const triangle of triangles) {
      const {a, b, c} = this.wall.facetOf(triangle);
      const heightsAlong = (normal: Vector3): number[] => [normal.dot(a), normal.dot(b), normal.dot(c)];
      let slab = slabs.find(
        ({normal, low, high}) =>
          Math.max(high, ...heightsAlong(normal)) - Math.min(low, ...heightsAlong(normal)) <= thicknessMm,
      );
      if (!slab)
        slabs.push((slab = {normal: this.wall.normalOf(triangle, new Vector3()), low: Infinity, high: -Infinity}));
      slab.low = Math.min(slab.low, ...heightsAlong(slab.normal));
      slab.high = Math.max(slab.high, ...heightsAlong(slab.normal));
    }
    return slabs.length > MOST_SLABS
      ? undefined
      : slabs.map(({normal, low, high}) => [...normal, low - ROUNDING_MM, high + ROUNDING_MM]);
  }
}
