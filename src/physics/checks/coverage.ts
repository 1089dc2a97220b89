/** The check `coverage`: which walls a run did not test, and where to add seeds. */

import {greatest, min} from "d3-array";
import {Box3, Vector3, type Vector3Tuple} from "three";
import {formatList, formatNumber, formatPercent} from "../../formats/text/format.js";
import {describeBox, type Box} from "../../settings/settings.js";
import type {FamilyTree} from "../avalanche/family.js";
import {findTestedWall, type JudgedPatch} from "../avalanche/tested-wall.js";
import {Track} from "../motion/tracks.js";
import {orNull, sampleOf, sampleWhere, weightedMedian} from "../statistics.js";
import {areaOf, type Patch} from "../wall/patches.js";
import type {Reconstruction} from "../wall/reconstruction.js";
import {Wall} from "../wall/wall.js";
import {failed, passed, skipped, type Check} from "./check.js";
import {placeOfUntested, type UntestedWall} from "./untested-wall.js";

export interface Coverage {
  /** Around the first positions of the seeds. Null without seeds. */
  seedsMm: Box | null;
  /** Of the area that faces the vacuum, within the region if one was given. Null without a mesh. */
  testedShare: number | null;
  /** A hit tests the wall up to this far away, so a smaller spot can be missed. Only with a mesh. */
  resolutionMm?: number;
  /** The first few, with narrow gaps first. */
  untested: UntestedWall[];
}

/** As plain data, which threads can be sent. */
export interface StoredPatch extends Omit<JudgedPatch, "point" | "normal"> {
  pointMm: Vector3Tuple;
  normal: Vector3Tuple;
}

export interface JudgedCoverage {
  coverage: Coverage;
  /** Undefined without a mesh. */
  patches: StoredPatch[] | undefined;
  check: Check;
}

const MOST = {seeds: 20_000, pieces: 3, compared: 300};

export function judgeCoverage(
  reconstruction: Reconstruction,
  family: FamilyTree,
  regionMm: Box | undefined,
): JudgedCoverage {
  const seedsMm = boxOfSeeds(reconstruction);
  if (!reconstruction.wall) {
    const seeded = seedsMm ? `. The seeds started within ${describeBox(seedsMm)}` : "";
    const check = skipped("coverage", `without a mesh, it is not known which walls the electrons reached${seeded}`);
    return {coverage: {seedsMm, testedShare: null, untested: []}, patches: undefined, check};
  }
  const {partNames} = reconstruction;
  const {patches, untested, widestMm, reachMm, hasHits} = findTestedWall(
    reconstruction,
    new Wall(reconstruction.wall),
    family,
    regionMm,
  );
  const tested = patches.filter(({status}) => status === "tested");
  const testedMm2 = areaOf(tested);
  const coverage = {
    seedsMm,
    testedShare: testedMm2 / (testedMm2 + areaOf(untested.flat())) || 0,
    resolutionMm: reachMm,
    untested: untested.slice(0, MOST.pieces).map((piece): UntestedWall => {
      const gapMm = weightedMedian(
        piece.map((patch) => patch.gapMm),
        piece.map((patch) => patch.areaMm2),
      );
      return {
        boxMm: boxAround(piece.map(({point}) => point)),
        furthestMm: furthestIn(piece, tested),
        areaMm2: areaOf(piece),
        gapMm: gapMm < widestMm ? orNull(gapMm) : null,
        parts: [...new Set(piece.map(({part}) => partNames[part]))],
      };
    }),
  };
  return {
    coverage,
    patches: patches.map(({point, normal, ...rest}) => ({...rest, pointMm: point.toArray(), normal: normal.toArray()})),
    check: checkCoverage(coverage, regionMm, partNames.length > 1, hasHits),
  };
}

function checkCoverage(
  {testedShare, resolutionMm = 0, untested, seedsMm}: Coverage,
  regionMm: Box | undefined,
  hasParts: boolean,
  hasHits: boolean,
): Check {
  const within = regionMm ? ` within ${describeBox(regionMm)}` : "";
  if (!hasHits) return failed("coverage", "no electron hit the mesh", "check the mesh, and simulate for longer");
  const worst = untested.at(0);
  if (!worst) {
    return testedShare
      ? passed(
          "coverage",
          `enough electrons hit every wall that faces the vacuum${within}, at a resolution of ${formatNumber(resolutionMm, 2)} mm`,
        )
      : failed(
          "coverage",
          `no wall faces the vacuum${within}`,
          "give --region in mm, in the coordinates of the export",
        );
  }
  const gap = worst.gapMm === null ? "" : `, in a gap of ${formatNumber(worst.gapMm, 2)} mm`;
  const parts = hasParts ? `on ${formatList(worst.parts.map((part) => `“${part}”`))} ` : "";
  const others = untested.length > 1 ? ", among other places" : "";
  const seeded = seedsMm && !regionMm ? `. The seeds started within ${describeBox(seedsMm)}` : "";
  return failed(
    "coverage",
    `too few electrons reached ${formatPercent(1 - (testedShare ?? 0))} of the wall${within}: ${parts}${placeOfUntested(worst)}${gap}${others}`,
    `add a few hundred seeds there, and simulate again. To assess only a part of the device, give its box with --region${seeded}`,
  );
}

function furthestIn(piece: Patch[], tested: Patch[]): Vector3Tuple | undefined {
  const box = new Box3().setFromPoints(piece.map(({point}) => point));
  const sizeMm = box.min.distanceTo(box.max);
  // The patches of a flat wall differ a little from its box, by rounding.
  box.expandByScalar(1e-3 * sizeMm);
  if (areaOf(tested.filter(({point}) => box.containsPoint(point))) <= areaOf(tested) / 2) return undefined;
  const some = sampleOf(tested, MOST.compared);
  const furthest = greatest(sampleOf(piece, MOST.compared), (own) =>
    min(some, ({point}) => point.distanceTo(own.point)),
  );
  return furthest?.point.toArray().map((mm) => rounded(mm, sizeMm, Math.round)) as Vector3Tuple | undefined;
}

/** To about a hundredth of a size. */
function rounded(mm: number, sizeMm: number, round: (steps: number) => number): number {
  const stepMm = 10 ** Math.floor(Math.log10(Math.max(sizeMm / 20, 0.01)));
  return Number((round(mm / stepMm) * stepMm).toPrecision(9)) + 0;
}

/** Rounded outwards. */
function boxAround(points: Vector3[]): Box {
  const box = new Box3().setFromPoints(points);
  const sizesMm = box.getSize(new Vector3()).toArray();
  return [
    box.min.toArray().map((mm, axis) => rounded(mm, sizesMm[axis], (steps) => Math.floor(steps + 1e-3))),
    box.max.toArray().map((mm, axis) => rounded(mm, sizesMm[axis], (steps) => Math.ceil(steps - 1e-3))),
  ] as Box;
}

function boxOfSeeds({tracks, histories}: Reconstruction): Box | null {
  const track = new Track(tracks);
  const seeds = sampleWhere(tracks.count, MOST.seeds, (uid) => histories.isSeed[uid] === 1);
  const pointOfSeed = (uid: number): Vector3 => new Vector3(...track.load(uid).motion.subarray(0, 3));
  return seeds.length > 0 ? boxAround(seeds.map(pointOfSeed)) : null;
}
