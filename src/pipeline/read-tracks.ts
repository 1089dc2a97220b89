import {statSync} from "node:fs";
import {basename} from "node:path";
import {inputError} from "../formats/input-error.js";
import {parseSnapshotName} from "../formats/monitor.js";
import {withoutRoundingNoise} from "../formats/parameters.js";
import type {Snapshot} from "../formats/snapshot.js";
import {parseTrajectoryExport} from "../formats/trajectory-export.js";
import {median} from "../physics/statistics.js";
import {detectNsPerTimeUnit} from "../physics/motion/time-unit.js";
import {indexTracks, stepsNs, type Tracks} from "../physics/motion/tracks.js";
import {formatNumber} from "../results/format.js";
import {readInput} from "./files.js";
import type {Job} from "./job.js";
import type {Pool} from "./pool.js";
import type {ParticleInput} from "./recognise.js";

interface Timed {
  snapshot: Snapshot;
  rawTime: number;
}

export async function readTracks(input: ParticleInput, pool: Pool, job: Job): Promise<ReturnType<typeof buildTracks>> {
  return buildTracks(await readSnapshots(input, pool, job), job);
}

async function readSnapshots(input: ParticleInput, pool: Pool, job: Job): Promise<Snapshot[]> {
  const highestId = job.settings.first;
  if (input.format === "CST trajectory export")
    return parseTrajectoryExport(readInput(input.files[0]), input.files[0], highestId);
  const sizes = input.files.map((file) => statSync(file).size);
  const largestBytes = sizes.reduce((a, b) => Math.max(a, b));
  const tasks = input.files.flatMap((file, index) => {
    if (sizes[index] > 3) return [{file, highestId, largestBytes}]; // Three bytes are a byte-order mark.
    job.warn(`Skipped ${basename(file)}: the file is empty.`);
    return [];
  });
  return pool.map("readSnapshot", tasks, (done, total) => job.reporter.progress("Reading snapshots", done, total));
}

/** Puts the snapshots in order, indexes them by particle, and finds the unit of their times. */
function buildTracks(snapshots: Snapshot[], {path, settings, warn}: Job): {tracks: Tracks; nsPerTimeUnit: number} {
  if (!snapshots.some(({population}) => population > 0)) {
    throw inputError(path, "no snapshot holds a particle", "Check the monitor's times in CST, and export it again");
  }
  if (!snapshots.some(({particleIds}) => particleIds.length > 0)) {
    throw inputError(path, `no particle has an id of ${settings.first} or less`, "Raise --first");
  }
  const timed = inOrderOfTime(snapshots);
  const kept = timed.filter(({snapshot}, index) => {
    if (!isLostSnapshot(timed, index)) return true;
    warn(`Skipped ${basename(snapshot.file)}: it has no rows, though particles live on before and after it.`);
    return false;
  });
  const tracks = indexTracks(
    kept.map(({snapshot}) => snapshot),
    Float64Array.from(kept, ({rawTime}) => rawTime),
  );

  let nsPerTimeUnit = detectNsPerTimeUnit(tracks);
  if (nsPerTimeUnit === undefined) {
    const latest = kept[kept.length - 1].rawTime;
    nsPerTimeUnit = latest < 1e-14 ? 1e18 : latest < 1e-5 ? 1e9 : 1;
    warn(
      "No particle is seen to move, so the unit of time could not be measured. It is taken from the size of the times.",
    );
  }
  tracks.timesNs.forEach((rawTime, index) => (tracks.timesNs[index] = withoutRoundingNoise(rawTime * nsPerTimeUnit)));
  missingSnapshotWarnings(tracks.timesNs).forEach(warn);
  return {tracks, nsPerTimeUnit};
}

/** The rows give the time. A file without rows has only its name, whose unit the other files show. */
function inOrderOfTime(snapshots: Snapshot[]): Timed[] {
  const named = snapshots.map(({file}) => parseSnapshotName(basename(file))?.time ?? NaN);
  const rawPerNamed = median(snapshots.map(({rawTime}, i) => (rawTime && named[i] ? rawTime / named[i] : NaN))) || 1;
  const timed = snapshots.map((snapshot, i) => ({snapshot, rawTime: snapshot.rawTime ?? named[i] * rawPerNamed}));
  timed.sort((a, b) => a.rawTime - b.rawTime);
  const twin = timed.findIndex(({rawTime}, i) => rawTime === timed[i + 1]?.rawTime);
  if (twin < 0) return timed;
  const [one, other] = [timed[twin].snapshot.file, timed[twin + 1].snapshot.file];
  throw inputError(
    one,
    `it has the same time as ${basename(other)}`,
    "Keep one export per folder: remove one of the two",
  );
}

function isLostSnapshot(timed: Timed[], index: number): boolean {
  if (timed[index].snapshot.population > 0) return false;
  const before = timed.findLast(({snapshot}, i) => i < index && snapshot.population > 0)?.snapshot;
  const after = timed.find(({snapshot}, i) => i > index && snapshot.population > 0)?.snapshot;
  if (!before || !after) return false;
  const keysOf = ({particleIds, species, speciesIndex}: Snapshot): string[] =>
    Array.from(particleIds, (id, row) => `${species[speciesIndex[row]].sourceId}:${id}`);
  const earlier = new Set(keysOf(before));
  return keysOf(after).some((key) => earlier.has(key));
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
