import {growFamily, type Family} from "../physics/avalanche/family.js";
import {readableWith} from "../physics/motion/samples.js";
import type {Tracks} from "../physics/motion/tracks.js";
import {endEarlier} from "../physics/motion/trajectories.js";
import {countAtMost} from "../physics/statistics.js";
import type {Axis} from "../physics/wall/axis.js";
import {dropHitsBeyondOpenings} from "../physics/wall/open-boundaries.js";
import {allocateLives, withoutLinkErrors} from "../physics/wall/wall-events.js";
import type {Wall} from "../physics/wall/wall.js";
import type {ResultFile} from "../results/summary.js";
import type {Job} from "./job.js";
import {slices, type Slice} from "./parts.js";
import type {Pool} from "./pool.js";
import {surveyTracks} from "./survey.js";
import type {Scene, Tasks} from "./tasks.js";

/** A page fetches whole parts, so they stay at a few megabytes. */
const SAMPLES_PER_PART = 100_000;
const PARTICLES_PER_TASK = 2048;
const PARTS_DURING_SURVEY = 10;

export interface TracedRun {
  /** The pool has entered it. */
  scene: Scene;
  family: Family;
  axis: Axis | null;
  /** Helpers are still at work on these. */
  impacts: Promise<ReturnType<Tasks["describeImpacts"]>>;
  trajectoryFiles: Promise<ResultFile[]>[];
}

/** Follows every particle to the wall and to its parent. Helpers write the trajectories while this thread works alone. */
export async function traceRun(
  tracks: Tracks,
  isSeed: Uint8Array,
  wall: Wall | undefined,
  pool: Pool,
  {settings, reporter, inputs}: Job,
): Promise<TracedRun> {
  pool.broadcast("hold", readableWith(tracks, undefined));
  const parts = trajectorySlices(tracks);
  // With times of their own, all must be written before tracing moves their ends.
  const early = tracks.hasOwnTimes ? parts.length : PARTS_DURING_SURVEY;
  const trajectoryFiles: Promise<ResultFile[]>[] = [];
  const writeTrajectories = (some: Slice[]): void =>
    void trajectoryFiles.push(pool.startAll("writeTrajectories", some));
  const survey = await surveyTracks(tracks, pool, {
    isSeed,
    wall,
    frequencyGhz: settings.frequency,
    onDelegated: () => writeTrajectories(parts.slice(0, early)),
  });

  const lives = allocateLives(isSeed);
  const frequencyGhz = settings.frequency ?? survey.frequencyGhz ?? undefined;
  const setting = {survey, wall: wall?.share(), partNames: inputs.parts ?? [], frequencyGhz};
  pool.broadcast("enter", {...setting, lives});
  await pool.map("traceParticles", slices(tracks.count, PARTICLES_PER_TASK), (done, total) => {
    reporter.progress("Tracing particles", done, total);
  });
  await Promise.all(trajectoryFiles);
  if (!survey.endsOnWall) dropHitsBeyondOpenings(tracks, lives, survey.region);
  else if (tracks.hasOwnTimes)
    lives.collisions.timeNs.forEach((timeNs, uid) => timeNs > tracks.timesNs[0] && endEarlier(tracks, uid, timeNs));

  const lasting = {...setting, lives: withoutLinkErrors(lives)};
  pool.broadcast("enter", lasting);
  const axis = pool.start("findAxis", undefined);
  pool.release();
  writeTrajectories(parts.slice(early));
  const family = growFamily(tracks, lives, survey.motion.lagNs);
  const impacts = pool.start("describeImpacts", undefined);
  return {scene: {...lasting, tracks}, family, axis: await axis, impacts, trajectoryFiles};
}

/** Runs of whole particles, each with about one part's samples. */
function trajectorySlices({offsets, count}: Tracks): Slice[] {
  const parts: Slice[] = [];
  for (let start = 0; start < count;) {
    const end = Math.max(start + 1, countAtMost(offsets, offsets[start] + SAMPLES_PER_PART) - 1);
    parts.push({part: parts.length, start, end});
    start = end;
  }
  return parts;
}
