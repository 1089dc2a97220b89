/**
 * Finds the tracks that end in empty space, as they do on a part that the mesh lacks. Sound tracks also end away from
 * the mesh: when the solver merges particles, and at an open port. A port has electrons on one side only, so it lies on
 * the convex hull of the samples that are in sight of it.
 */
import {Vector3} from "three";
import {speedMmPerNs} from "../kinematics.js";
import {horizonNs} from "../motion/track-end.js";
import {positionOf, sampleCount, Track, type Tracks, weightAt} from "../motion/tracks.js";
import {evenIndices, quantile, sampleOf, sampleWhere} from "../statistics.js";
import {depthIn, hullOf, type Region} from "../wall/region.js";
import {Fate, type Histories, isOnWall} from "../wall/wall-events.js";
import type {Wall} from "../wall/wall.js";

const MOST = {probes: 400, heavier: 200, inSight: 30, samples: 1500};
/** A shorter track has not shown what the field does to it. A strong field takes a seed from rest to a wall in one step. */
const FEWEST_SAMPLES = 3;
/** An electron may speed up as much as the fast ones did: those at this quantile. */
const FAST = 0.95;

export interface Misfits {
  /** Estimated from a sample. */
  count: number;
  example: Vector3 | undefined;
}

/** `reachOf` gives the distance from the mesh that a flight of some length explains. */
export function findLostTracks(
  {tracks, histories}: {tracks: Tracks; histories: Histories},
  wall: Wall,
  region: Region,
  reachOf: (flightMm: number) => number,
): Misfits {
  const {fate, collisions} = histories;
  const unplaced: number[] = [];
  for (let uid = 0; uid < tracks.count; uid++)
    if (fate[uid] === Fate.collided && !isOnWall(collisions, uid) && sampleCount(tracks, uid) >= FEWEST_SAMPLES)
      unplaced.push(uid);
  if (unplaced.length === 0) return {count: 0, example: undefined};

  const track = new Track(tracks);
  const fastMm = quantile(
    evenIndices(tracks.count, MOST.probes).map((uid) => fastestFlightMm(track.load(uid))),
    FAST,
  );
  const probes = sampleOf(unplaced, MOST.probes);
  const far = probes.flatMap((uid) => {
    const point = track.load(uid).position(track.length - 1);
    const reachMm = reachOf(Math.max(fastMm, fastestFlightMm(track)));
    const isFar = wall.nearest(point, reachMm) === Infinity && depthIn(region, point) > reachMm;
    return isFar ? {uid, point, reachMm} : [];
  });
  if (far.length === 0) return {count: 0, example: undefined};

  const isMerging = mergingSteps(tracks);
  const unexplained = far.filter(({uid}) => !isMerging(tracks.lastSnapshots[uid]));
  const samples = evenIndices(tracks.rows.length, MOST.samples).map((at) => positionOf(tracks, at, new Vector3()));
  const judged = sampleOf(unexplained, MOST.inSight);
  const lost = judged.filter(({point, reachMm}) => {
    const inSight = samples.filter((sample) => !wall.cross(point, sample));
    return depthIn(hullOf(inSight.map((sample) => sample.clone())), point) > reachMm;
  });
  const share = (unexplained.length / probes.length) * (lost.length / judged.length) || 0;
  return {count: share * unplaced.length, example: lost.at(lost.length >> 1)?.point};
}

/** In one snapshot interval, at the highest speed that the track had: it may end at a turning point. */
function fastestFlightMm(track: Track): number {
  let most = 0;
  for (let sample = 0; sample < track.length; sample++) most = Math.max(most, track.uSquared(sample));
  return speedMmPerNs(most) * horizonNs(track, 1);
}

/** A merge of a few particles hardly changes the mean charge, but those that stay become heavier. */
function mergingSteps(tracks: Tracks): (snapshot: number) => boolean {
  const {count, weights, lastWeights, firstSnapshots, lastSnapshots} = tracks;
  const heavier = sampleWhere(count, MOST.heavier, (uid) => lastWeights[uid] > weights[uid]);
  return (snapshot) =>
    heavier.some(
      (uid) =>
        firstSnapshots[uid] <= snapshot &&
        snapshot < lastSnapshots[uid] &&
        weightAt(tracks, uid, snapshot + 1) > weightAt(tracks, uid, snapshot),
    );
}
