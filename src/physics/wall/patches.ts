/**
 * Divides the wall that faces the vacuum into patches.
 *
 * An STL file does not say which side is the vacuum: it may hold the vacuum, the metal, or thin sheets. So both sides are
 * sampled, and neighbouring samples that see each other are grouped into spaces. A space is vacuum if the electrons hit
 * its walls. It also counts if it is enclosed and does not lie behind the vacuum's walls, as a chamber with no seeds does.
 */

import {max, rollup, sum} from "d3-array";
import {Box3, Triangle, Vector3} from "three";
import {hashOfKey, uniformOf} from "../random.js";
import {facetOf} from "./nearest.js";
import {cubeOf, Neighbours} from "./neighbours.js";
import type {WallPoint} from "./wall-events.js";
import type {Wall} from "./wall.js";

/** Its normal points into the vacuum. */
export interface Patch extends WallPoint {
  /** To the facing wall, along the normal. Infinity if there is none. */
  gapMm: number;
  areaMm2: number;
  part: number;
}

interface Side extends Patch {
  /** The other side of the same place. */
  back: Side | undefined;
}

/** Samples for each square of the spacing. A small feature has little area but many triangles, so those get samples too. */
const SAMPLES = {perSquare: 2, mostSquares: 6000, ofTriangles: 4000, acrossRegion: 12, mostTried: 200_000};
/** In spacings: how far apart two samples may be to be linked, and how far from the wall they look at each other. */
const LINK = {reach: 2.5, height: 0.05};
/** A few impacts have their normal on the wrong side. A space needs this share of the impacts on its other side. */
const LEAST_OF_BACK = 0.03;
/** Shares of a space's area, for a chamber: with a facing wall, and with vacuum behind it. And its size against the vacuum's. */
const CHAMBER = {leastEnclosed: 0.8, mostBacked: 0.1, leastSize: 0.05};
/** The steps of a sequence that fills a square evenly: the powers of the inverse plastic number. */
const EVEN_STEPS = [0.7548776662466927, 0.5698402909980532];

const [from, to] = [new Vector3(), new Vector3()];

/** The patches are about `wantedMm` apart, or further on a very large wall. Within `region` they are as fine as it needs. */
export function findPatches(
  wall: Wall,
  impacts: WallPoint[],
  wantedMm: number,
  region?: Box3,
): {patches: Patch[]; spacingMm: number} {
  const facet = new Triangle();
  const areasMm2 = Float32Array.from(wall.triangles, (_, triangle) => facetOf(wall.corners, triangle, facet).getArea());
  const spacingMm = Math.max(wantedMm, Math.sqrt(sum(areasMm2) / SAMPLES.mostSquares));
  const sides = sampleSides(wall, areasMm2, spacingMm, region);

  const heightOf = ({gapMm}: Side): number => Math.min(gapMm / 2, LINK.height * spacingMm);
  const sees = (one: Side, other: Side): boolean => {
    from.copy(one.point).addScaledVector(one.normal, heightOf(one));
    to.copy(other.point).addScaledVector(other.normal, heightOf(other));
    const isAhead =
      one.normal.dot(to) > one.normal.dot(one.point) && other.normal.dot(from) > other.normal.dot(other.point);
    return isAhead && !wall.cross(from, to);
  };
  const neighbours = new Neighbours(sides, LINK.reach * spacingMm);
  const facing = ({point, normal, gapMm, part}: Side): Side =>
    sideOf(point.clone().addScaledVector(normal, gapMm), normal.clone().negate(), gapMm, 0, part);
  const isWide = ({gapMm}: Side): boolean => gapMm > spacingMm && gapMm < Infinity;
  const spaces = neighbours.groups((side) => (isWide(side) ? [side, facing(side)] : [side]), sees);

  const spaceOf = new Map<Side | undefined, Side[]>(spaces.flatMap((space) => space.map((side) => [side, space])));
  const hits = rollup(
    impacts.map((impact) => sideOf(impact.point, impact.normal, gapAt(wall, impact, spacingMm), 0, 0)),
    ({length}) => length,
    (impact) => spaceOf.get(neighbours.find(impact.point, (side) => sees(impact, side))),
  );
  const hitsIn = (space: Side[] | undefined): number => (space && hits.get(space)) ?? 0;
  const hitsBehind = (space: Side[]): number => max(space, ({back}) => hitsIn(spaceOf.get(back))) ?? 0;
  const vacuum = new Set(spaces.filter((space) => hitsIn(space) > LEAST_OF_BACK * hitsBehind(space)).flat());
  const vacuumMm2 = areaOf([...vacuum]);
  const chambers = spaces.filter((space) => {
    const shareOf = (holds: (side: Side) => boolean): number => areaOf(space.filter(holds)) / areaOf(space);
    return (
      !vacuum.has(space[0]) &&
      areaOf(space) >= CHAMBER.leastSize * vacuumMm2 &&
      shareOf(({gapMm}) => gapMm < Infinity) >= CHAMBER.leastEnclosed &&
      shareOf(({back}) => back !== undefined && vacuum.has(back)) <= CHAMBER.mostBacked
    );
  });
  return {patches: [...vacuum, ...chambers.flat()], spacingMm};
}

export function areaOf(patches: Patch[]): number {
  return sum(patches, ({areaMm2}) => areaMm2);
}

/** The distance along the normal to the facing wall. A wall that touches this one, on the scale of `sizeMm`, does not count. */
export function gapAt(wall: Wall, {point, normal}: WallPoint, sizeMm: number): number {
  from.copy(point).addScaledVector(normal, 1e-4 * sizeMm + 1e-6 * point.length());
  to.copy(point).addScaledVector(normal, 1e3 * sizeMm);
  return wall.cross(from, to) ? wall.point.distanceTo(point) : Infinity;
}

/** All sides are made here, so that they have one shape, which V8 reads several times faster. */
function sideOf(point: Vector3, normal: Vector3, gapMm: number, areaMm2: number, part: number): Side {
  return {point, normal, gapMm, areaMm2, part, back: undefined};
}

/** Samples in one cube are joined if their part, their direction and their gap are alike. */
function sampleSides(wall: Wall, areasMm2: Float32Array, spacingMm: number, region: Box3 | undefined): Side[] {
  const fineMm = Math.max(
    Math.min(spacingMm, (region?.min.distanceTo(region.max) ?? Infinity) / SAMPLES.acrossRegion),
    Math.sqrt((SAMPLES.perSquare * sum(areasMm2)) / SAMPLES.mostTried),
  );
  const keptOutside = (fineMm / spacingMm) ** 2;
  const ofEach = Math.min(1, SAMPLES.ofTriangles / areasMm2.length / keptOutside);
  const sides = new Map<number, Side>();
  const add = (point: Vector3, normal: Vector3, areaMm2: number, part: number, isInside: boolean): Side => {
    const gapMm = gapAt(wall, {point, normal}, spacingMm);
    const direction = 9 * Math.round(normal.x) + 3 * Math.round(normal.y) + Math.round(normal.z);
    const kind = 2 * (32 * part + direction) + Number(isInside);
    const key = hashOfKey(
      cubeOf(point, isInside ? fineMm : spacingMm),
      hashOfKey(kind, Math.round(Math.log2(Math.min(gapMm, 1e9)))),
    );
    const side = sides.get(key) ?? sideOf(point, normal, gapMm, 0, part);
    side.areaMm2 += areaMm2;
    sides.set(key, side);
    return side;
  };

  const [facet, point] = [new Triangle(), new Vector3()];
  for (let triangle = 0, tried = 0; triangle < areasMm2.length; triangle++) {
    const share = ofEach + (SAMPLES.perSquare * areasMm2[triangle]) / fineMm ** 2;
    for (let left = Math.floor(share + uniformOf(triangle, 0)); left > 0 && areasMm2[triangle] > 0; left--, tried++) {
      const {a, b, c} = facetOf(wall.corners, triangle, facet);
      let u = (0.5 + tried * EVEN_STEPS[0]) % 1, v = (0.5 + tried * EVEN_STEPS[1]) % 1; // prettier-ignore
      if (u + v > 1) [u, v] = [1 - u, 1 - v];
      point.copy(a).multiplyScalar(1 - u - v).addScaledVector(b, u).addScaledVector(c, v); // prettier-ignore
      const isInside = region?.containsPoint(point) ?? true;
      if (!isInside && uniformOf(tried, 1) > keptOutside) continue;
      wall.select(triangle);
      const areaMm2 = areasMm2[triangle] / share / (isInside ? 1 : keptOutside);
      const [own, normal, {part}] = [point.clone(), wall.normal.clone(), wall];
      const front = add(own, normal, areaMm2, part, isInside);
      const back = add(own, normal.clone().negate(), areaMm2, part, isInside);
      front.back ??= back;
      back.back ??= front;
    }
  }
  return [...sides.values()];
}
