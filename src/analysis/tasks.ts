import {parseSnapshot} from "../formats/monitor.js";
import {allocateColumns, type Columns, type Snapshot} from "../formats/snapshot.js";
import {Track, type Tracks} from "../physics/motion/tracks.js";
import type {Survey} from "../physics/wall/survey.js";
import {Tracer} from "../physics/wall/tracer.js";
import type {Lives} from "../physics/wall/wall-events.js";
import {Wall, type SharedWall} from "../physics/wall/wall.js";
import type {ResultFile} from "../results/summary.js";
import type {Storage} from "./host.js";
import {meshColumns, particleColumns, TrajectoryColumns, type Kinship} from "./monitor-columns.js";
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

/** The work that a pool hands out. `enter` comes before any task that writes. */
export interface Tasks {
  readSnapshot(task: {handle: unknown; path: string; highestId: number | undefined}): Snapshot;
  enter(scene: Scene): void;
  traceParticles(uids: Slice): ResultFile;
  writeParticles(task: Slice & {kinship: Kinship}): ResultFile;
  writeMesh(triangles: Slice): ResultFile;
}

export function createTasks(storage: Storage): Tasks {
  const write: Storage["write"] = (path, pieces) => storage.write(path, pieces);
  let scratch: Columns | undefined;
  let scene: Scene;
  let tracer: Tracer;

  return {
    readSnapshot({handle, path, highestId}) {
      // Reused from file to file: garbage of this size would stay with the process.
      scratch ??= allocateColumns(0);
      return parseSnapshot(storage.read(handle), path, highestId, scratch);
    },

    enter(entered) {
      scratch = undefined;
      scene = entered;
      tracer = new Tracer(scene.lives, scene.survey, scene.wall && Wall.fromShared(scene.wall));
    },

    traceParticles(slice) {
      const {part, start, end} = slice;
      const {tracks} = scene;
      const track = new Track(tracks);
      const trajectories = new TrajectoryColumns(tracks, slice);
      for (let uid = start; uid < end; uid++) {
        tracer.trace(uid, track.load(uid));
        trajectories.add(uid, track);
      }
      return {...writePart(write, "trajectories", part, trajectories.columns), uids: [start, end - 1]};
    },

    writeParticles({kinship, ...slice}) {
      const columns = particleColumns(scene, kinship, slice);
      return {...writePart(write, "particles", slice.part, columns), uids: [slice.start, slice.end - 1]};
    },

    writeMesh(slice) {
      return writePart(write, "mesh", slice.part, meshColumns(scene.wall as SharedWall, scene.partNames, slice));
    },
  };
}
