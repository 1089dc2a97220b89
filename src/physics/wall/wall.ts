import {Box3, BufferAttribute, BufferGeometry, Triangle, Vector3, type Vector3Tuple} from "three";
import {MeshBVH, type HitPointInfo} from "three-mesh-bvh";
import {shared} from "../../formats/snapshot.js";
import {countAtMost} from "../statistics.js";
import {firstHit, flatten, type SegmentTree} from "./segment-tree.js";

/** A wall and its search tree, in memory that threads can share. */
export interface SharedWall {
  corners: Float32Array;
  partStarts: number[];
  tree: ReturnType<typeof MeshBVH.serialize>;
  segmentTree: SegmentTree;
}

function geometryOf(corners: Float32Array): BufferGeometry {
  return new BufferGeometry().setAttribute("position", new BufferAttribute(corners, 3));
}

/** The mesh as something to hit. A successful query leaves its answer in `point`, `normal` and `triangle`. */
export class Wall {
  readonly point = new Vector3();
  /** Of unit length, towards either side. */
  readonly normal = new Vector3();
  triangle = 0;
  private readonly facet = new Triangle();
  private readonly nearestHit: HitPointInfo = {point: new Vector3(), distance: 0, faceIndex: 0};

  private constructor(
    readonly corners: Float32Array,
    /** The first triangle of each part. */
    readonly partStarts: number[],
    private readonly tree: MeshBVH,
    private segmentTree = flatten(tree),
  ) {}

  static build(...parts: Float32Array[]): Wall {
    let length = 0;
    const partStarts = parts.map((triangles) => ((length += triangles.length) - triangles.length) / 9);
    const corners = shared<Float32Array>(Float32Array, length);
    parts.forEach((triangles, part) => corners.set(triangles, 9 * partStarts[part]));
    const useSharedArrayBuffer = !(corners.buffer instanceof ArrayBuffer);
    return new Wall(
      corners,
      partStarts,
      new MeshBVH(geometryOf(corners), {useSharedArrayBuffer, targetLeafSize: 4, verbose: false}),
    );
  }

  static fromShared({corners, partStarts, tree, segmentTree}: SharedWall): Wall {
    return new Wall(corners, partStarts, MeshBVH.deserialize(tree, geometryOf(corners)), segmentTree);
  }

  share(): SharedWall {
    return {
      corners: this.corners,
      partStarts: this.partStarts,
      tree: MeshBVH.serialize(this.tree, {cloneBuffers: false}),
      segmentTree: this.segmentTree,
    };
  }

  /** The part that holds the triangle found last. */
  get part(): number {
    return countAtMost(this.partStarts, this.triangle) - 1;
  }

  bounds(): [Vector3Tuple, Vector3Tuple] {
    const {min, max} = new Box3().setFromArray(this.corners);
    return [min.toArray(), max.toArray()];
  }

  scale(factor: number): void {
    if (factor === 1) return;
    for (let i = 0; i < this.corners.length; i++) this.corners[i] *= factor;
    this.tree.refit();
    this.segmentTree = flatten(this.tree);
  }

  /** Whether the segment meets the wall. */
  cross(from: Vector3, to: Vector3): boolean {
    const triangle = firstHit(this.segmentTree, this.corners, from, to, this.point);
    if (triangle >= 0) this.select(this.point, triangle);
    return triangle >= 0;
  }

  /** The distance to the nearest point of the wall; Infinity if that is beyond `reach`. */
  nearest(from: Vector3, reach: number): number {
    const hit = this.tree.closestPointToPoint(from, this.nearestHit, 0, reach);
    if (!hit || hit.distance > reach) return Infinity;
    this.select(hit.point, (this.tree.geometry.index?.getX(3 * hit.faceIndex) ?? 3 * hit.faceIndex) / 3);
    return hit.distance;
  }

  /** Whether a point in the plane of the facet found last lies within that facet. */
  facetHolds(point: Vector3): boolean {
    return this.facet.containsPoint(point);
  }

  facetOf(triangle: number, target: Triangle): Triangle {
    target.a.fromArray(this.corners, 9 * triangle);
    target.b.fromArray(this.corners, 9 * triangle + 3);
    target.c.fromArray(this.corners, 9 * triangle + 6);
    return target;
  }

  /** Of the facets that share a corner. */
  normalsAt(corner: Vector3): Vector3[] {
    const normals: Vector3[] = [];
    this.tree.shapecast({
      intersectsBounds: (box) => box.containsPoint(corner),
      intersectsTriangle: (facet) => {
        if (facet.a.equals(corner) || facet.b.equals(corner) || facet.c.equals(corner))
          normals.push(facet.getNormal(new Vector3()));
      },
    });
    return normals;
  }

  private select(point: Vector3, triangle: number): void {
    this.facetOf(triangle, this.facet).getNormal(this.normal);
    this.point.copy(point);
    this.triangle = triangle;
  }
}
