import {parseSnapshot} from "../formats/monitor.js";
import type {RowFilter} from "../formats/particle-rows.js";
import {allocateColumns, type Columns, type Snapshot, type Stash} from "../formats/snapshot.js";
import {describeImpacts} from "../physics/avalanche/findings.js";
import {scaleErrors} from "../physics/motion/calibration.js";
import type {MotionModel} from "../physics/motion/predictor.js";
import {readableWith} from "../physics/motion/samples.js";
import {Track, type Tracks} from "../physics/motion/tracks.js";
import {findAxis, type Axis} from "../physics/wall/axis.js";
import {trackedRegion, type Region} from "../physics/wall/region.js";
import type {Survey} from "../physics/wall/survey.js";
import {Tracer} from "../physics/wall/tracer.js";
import type {Lives} from "../physics/wall/wall-events.js";
import {Wall, type SharedWall} from "../physics/wall/wall.js";
import {firstHistograms, type Overview} from "../results/overview.js";
import type {MonitorFindings, ResultFile} from "../results/summary.js";
import type {Storage} from "./host.js";
import {meshColumns, particleColumns, trajectoryColumns, type Kinship} from "./monitor-columns.js";
import {writePart, type Slice} from "./parts.js";

/** What every thread needs in order to trace. Its large arrays are shared, not copied. */
export interface Scene {
  tracks: Tracks;
  lives: Lives;
  survey: Survey;
  wall: SharedWall | undefined;
  partNames: string[];
  frequencyGhz: number | undefined;
}

/** The work that a pool hands out. `hold` and `enter` must each come before the tasks listed after them. */
export interface Tasks {
  readSnapshot(task: {handle: unknown; path: string; filter: RowFilter}): Snapshot;
  release(): void;
  hold(tracks: Tracks): void;
  writeTrajectories(uids: Slice): ResultFile;
  findRegion(none: undefined): Region;
  scaleErrors(motion: MotionModel): MotionModel;
  enter(scene: Omit<Scene, "tracks">): void;
  traceParticles(uids: Slice): void;
  findAxis(none: undefined): Axis | null;
  describeImpacts(none: undefined): Pick<MonitorFindings, "impacts"> & Pick<Overview, "histograms">;
  writeParticles(task: Slice & {kinship: Kinship}): ResultFile;
  writeMesh(triangles: Slice): ResultFile;
}

export function createTasks(storage: Storage, stash?: Stash): Tasks {
  const write: Storage["write"] = (path, pieces) => storage.write(path, pieces);
  let scratch: Columns | undefined;
  let tracks: Tracks;
  let scene: Scene;
  let wall: Wall | undefined;
  let tracer: Tracer;

  return {
    readSnapshot({handle, path, filter}) {
      // Reused from file to file: garbage of this size would stay with the process.
      scratch ??= allocateColumns(0);
      return parseSnapshot(storage.read(handle), path, filter, scratch, stash);
    },

    release() {
      scratch = undefined;
      storage.release?.();
    },

    hold(held) {
      scratch = undefined;
      tracks = readableWith(held, stash);
    },

    writeTrajectories(slice) {
      const file = writePart(write, "trajectories", slice.part, trajectoryColumns(tracks, slice));
      return {...file, uids: [slice.start, slice.end - 1]};
    },

    findRegion: () => trackedRegion(tracks),

    scaleErrors: (motion) => scaleErrors(tracks, motion),

    enter(entered) {
      scene = {...entered, tracks};
      wall = scene.wall && new Wall(scene.wall);
      tracer = new Tracer(scene.lives, scene.survey, wall);
    },

    traceParticles({start, end}) {
      const track = new Track(tracks);
      for (let uid = start; uid < end; uid++) tracer.trace(uid, track.load(uid));
    },

    findAxis: () => (wall ? findAxis(wall, scene.lives.collisions) : null),

    describeImpacts: () => ({impacts: describeImpacts(scene.lives), histograms: firstHistograms(scene.lives)}),

    writeParticles({kinship, ...slice}) {
      const columns = particleColumns(scene, kinship, slice);
      return {...writePart(write, "particles", slice.part, columns), uids: [slice.start, slice.end - 1]};
    },

    writeMesh(slice) {
      return writePart(write, "mesh", slice.part, meshColumns(scene.wall as SharedWall, scene.partNames, slice));
    },
  };
}
