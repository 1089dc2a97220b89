import {parseSnapshot} from "../formats/monitor.js";
import {allocateColumns, type Columns, type Snapshot, type Stash} from "../formats/snapshot.js";
import {readableWith} from "../physics/motion/samples.js";
import {Track, type Tracks} from "../physics/motion/tracks.js";
import type {Survey} from "../physics/wall/survey.js";
import {Tracer} from "../physics/wall/tracer.js";
import type {Lives} from "../physics/wall/wall-events.js";
import {Wall, type SharedWall} from "../physics/wall/wall.js";
import type {ResultFile} from "../results/summary.js";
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

/** The work that a pool hands out. `hold` comes before any task that writes, and `enter` before those after it. */
export interface Tasks {
  readSnapshot(task: {handle: unknown; path: string; highestId: number | undefined}): Snapshot;
  release(): void;
  hold(tracks: Tracks): void;
  writeTrajectories(uids: Slice): ResultFile;
  enter(scene: Omit<Scene, "tracks">): void;
  traceParticles(uids: Slice): void;
  writeParticles(task: Slice & {kinship: Kinship}): ResultFile;
  writeMesh(triangles: Slice): ResultFile;
}

export function createTasks(storage: Storage, stash?: Stash): Tasks {
  const write: Storage["write"] = (path, pieces) => storage.write(path, pieces);
  let scratch: Columns | undefined;
  let tracks: Tracks;
  let scene: Scene;
  let tracer: Tracer;

  return {
    readSnapshot({handle, path, highestId}) {
      // Reused from file to file: garbage of this size would stay with the process.
      scratch ??= allocateColumns(0);
      return parseSnapshot(storage.read(handle), path, highestId, scratch, stash);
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

    enter(entered) {
      scene = {...entered, tracks};
      tracer = new Tracer(scene.lives, scene.survey, scene.wall && Wall.fromShared(scene.wall));
    },

    traceParticles({start, end}) {
      const track = new Track(tracks);
      for (let uid = start; uid < end; uid++) tracer.trace(uid, track.load(uid));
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
