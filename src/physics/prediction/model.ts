/**
 * Measures in one run all that it takes to track electrons again: the field, the SEY, the emission spectrum, the seeds
 * and the open boundaries. The SEY and the spectrum come only from the complete impacts of `sey/recovery.ts`.
 */

import {sum} from "d3-array";
import {formatPercent} from "../../formats/text/format.js";
import type {FamilyTree} from "../avalanche/family.js";
import {NO_PARENT} from "../avalanche/parents.js";
import type {StoredPatch} from "../checks/coverage.js";
import {fitField, SEGMENTS_PER_CELL} from "../field/fitted-field.js";
import {RECORD, segmentsAlong} from "../field/segments.js";
import {because, type Reason} from "../growth/reason.js";
import {filterIndices, groupIndices} from "../indices.js";
import {Track, type Tracks} from "../motion/tracks.js";
import {FEWEST_EMISSIONS, fitPartEmissions, type PartEmission} from "../sey/emission.js";
import {FEWEST_IMPACTS, fitPartYields, type PartYield} from "../sey/part-yields.js";
import {countCompleteImpacts, impactsIn} from "../sey/recovery.js";
import {sampleWhere} from "../statistics.js";
import type {Device, Seed} from "../tracking/inputs.js";
import type {Axis} from "../wall/axis.js";
import {openingsOf} from "../wall/open-boundaries.js";
import type {Reconstruction} from "../wall/reconstruction.js";
import {isOnWall, Seen} from "../wall/wall-events.js";
import {particlesOf} from "./lineage.js";
import {chooseWallPlaces, type WallPlace} from "./wall-places.js";

/** All that a run shows of its device. */
export interface RunModel {
  device: Device;
  /** One for each part of the wall. */
  parts: (PartYield & PartEmission)[];
  /** As the snapshots first show them. */
  seeds: SeenSeed[];
  /** For more seeds, on every wall at which the field is known. */
  wallPlaces: WallPlace[];
  lagNs: number;
  axis: Axis | null;
}

export interface SeenSeed extends Pick<Seed, "positionMm" | "momentum"> {
  timeNs: number;
}

/** Seeds and their first descendants cover the volume, and the later generations the sites. */
const SEGMENTS = {seeds: 12_000, early: 9000, late: 9000};
const LAST_EARLY_GENERATION = 3;
const MOST_UNEXPLAINED = 0.1;
const MOST = {emissions: 12_000, seeds: 6000, wallPlaces: 2000};
const FEWEST = {linkedShare: 0.8, snapshotsPerPeriod: 6.5};

/** The model, or why this run gives none. */
export function buildModel(
  reconstruction: Reconstruction,
  family: FamilyTree,
  patches: StoredPatch[],
  axis: Axis | null,
  perPeriod: number,
): RunModel | Reason {
  const {tracks, histories, calibration, wall, frequencyGhz} = reconstruction;
  if (!wall) return because("no-walls");
  if (!frequencyGhz) return because("no-rf-frequency");
  if (!(perPeriod >= FEWEST.snapshotsPerPeriod)) return because("coarse-snapshots");
  const seedUids = sampleWhere(tracks.count, MOST.seeds, (uid) => histories.isSeed[uid] === 1);
  if (seedUids.length === 0) return because("no-seeds");

  const records = coveringSegments(reconstruction, family);
  if (records.length < RECORD * SEGMENTS_PER_CELL.most) return because("few-flights");
  const field = fitField(records, 2 * Math.PI * (calibration.frequencyGhz ?? frequencyGhz), axis ?? undefined);
  if (!(field.unexplained <= MOST_UNEXPLAINED)) {
    const reason = `a field at the RF frequency leaves ${formatPercent(Math.min(1, field.unexplained))} of the force on the electrons unexplained, as under space charge or with a wrong frequency`;
    return {reason, reasonCode: "unexplained-force"};
  }

  const restEnergyEv = tracks.restEnergiesEv[seedUids[0]];
  const secondaries = filterIndices(family.order, (uid) => !histories.isSeed[uid]);
  const linkedShare =
    filterIndices(secondaries, (uid) => family.parents[uid] !== NO_PARENT).length / secondaries.length;
  if (linkedShare < FEWEST.linkedShare) return because("few-links");
  const {collisions, emissions, secondariesSeen, isSeed} = histories;
  const particles = particlesOf({tracks, histories, family});
  const complete = groupIndices(family.order, wall.partStarts.length, (uid) =>
    secondariesSeen[uid] === Seen.all ? collisions.part[uid] : -1,
  ).map((uids) => countCompleteImpacts(particles, uids));
  // The seeds' impacts reach energies that a resonance does not, so they are not left to an even sample.
  const children = [1, 0].flatMap((ofSeed) =>
    sampleWhere(tracks.count, MOST.emissions, (uid) => {
      const parent = family.parents[uid];
      if (parent === NO_PARENT || isSeed[parent] !== ofSeed || !isOnWall(emissions, uid)) return false;
      return secondariesSeen[parent] === Seen.all && family.secondaryYield[parent] >= 0;
    }),
  );
  if (impactsIn(complete.flat()) < FEWEST_IMPACTS || children.length < FEWEST_EMISSIONS)
    return because("few-run-impacts");

  const partEmissions = fitPartEmissions(
    complete.map((_, part) =>
      children
        .filter((uid) => collisions.part[family.parents[uid]] === part)
        .map((uid) => ({
          impactEv: collisions.energyEv[family.parents[uid]],
          energyEv: emissions.energyEv[uid],
          angleDeg: emissions.angleDeg[uid],
        })),
    ),
  );
  const openings = openingsOf(tracks, histories.fate, calibration.region);
  return {
    device: {
      field,
      wall,
      bulgeMm: 3 * (axis?.roughnessMm ?? 0),
      openings: openings.map(({normal, constant}) => [...normal, constant]),
      restEnergyEv,
    },
    parts: fitPartYields(complete).map((yields, part) => ({...yields, ...partEmissions[part]})),
    seeds: seenSeeds(tracks, seedUids),
    wallPlaces: chooseWallPlaces(patches, field, MOST.wallPlaces),
    lagNs: calibration.motion.lagNs,
    axis,
  };
}

function coveringSegments({tracks, histories, calibration}: Reconstruction, {generations}: FamilyTree): Float64Array {
  const groupOf = (uid: number): string =>
    histories.isSeed[uid]
      ? "seeds"
      : generations[uid] > 0 && generations[uid] <= LAST_EARLY_GENERATION
        ? "early"
        : "late";
  const parts = Object.entries(SEGMENTS).map(([group, most]) =>
    segmentsAlong(
      tracks,
      sampleWhere(tracks.count, most, (uid) => groupOf(uid) === group),
      calibration.motion.lagNs,
      most,
    ),
  );
  const records = new Float64Array(sum(parts, ({length}) => length));
  parts.reduce((at, part) => (records.set(part, at), at + part.length), 0);
  return records;
}

function seenSeeds(tracks: Tracks, uids: number[]): SeenSeed[] {
  const track = new Track(tracks);
  return uids.map((uid) => {
    const [x, y, z, ux, uy, uz] = track.load(uid).motion;
    return {positionMm: [x, y, z], momentum: [ux, uy, uz], timeNs: track.timesNs[0]};
  });
}
