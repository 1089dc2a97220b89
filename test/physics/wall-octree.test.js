import {range} from "d3";
import {Box3, IcosahedronGeometry, Vector3} from "three";
import {expect, test} from "vitest";
import {randomDirection, uniformOf} from "../../src/physics/random.js";
import {trianglesInCube} from "../../src/physics/tracking/cube-overlap.js";
import {FACET, SEGMENT} from "../../src/physics/tracking/facets.js";
import {TrackerMemory} from "../../src/physics/tracking/memory.js";
import {WallOctree} from "../../src/physics/tracking/wall-octree.js";
import {Curvature} from "../../src/physics/wall/curvature.js";
import {Wall} from "../../src/physics/wall/wall.js";

// A ball far from the origin, where rounding is at its worst.
const [CENTRE, RADIUS_MM] = [new Vector3(900, -400, 250), 10];
const wall = Wall.build(new IcosahedronGeometry(RADIUS_MM, 6).translate(...CENTRE).attributes.position.array);
const octree = new WallOctree(new Wall(wall.share()), [], new TrackerMemory(1, 1));

const directionOf = (key) => randomDirection(uniformOf(key, 0), uniformOf(key, 1), new Vector3());
const nearWall = (key) => CENTRE.clone().addScaledVector(directionOf(key), RADIUS_MM - 0.1 * uniformOf(key, 2));

function cross(from, to) {
  const segment = Float64Array.of(...from, ...to, 0);
  return {facet: octree.cross(octree.leafAt(...to) >> 2, segment), share: segment[SEGMENT.share]};
}

test("a step meets the facet that the wall's own cast finds, at the same point and height of the curve", () => {
  const [{facets}, curvature] = [octree, new Curvature(wall)];
  let hits = 0;
  for (const key of range(2000)) {
    const from = nearWall(key);
    const to = from.clone().addScaledVector(directionOf(-1 - key), key % 10 === 0 ? 5 : 0.2);
    const {facet, share} = cross(from, to);
    expect(facet > 0).toBe(wall.cross(from, to));
    if (facet === 0) continue;
    hits++;
    expect(facets.records[facet + FACET.triangle]).toBe(wall.triangle);
    expect(from.lerp(to, share).distanceTo(wall.point)).toBeLessThan(1e-9);
    expect(facets.largestHeightMm(facet)).toBe(curvature.largestHeightMm());
    expect(facets.heightMm(facet, ...from)).toBeCloseTo(curvature.heightMm(Infinity), 9);
  }
  expect(hits).toBeGreaterThan(400);
});

test("no step slips through a corner or an edge", () => {
  for (const triangle of wall.triangles) {
    const {a, b} = wall.facetOf(triangle);
    for (const point of [a, a.clone().lerp(b, 0.3)]) {
      const half = point.clone().sub(CENTRE).setLength(0.05).addScaledVector(directionOf(triangle), 0.03);
      expect(cross(point.clone().sub(half), point.clone().add(half)).share).toBeCloseTo(0.5, 6);
    }
  }
});

test("the triangles in a cube are those that three finds", () => {
  const all = [...wall.triangles];
  const counts = range(100).map((key) => {
    const [centre, halfMm] = [nearWall(key), 2 * uniformOf(key, 3) ** 3];
    const box = new Box3(centre.clone(), centre.clone()).expandByScalar(halfMm);
    const expected = all.filter((triangle) => box.intersectsTriangle(wall.facetOf(triangle)));
    expect(trianglesInCube(wall.corners, all, centre, halfMm)).toEqual(expected);
    return expected.length;
  });
  expect(counts).toEqual(expect.arrayContaining([0, 1, 2, 6]));
});
