import {Vector3} from "three";
import {facetAt} from "./inner-surface.js";

export const MOST_TRIANGLES_OUTLINED = 20_000;
/** Facets that meet at over 25° make a crease. */
const LEAST_COSINE = 0.906;

/** The ends of a mesh's rims and creases. Unlike Three's, they do not depend on which way its triangles are wound. */
export function creasesOf(corners: Float32Array): Float32Array {
  const edges = new Map<string, {ends: number[]; normals: Vector3[]}>();
  for (let triangle = 0; triangle < corners.length / 9; triangle++) {
    const facet = facetAt(corners, triangle);
    const normal = facet.getNormal(new Vector3());
    const points = [facet.a, facet.b, facet.c].map((corner) => corner.toArray());
    for (let i = 0; i < 3 && normal.lengthSq() > 0; i++) {
      const ends = [points[i], points[(i + 1) % 3]];
      const key = ends
        .map((end) => end.map((mm) => Math.round(mm * 1e4)).join())
        .sort()
        .join();
      if (!edges.get(key)?.normals.push(normal)) edges.set(key, {ends: ends.flat(), normals: [normal]});
    }
  }
  const isCrease = ([first, ...others]: Vector3[]): boolean =>
    others.length === 0 || others.some((other) => Math.abs(other.dot(first)) < LEAST_COSINE);
  return new Float32Array([...edges.values()].flatMap(({ends, normals}) => (isCrease(normals) ? ends : [])));
}
