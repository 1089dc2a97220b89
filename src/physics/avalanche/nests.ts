import {Vector3} from "three";
import {joined} from "../indices.js";
import {mean, median, sampleOf} from "../statistics.js";
import {isOneWall, type WallPoint} from "../wall/smoothness.js";
import {isOnWall, normalOf, pointOf} from "../wall/wall-events.js";
import type {Wall} from "../wall/wall.js";
import {Grid} from "./grid.js";
import {NO_PARENT} from "./parents.js";
import type {Swarm} from "./swarm.js";

const CELLS_ACROSS = 40;
/** A cell of more flights than this across can hide several sites, and is divided by `REFINEMENT`. */
const HOPS_PER_CELL = 16;
const REFINEMENT = 8;
/** Two nests are compared only within this many times the distance that it takes to link them all. */
const FURTHEST_LINKS = 3;
/** Every two nests are compared. More than this are the scattered families of one wide site. */
const MOST_NESTS = 1000;
/** A nest that has this share of its electrons from one other is that one's facing wall, or its spray. */
const FED_SHARE = 0.3;
/** With fewer families than this, any gap between them may be chance. */
const FEWEST_FOUNDERS = 8;
const FEWEST_FLIGHTS = 20;
/** Flights that differ by more than this ratio are of another order. */
const LIKE_FLIGHTS = 1.8;

/** Breeders whose birthplaces touch. */
interface Nest {
  uids: Int32Array;
  /** A whole flight from each of its cells. */
  flights: number[];
}

/**
 * Sorts breeders by the place that they breed in. Each group is looked at again on its own scale, so that two gaps
 * a few millimetres apart are told apart in a device a metre long.
 */
export function separate(swarm: Swarm, uids: Int32Array, wall: Wall, roughnessMm: number): Int32Array[] {
  if (uids.length === 0) return [];
  let grid = new Grid(swarm, uids, CELLS_ACROSS);
  let found = joinNests(swarm, findNests(swarm, uids, grid), wall, roughnessMm, (one, other, gapMm) =>
    mayBeOneSite([traitsOf(swarm, one), traitsOf(swarm, other)], gapMm),
  );
  // A long row of small gaps fills every cell. Finer cells part them, and only a break in the wall keeps them apart.
  const coarsestMm = HOPS_PER_CELL * medianHopMm(swarm, uids);
  for (let across = CELLS_ACROSS * REFINEMENT; found.length === 1 && grid.cellMm > coarsestMm; across *= REFINEMENT) {
    grid = new Grid(swarm, uids, across, coarsestMm / 2);
    const nests = findNests(swarm, uids, grid);
    if (nests.length > MOST_NESTS) break;
    found = joinNests(swarm, nests, wall, roughnessMm, () => true);
  }
  return found.length === 1 ? found : found.flatMap((group) => separate(swarm, group, wall, roughnessMm));
}

/** Joins the nests that feed each other, and those between the same walls that `areAlike`. */
function joinNests(
  swarm: Swarm,
  nests: Nest[],
  wall: Wall,
  roughnessMm: number,
  areAlike: (one: Int32Array, other: Int32Array, gapMm: number) => boolean,
): Int32Array[] {
  const groups = new Groups(nests.map((nest) => nest.uids));
  if (nests.length === 1) return groups.all();
  joinFeeders(swarm, nests, groups);
  const pairs = nearestPairs(swarm, nests);
  // From afar, a row of separate plates looks like one wall.
  const furthestMm = FURTHEST_LINKS * longestLinkMm(nests, pairs);
  for (const {nests: pair, flights, gapMm} of pairs.filter(({gapMm}) => gapMm <= furthestMm)) {
    if (groups.areJoined(...pair) || !shareWalls(swarm, flights, wall, roughnessMm)) continue;
    if (areAlike(groups.membersWith(pair[0]), groups.membersWith(pair[1]), gapMm)) groups.join(...pair);
  }
  return groups.all();
}

/** The longest edge of the minimum spanning tree, by Kruskal's method. `pairs` come nearest first. */
function longestLinkMm(nests: Nest[], pairs: Pair[]): number {
  const linked = new Groups(nests.map(({uids}) => uids));
  let longestMm = 0;
  for (const pair of pairs) {
    if (linked.areJoined(...pair.nests)) continue;
    linked.join(...pair.nests);
    longestMm = pair.gapMm;
  }
  return longestMm;
}

/** NaN if no flight is known at both ends. */
function medianHopMm({lives: {emissions, collisions}}: Swarm, uids: Int32Array): number {
  const [from, to] = [new Vector3(), new Vector3()];
  return median(
    sampleOf(uids, 200).map((uid) => pointOf(emissions, uid, from).distanceTo(pointOf(collisions, uid, to))),
  );
}

/** Lists that can be joined, each known by the index of any that went into it. */
class Groups {
  private readonly groups: {lists: Int32Array[]}[];

  constructor(lists: Int32Array[]) {
    this.groups = lists.map((list) => ({lists: [list]}));
  }

  /** The same array until its group is joined to another. */
  membersWith(index: number): Int32Array {
    const group = this.groups[index];
    group.lists = [joined(group.lists)];
    return group.lists[0];
  }

  areJoined(a: number, b: number): boolean {
    return this.groups[a] === this.groups[b];
  }

  join(a: number, b: number): void {
    const [one, other] = [this.groups[a], this.groups[b]];
    if (one === other) return;
    one.lists.push(...other.lists);
    this.groups.forEach((group, index) => group === other && (this.groups[index] = one));
  }

  all(): Int32Array[] {
    return [...new Set(this.groups)].map(({lists}) => joined(lists));
  }
}

function findNests(swarm: Swarm, uids: Int32Array, grid: Grid): Nest[] {
  const {emissions, collisions} = swarm.lives;
  const unvisited = grid.groups(uids);
  const nests: Nest[] = [];
  for (const first of unvisited.keys()) {
    const cells: Int32Array[] = [];
    for (const queue = [first]; queue.length > 0;) {
      const cell = queue.pop() ?? first;
      const born = unvisited.get(cell);
      if (!born) continue;
      unvisited.delete(cell);
      cells.push(born);
      for (const step of grid.around) queue.push(cell + step);
    }
    const flights = cells.flatMap(
      (born) => born.find((uid) => isOnWall(emissions, uid) && isOnWall(collisions, uid)) ?? [],
    );
    nests.push({uids: joined(cells), flights});
  }
  return nests;
}

function joinFeeders({family: {parents}, tracks}: Swarm, nests: Nest[], groups: Groups): void {
  const nestOf = new Int32Array(tracks.count).fill(-1);
  nests.forEach(({uids}, nest) => uids.forEach((uid) => (nestOf[uid] = nest)));
  nests.forEach(({uids}, nest) => {
    const fed = new Array<number>(nests.length).fill(0);
    let known = 0;
    for (let i = 0; i < uids.length; i++) {
      const uid = uids[i];
      const feeder = parents[uid] === NO_PARENT ? -1 : nestOf[parents[uid]];
      if (feeder >= 0) known++;
      if (feeder >= 0 && feeder !== nest) fed[feeder]++;
    }
    const most = Math.max(...fed);
    if (most > 0 && most >= FED_SHARE * known) groups.join(nest, fed.indexOf(most));
  });
}

interface Pair {
  nests: [number, number];
  flights: [number, number];
  gapMm: number;
}

/** The two nearest flights of each two nests, the nearest nests first. */
function nearestPairs(swarm: Swarm, nests: Nest[]): Pair[] {
  const places = nests.map(({flights}) => flights.map((uid) => swarm.birthplace(uid, new Vector3())));
  const pairs: Pair[] = [];
  for (let a = 0; a < nests.length; a++) {
    for (let b = 0; b < a; b++) {
      const pair: Pair = {nests: [a, b], flights: [-1, -1], gapMm: Infinity};
      places[a].forEach((here, i) =>
        places[b].forEach((there, j) => {
          const gapMm = here.distanceTo(there);
          if (gapMm < pair.gapMm) Object.assign(pair, {gapMm, flights: [nests[a].flights[i], nests[b].flights[j]]});
        }),
      );
      if (pair.gapMm < Infinity) pairs.push(pair);
    }
  }
  return pairs.sort((a, b) => a.gapMm - b.gapMm);
}

/** Whether two flights run between the same two walls, either way. */
function shareWalls(swarm: Swarm, flights: number[], wall: Wall, roughnessMm: number): boolean {
  const [[a, b], [c, d]] = flights.map((uid) =>
    [swarm.lives.emissions, swarm.lives.collisions].map((events): WallPoint => {
      const normal = normalOf(events, uid, new Vector3());
      return {point: swarm.fold(pointOf(events, uid, new Vector3()), normal), normal};
    }),
  );
  const joined = (from: WallPoint, to: WallPoint): boolean => isOneWall(wall, from, to, roughnessMm);
  return (joined(a, c) && joined(b, d)) || (joined(a, d) && joined(b, c));
}

interface Traits {
  /** The widest gap that chance would leave between its families. */
  spacingMm: number;
  /** NaN with too few flights. */
  flightNs: number;
}

const knownTraits = new WeakMap<Int32Array, Traits>();

function traitsOf(swarm: Swarm, members: Int32Array): Traits {
  const known = knownTraits.get(members);
  if (known) return known;
  const {emissions, collisions} = swarm.lives;
  const seeds = new Set<number>();
  for (const uid of members) if (swarm.founders[uid] >= 0) seeds.add(swarm.founders[uid]);
  const founders = seeds.size;
  const flights = sampleOf(members, 500)
    .map((uid) => collisions.timeNs[uid] - emissions.timeNs[uid])
    .filter((flightNs) => flightNs > 0);
  const widthMm = Math.hypot(...swarm.bounds(members).sizes);
  const traits = {
    spacingMm: founders < FEWEST_FOUNDERS ? Infinity : (2 * widthMm) / Math.sqrt(founders),
    flightNs: flights.length < FEWEST_FLIGHTS ? NaN : mean(flights),
  };
  knownTraits.set(members, traits);
  return traits;
}

/** Each family of an avalanche stays near its seed, so a site of few families has gaps, and is one all the same. */
function mayBeOneSite([one, other]: Traits[], gapMm: number): boolean {
  const differ = Math.abs(Math.log(one.flightNs / other.flightNs)) > Math.log(LIKE_FLIGHTS);
  return !differ && gapMm <= Math.max(one.spacingMm, other.spacingMm);
}
