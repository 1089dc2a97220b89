import {sum} from "d3-array";
import {formatCount, formatNumber, plural} from "../formats/text/format.js";
import {kineticEnergyEv} from "../physics/kinematics.js";
import type {ResultFile} from "../results/summary.js";
import {readParquet} from "./engine/session.js";
import {holds} from "./path-sample.js";
import {allOf} from "./sql.js";
import type {StudyData} from "./study-data.js";

/** About 50 MB of vertices. */
const MOST_SAMPLES = 2_500_000;
/** The engine keeps each part that it has read, and must leave room for other queries. */
const MOST_BYTES_READ = 500e6;
/** The numbers of one vertex, in order. */
export const VERTEX = {timeNs: 0, x: 1, y: 2, z: 3, energyEv: 4, length: 5} as const;

/** How the flights were sampled. */
export interface FlightSample {
  selected: number;
  /** One particle in this many was taken, the same at all times, so that the growth shows as it is. */
  oneIn: number;
  /** False if some that were taken have no published trajectory. */
  isComplete: boolean;
  /** Where the flights stop, if the run is too large to fetch whole. */
  untilNs?: number;
}

/** The whole run, to be played. Flight `i` has the vertices from `starts[i]` up to `starts[i + 1]`, in order of time. */
export interface Flights extends FlightSample {
  uids: Int32Array;
  /** −1 when unknown. */
  generations: Int32Array;
  starts: Int32Array;
  vertices: Float32Array;
}

interface FlightOptions {
  mostSamples?: number;
  onProgress?: (share: number) => void;
}

type Columns = Record<string, Float32Array>;

const END_COLUMNS = ["time_ns", "x_mm", "y_mm", "z_mm", "energy_ev"];

/** The flights of all selected particles, or of a random sample of them if they have over `mostSamples` samples. */
export async function queryFlights(
  study: StudyData,
  where?: string,
  {mostSamples = MOST_SAMPLES, onProgress}: FlightOptions = {},
): Promise<Flights> {
  const {parts, untilNs} = await partsToPlay(study, where);
  const isFetched = untilNs === undefined ? undefined : `uid <= ${parts.at(-1)?.uids?.[1]}`;
  const [{selected, samples}] = await study.rows<{selected: number; samples: number}>(
    `SELECT count(*) AS selected, coalesce(sum(samples), 0)::DOUBLE AS samples FROM particles WHERE ${allOf([where, isFetched])}`,
  );
  const held = Math.min(
    samples,
    sum(parts, ({rows}) => rows),
  );
  const oneIn = Math.max(1, Math.ceil(held / mostSamples));
  const isTaken = `hash(uid) % ${oneIn} = 0`;
  const endColumns = ["emission", "collision"].map((event) => END_COLUMNS.map((name) => `${event}_${name}`));
  const particles = await study.arrays<Columns>(
    `SELECT uid, coalesce(generation, -1) AS generation, samples,
       ${["first_energy_ev", ...endColumns.flat()].map((name) => `coalesce(${name}, 'nan')::FLOAT AS ${name}`).join()}
     FROM particles WHERE ${allOf([where, isFetched, isTaken])} ORDER BY uid`,
  );
  const [emission, collision] = endColumns.map((names) => names.map((name) => particles[name]));
  const count = particles.uid.length;
  const vertices = new Float32Array(VERTEX.length * (Math.min(held, sum(particles.samples)) + 2 * count));
  const [uids, generations, starts]: number[][] = [[], [], [0]];
  let [at, particle] = [0, 0];
  const addEnd = (columns: Float32Array[]): void => {
    if (!Number.isNaN(columns[VERTEX.x][particle])) for (const column of columns) vertices[at++] = column[particle];
  };

  // A part at a time, which keeps each answer small. Its rows are in order of uid and time.
  for (const [index, part] of parts.entries()) {
    onProgress?.(index / parts.length);
    while (particles.uid[particle] < (part.uids?.[0] ?? 0)) particle++;
    if (!holds(part, particles.uid[particle])) continue;
    const {uid, time_ns, x_mm, y_mm, z_mm, u2} = await study.arrays<Columns>(
      `SELECT uid, time_ns, x_mm, y_mm, z_mm, ux * ux + uy * uy + uz * uz AS u2 FROM ${readParquet([part])} WHERE ${isTaken}`,
      [part],
    );
    for (let row = 0; holds(part, particles.uid[particle]); particle++) {
      const own = particles.uid[particle];
      while (uid[row] < own) row++;
      if (uid[row] !== own) continue;
      // The first energy gives the particle's own mass, which the table of samples lacks.
      const restEv =
        particles.first_energy_ev[particle] / kineticEnergyEv(u2[row], 1) ||
        (study.monitor.detected.restEnergyEv ?? NaN);
      addEnd(emission);
      for (; uid[row] === own; row++) {
        vertices[at++] = time_ns[row];
        vertices[at++] = x_mm[row];
        vertices[at++] = y_mm[row];
        vertices[at++] = z_mm[row];
        vertices[at++] = kineticEnergyEv(u2[row], restEv);
      }
      addEnd(collision);
      uids.push(own);
      generations.push(particles.generation[particle]);
      starts.push(at / VERTEX.length);
    }
  }
  return {
    selected,
    oneIn,
    untilNs,
    isComplete: uids.length === count,
    uids: Int32Array.from(uids),
    generations: Int32Array.from(generations),
    starts: Int32Array.from(starts),
    vertices: vertices.subarray(0, at),
  };
}

/** The parts that hold the selection, or the earliest of them. Particles are numbered in order of birth. */
async function partsToPlay(study: StudyData, where?: string): Promise<{parts: ResultFile[]; untilNs?: number}> {
  const [{first, last}] = await study.rows<{first: number; last: number}>(
    `SELECT min(uid) AS first, max(uid) AS last FROM particles WHERE ${allOf([where])}`,
  );
  const needed = study.partsOf("trajectories").filter(({uids = [0, 0]}) => uids[1] >= first && uids[0] <= last);
  let bytes = 0;
  const parts = needed.filter((part, i) => (bytes += part.bytes) <= MOST_BYTES_READ || i === 0);
  if (parts.length === needed.length) return {parts};
  const [{untilNs}] = await study.rows<{untilNs: number}>(
    `SELECT min(first_time_ns) AS "untilNs" FROM particles WHERE uid > ${parts.at(-1)?.uids?.[1]}`,
  );
  return {parts, untilNs};
}

/** Says what is played, and what is not. */
export function describeFlights({uids, selected, oneIn, isComplete, untilNs}: Flights): string {
  if (selected === 0) return "No particle is selected.";
  const all =
    plural(selected, "selected particle") +
    (untilNs === undefined
      ? ""
      : ` born before ${formatNumber(untilNs)} ns (the rest of the run is too large to fetch)`);
  if (!isComplete)
    return `Playing ${formatCount(uids.length)} of ${all}. Only some trajectories are published here, so this is not a fair sample.`;
  if (oneIn === 1) return selected === 1 ? `Playing ${all}.` : `Playing all ${all}.`;
  return `Playing a random sample of ${formatCount(uids.length)} of ${all}: 1 in ${formatCount(oneIn)}, at all times.`;
}
