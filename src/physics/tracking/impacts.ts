/**
 * Finishes the steps that may end on the wall. An impact frees ⌊δ + random⌋ secondaries, which leave by the cosine law
 * and fly for the rest of the step. Each electron also carries the weights that it would have with the upper and the
 * lower bound of the SEY, which give the error of the growth rate.
 *
 * Each stage is a loop over all these electrons, because the processor can then work on several at once. The stages
 * pass numbers in typed arrays: V8 makes an object of each double that is passed to a function it has not inlined.
 */

import {Vector3} from "three";
import {DEGREES_PER_RADIAN, kineticEnergyEv, lorentzFactor} from "../kinematics.js";
import {arcCosine} from "../portable-math.js";
import {cosineLaw, hashOfKey, uniformOf} from "../random.js";
import {drawEmissionEv} from "../sey/emission.js";
import {gridIndexOf, isBeyondData, lookUpYield} from "../sey/yield-table.js";
import {LARGEST_BULGE} from "../wall/curvature.js";
import {BIRTH_NORMAL, BIRTHPLACE, BORN, Electrons, HISTORY_RECORD, KEY, LOWER, UPPER} from "./electrons.js";
import {FACET, SEGMENT} from "./facets.js";
import type {PeriodCounts, TrackedImpact} from "./history.js";
import type {Device, TrackedSurface} from "./inputs.js";
import {CAPACITY, LEAVES, POSITION, STATE, STEPS_PER_PERIOD, TrackerMemory} from "./memory.js";
import type {Pusher} from "./push.js";
import type {WallOctree} from "./wall-octree.js";

/** What holds for the RF period that is being tracked. */
export interface Period {
  surfaces: TrackedSurface[];
  counts: PeriodCounts;
  /** The electrons that each macro-particle stands for. */
  weight: number;
  kept: TrackedImpact[];
  /** The share of the impacts that are added to `kept`. */
  keepShare: number;
}

/** An electron starts this far from its wall, so that it does not hit that at once. */
const CLEARANCE_MM = 1e-7;
/** A secondary that is pushed straight back frees others, and so on. The chain is cut here. */
const MOST_BOUNCES = 3;
/** An impact is near the first crossover if the upper bound of its yield exceeds this. */
const NEAR_CROSSOVER = 0.9;
/** An impact's record. Its time is in steps, and its normal points into the vacuum. */
const HIT = {
  index: 0,
  facet: 1,
  part: 2,
  time: 3,
  point: 4,
  normal: 7,
  energyEv: 10,
  energyIndex: 11,
  cosine: 12,
  children: 13,
  record: 14,
} as const;

const [normal, direction] = [new Vector3(), new Vector3()];

export class Impacts {
  private readonly hits = new Float64Array(HIT.record * CAPACITY.electrons);
  /** For each secondary in `stopped`, where the record of its impact starts. */
  private readonly origins = new Int32Array(CAPACITY.electrons);
  private readonly sizes = new Float64Array(CAPACITY.electrons);
  private readonly segment = new Float64Array(SEGMENT.record);

  constructor(
    private readonly device: Device,
    private readonly memory: TrackerMemory,
    private readonly electrons: Electrons,
    private readonly octree: WallOctree,
    private readonly pusher: Pusher,
  ) {}

  /** Takes the first `count` electrons of the memory's list `stopped` to the end of the step. */
  finishStep(count: number, step: number, period: Period): void {
    const {electrons, pusher, memory} = this;
    const {stopped, floats} = memory;
    for (let bounces = 0; count > 0; bounces++) {
      const hitCount = this.move(count, step, bounces, period);
      pusher.kickStopped(hitCount, step);
      this.measure(hitCount);
      this.absorb(hitCount, bounces, period);
      this.setShifts(hitCount);
      count = this.replace(hitCount, step);
      this.drawEnergies(count, period);
      this.drawDirections(count, period);
      pusher.kickStopped(count, step);
      for (let i = 0; i < count; i++) {
        const rest = step + 1 - this.hits[this.origins[i] + HIT.time];
        floats[STATE.kick + stopped[i]] = (1 + rest) / 2;
      }
    }
    electrons.compact();
  }

  /** Moves electrons to the end of the step. Those that meet the wall stay in `stopped`, get a record, and are counted. */
  private move(count: number, step: number, bounces: number, period: Period): number {
    const {electrons, octree, hits, segment} = this;
    const {floats, doubles, words, stopped, lightMm} = this.memory;
    let hitCount = 0;
    for (let i = 0; i < count; i++) {
      const index = stopped[i];
      const startTime = bounces > 0 ? electrons.histories[HISTORY_RECORD * index + BORN] : step;
      const ux = floats[STATE.ux + index], uy = floats[STATE.uy + index], uz = floats[STATE.uz + index]; // prettier-ignore
      const uSquared = ux * ux + uy * uy + uz * uz;
      if (Number.isNaN(uSquared)) {
        period.counts.lost += period.weight;
        electrons.end(index);
        continue;
      }
      const flown = ((step + 1 - startTime) * lightMm) / lorentzFactor(uSquared);
      segment[3] = (segment[0] = doubles[POSITION.x + index]) + flown * ux;
      segment[4] = (segment[1] = doubles[POSITION.y + index]) + flown * uy;
      segment[5] = (segment[2] = doubles[POSITION.z + index]) + flown * uz;
      const leaf = words[STATE.leaf + index] >> 2;
      const facet = octree.cross(leaf, segment);
      const share = segment[SEGMENT.share];
      const x = segment[0] + share * flown * ux, y = segment[1] + share * flown * uy, z = segment[2] + share * flown * uz; // prettier-ignore
      if (octree.isBeyondOpening(x, y, z)) {
        electrons.end(index);
        continue;
      }
      if (facet === 0) {
        doubles[POSITION.x + index] = x;
        doubles[POSITION.y + index] = y;
        doubles[POSITION.z + index] = z;
        if (!octree.holds(leaf, segment, SEGMENT.to)) words[STATE.leaf + index] = 4 * LEAVES;
        continue;
      }

      const {records} = octree.facets;
      const nx = records[facet], ny = records[facet + 1], nz = records[facet + 2]; // prettier-ignore
      const side = 1 - 2 * +(nx * ux + ny * uy + nz * uz > 0);
      const time = startTime + (step + 1 - startTime) * share;
      // The momentum is that of the middle of the flight, and is then kicked on to the impact.
      floats[STATE.kick + index] = time - (startTime + step + 1) / 2;
      words[STATE.ahead + index] = (time - step + 0.5) | 0;
      const hit = HIT.record * hitCount;
      hits[hit + HIT.index] = index;
      hits[hit + HIT.facet] = facet;
      hits[hit + HIT.part] = records[facet + FACET.part];
      hits[hit + HIT.time] = time;
      store(x, y, z, hits, hit + HIT.point);
      store(side * nx, side * ny, side * nz, hits, hit + HIT.normal);
      stopped[hitCount++] = index;
    }
    return hitCount;
  }

  /** Notes the energy and the angle of each impact. */
  private measure(hitCount: number): void {
    const {hits} = this;
    const {floats} = this.memory;
    for (let hit = 0; hit < HIT.record * hitCount; hit += HIT.record) {
      const index = hits[hit + HIT.index] | 0;
      const ux = floats[STATE.ux + index], uy = floats[STATE.uy + index], uz = floats[STATE.uz + index]; // prettier-ignore
      const uSquared = ux * ux + uy * uy + uz * uz;
      const inwards = ux * hits[hit + HIT.normal] + uy * hits[hit + HIT.normal + 1] + uz * hits[hit + HIT.normal + 2];
      const cosine = Math.abs(inwards) / Math.sqrt(uSquared);
      const energyEv = kineticEnergyEv(uSquared, this.device.restEnergyEv);
      hits[hit + HIT.cosine] = cosine < 1 ? cosine : 1;
      hits[hit + HIT.energyEv] = energyEv;
      hits[hit + HIT.energyIndex] = gridIndexOf(energyEv);
    }
  }

  /** Counts each impact, and draws the number of its secondaries. */
  private absorb(hitCount: number, bounces: number, period: Period): void {
    const {hits} = this;
    const {histories} = this.electrons;
    const {counts, weight} = period;
    for (let hit = 0; hit < HIT.record * hitCount; hit += HIT.record) {
      const {yields} = period.surfaces[hits[hit + HIT.part] | 0];
      const index = hits[hit + HIT.index] | 0;
      const past = HISTORY_RECORD * index;
      const key = histories[past + KEY] | 0;
      const energyEv = hits[hit + HIT.energyEv], energyIndex = hits[hit + HIT.energyIndex]; // prettier-ignore
      const value = lookUpYield(yields, energyIndex, DEGREES_PER_RADIAN * arcCosine(hits[hit + HIT.cosine]));
      const upper = yields.upper[(energyIndex + 0.5) | 0];
      histories[past + UPPER] *= upper;
      histories[past + LOWER] *= yields.lower[(energyIndex + 0.5) | 0];
      counts.impacts++;
      counts.hit += weight;
      counts.hitAfterStraying += weight * +(this.memory.words[STATE.hasStrayed + index] !== 0);
      if (isBeyondData(yields, energyEv)) counts.hitBeyondData += weight;
      counts.hitFast += weight * (+(value * upper > NEAR_CROSSOVER) | +(energyEv > yields.knownEv[1]));
      counts.freed += weight * value;
      counts.freedUpper += weight * value * histories[past + UPPER];
      if (period.keepShare > 0 && bounces === 0 && uniformOf(key, 5) < period.keepShare)
        this.keep(hit, past, value, period);
      hits[hit + HIT.children] = bounces < MOST_BOUNCES ? (value + uniformOf(key, 0)) | 0 : 0;
    }
  }

  /** Replaces the electrons that hit by their secondaries, lists those in `stopped`, and returns their number. */
  private replace(hitCount: number, step: number): number {
    const {electrons, hits} = this;
    const {floats, doubles, words, stopped} = this.memory;
    const {histories} = electrons;
    let listed = 0;
    for (let hit = 0; hit < HIT.record * hitCount; hit += HIT.record) {
      const index = hits[hit + HIT.index] | 0, children = hits[hit + HIT.children] | 0; // prettier-ignore
      if (children === 0) {
        electrons.end(index);
        continue;
      }
      // The first secondary takes the place of its parent, and the others are copies of it.
      const past = HISTORY_RECORD * index;
      const x = hits[hit + HIT.point], y = hits[hit + HIT.point + 1], z = hits[hit + HIT.point + 2]; // prettier-ignore
      const nx = hits[hit + HIT.normal], ny = hits[hit + HIT.normal + 1], nz = hits[hit + HIT.normal + 2]; // prettier-ignore
      doubles[POSITION.x + index] = x + CLEARANCE_MM * nx;
      doubles[POSITION.y + index] = y + CLEARANCE_MM * ny;
      doubles[POSITION.z + index] = z + CLEARANCE_MM * nz;
      store(x, y, z, histories, past + BIRTHPLACE);
      store(nx, ny, nz, histories, past + BIRTH_NORMAL);
      histories[past + BORN] = hits[hit + HIT.time];
      const rest = step + 1 - hits[hit + HIT.time];
      floats[STATE.kick + index] = rest / 2;
      words[STATE.ahead + index] = (1.5 - 0.75 * rest) | 0;
      words[STATE.hasStrayed + index] = 0;
      const key = histories[past + KEY] | 0;
      for (let child = 0; child < children && (child === 0 || electrons.count < CAPACITY.electrons); child++) {
        const own = child === 0 ? index : electrons.addCopy(index);
        histories[HISTORY_RECORD * own + KEY] = hashOfKey(key, 100 + child);
        this.origins[listed] = hit;
        stopped[listed++] = own;
      }
    }
    return listed;
  }

  /** From each impact's point to the curved wall. It is 0 on a facet that bulges so much that it may be meant flat. */
  private setShifts(hitCount: number): void {
    const {hits} = this;
    const {floats} = this.memory;
    const {histories} = this.electrons;
    const {facets} = this.octree;
    for (let hit = 0; hit < HIT.record * hitCount; hit += HIT.record) {
      const index = hits[hit + HIT.index] | 0;
      const facet = hits[hit + HIT.facet] | 0, past = HISTORY_RECORD * index; // prettier-ignore
      const x = hits[hit + HIT.point], y = hits[hit + HIT.point + 1], z = hits[hit + HIT.point + 2]; // prettier-ignore
      const dx = x - histories[past + BIRTHPLACE], dy = y - histories[past + BIRTHPLACE + 1], dz = z - histories[past + BIRTHPLACE + 2]; // prettier-ignore
      const largestMm = facets.largestHeightMm(facet);
      const isCurved =
        largestMm > 0 &&
        (largestMm <= this.device.bulgeMm ||
          (histories[past + BORN] >= 0 && largestMm <= LARGEST_BULGE * Math.sqrt(dx * dx + dy * dy + dz * dz)));
      const heightMm = isCurved ? facets.heightMm(facet, x, y, z) : 0;
      floats[STATE.shiftX + index] = heightMm * facets.records[facet];
      floats[STATE.shiftY + index] = heightMm * facets.records[facet + 1];
      floats[STATE.shiftZ + index] = heightMm * facets.records[facet + 2];
    }
  }

  /** Leaves the size of each secondary's momentum in `sizes`. */
  private drawEnergies(count: number, period: Period): void {
    const {hits, origins, sizes} = this;
    const {stopped} = this.memory;
    for (let i = 0; i < count; i++) {
      const index = stopped[i], hit = origins[i]; // prettier-ignore
      const {emission} = period.surfaces[hits[hit + HIT.part] | 0];
      const key = this.electrons.histories[HISTORY_RECORD * index + KEY] | 0;
      const energyEv = drawEmissionEv(emission, hits[hit + HIT.energyEv], hits[hit + HIT.energyIndex], key);
      const kinetic = energyEv / this.device.restEnergyEv;
      sizes[i] = Math.sqrt(kinetic * (2 + kinetic));
    }
  }

  private drawDirections(count: number, period: Period): void {
    const {floats, stopped} = this.memory;
    const {hits, origins, sizes} = this;
    for (let i = 0; i < count; i++) {
      const index = stopped[i], hit = origins[i], size = sizes[i]; // prettier-ignore
      const key = this.electrons.histories[HISTORY_RECORD * index + KEY] | 0;
      const {focus} = period.surfaces[hits[hit + HIT.part] | 0].emission;
      cosineLaw(load(normal, hits, hit + HIT.normal), uniformOf(key, 3), uniformOf(key, 4), direction, focus);
      floats[STATE.ux + index] = size * direction.x;
      floats[STATE.uy + index] = size * direction.y;
      floats[STATE.uz + index] = size * direction.z;
    }
  }

  private keep(hit: number, past: number, value: number, period: Period): void {
    const {hits} = this;
    const {histories} = this.electrons;
    const born = histories[past + BORN];
    if (Number.isNaN(born)) return;
    const weight = period.weight / Math.min(1, period.keepShare);
    period.kept.push({
      transitPeriods: (hits[hit + HIT.time] - born) / STEPS_PER_PERIOD,
      bornPeriods: born / STEPS_PER_PERIOD,
      birthplaceMm: load(direction, histories, past + BIRTHPLACE).toArray(),
      facing: load(direction, histories, past + BIRTH_NORMAL).dot(load(normal, hits, hit + HIT.normal)),
      weight,
      freed: weight * value,
      energyEv: hits[hit + HIT.energyEv],
      pointMm: load(direction, hits, hit + HIT.point).toArray(),
    });
  }
}

// Three's own `fromArray` and `toArray` see every kind of array in the program, which makes them many times slower.
function load(target: Vector3, records: Float64Array, at: number): Vector3 {
  return target.set(records[at], records[at + 1], records[at + 2]);
}

function store(x: number, y: number, z: number, records: Float64Array, at: number): void {
  records[at] = x;
  records[at + 1] = y;
  records[at + 2] = z;
}
