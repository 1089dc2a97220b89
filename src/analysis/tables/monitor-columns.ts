import {MOTION_STRIDE} from "../../formats/particles/snapshot.js";
import type {FamilyTree} from "../../physics/avalanche/family.js";
import {type FlightKinds, KINDS, transitPeriods} from "../../physics/avalanche/resonance.js";
import type {StoredPatch} from "../../physics/checks/coverage.js";
import {phaseDeg} from "../../physics/kinematics.js";
import {sampleCount, Track, type Tracks} from "../../physics/motion/tracks.js";
import {countAtMost, orNull} from "../../physics/statistics.js";
import type {Reconstruction} from "../../physics/wall/reconstruction.js";
import {Fate, isOnWall} from "../../physics/wall/wall-events.js";
import type {SharedWall} from "../../physics/wall/wall.js";
import type {ColumnData} from "../../results/parquet/column.js";
import type {TableData} from "../../results/parquet/file.js";
import type {CuredSite, Trial} from "../../results/summary.js";
import {CORNER_COLUMNS, type Row} from "../../results/tables.js";
import type {Slice} from "./parts.js";

/** Reused from part to part: garbage of this size keeps the collector busy. */
let room = new ArrayBuffer(0);

/** The result is overwritten by the next call. */
export function trajectoryColumns(tracks: Tracks, {start, end}: Slice): TableData<"trajectories"> {
  const rows = tracks.offsets[end] - tracks.offsets[start];
  if (room.byteLength < 4 * rows * (2 + MOTION_STRIDE)) room = new ArrayBuffer(5 * rows * (2 + MOTION_STRIDE));
  const [particles, snapshots] = [new Int32Array(room, 0, rows), new Int32Array(room, 4 * rows, rows)];
  const motions = new Float32Array(room, 8 * rows, rows * MOTION_STRIDE);
  const ownTimesNs = tracks.hasOwnTimes ? new Float64Array(rows) : undefined;
  const track = new Track(tracks);
  for (let uid = start, row = 0; uid < end; row += track.length, uid++) {
    copyTrack(track.load(uid), uid - start, row, particles, snapshots, motions);
    ownTimesNs?.set(track.timesNs.subarray(0, track.length), row);
  }
  const [x_mm, y_mm, z_mm, ux, uy, uz] = Array.from({length: MOTION_STRIDE}, (_, column) =>
    motions.subarray(column * rows, (column + 1) * rows),
  );
  const uid = {codes: particles, labels: new Int32Array(end - start).map((_, i) => start + i)};
  return {uid, time_ns: ownTimesNs ?? {codes: snapshots, labels: tracks.timesNs}, x_mm, y_mm, z_mm, ux, uy, uz};
}

/** `motions` holds its six columns one after another. */
function copyTrack(
  {length, motion, snapshots: seenIn}: Track,
  particle: number,
  firstRow: number,
  particles: Int32Array,
  snapshots: Int32Array,
  motions: Float32Array,
): void {
  const rows = particles.length;
  for (let sample = 0, row = firstRow, at = 0; sample < length; sample++, row++, at += MOTION_STRIDE) {
    particles[row] = particle;
    snapshots[row] = seenIn[sample];
    motions[row] = motion[at];
    motions[rows + row] = motion[at + 1];
    motions[2 * rows + row] = motion[at + 2];
    motions[3 * rows + row] = motion[at + 3];
    motions[4 * rows + row] = motion[at + 4];
    motions[5 * rows + row] = motion[at + 5];
  }
}

/** What is known of each particle only once all have been traced. */
export interface Labels {
  family: FamilyTree;
  flights: FlightKinds;
  siteOf: Int32Array;
}

export function particleColumns(
  {tracks, histories, partNames, frequencyGhz = NaN}: Reconstruction,
  {family, flights, siteOf}: Labels,
  {start, end}: Slice,
): TableData<"particles"> {
  const {emissions, collisions} = histories;
  const cut = (values: Float32Array | Float64Array | Int32Array | Uint8Array): ArrayLike<number> =>
    values.subarray(start, end);
  const derive = (valueOf: (uid: number) => number): Float64Array => {
    const values = new Float64Array(end - start);
    for (let uid = start; uid < end; uid++) values[uid - start] = valueOf(uid);
    return values;
  };
  const {rowTimesNs, hasOwnTimes} = tracks;
  const timesOf = (snapshots: Int32Array, sampleOf: (uid: number) => number): ColumnData =>
    hasOwnTimes && rowTimesNs
      ? derive((uid) => rowTimesNs[tracks.rows[sampleOf(uid)]])
      : {codes: cut(snapshots), labels: tracks.timesNs};
  return {
    uid: derive((uid) => uid),
    particle_id: cut(tracks.particleIds),
    source_id: cut(tracks.sourceIds),
    kind: {codes: cut(histories.isSeed), labels: ["emitted", "seed"]},
    fate: {codes: cut(histories.fate), labels: Object.keys(Fate)},
    weight: cut(tracks.weights),
    samples: derive((uid) => sampleCount(tracks, uid)),
    first_time_ns: timesOf(tracks.firstSnapshots, (uid) => tracks.offsets[uid]),
    last_time_ns: timesOf(tracks.lastSnapshots, (uid) => tracks.offsets[uid + 1] - 1),
    first_energy_ev: cut(histories.firstEnergyEv),
    last_energy_ev: cut(histories.lastEnergyEv),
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
    transit_periods: derive((uid) => transitPeriods(histories, uid, frequencyGhz)),
    resonance: {codes: derive((uid) => flights.kinds[uid] + 2), labels: [null, "none", ...KINDS]},
    resonance_order: cut(flights.orders),
    site: cut(siteOf),
    collision_part: {codes: derive((uid) => collisions.part[uid] + 1), labels: [null, ...partNames]},
    secondaries_seen: {
      codes: derive((uid) => (isOnWall(collisions, uid) ? histories.secondariesSeen[uid] : 0)),
      labels: [null, "all", "not_all"],
    },
  };
}

export function patchRow(
  {pointMm: [x_mm, y_mm, z_mm], normal: [normal_x, normal_y, normal_z], areaMm2, gapMm, part, status}: StoredPatch,
  partNames: string[],
): Row<"coverage"> {
  return {
    x_mm,
    y_mm,
    z_mm,
    normal_x,
    normal_y,
    normal_z,
    area_mm2: areaMm2,
    gap_mm: orNull(gapMm),
    part: partNames[part],
    status,
  };
}

export function meshColumns(
  {corners, partStarts}: SharedWall,
  partNames: string[],
  {start, end}: Slice,
): TableData<"mesh"> {
  const columns = CORNER_COLUMNS.map(({name}, i) => {
    return [name, new Float32Array(end - start).map((_, row) => corners[9 * (start + row) + i])];
  });
  const codes = new Int32Array(end - start).map((_, row) => countAtMost(partStarts, start + row) - 1);
  return {...Object.fromEntries(columns), part: {codes, labels: partNames}} as TableData<"mesh">;
}

export function siteRow({fit, pointMm, ...site}: CuredSite): Row<"sites"> {
  return {
    site: site.site,
    verdict: site.verdict,
    reason: site.reason,
    reason_code: site.reasonCode,
    alpha_per_ns: fit?.alphaPerNs ?? null,
    alpha_error_per_ns: fit?.alphaErrorPerNs ?? null,
    fit_start_ns: fit?.startNs ?? null,
    fit_end_ns: fit?.endNs ?? null,
    resonance: site.resonance,
    resonance_order: site.order,
    transit_periods: site.transitPeriods,
    impact_energy_ev: site.impactEnergyEv,
    x_mm: pointMm[0],
    y_mm: pointMm[1],
    z_mm: pointMm[2],
    parts: site.parts.join(", "),
    critical_yield_scale: site.criticalYieldScale,
    critical_yield_reason: site.criticalYieldReason,
    safe_yield_scale: site.safeYieldScale,
    safe_yield_reason: site.safeYieldReason,
    length_mm: site.lengthMm ?? null,
    width_mm: site.widthMm ?? null,
    rf_field_v_per_m: site.rfFieldVPerM,
    rf_flux_density_t: site.rfFluxDensityT,
    gap_mm: site.gapMm,
    gap_voltage_v: site.gapVoltageV,
    fd_ghz_mm: site.fdGhzMm,
  };
}

export function trialRow(trial: Trial): Row<"trials"> {
  const {alphaPerNs: alpha_per_ns, alphaErrorPerNs: alpha_error_per_ns, reasonCode: reason_code} = trial;
  return {...trial, alpha_per_ns, alpha_error_per_ns, reason_code};
}
