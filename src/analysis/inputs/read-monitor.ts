import {parseStl} from "../../formats/stl.js";
import type {Check} from "../../physics/checks/check.js";
import {checkElectrons} from "../../physics/checks/particles.js";
import type {Tracks} from "../../physics/motion/tracks.js";
import {Wall} from "../../physics/wall/wall.js";
import type {MeshUnit} from "../../settings/settings.js";
import type {Job} from "../job.js";
import type {Runtime} from "../runtime/runtime.js";
import {fitWall} from "./fit-wall.js";
import {readTracks} from "./read-tracks.js";
import type {ParticleInput} from "./recognise.js";
import {trimSnapshots} from "./trim-snapshots.js";

/** A particle export and its mesh, in nanoseconds and millimetres. */
export interface Monitor {
  tracks: Tracks;
  wall: Wall | undefined;
  nsPerTimeUnit: number;
  meshUnit: MeshUnit | null;
  /** Whether rows of ions or other heavy particles were left out. */
  hasOtherSpecies: boolean;
  /** Whether snapshots that were not written in full were left out. */
  wasCutOff: boolean;
  checks: Check[];
}

export async function readMonitor(input: ParticleInput, runtime: Runtime, job: Job): Promise<Monitor> {
  const {meshes} = job;
  const given =
    meshes.length > 0 ? Wall.build(...meshes.map((file) => parseStl(file.read(), file.path, job.warn))) : undefined;
  const read = await readTracks(input, runtime, job);
  const otherRun = runtime.findBreak(read.tracks);
  const meshFit = given && fitWall(given, read.tracks, job);
  const wall = meshFit?.wall;
  const {tracks, checks} = await trimSnapshots(read.tracks, read.fileNames, wall, otherRun);
  return {
    tracks,
    wall,
    nsPerTimeUnit: read.nsPerTimeUnit,
    meshUnit: wall ? meshFit.unit : null,
    hasOtherSpecies: read.otherRows > 0,
    wasCutOff: checks.some(({check}) => check === "ending"),
    checks: [...checks, ...(meshFit?.checks ?? []), checkElectrons(tracks, read.otherRows)],
  };
}
