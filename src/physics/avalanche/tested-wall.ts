/**
 * Finds which part of the wall a run tested. An avalanche starts only if an electron arrives at the right place and phase,
 * so a patch of the wall is tested once several independent electrons have hit near it. Only hits that it can see count,
 * and only those in a gap that is no wider than its own: electrons that pass a narrow gap by say nothing about it.
 */

import {sum} from "d3-array";
import {Box3, Vector3} from "three";
import type {Box} from "../../settings/settings.js";
import {LIGHT_MM_PER_NS} from "../kinematics.js";
import {sampleOf} from "../statistics.js";
import {cubeOf, Neighbours} from "../wall/neighbours.js";
import {areaOf, findPatches, gapAt, type Patch} from "../wall/patches.js";
import type {Reconstruction} from "../wall/reconstruction.js";
import {isOnWall, normalOf, pointOf, type WallPoint} from "../wall/wall-events.js";
import type {Wall} from "../wall/wall.js";
import type {FamilyTree} from "./family.js";
import {NO_PARENT} from "./parents.js";

export interface JudgedPatch extends Patch {
  status: "tested" | "untested" | "outside";
}

export interface TestedWall {
  patches: JudgedPatch[];
  /** The connected pieces of the untested patches, with narrow gaps first. */
  untested: Patch[][];
  /** Gaps that are wider than this all count alike. */
  widestMm: number;
  /** How near a hit must be, at most. */
  reachMm: number;
  hasHits: boolean;
}

interface Hit extends WallPoint {
  /** Hits with the same number are not independent. */
  family: number;
  gapMm?: number;
}

/** How near a hit must be: at most these shares of the wavelength and of the mesh's diagonal, and this many gaps. */
const REACH = {ofWavelength: 1 / 16, ofDiagonal: 1 / 8, gaps: 20};
/** Of the patches, as a share of that reach. */
const SPACING = 0.7;
/** The families that must hit within that reach, and within twice it. */
const FEWEST_FAMILIES = {near: 3, around: 10};
/** A hit's gap may be this many times the patch's. */
const WIDER_GAP = 1.5;
/** In squares of the reach: about one reach across, on both walls of a gap. */
const CHANCE_AREA = 2;
/** In GHz·mm. Below the first f·d no resonance multiplies, and above the second the facing wall does not matter. */
const FD = {least: 0.1, most: 30};
/** After this many impacts, a descendant has forgotten the phase of its ancestor. */
const GENERATIONS_OF_FAMILY = 4;
const MOST = {hitsInCube: 24, hitsForSide: 300};

export function findTestedWall(
  reconstruction: Reconstruction,
  wall: Wall,
  family: FamilyTree,
  regionMm: Box | undefined,
): TestedWall {
  const {frequencyGhz = 0} = reconstruction;
  const [bounds, region] = [wall.bounds(), regionMm].map((box) => box && new Box3().setFromArray(box.flat()));
  const diagonalMm = bounds?.min.distanceTo(bounds.max) ?? 0;
  const reachMm = Math.min((REACH.ofWavelength * LIGHT_MM_PER_NS) / frequencyGhz, REACH.ofDiagonal * diagonalMm);
  const [narrowestMm, widestMm] = frequencyGhz ? [FD.least / frequencyGhz, FD.most / frequencyGhz] : [0, diagonalMm];
  const hits = independentHits(reconstruction, family, reachMm / 2);
  const found = findPatches(wall, sampleOf(hits, MOST.hitsForSide), SPACING * reachMm, region);

  const isTested = testWith(hits, wall, reachMm, widestMm);
  const patches = found.patches
    .filter(({gapMm}) => gapMm >= narrowestMm)
    .map((patch): JudgedPatch => {
      const isOutside = region !== undefined && !region.containsPoint(patch.point);
      const {point, normal, gapMm, areaMm2, part} = patch;
      return {
        point,
        normal,
        gapMm,
        areaMm2,
        part,
        status: isOutside ? "outside" : isTested(patch) ? "tested" : "untested",
      };
    });
  const withStatus = (wanted: JudgedPatch["status"]): JudgedPatch[] => patches.filter(({status}) => status === wanted);
  const tested = new Neighbours(withStatus("tested"), 2 * found.spacingMm);
  // By chance, a corner gets few hits. That is no blind spot, unless its gap is narrower than the tested ones beside it.
  const isChance = (piece: JudgedPatch[]): boolean =>
    areaOf(piece) <= CHANCE_AREA * reachMm ** 2 &&
    piece.every((patch) =>
      tested.find(
        patch.point,
        (other) => shareVacuum(patch, other) && Math.min(other.gapMm, widestMm) <= WIDER_GAP * patch.gapMm,
      ),
    );
  const pieces = new Neighbours(withStatus("untested"), 3 * found.spacingMm).groups();
  for (const patch of pieces.filter(isChance).flat()) patch.status = "tested";
  const urgencyOf = (piece: Patch[]): number =>
    sum(piece, ({areaMm2, gapMm}) => areaMm2 / Math.min(gapMm, widestMm) ** 2);
  const untested = pieces.filter(([{status}]) => status === "untested").sort((a, b) => urgencyOf(b) - urgencyOf(a));
  return {patches, untested, widestMm, reachMm, hasHits: hits.length > 0};
}

/** Whether two points close together face the same way, or face each other as in a corner. */
function shareVacuum(one: WallPoint, other: WallPoint): boolean {
  const isAhead = (from: WallPoint, to: WallPoint): boolean => from.normal.dot(to.point) > from.normal.dot(from.point);
  return one.normal.dot(other.normal) > 0 || (isAhead(one, other) && isAhead(other, one));
}

/** One hit of each family in each cube, as long as the cube has room. So a busy site does not crowd out the rest. */
function independentHits(
  {histories: {collisions}}: Reconstruction,
  {order, parents}: FamilyTree,
  cubeMm: number,
): Hit[] {
  const families = familiesOf(order, parents);
  const cubes = new Map<number, Hit[]>();
  const point = new Vector3();
  const consider = (uid: number, hits: Hit[]): void => {
    const family = families[uid];
    for (const hit of hits) if (hit.family === family) return;
    hits.push({point: point.clone(), normal: normalOf(collisions, uid, new Vector3()), family, gapMm: undefined});
  };
  order.forEach((uid) => {
    if (!isOnWall(collisions, uid)) return;
    const key = cubeOf(pointOf(collisions, uid, point), cubeMm);
    let hits = cubes.get(key);
    if (!hits) cubes.set(key, (hits = []));
    if (hits.length < MOST.hitsInCube) consider(uid, hits);
  });
  return [...cubes.values()].flat();
}

/** Each particle's ancestor of the last generation that began a family. */
function familiesOf(order: Int32Array, parents: Int32Array): Int32Array {
  const [families, ages] = [new Int32Array(order.length), new Uint8Array(order.length)];
  for (let i = 0; i < order.length; i++) {
    const uid = order[i], parent = parents[uid]; // prettier-ignore
    ages[uid] = parent === NO_PARENT ? 0 : (ages[parent] + 1) % GENERATIONS_OF_FAMILY;
    families[uid] = ages[uid] === 0 ? uid : families[parent];
  }
  return families;
}

/** Distances are taken between points that are raised into the vacuum, so that the two walls of a gap test each other. */
function testWith(hits: Hit[], wall: Wall, mostMm: number, widestMm: number): (patch: Patch) => boolean {
  const neighbours = new Neighbours(hits, 2 * mostMm);
  const [from, to] = [new Vector3(), new Vector3()];
  const raise = ({point, normal}: WallPoint, gapMm: number, target: Vector3): Vector3 =>
    target.copy(point).addScaledVector(normal, Math.min(gapMm, mostMm) / 2);
  return (patch) => {
    const reachMm = Math.min(mostMm, REACH.gaps * patch.gapMm);
    const [near, around] = [new Set<number>(), new Set<number>()];
    raise(patch, patch.gapMm, from);
    const isLast = (hit: Hit): boolean => {
      const gapMm = (hit.gapMm ??= Math.min(widestMm, gapAt(wall, hit, mostMm)));
      const distanceMm = raise(hit, gapMm, to).distanceTo(from);
      const isNeeded = distanceMm <= reachMm || (distanceMm <= 2 * reachMm && around.size < FEWEST_FAMILIES.around);
      if (!isNeeded || gapMm > WIDER_GAP * patch.gapMm || wall.cross(from, to)) return false;
      around.add(hit.family);
      if (distanceMm <= reachMm) near.add(hit.family);
      return near.size >= FEWEST_FAMILIES.near && around.size >= FEWEST_FAMILIES.around;
    };
    return neighbours.find(patch.point, isLast) !== undefined;
  };
}
