/**
 * Checks the mesh against the particles in three ways. A secondary starts at a wall, so one that appears far from the
 * mesh shows a missing wall. No particle flies through a wall, so one that crosses the mesh shows a misplaced wall.
 * And a track that ends in empty space shows a missing part, even if its impact freed no secondary.
 */
import {Vector3} from "three";
import {MOTION_STRIDE} from "../../formats/particles/snapshot.js";
import {formatCount, formatNumber, formatPercent} from "../../formats/text/format.js";
import type {Cascade} from "../avalanche/cascade.js";
import {filterIndices} from "../indices.js";
import {flightMm} from "../motion/track-end.js";
import {Track, type Tracks} from "../motion/tracks.js";
import {evenIndices, quantile, sampleOf} from "../statistics.js";
import type {Calibration} from "../wall/calibration.js";
import {Curvature} from "../wall/curvature.js";
import {isOnWall} from "../wall/wall-events.js";
import type {Wall} from "../wall/wall.js";
import {type Check, failed, passed} from "./check.js";
import {findLostTracks, type Misfits} from "./lost-tracks.js";

const PROBES = 400;
const CHORD_SHARE = 0.05;
const STEPS_PER_TRACK = 20;
/** A secondary may be this many of its steps from the wall when it is first seen: it can have slowed down. */
const FLIGHTS_ALLOWED = 3;
/** Fewer misfits than this count, or than this share, are errors of tracing. */
const FEWEST_MISFITS = {count: 5, share: 0.02};
/** A small part stops few of the electrons, and may hold the only narrow gap. */
const FEWEST_LOST_SHARE = 0.001;
const REMEDY =
  "export every wall of this model with --mesh, in the particles' coordinates, with both halves of a symmetric model";

/** `lateFrom` is the snapshot at which the fit's window begins: a small avalanche shows only there. */
export function checkMeshFit(
  cascade: Cascade,
  wall: Wall,
  {wallOffsetMm, region}: Calibration,
  lateFrom: number,
): Check {
  const reachOf = (flightMm: number): number => FLIGHTS_ALLOWED * flightMm + 2 * wallOffsetMm;
  const {tracks, secondaries} = cascade;
  const seenBorn = filterIndices(secondaries, (uid) => tracks.firstSnapshots[uid] > 0);
  const late = filterIndices(seenBorn, (uid) => tracks.firstSnapshots[uid] > lateFrom);
  for (const [uids, which] of [
    [seenBorn, "secondaries"],
    [late, "secondaries at the end of the run"],
  ] as const) {
    const {count, example} = findBornInVacuum(cascade, uids, wall, reachOf);
    if (!example || !areMany(count, uids.length)) continue;
    const problem = `the mesh does not fit the particles: ${formatPercent(count / uids.length)} of the ${which} appear far from any wall, as at ${describePoint(example)}`;
    return failed("mesh-fit", problem, REMEDY);
  }
  const probes = evenIndices(tracks.count, PROBES);
  const crossing = countCrossing(tracks, probes, wall, wallOffsetMm);
  if (areMany(crossing, probes.length)) {
    const problem = `the mesh does not fit the particles: ${formatPercent(crossing / probes.length)} of them fly through it`;
    return failed("mesh-fit", problem, REMEDY);
  }
  const lost = findLostTracks(cascade, wall, region, reachOf);
  if (lost.example && areMany(lost.count, tracks.count, FEWEST_LOST_SHARE)) {
    const problem = `the mesh seems to lack a part: about ${formatCount(Math.round(lost.count))} tracks end far from every wall, as at ${describePoint(lost.example)}`;
    return failed("mesh-fit", problem, REMEDY);
  }
  const born = seenBorn.length > 0 ? `, and the ${formatCount(seenBorn.length)} secondaries start at it` : "";
  return passed("mesh-fit", `the particles do not fly through the mesh${born}`);
}

function areMany(misfits: number, all: number, share = FEWEST_MISFITS.share): boolean {
  return misfits >= Math.max(FEWEST_MISFITS.count, share * all);
}

function describePoint(point: Vector3): string {
  return `(${point
    .toArray()
    .map((mm) => formatNumber(mm))
    .join(", ")}) mm`;
}

function findBornInVacuum(
  {tracks, histories}: Cascade,
  uids: Int32Array,
  wall: Wall,
  reachOf: (flightMm: number) => number,
): Misfits {
  const track = new Track(tracks);
  const unplaced = filterIndices(uids, (uid) => !isOnWall(histories.emissions, uid));
  const probes = sampleOf(unplaced, PROBES);
  // One that is nearly at rest may have flown as far as the others, and turned.
  const usualMm = quantile(
    sampleOf(uids, PROBES).map((uid) => flightMm(track.load(uid), -1)),
    0.5,
  );
  const far = probes.flatMap((uid) => {
    const point = new Vector3().fromArray(track.load(uid).motion);
    const reachMm = reachOf(Math.max(usualMm, flightMm(track, -1)));
    return wall.nearest(point, reachMm) === Infinity ? [point] : [];
  });
  return {count: (unplaced.length * far.length) / probes.length || 0, example: far.at(far.length >> 1)};
}

/** For a first look at a mesh, before the offset of the solver's wall is known. */
export function isFlownThrough(tracks: Tracks, wall: Wall): boolean {
  const probes = evenIndices(tracks.count, PROBES / 4);
  return areMany(countCrossing(tracks, probes, wall, 0), probes.length);
}

function countCrossing(tracks: Tracks, uids: number[], wall: Wall, wallOffsetMm: number): number {
  const [track, from, to] = [new Track(tracks), new Vector3(), new Vector3()];
  const curvature = new Curvature(wall);
  return uids.filter((uid) => {
    const {motion, length} = track.load(uid);
    // A chord can cut a corner, and a facet can cut off a curved wall, so both ends must be well clear of the mesh.
    return evenIndices(length - 1, STEPS_PER_TRACK).some((sample) => {
      from.fromArray(motion, sample * MOTION_STRIDE);
      to.fromArray(motion, (sample + 1) * MOTION_STRIDE);
      if (!wall.cross(from, to)) return false;
      const clearMm = CHORD_SHARE * from.distanceTo(to) + wallOffsetMm + 2 * curvature.largestHeightMm();
      return wall.nearest(from, clearMm) === Infinity && wall.nearest(to, clearMm) === Infinity;
    });
  }).length;
}
