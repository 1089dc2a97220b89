/** What the steps of the analysis ask of the machine. Each method spreads one piece of work over the threads. */
import type {RowFilter} from "../../formats/particles/particle-rows.js";
import {withIds, type Snapshot} from "../../formats/particles/snapshot.js";
import type {FamilyTree} from "../../physics/avalanche/family.js";
import type {Check} from "../../physics/checks/check.js";
import type {JudgedCoverage} from "../../physics/checks/coverage.js";
import type {MotionModel} from "../../physics/motion/extrapolator.js";
import {readableWith} from "../../physics/motion/samples.js";
import type {Tracks} from "../../physics/motion/tracks.js";
import type {RunModel} from "../../physics/prediction/model.js";
import type {LevelTracking} from "../../physics/prediction/prediction.js";
import {countAtMost} from "../../physics/statistics.js";
import type {Axis} from "../../physics/wall/axis.js";
import type {Reconstruction} from "../../physics/wall/reconstruction.js";
import type {Region} from "../../physics/wall/region.js";
import type {ResultFile} from "../../results/summary.js";
import type {Box} from "../../settings/settings.js";
import type {ParticleFacts} from "../describe-particles.js";
import type {Entry} from "../inputs/entry.js";
import type {Labels} from "../tables/monitor-columns.js";
import {slices, type Slice} from "../tables/parts.js";
import type {Backlog, Pool} from "./pool.js";
import type {Reporter} from "./reporter.js";

// A page fetches whole parts of a table, so they stay at a few megabytes.
const ROWS_PER_PART = {trajectories: 100_000, particles: 32_768, mesh: 250_000};
const PARTICLES_PER_TASK = 2048;

export class Runtime {
  constructor(
    private readonly pool: Pool,
    private readonly reporter: Reporter,
  ) {}

  /** Whether the export is so large that its samples wait on the disk. */
  get isShortOfMemory(): boolean {
    return this.pool.stash !== undefined;
  }

  /** Between two steps, so that their peaks of memory do not add up. */
  releaseMemory(): void {
    this.pool.release();
  }

  async readSnapshots(files: Entry[], filter: RowFilter): Promise<Snapshot[]> {
    const {pool} = this;
    const tasks = files.map(({handle, path}) => ({handle, path}));
    const snapshots = await pool.map("readSnapshot", filter, tasks, this.progressOf("Reading snapshots"));
    this.releaseMemory();
    return pool.stash ? withIds(snapshots, pool.stash) : snapshots;
  }

  /** The same tracks, readable on this thread even if their samples wait on the disk. */
  readable(tracks: Tracks): Tracks {
    return readableWith(tracks, this.pool.stash);
  }

  /** The first snapshot that does not continue the one before it. A trajectory export has no snapshots. */
  findBreak(tracks: Tracks): Promise<number | undefined> {
    return tracks.rowTimesNs ? Promise.resolve(undefined) : this.pool.start("findBreak", sendable(tracks));
  }

  findRegion(tracks: Tracks): Promise<Region> {
    return this.pool.start("findRegion", sendable(tracks));
  }

  scaleErrors(tracks: Tracks, motion: MotionModel): Promise<MotionModel> {
    return this.pool.start("scaleErrors", sendable(tracks), motion);
  }

  /** Fills the reconstruction's histories. */
  async findEvents(reconstruction: Reconstruction): Promise<void> {
    const tasks = slices(reconstruction.tracks.count, PARTICLES_PER_TASK);
    await this.pool.map("findEvents", sendableRun(reconstruction), tasks, this.progressOf("Tracing particles"));
  }

  findAxis({wall, histories}: Reconstruction): Promise<Axis | null> {
    return wall ? this.pool.start("findAxis", wall, histories.collisions) : Promise.resolve(null);
  }

  describeParticles(reconstruction: Reconstruction, family: FamilyTree): Promise<ParticleFacts> {
    return this.pool.start("describeParticles", sendableRun(reconstruction), family);
  }

  judgeCoverage(
    reconstruction: Reconstruction,
    family: FamilyTree,
    regionMm: Box | undefined,
  ): Promise<JudgedCoverage> {
    return this.pool.start("judgeCoverage", sendableRun(reconstruction), {family, regionMm});
  }

  checkSteadyField(reconstruction: Reconstruction, axis: Axis | null): Promise<Check> {
    return this.pool.start("checkSteadyField", sendableRun(reconstruction), axis);
  }

  trackingIn(model: RunModel): LevelTracking {
    return {
      reproduce: (comparison) => this.pool.start("reproduce", model, comparison),
      estimate: (levels, round) =>
        this.pool.map(
          "trackLevel",
          model,
          levels,
          this.progressOf(round === 0 ? "Tracking field levels" : "Refining levels"),
        ),
    };
  }

  writeTrajectories(tracks: Tracks): Backlog<ResultFile> {
    return this.pool.defer("writeTrajectories", sendable(tracks), trajectoryParts(tracks));
  }

  writeParticles(reconstruction: Reconstruction, labels: Labels): Backlog<ResultFile> {
    const tasks = slices(reconstruction.tracks.count, ROWS_PER_PART.particles);
    const found = {...sendableRun(reconstruction), labels};
    return this.pool.defer("writeParticles", found, tasks, this.progressOf("Writing tables"));
  }

  async writeMesh({wall, partNames}: Reconstruction): Promise<ResultFile[]> {
    return wall ? this.pool.map("writeMesh", {wall, partNames}, slices(wall.triangles.length, ROWS_PER_PART.mesh)) : [];
  }

  /** Reports a step of this thread that cannot count its parts. */
  announce<T>(task: string, work: () => T): T {
    this.reporter.progress(task, 0, 1);
    const result = work();
    this.reporter.progress(task, 1, 1);
    return result;
  }

  private progressOf(task: string): (done: number, total: number) => void {
    return (done, total) => this.reporter.progress(task, done, total);
  }
}

function sendable(tracks: Tracks): Tracks {
  return readableWith(tracks, undefined);
}

function sendableRun(reconstruction: Reconstruction): Reconstruction {
  return {...reconstruction, tracks: sendable(reconstruction.tracks)};
}

/** Ranges of whole particles, each with about one part's samples. */
function trajectoryParts({offsets, count}: Tracks): Slice[] {
  const parts: Slice[] = [];
  for (let start = 0; start < count;) {
    const end = Math.max(start + 1, countAtMost(offsets, offsets[start] + ROWS_PER_PART.trajectories) - 1);
    parts.push({part: parts.length, start, end});
    start = end;
  }
  return parts;
}
