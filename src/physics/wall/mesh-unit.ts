/**
 * Finds the unit of an STL file, which does not state one. Particles vanish at walls, so the right unit is the one that
 * puts the mesh nearest to their last samples.
 */

import {sum} from "d3-array";
import {Vector3} from "three";
import {type MeshUnit, MM_PER_UNIT} from "../../settings/settings.js";
import {mergesAfter} from "../motion/merge.js";
import {lastSighting} from "../motion/track-end.js";
import {hasVanished, Track, type Tracks} from "../motion/tracks.js";
import {evenIndices, sampleOf} from "../statistics.js";
import type {Wall} from "./wall.js";

const PROBES = 200;
/** Particles speed up after their last sample, so allow more than one step's flight. */
const FLIGHTS_ALLOWED = 2;

export interface MeshFit {
  unit: MeshUnit;
  /** The share of vanishing particles that had a wall within reach. NaN when none vanished. */
  shareNearWall: number;
  /** Their mean distance to the wall, as a share of that reach and at most 1. */
  misfit: number;
}

/** How well the wall, still in its file's unit, meets the particles in each unit. The best comes first. */
export function fitMeshUnits(tracks: Tracks, wall: Wall): MeshFit[] {
  const track = new Track(tracks);
  const vanished = evenIndices(tracks.count, 100 * PROBES).filter(
    (uid) => hasVanished(tracks, uid) && !mergesAfter(tracks, tracks.lastSnapshots[uid]),
  );
  const probes = sampleOf(vanished, PROBES)
    .map((uid) => lastSighting(track.load(uid)))
    .filter(({flightMm}) => flightMm > 0);
  const scaled = new Vector3();
  const fits = (Object.keys(MM_PER_UNIT) as MeshUnit[]).map((unit) => {
    const distances = probes.map(({position, flightMm}) => {
      const reach = (FLIGHTS_ALLOWED * flightMm) / MM_PER_UNIT[unit];
      return Math.min(1, wall.nearest(scaled.copy(position).divideScalar(MM_PER_UNIT[unit]), reach) / reach);
    });
    return {
      unit,
      shareNearWall: distances.filter((distance) => distance < 1).length / probes.length,
      misfit: sum(distances) / Math.max(1, probes.length),
    };
  });
  return fits.sort((a, b) => a.misfit - b.misfit);
}
