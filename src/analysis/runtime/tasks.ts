import {parseSnapshot} from "../../formats/particles/monitor.js";
import type {RowFilter} from "../../formats/particles/particle-rows.js";
import {allocateColumns, type Columns, type Snapshot, type Stash} from "../../formats/particles/snapshot.js";
import type {FamilyTree} from "../../physics/avalanche/family.js";
import type {Check} from "../../physics/checks/check.js";
import {checkSteadyField} from "../../physics/checks/steady-field.js";
import {judgeCoverage, type JudgedCoverage} from "../../physics/checks/coverage.js";
import {findBreak} from "../../physics/motion/continuity.js";
import type {MotionModel} from "../../physics/motion/extrapolator.js";
import {scaleErrors} from "../../physics/motion/motion-fit.js";
import {readableWith} from "../../physics/motion/samples.js";
import {Track, type Tracks} from "../../physics/motion/tracks.js";
import type {LevelEstimate} from "../../physics/prediction/levels/estimate.js";
import {LevelTracker, type LevelTask} from "../../physics/prediction/levels/level-tracker.js";
import type {Comparison, Reproduction} from "../../physics/prediction/levels/own-level.js";
import type {RunModel} from "../../physics/prediction/model.js";
import {findAxis, type Axis} from "../../physics/wall/axis.js";
import {EventFinder} from "../../physics/wall/event-finder.js";
import type {Reconstruction} from "../../physics/wall/reconstruction.js";
import {trackedRegion, type Region} from "../../physics/wall/region.js";
import type {WallEvents} from "../../physics/wall/wall-events.js";
import {Wall, type SharedWall} from "../../physics/wall/wall.js";
import type {ResultFile} from "../../results/summary.js";
import type {Box} from "../../settings/settings.js";
import {describeParticles, type ParticleFacts} from "../describe-particles.js";
import {meshColumns, particleColumns, trajectoryColumns, type Labels} from "../tables/monitor-columns.js";
import {writePart, type Slice} from "../tables/parts.js";
import type {Storage} from "./storage.js";

/**
 * The work that a pool hands out. Each task takes a context, which a worker is sent only once for many calls, and then
 * what differs from call to call.
 */
export interface Tasks {
  readSnapshot(filter: RowFilter, file: {handle: unknown; path: string}): Snapshot;
  findBreak(tracks: Tracks): number | undefined;
  findRegion(tracks: Tracks): Region;
  scaleErrors(tracks: Tracks, motion: MotionModel): MotionModel;
  findEvents(reconstruction: Reconstruction, uids: Slice): void;
  findAxis(wall: SharedWall, collisions: WallEvents): Axis | null;
  describeParticles(reconstruction: Reconstruction, family: FamilyTree): ParticleFacts;
  judgeCoverage(reconstruction: Reconstruction, given: {family: FamilyTree; regionMm: Box | undefined}): JudgedCoverage;
  checkSteadyField(reconstruction: Reconstruction, axis: Axis | null): Check;
  reproduce(model: RunModel, comparison: Comparison): Reproduction;
  trackLevel(model: RunModel, level: LevelTask): LevelEstimate;
  writeTrajectories(tracks: Tracks, uids: Slice): ResultFile;
  writeParticles(found: Reconstruction & {labels: Labels}, uids: Slice): ResultFile;
  writeMesh(mesh: {wall: SharedWall; partNames: string[]}, triangles: Slice): ResultFile;
  release(): void;
}

export function createTasks(storage: Storage, stash?: Stash): Tasks {
  const {write} = storage;
  // Reused from file to file: garbage of this size would stay with the process.
  let scratch: Columns | undefined;
  const readable = oncePer((tracks: Tracks) => readableWith(tracks, stash));
  const levelTrackerOf = oncePer((model: RunModel) => new LevelTracker(model));
  const finderOf = oncePer(
    ({histories, calibration, wall}: Reconstruction) => new EventFinder(histories, calibration, wall && new Wall(wall)),
  );

  return {
    readSnapshot: (filter, {handle, path}) =>
      parseSnapshot(storage.read(handle), path, filter, (scratch ??= allocateColumns(0)), stash),
    findBreak: (tracks) => findBreak(readable(tracks)),
    findRegion: (tracks) => trackedRegion(readable(tracks)),
    scaleErrors: (tracks, motion) => scaleErrors(readable(tracks), motion),
    findEvents(reconstruction, {start, end}) {
      const [finder, track] = [finderOf(reconstruction), new Track(readable(reconstruction.tracks))];
      for (let uid = start; uid < end; uid++) finder.find(uid, track.load(uid));
    },
    findAxis: (wall, collisions) => findAxis(new Wall(wall), collisions),
    describeParticles: ({tracks, ...rest}, family) => describeParticles({...rest, tracks: readable(tracks)}, family),
    judgeCoverage: ({tracks, ...rest}, {family, regionMm}) =>
      judgeCoverage({...rest, tracks: readable(tracks)}, family, regionMm),
    checkSteadyField: ({tracks, ...rest}, axis) =>
      checkSteadyField({...rest, tracks: readable(tracks)}, axis ?? undefined),
    reproduce: (model, comparison) => levelTrackerOf(model).reproduce(comparison),
    trackLevel: (model, level) => levelTrackerOf(model).estimate(level),
    writeTrajectories: (tracks, slice) => ({
      ...writePart(write, "trajectories", slice.part, trajectoryColumns(readable(tracks), slice)),
      uids: [slice.start, slice.end - 1],
    }),
    writeParticles: ({labels, tracks, ...found}, slice) => ({
      ...writePart(
        write,
        "particles",
        slice.part,
        particleColumns({...found, tracks: readable(tracks)}, labels, slice),
      ),
      uids: [slice.start, slice.end - 1],
    }),
    writeMesh: ({wall, partNames}, slice) => writePart(write, "mesh", slice.part, meshColumns(wall, partNames, slice)),
    release() {
      scratch = undefined;
      if (stash) storage.release?.();
    },
  };
}

/** What is made from a context lives as long as that does. */
function oncePer<Context extends object, Made>(make: (context: Context) => Made): (context: Context) => Made {
  const made = new WeakMap<Context, Made>();
  return (context) => {
    if (!made.has(context)) made.set(context, make(context));
    return made.get(context) as Made;
  };
}
