// A mesh drawn as if it were of glass. Its shading is rasterised and then traced as contours, and its edges are joined
// into long lines, so the size of the drawing does not depend on the number of triangles.
import {blur2, contours} from "d3";
import {Vector3} from "three";
import type {Project} from "./camera.js";
import type {Size} from "./framing.js";
import {facetAt} from "./inner-surface.js";
import {lengthOf, pathOf, type Polyline, thinned} from "./polyline.js";

const CELLS_ACROSS = 420;
/** A wall adds from 1, seen face on, to 1 + this, seen edge on. */
const SLANT_DARKNESS = 2;
/** Each level that the darkness passes adds one coat of ink. The first is the outline. */
const LEVELS = [0.5, 2.3, 2.7, 3.2, 3.8, 4.5, 5.3, 7];
const COAT_OPACITY = 0.032;
/** Facets that meet at over 35° make a crease. */
const CREASE_COSINE = 0.82;
const TOLERANCE_PX = 0.45;
/** Shorter lines are the roughness of the mesh. */
const SHORTEST_PX = 8;
const MOST_BYTES = {level: 2000, edges: 10_000};

/** The mesh as SVG in `currentColor`. */
export function glassMarkup(mesh: Float32Array, project: Project, towardsEye: Vector3, size: Size): string {
  const [flat, point] = [new Float32Array((2 * mesh.length) / 3), new Vector3()];
  for (let corner = 0; corner < mesh.length / 3; corner++) {
    const {x, y} = project(point.fromArray(mesh, 3 * corner));
    [flat[2 * corner], flat[2 * corner + 1]] = [x, y];
  }
  const normals = Array.from({length: mesh.length / 9}, (_, i) => facetAt(mesh, i).getNormal(new Vector3()));
  const darkness = normals.map((normal) => 1 + SLANT_DARKNESS * (1 - Math.abs(normal.dot(towardsEye))));
  const coats = shadingOf(flat, darkness, size).map((rings) => pathOf(rings, MOST_BYTES.level));
  const edges = edgesOf(mesh, flat, normals)
    .filter((line) => lengthOf(line) >= SHORTEST_PX || normals.length < CELLS_ACROSS)
    .map((line) => thinned(line, TOLERANCE_PX));
  return (
    `<g fill="currentColor" fill-opacity="${COAT_OPACITY}" fill-rule="evenodd">` +
    `${coats.map((d) => d && `<path d="${d}"/>`).join("")}</g>` +
    `<path d="${pathOf(edges, MOST_BYTES.edges)}" fill="none" stroke="currentColor" stroke-opacity="0.55" stroke-width="0.9" stroke-linejoin="round"/>`
  );
}

/** For each level, the rings around what is darker. */
function shadingOf(flat: Float32Array, darkness: number[], size: Size): Polyline[][] {
  const cellPx = Math.max(size.width, size.height) / CELLS_ACROSS;
  const [width, height] = [size.width, size.height].map((px) => Math.ceil(px / cellPx));
  const data = new Array<number>(width * height).fill(0);
  darkness.forEach((added, triangle) => {
    const [ax, ay, bx, by, cx, cy] = flat.subarray(6 * triangle, 6 * triangle + 6).map((px) => px / cellPx - 0.5);
    // prettier-ignore
    const sides = [[ax, ay, bx, by], [bx, by, cx, cy], [cx, cy, ax, ay]];
    for (let y = Math.max(0, Math.ceil(Math.min(ay, by, cy))); y < Math.min(height, Math.max(ay, by, cy)); y++) {
      let [left, right] = [Infinity, -Infinity];
      for (const [x0, y0, x1, y1] of sides) {
        if (y0 <= y === y1 <= y) continue;
        const x = x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);
        [left, right] = [Math.min(left, x), Math.max(right, x)];
      }
      for (let x = Math.max(0, Math.ceil(left)); x < Math.min(width, right); x++) data[y * width + x] += added;
    }
  });
  blur2({data, width, height}, 0.6);
  return contours()
    .size([width, height])
    .thresholds(LEVELS)(data)
    .map(({coordinates}) =>
      coordinates
        .flat()
        .map((ring): Polyline => ring.map(([x, y]) => [x * cellPx, y * cellPx]))
        .filter((ring) => lengthOf(ring) >= 2 * SHORTEST_PX)
        .map((ring) => thinned(ring, Math.max(TOLERANCE_PX, 0.6 * cellPx))),
    );
}

/** The rims, creases and silhouettes. */
function edgesOf(mesh: Float32Array, flat: Float32Array, normals: Vector3[]): Polyline[] {
  const vertexOf = weld(mesh);
  const edges = new Map<number, {from: number; to: number; triangle: number; side: number; isDrawn: boolean}>();
  const at = (corner: number): [number, number] => [flat[2 * corner], flat[2 * corner + 1]];
  for (let corner = 0; corner < vertexOf.length; corner++) {
    const triangle = Math.floor(corner / 3);
    if (normals[triangle].lengthSq() === 0) continue;
    const [next, third] = [1, 2].map((step) => vertexOf[3 * triangle + ((corner + step) % 3)]);
    const [from, to] = [Math.min(vertexOf[corner], next), Math.max(vertexOf[corner], next)];
    const [[x0, y0], [x1, y1], [x, y]] = [at(from), at(to), at(third)];
    const side = Math.sign((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0));
    const other = edges.get(from * vertexOf.length + to);
    if (!other) edges.set(from * vertexOf.length + to, {from, to, triangle, side, isDrawn: true});
    // At a silhouette, both facets lie on one side of their edge.
    else
      other.isDrawn = side === other.side || Math.abs(normals[triangle].dot(normals[other.triangle])) < CREASE_COSINE;
  }
  return chains([...edges.values()].filter(({isDrawn}) => isDrawn)).map((chain) => chain.map(at));
}

/** For each corner, the first corner in the same place. */
function weld(mesh: Float32Array): Int32Array {
  const scale = (2 ** 16 - 1) / (mesh.reduce((most, mm) => Math.max(most, Math.abs(mm)), 0) || 1);
  const step = (index: number): number => Math.round(mesh[index] * scale);
  const firstAt = new Map<number, number>();
  return Int32Array.from({length: mesh.length / 3}, (_, corner) => {
    const key = (step(3 * corner) * 2 ** 17 + step(3 * corner + 1)) * 2 ** 17 + step(3 * corner + 2);
    if (!firstAt.has(key)) firstAt.set(key, corner);
    return firstAt.get(key) ?? corner;
  });
}

/** Joins edges end to end. */
function chains(edges: {from: number; to: number}[]): number[][] {
  const neighbours = new Map<number, Set<number>>();
  const around = (vertex: number): Set<number> =>
    neighbours.get(vertex) ?? (neighbours.set(vertex, new Set()), around(vertex));
  for (const {from, to} of edges) {
    around(from).add(to);
    around(to).add(from);
  }
  const follow = (start: number): number[] => {
    const chain = [start];
    for (let here = start; around(here).size > 0; chain.push(here)) {
      const [next] = around(here);
      around(here).delete(next);
      around(next).delete(here);
      here = next;
    }
    return chain;
  };
  return edges.flatMap(({from, to}) =>
    around(from).has(to) ? [[...follow(from).reverse(), ...follow(from).slice(1)]] : [],
  );
}
