import {Vector3} from "three";
import {median, quantile, sampleOf} from "../statistics.js";
import {isOnWall, normalOf, pointOf} from "../wall/wall-events.js";
import {Grid} from "./grid.js";
import {NO_PARENT} from "./parents.js";
import type {Swarm} from "./swarm.js";

export const NOWHERE = -1;
const CELLS_ACROSS = 24;

interface Territory {
  holds(uid: number): boolean;
  /** A longer flight has left the place. */
  longestHopMm: number;
}

/**
 * Gives every secondary, by `uid`, the group of breeders that it was born among, or `NOWHERE`. Those that left no
 * children count too: a place that was judged by its survivors alone would always seem to grow.
 */
export function assignSecondaries(swarm: Swarm, groups: Int32Array[]): Int32Array {
  const {parents} = swarm.family;
  const groupOf = new Int32Array(swarm.tracks.count).fill(NOWHERE);
  groups.forEach((uids, group) => uids.forEach((uid) => (groupOf[uid] = group)));
  const territories = groups.map((uids) => territoryOf(swarm, uids));
  const [here, there] = [new Vector3(), new Vector3()];
  for (let i = 0; i < swarm.secondaries.length; i++) {
    const uid = swarm.secondaries[i];
    if (groupOf[uid] !== NOWHERE) continue;
    const parentGroup = parents[uid] === NO_PARENT ? NOWHERE : groupOf[parents[uid]];
    const hasStayed =
      parentGroup !== NOWHERE &&
      swarm.birthplace(uid, here).distanceTo(swarm.birthplace(parents[uid], there)) <=
        territories[parentGroup].longestHopMm;
    groupOf[uid] = hasStayed ? parentGroup : territories.findIndex((territory) => territory.holds(uid));
  }
  return groupOf;
}

function territoryOf(swarm: Swarm, breeders: Int32Array): Territory {
  const {emissions, collisions} = swarm.lives;
  const flights = sampleOf(breeders, 500)
    .filter((uid) => isOnWall(emissions, uid) && isOnWall(collisions, uid))
    .map((uid) => {
      const normal = normalOf(emissions, uid, new Vector3());
      const from = swarm.fold(pointOf(emissions, uid, new Vector3()), normal);
      const hop = swarm.fold(pointOf(collisions, uid, new Vector3())).sub(from);
      return {hopMm: hop.length(), driftMm: hop.projectOnPlane(normal).length()};
    });
  const grid = new Grid(swarm, breeders, CELLS_ACROSS, median(flights.map(({driftMm}) => driftMm)) || 0);
  const isNear = new Uint8Array(grid.length);
  for (const cell of grid.groups(breeders).keys()) {
    for (const step of grid.around) isNear[cell + step] = 1;
  }
  const hopsMm = flights.map(({hopMm}) => hopMm);
  return {holds: (uid) => isNear[grid.cellOf(uid)] === 1, longestHopMm: 3 * quantile(hopsMm, 0.9)};
}
