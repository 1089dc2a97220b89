/**
 * Tracks electrons through a harmonic field, with secondary emission at a wall. `push.ts` takes the free steps, and
 * `impacts.ts` those that may end on the wall.
 *
 * A population that grows is thinned at random, and the weight of the rest is raised. This is Russian roulette:
 * http://www.pbr-book.org/3ed-2018/Monte_Carlo_Integration/Russian_Roulette_and_Splitting.html
 */

import {group} from "d3-array";
import {leavesOf} from "../field/partition.js";
import {hashOfKey, uniformOf} from "../random.js";
import {Wall} from "../wall/wall.js";
import {Coefficients} from "./coefficients.js";
import {Electrons, HISTORY_RECORD, KEY, LOWER, UPPER} from "./electrons.js";
import {emptyCounts, type LevelHistory} from "./history.js";
import {Impacts, type Period} from "./impacts.js";
import type {Device, TrackingOrder} from "./inputs.js";
import {CAPACITY, stepNsOf, STEPS_PER_PERIOD, TrackerMemory} from "./memory.js";
import {Pusher} from "./push.js";
import {WallOctree} from "./wall-octree.js";

/** The electrons are counted at every this many steps. */
const COUNT_EVERY = 6;
/** Once each macro-particle stands for this many, growth is not in doubt, and this share of them measures its rate. */
const GROWN = {weight: 20, share: 0.4};
const IMPACTS_KEPT = {periods: 5, each: 150};

export class Tracker {
  private readonly electrons: Electrons;
  private readonly field: Coefficients;
  private readonly octree: WallOctree;
  private readonly pusher: Pusher;
  private readonly impacts: Impacts;

  constructor(device: Device) {
    const memory = new TrackerMemory(leavesOf(device.field.cells).length, stepNsOf(device.field));
    const octree = (this.octree = new WallOctree(new Wall(device.wall), device.openings, memory));
    this.electrons = new Electrons(memory);
    this.field = new Coefficients(device.field, memory);
    this.pusher = new Pusher(memory, octree);
    this.impacts = new Impacts(device, memory, this.electrons, octree, this.pusher);
  }

  /** The periods are counted from the first seed's. */
  track(order: TrackingOrder): LevelHistory {
    // A full octree changes the rounding of steps. So that the result does not depend on the levels that this thread has
    // tracked before, one that ends with a full octree must have started with an empty one.
    if (!this.octree.isFull) {
      const wasEmpty = this.octree.isEmpty;
      const history = this.follow(order);
      if (wasEmpty || !this.octree.isFull) return history;
    }
    this.octree.clear();
    return this.follow(order);
  }

  private follow({scale, surfaces, seeds, periods, mostElectrons, repeat = 0}: TrackingOrder): LevelHistory {
    const {electrons} = this;
    this.field.setScale(scale);
    electrons.count = 0;
    const seedsAt = group(seeds.keys(), (i) => seeds[i].step);
    const history: LevelHistory = {periods: [], impacts: [], particleSteps: 0};
    const now: Period = {surfaces, counts: emptyCounts(), weight: 1, kept: history.impacts, keepShare: 0};

    for (let period = 0, step = Math.min(...seedsAt.keys()); period < periods; period++) {
      now.keepShare = period < periods - IMPACTS_KEPT.periods ? 0 : IMPACTS_KEPT.each / now.counts.impacts;
      history.periods.push((now.counts = emptyCounts()));
      for (let phase = 0; phase < STEPS_PER_PERIOD; phase++, step++) {
        for (const i of seedsAt.get(step) ?? []) electrons.addSeed(seeds[i], hashOfKey(i + repeat * seeds.length, 0));
        if (phase % COUNT_EVERY === 0) {
          const most = mostElectrons * (now.weight > GROWN.weight ? GROWN.share : 1);
          now.weight /= this.thin(period === 0 ? CAPACITY.electrons / 2 : most, step);
          electrons.compact();
          this.count(now);
        }
        history.particleSteps += electrons.count;
        this.impacts.finishStep(this.pusher.push(electrons.count, step), step, now);
      }
    }
    return history;
  }

  /** Returns the share that is left. */
  private thin(mostElectrons: number, step: number): number {
    const {electrons} = this;
    if (electrons.count <= mostElectrons) return 1;
    const share = (2 * mostElectrons) / (3 * electrons.count);
    for (let index = 0; index < electrons.count; index++)
      if (uniformOf(electrons.histories[HISTORY_RECORD * index + KEY], -2 - step) > share) electrons.end(index);
    return share;
  }

  private count({counts, weight}: Period): void {
    const {histories, count} = this.electrons;
    let upper = 0, lower = 0; // prettier-ignore
    for (let at = 0; at < HISTORY_RECORD * count; at += HISTORY_RECORD) {
      upper += histories[at + UPPER];
      lower += histories[at + LOWER];
    }
    const share = COUNT_EVERY / STEPS_PER_PERIOD;
    counts.population += share * count;
    counts.electrons += share * weight * count;
    counts.upper += share * weight * upper;
    counts.lower += share * weight * lower;
  }
}
