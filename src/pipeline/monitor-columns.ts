import {MOTION_STRIDE} from "../formats/snapshot.js";
import type {Family} from "../physics/avalanche/family.js";
import {phaseDeg} from "../physics/kinematics.js";
import {nameResonance, resonantHalfPeriods, SURFACES, transitPeriods} from "../physics/avalanche/resonance.js";
import type {Track, Tracks} from "../physics/motion/tracks.js";
import type {Lives} from "../physics/wall/wall-events.js";
import type {TableData} from "../results/parquet/file.js";
import {TABLES} from "../results/tables.js";
import type {Slice} from "./parts.js";

/** Collects a part of the `trajectories` table, a particle at a time. */
export class TrajectoryColumns {
  readonly columns: TableData<"trajectories">;
  private readonly particles: Int32Array;
  private readonly snapshots: Int32Array;
  private readonly motion: Float32Array;
  private readonly firstUid: number;
  private rows = 0;

  constructor({offsets, timesNs}: Tracks, {start, end}: Slice) {
    const rows = offsets[end] - offsets[start];
    this.firstUid = start;
    this.particles = new Int32Array(rows);
    this.snapshots = new Int32Array(rows);
    this.motion = new Float32Array(rows * MOTION_STRIDE);
    const [x_mm, y_mm, z_mm, ux, uy, uz] = Array.from({length: MOTION_STRIDE}, (_, i) =>
      this.motion.subarray(i * rows, (i + 1) * rows),
    );
    const uid = {codes: this.particles, labels: new Int32Array(end - start).map((_, i) => start + i)};
    this.columns = {uid, time_ns: {codes: this.snapshots, labels: timesNs}, x_mm, y_mm, z_mm, ux, uy, uz};
  }

  add(uid: number, {length, snapshots, motion}: Track): void {
    const capacity = this.particles.length;
    for (let sample = 0; sample < length; sample++) {
      const row = this.rows++;
      this.particles[row] = uid - this.firstUid;
      this.snapshots[row] = snapshots[sample];
      for (let i = 0; i < MOTION_STRIDE; i++) this.motion[i * capacity + row] = motion[sample * MOTION_STRIDE + i];
    }
  }
}

export function particleColumns(
  tracks: Tracks,
  lives: Lives,
  family: Family,
  frequencyGhz = NaN,
  {start, end}: Slice,
): TableData<"particles"> {
  const {emissions, collisions} = lives;
  const cut = (values: Float32Array | Float64Array | Int32Array | Uint8Array): ArrayLike<number> =>
    values.subarray(start, end);
  const derive = (valueOf: (uid: number) => number): Float64Array => {
    const values = new Float64Array(end - start);
    for (let uid = start; uid < end; uid++) values[uid - start] = valueOf(uid);
    return values;
  };
  const halfPeriods = derive((uid) => resonantHalfPeriods(lives, uid, frequencyGhz));
  return {
    uid: derive((uid) => uid),
    particle_id: cut(tracks.particleIds),
    source_id: cut(tracks.sourceIds),
    kind: {codes: cut(lives.isSeed), labels: ["emitted", "seed"]},
    fate: {codes: cut(lives.fate), labels: ["alive", "collided", "escaped"]},
    weight: cut(tracks.weights),
    samples: derive((uid) => tracks.offsets[uid + 1] - tracks.offsets[uid]),
    first_time_ns: {codes: cut(tracks.firstSnapshots), labels: tracks.timesNs},
    last_time_ns: {codes: cut(tracks.lastSnapshots), labels: tracks.timesNs},
    first_energy_ev: cut(lives.firstEnergyEv),
    last_energy_ev: cut(lives.lastEnergyEv),
    emission_time_ns: cut(emissions.timeNs),
    emission_x_mm: cut(emissions.xMm),
    emission_y_mm: cut(emissions.yMm),
    emission_z_mm: cut(emissions.zMm),
    emission_energy_ev: cut(emissions.energyEv),
    emission_angle_deg: cut(emissions.angleDeg),
    emission_phase_deg: derive((uid) => phaseDeg(emissions.timeNs[uid], frequencyGhz)),
    emission_method: {codes: cut(emissions.method), labels: [null, "traced", "nearest_wall", "first_sample"]},
    emission_energy_error_ev: cut(emissions.energyErrorEv),
    collision_time_ns: cut(collisions.timeNs),
    collision_x_mm: cut(collisions.xMm),
    collision_y_mm: cut(collisions.yMm),
    collision_z_mm: cut(collisions.zMm),
    collision_energy_ev: cut(collisions.energyEv),
    collision_angle_deg: cut(collisions.angleDeg),
    collision_phase_deg: derive((uid) => phaseDeg(collisions.timeNs[uid], frequencyGhz)),
    collision_method: {codes: cut(collisions.method), labels: [null, "traced", "nearest_wall", "last_sample"]},
    collision_energy_error_ev: cut(collisions.energyErrorEv),
    collision_normal_x: cut(collisions.normalX),
    collision_normal_y: cut(collisions.normalY),
    collision_normal_z: cut(collisions.normalZ),
    parent_uid: cut(family.parents),
    generation: cut(family.generations),
    secondaries: cut(family.secondaries),
    secondary_yield: cut(family.secondaryYield),
    transit_periods: derive((uid) => transitPeriods(lives, uid, frequencyGhz)),
    resonance: {
      codes: halfPeriods.map((count) => (count > 0 ? 2 + (count % 2) : Number(count === 0))),
      labels: [null, "none", ...SURFACES],
    },
    resonance_order: halfPeriods.map((count) => (count > 0 ? nameResonance(count).order : -1)),
  };
}

export function meshColumns(corners: Float32Array, {start, end}: Slice): TableData<"mesh"> {
  const columns = TABLES.mesh.map(({name}, i) => {
    return [name, new Float32Array(end - start).map((_, row) => corners[9 * (start + row) + i])];
  });
  return Object.fromEntries(columns) as TableData<"mesh">;
}
