/**
 * Finds the unit of an STL file, which does not state one. Particles vanish at walls, so the right unit is the one that
 * puts the mesh nearest to their last samples.
 */

import {sum} from "d3-array";
import {Vector3} from "three";
import {MOTION_STRIDE} from "../../formats/particles/snapshot.js";
import {type MeshUnit, MM_PER_UNIT} from "../../settings/settings.js";
import {flightMm} from "../motion/track-end.js";
import {Track, type Tracks} from "../motion/tracks.js";
import {evenIndices} from "../statistics.js";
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
  const probes = lastSightings(tracks);
  const scaled = new Vector3();
  const fits = (Object.keys(MM_PER_UNIT) as MeshUnit[]).map((unit) => {
    const distances = probes.map(({position, reachMm}) => {
      const reach = reachMm / MM_PER_UNIT[unit];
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

function lastSightings(tracks: Tracks): {position: Vector3; reachMm: number}[] {
  const {lastSnapshots, timesNs} = tracks;
  const vanished = evenIndices(tracks.count, 100 * PROBES).filter((uid) => lastSnapshots[uid] < timesNs.length - 1);
  const track = new Track(tracks);
  return evenIndices(vanished.length, PROBES)
    .map((index) => {
      const {motion, length} = track.load(vanished[index]);
      return {
        position: new Vector3().fromArray(motion, (length - 1) * MOTION_STRIDE),
        reachMm: FLIGHTS_ALLOWED * flightMm(track, 1),
      };
    })
    .filter(({reachMm}) => reachMm > 0);
}
