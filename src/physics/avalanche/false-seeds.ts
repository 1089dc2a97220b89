/**
 * Finds secondaries that are labelled as seeds. A particle that first appears at a wall, just after an impact there,
 * is a secondary whatever its source says. A true seed can do that by chance, so it takes many to overrule the labels.
 */
import {filterIndices, indicesBelow} from "../indices.js";
import type {Tracks} from "../motion/tracks.js";
import {type Histories, isOnWall, recordAsSeed} from "../wall/wall-events.js";
import {NO_PARENT} from "./parents.js";

/** Of the seeds that appear after the start, this many and this share must have a parent. */
const FEWEST_LINKED = {count: 10, share: 0.2};

/** Corrects `histories` and `parents`, and returns the number of seeds that became secondaries. */
export function relabelFalseSeeds({count, firstSnapshots}: Tracks, histories: Histories, parents: Int32Array): number {
  const {isSeed, emissions} = histories;
  const late = filterIndices(indicesBelow(count), (uid) => isSeed[uid] === 1 && firstSnapshots[uid] > 0);
  const linked = filterIndices(late, (uid) => parents[uid] !== NO_PARENT).length;
  const areLabelsWrong = linked >= Math.max(FEWEST_LINKED.count, FEWEST_LINKED.share * late.length);
  // Where most links are found, the other births at a wall are secondaries whose parent is not certain.
  const areWallBirthsSecondary = 2 * linked > filterIndices(late, (uid) => isOnWall(emissions, uid)).length;
  let relabelled = 0;
  for (const uid of late) {
    if (areLabelsWrong && (parents[uid] !== NO_PARENT || (areWallBirthsSecondary && isOnWall(emissions, uid)))) {
      isSeed[uid] = 0;
      relabelled++;
    } else {
      parents[uid] = NO_PARENT;
      recordAsSeed(histories, uid);
    }
  }
  return relabelled;
}
