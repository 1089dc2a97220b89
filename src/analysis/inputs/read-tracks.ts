import {sum} from "d3-array";
import {inputError, nameOf} from "../../formats/input-error.js";
import {parseSnapshotName} from "../../formats/particles/monitor.js";
import type {Snapshot} from "../../formats/particles/snapshot.js";
import {parseTrajectoryExport} from "../../formats/particles/trajectory-export.js";
import {withoutRoundingNoise} from "../../formats/runs/parameters.js";
import {formatNumber} from "../../formats/text/format.js";
import {indexTracks} from "../../physics/motion/snapshots.js";
import {detectNsPerTimeUnit} from "../../physics/motion/time-unit.js";
import {stepsNs, type Tracks} from "../../physics/motion/tracks.js";
import {indexTrajectories} from "../../physics/motion/trajectories.js";
import {median} from "../../physics/statistics.js";
import type {Job} from "../job.js";
import type {Runtime} from "../runtime/runtime.js";
import type {Entry} from "./entry.js";
import type {ParticleInput} from "./recognise.js";

interface Timed {
  snapshot: Snapshot;
  rawTime: number;
}

export interface ReadTracks {
  tracks: Tracks;
  nsPerTimeUnit: number;
  /** The name of each snapshot's file. */
  fileNames: string[];
  /** How many rows were left out because they are not electrons. */
  otherRows: number;
}

type Indexed = Omit<ReadTracks, "nsPerTimeUnit">;

export async function readTracks({format, files}: ParticleInput, runtime: Runtime, job: Job): Promise<ReadTracks> {
  const indexed =
    format === "CST trajectory export"
      ? readTrajectories(files[0], job)
      : indexSnapshots(await readSnapshots(files, runtime, job), job);
  const tracks = runtime.readable(indexed.tracks);
  const nsPerTimeUnit = detectNsPerTimeUnit(tracks) ?? unitBySize(tracks, job);
  for (const times of [tracks.timesNs, tracks.rowTimesNs]) {
    times?.forEach((rawTime, index) => (times[index] = withoutRoundingNoise(rawTime * nsPerTimeUnit)));
  }
  missingSnapshotWarnings(tracks.timesNs).forEach(job.warn);
  return {...indexed, tracks, nsPerTimeUnit};
}

/** An export with no electron at all is still read, for its paths and impacts. */
function hasOnlyOtherSpecies(snapshots: Snapshot[]): boolean {
  return snapshots.every(({population}) => population === 0) && snapshots.some(({otherRows}) => otherRows > 0);
}

function readTrajectories(file: Entry, {settings}: Job): Indexed {
  const bytes = file.read();
  const electrons = parseTrajectoryExport(bytes, file.path, {electronsOnly: true});
  const read = hasOnlyOtherSpecies([electrons.rows]) ? parseTrajectoryExport(bytes, file.path) : electrons;
  return {tracks: indexTrajectories(read, settings.first), fileNames: [file.name], otherRows: read.rows.otherRows};
}

async function readSnapshots(files: Entry[], runtime: Runtime, job: Job): Promise<Snapshot[]> {
  const filled = files.filter(({name, bytes}) => {
    if (bytes > 3) return true; // Three bytes are a byte-order mark.
    job.warn(`Skipped ${name}: the file is empty.`);
    return false;
  });
  const highestId = job.settings.first;
  const electrons = await runtime.readSnapshots(filled, {highestId, electronsOnly: true});
  return hasOnlyOtherSpecies(electrons) ? runtime.readSnapshots(filled, {highestId}) : electrons;
}

/** Puts the snapshots in order, and indexes them by particle. */
function indexSnapshots(snapshots: Snapshot[], {path, settings, warn}: Job): Indexed {
  if (!snapshots.some(({population}) => population > 0)) {
    throw inputError(path, "no snapshot holds a particle", "Check the monitor's times in CST, and export it again");
  }
  if (!snapshots.some(({particleIds}) => particleIds.length > 0)) {
    throw inputError(path, `no particle has an id of ${settings.first} or less`, "Raise --first");
  }
  const timed = inOrderOfTime(snapshots);
  const lost = lostSnapshots(timed.map(({snapshot}) => snapshot));
  for (const {file} of lost)
    warn(`Skipped ${nameOf(file)}: it has no rows, though particles live on before and after it.`);
  const kept = timed.filter(({snapshot}) => !lost.has(snapshot));
  const tracks = indexTracks(
    kept.map(({snapshot}) => snapshot),
    Float64Array.from(kept, ({rawTime}) => rawTime),
  );
  const fileNames = kept.map(({snapshot}) => nameOf(snapshot.file));
  return {tracks, fileNames, otherRows: sum(snapshots.map(({otherRows}) => otherRows))};
}

function unitBySize({timesNs: rawTimes}: Tracks, {warn}: Job): number {
  warn(
    "No particle is seen to move, so the unit of time could not be measured. It is taken from the size of the times.",
  );
  const latest = rawTimes[rawTimes.length - 1];
  return latest < 1e-14 ? 1e18 : latest < 1e-5 ? 1e9 : 1;
}

/** The rows give the time. A file without rows has only its name, whose unit the other files show. */
function inOrderOfTime(snapshots: Snapshot[]): Timed[] {
  const named = snapshots.map(({file}) => parseSnapshotName(nameOf(file))?.time ?? NaN);
  const rawPerNamed = median(snapshots.map(({rawTime}, i) => (rawTime && named[i] ? rawTime / named[i] : NaN))) || 1;
  const timed = snapshots.map((snapshot, i) => ({snapshot, rawTime: snapshot.rawTime ?? named[i] * rawPerNamed}));
  timed.sort((a, b) => a.rawTime - b.rawTime);
  const twin = timed.findIndex(({rawTime}, i) => rawTime === timed[i + 1]?.rawTime);
  if (twin < 0) return timed;
  const [one, other] = [timed[twin].snapshot.file, timed[twin + 1].snapshot.file];
  throw inputError(
    one,
    `it has the same time as ${nameOf(other)}`,
    "Keep one export per folder: remove one of the two",
  );
}

/** The empty snapshots that lie between two with a particle in common. */
function lostSnapshots(snapshots: Snapshot[]): Set<Snapshot> {
  const keysOf = ({particleIds, species, speciesIndex}: Snapshot): string[] =>
    Array.from(particleIds, (id, row) => `${species[speciesIndex[row]].sourceId}:${id}`);
  const filled = [...snapshots.keys()].filter((index) => snapshots[index].population > 0);
  return new Set(
    filled.slice(1).flatMap((after, i) => {
      const before = filled[i];
      if (after === before + 1) return [];
      const earlier = new Set(keysOf(snapshots[before]));
      return keysOf(snapshots[after]).some((key) => earlier.has(key)) ? snapshots.slice(before + 1, after) : [];
    }),
  );
}

function missingSnapshotWarnings(timesNs: Float64Array): string[] {
  const steps = stepsNs(timesNs);
  const usualNs = median(steps);
  const gaps = [...steps.keys()].filter((index) => steps[index] > 1.75 * usualNs);
  // Many long steps are an uneven monitor, which is fine.
  if (gaps.length === 0 || gaps.length > 0.1 * steps.length) return [];
  const times = gaps
    .slice(0, 3)
    .map((index) => formatNumber(timesNs[index], 4))
    .join(", ");
  return [
    `Snapshots seem to be missing after ${times}${gaps.length > 3 ? ", …" : ""} ns. Events there are less accurate.`,
  ];
}
