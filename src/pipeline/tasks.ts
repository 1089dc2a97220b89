import {LIMITS} from "../formats/limits.js";
import {parseSnapshot} from "../formats/monitor.js";
import {allocateColumns, type Columns, type Snapshot} from "../formats/snapshot.js";
import type {Survey} from "../physics/wall/survey.js";
import {Tracer} from "../physics/wall/tracer.js";
import {Track, type Tracks} from "../physics/motion/tracks.js";
import type {Lives} from "../physics/wall/wall-events.js";
import {Wall, type SharedWall} from "../physics/wall/wall.js";
import type {ResultFile} from "../results/summary.js";
import {readInput} from "./files.js";
import {meshColumns, particleColumns, TrajectoryColumns, type Kinship} from "./monitor-columns.js";
import {writePart, type Slice} from "./parts.js";

/** What every thread needs in order to trace. Its large arrays are shared, not copied. */
export interface Scene {
  folder: string;
  tracks: Tracks;
  lives: Lives;
  survey: Survey;
  wall: SharedWall | undefined;
  partNames: string[];
  frequencyGhz: number | undefined;
}

/** The work that a pool hands out. `enter` comes before any task that writes. */
export interface Tasks {
  readSnapshot(task: {file: string; highestId: number | undefined; largestBytes: number}): Snapshot;
  enter(scene: Scene): void;
  traceParticles(uids: Slice): ResultFile;
  writeParticles(task: Slice & {kinship: Kinship}): ResultFile;
  writeMesh(triangles: Slice): ResultFile;
}

export function createTasks(): Tasks {
  let scratch: {text: Buffer; columns: Columns} | undefined;
  let scene: Scene;
  let tracer: Tracer;

  return {
    readSnapshot({file, highestId, largestBytes}) {
      // Reused from file to file: garbage of this size would stay with the process.
      scratch ??= {text: Buffer.allocUnsafeSlow(Math.min(largestBytes, LIMITS.fileBytes)), columns: allocateColumns(0)};
      return parseSnapshot(readInput(file, LIMITS.fileBytes, scratch.text), file, highestId, scratch.columns);
    },

    enter(entered) {
      scratch = undefined;
      scene = entered;
      tracer = new Tracer(scene.lives, scene.survey, scene.wall && Wall.fromShared(scene.wall));
    },

    traceParticles(slice) {
      const {part, start, end} = slice;
      const {tracks, folder} = scene;
      const track = new Track(tracks);
      const trajectories = new TrajectoryColumns(tracks, slice);
      for (let uid = start; uid < end; uid++) {
        tracer.trace(uid, track.load(uid));
        trajectories.add(uid, track);
      }
      return {...writePart(folder, "trajectories", part, trajectories.columns), uids: [start, end - 1]};
    },

    writeParticles({kinship, ...slice}) {
      const columns = particleColumns(scene, kinship, slice);
      return {...writePart(scene.folder, "particles", slice.part, columns), uids: [slice.start, slice.end - 1]};
    },

    writeMesh(slice) {
      return writePart(scene.folder, "mesh", slice.part, meshColumns(scene.wall as SharedWall, scene.partNames, slice));
    },
  };
}
