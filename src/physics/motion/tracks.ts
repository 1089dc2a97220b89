import {inputError} from "../../formats/input-error.js";
import {MOTION_STRIDE, shared, type Snapshot} from "../../formats/snapshot.js";
import {restEnergyEv} from "../kinematics.js";
import {ParticleKeys} from "./particle-keys.js";
import {countAtMost} from "../statistics.js";

/** Snapshots indexed by particle. Samples stay where they were parsed; `rows` points at them. */
export interface Tracks {
  /** Each snapshot's `motion`, `weights`, `population` and `electrons`. */
  motions: Float32Array[];
  rowWeights: Float32Array[];
  populations: number[];
  electrons: number[];
  timesNs: Float64Array;
  /** The number of rows before each snapshot. */
  rowStarts: Uint32Array;
  /** Particles are numbered by `uid`, in order of particle id and then source id. */
  count: number;
  particleIds: Int32Array;
  sourceIds: Int32Array;
  /** When first seen, and when last: solvers merge macro-particles in flight, and raise their charge. */
  weights: Float32Array;
  lastWeights: Float32Array;
  restEnergiesEv: Float64Array;
  firstSnapshots: Int32Array;
  lastSnapshots: Int32Array;
  /** A particle's samples, in order of time, are `rows[offsets[uid]]` up to `rows[offsets[uid + 1]]`. */
  offsets: Uint32Array;
  rows: Uint32Array;
}

/** Takes the snapshots in order of time, and uses their `particleIds` as scratch space. */
export function indexTracks(snapshots: Snapshot[], timesNs: Float64Array): Tracks {
  const keys = new ParticleKeys();
  const rowStarts = new Uint32Array(snapshots.length + 1);
  snapshots.forEach(({particleIds, speciesIndex, species}, index) => {
    for (let row = 0; row < particleIds.length; row++) {
      particleIds[row] = keys.numberOf(species[speciesIndex[row]].sourceId, particleIds[row]);
    }
    rowStarts[index + 1] = rowStarts[index] + particleIds.length;
  });

  const {count} = keys;
  const {uids, particleIds, sourceIds} = keys.sorted();
  const offsets = shared<Uint32Array>(Uint32Array, count + 1);
  for (const {particleIds: numbers} of snapshots) {
    for (let row = 0; row < numbers.length; row++) offsets[uids[numbers[row]] + 1]++;
  }
  for (let uid = 0; uid < count; uid++) offsets[uid + 1] += offsets[uid];

  const rows = shared<Uint32Array>(Uint32Array, offsets[count]);
  const firstSnapshots = shared<Int32Array>(Int32Array, count);
  const lastSnapshots = shared<Int32Array>(Int32Array, count).fill(-1);
  const weights = shared<Float32Array>(Float32Array, count);
  const lastWeights = shared<Float32Array>(Float32Array, count);
  const restEnergiesEv = shared<Float64Array>(Float64Array, count);
  const cursors = offsets.slice();
  snapshots.forEach((snapshot, index) => {
    const {particleIds: numbers, file, species, speciesIndex} = snapshot;
    for (let row = 0; row < numbers.length; row++) {
      const uid = uids[numbers[row]];
      if (lastSnapshots[uid] === index) {
        const problem = `particle ${particleIds[uid]} of source ${sourceIds[uid]} has two rows at one time`;
        throw inputError(file, problem, "Remove the repeated row, or export again with the sourceID column");
      }
      lastWeights[uid] = snapshot.weights[Math.min(row, snapshot.weights.length - 1)];
      if (lastSnapshots[uid] < 0) {
        firstSnapshots[uid] = index;
        weights[uid] = lastWeights[uid];
        restEnergiesEv[uid] = restEnergyEv(species[speciesIndex[row]].massKg);
      }
      lastSnapshots[uid] = index;
      rows[cursors[uid]++] = rowStarts[index] + row;
    }
  });
  return {
    motions: snapshots.map(({motion}) => motion),
    rowWeights: snapshots.map((snapshot) => snapshot.weights),
    populations: snapshots.map(({population}) => population),
    electrons: snapshots.map(({electrons}) => electrons),
    timesNs,
    rowStarts,
    count,
    particleIds,
    sourceIds,
    weights,
    lastWeights,
    restEnergiesEv,
    firstSnapshots,
    lastSnapshots,
    offsets,
    rows,
  };
}

/** One particle's samples. `load` reuses its arrays, so that a loop over particles allocates nothing. */
export class Track {
  length = 0;
  restEnergyEv = NaN;
  snapshots = new Int32Array(0);
  timesNs = new Float64Array(0);
  motion = new Float64Array(0);

  constructor(readonly tracks: Tracks) {}

  load(uid: number): this {
    const {motions, timesNs, rowStarts, offsets, rows, firstSnapshots, restEnergiesEv} = this.tracks;
    this.restEnergyEv = restEnergiesEv[uid];
    this.length = offsets[uid + 1] - offsets[uid];
    if (this.length > this.timesNs.length) {
      this.snapshots = new Int32Array(2 * this.length);
      this.timesNs = new Float64Array(2 * this.length);
      this.motion = new Float64Array(2 * this.length * MOTION_STRIDE);
    }
    for (let sample = 0, index = firstSnapshots[uid]; sample < this.length; sample++, index++) {
      const globalRow = rows[offsets[uid] + sample];
      if (globalRow >= rowStarts[index + 1]) index = countAtMost(rowStarts, globalRow) - 1;
      const motion = motions[index];
      const row = globalRow - rowStarts[index];
      this.snapshots[sample] = index;
      this.timesNs[sample] = timesNs[index];
      for (let i = 0; i < MOTION_STRIDE; i++) {
        this.motion[sample * MOTION_STRIDE + i] = motion[row * MOTION_STRIDE + i];
      }
    }
    return this;
  }
}

/** The electrons that a particle stood for at a snapshot of its life; 1 in an export without macro-charges. */
export function weightAt(tracks: Tracks, uid: number, snapshot: number): number {
  const {weights, lastWeights, offsets, rows, rowStarts, rowWeights} = tracks;
  if (!(weights[uid] < lastWeights[uid] || weights[uid] > lastWeights[uid])) return weights[uid] || 1;
  const own = rows.subarray(offsets[uid], offsets[uid + 1]);
  const row = own[countAtMost(own, rowStarts[snapshot + 1] - 1) - 1];
  const seenIn = countAtMost(rowStarts, row) - 1;
  return rowWeights[seenIn][Math.min(row - rowStarts[seenIn], rowWeights[seenIn].length - 1)];
}

/** The time between consecutive snapshots. */
export function stepsNs(timesNs: Float64Array): Float64Array {
  return timesNs.subarray(1).map((timeNs, index) => timeNs - timesNs[index]);
}

/** How many snapshots, from the first, still hold every particle: `first` leaves later ones out. */
export function completeSnapshots({populations, rowStarts}: Tracks): number {
  const firstIncomplete = populations.findIndex((population, i) => rowStarts[i + 1] - rowStarts[i] < population);
  return firstIncomplete < 0 ? populations.length : firstIncomplete;
}
