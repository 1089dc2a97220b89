import {kineticEnergyEv} from "../physics/kinematics.js";
import {CORNER_COLUMNS} from "../results/tables.js";
import {readParquet} from "./engine/session.js";
import {choosePaths, holds, type PathSample} from "./path-sample.js";
import {closeUpOf} from "./site-focus.js";
import type {StudyData} from "./study-data.js";

export const DEFAULT_TRAJECTORIES = 200;

export interface Vertex {
  x: number;
  y: number;
  z: number;
  timeNs: number;
  energyEv: number;
  /** NaN when unknown. */
  generation: number;
}

/** Trajectories to draw. Path `i` is `vertices[starts[i]]` up to `vertices[starts[i + 1]]`. */
export interface Paths extends PathSample {
  vertices: Vertex[];
  starts: number[];
  /** Indices of the vertices that lie on the wall. */
  emissions: number[];
  collisions: number[];
  /** How many of the drawn paths end without a collision point, by fate. */
  withoutCollision: Record<string, number>;
}

export interface PathOptions {
  where?: string;
  limit?: number;
  /** Spread the sample over all selected particles, strays included, which may fetch every part of the table. */
  wholeRun?: boolean;
  /** Only this site, close up. */
  site?: number;
}

interface Ends {
  uid: number;
  generation: number | null;
  fate: string;
  [column: string]: number | string | null;
}

/** The paths of a sample of the selected particles, each from its emission point to its collision point. */
export async function queryPaths(
  study: StudyData,
  {where, limit = DEFAULT_TRAJECTORIES, wholeRun = false, site}: PathOptions,
): Promise<Paths> {
  const {restEnergyEv} = study.monitor.detected;
  const parts = study.partsOf("trajectories");
  const sample = await choosePaths(study, closeUpOf(study.monitor, site, where), limit, wholeRun);
  const uids = sample.uids.sort((a, b) => a - b);
  const paths: Paths = {
    vertices: [],
    starts: [0],
    emissions: [],
    collisions: [],
    ...sample,
    withoutCollision: {},
  };
  if (uids.length === 0) return paths;

  const chosen = `uid IN (SELECT unnest([${uids.join()}]))`;
  const files = parts.filter((part) => uids.some((uid) => holds(part, uid)));
  const samples = await study.arrays<Record<string, Float32Array>>(
    `SELECT uid, time_ns, x_mm, y_mm, z_mm, ux * ux + uy * uy + uz * uz AS u2 FROM ${readParquet(files)} WHERE ${chosen} ORDER BY uid, time_ns`,
    files,
  );
  const ends = await study.rows<Ends>(
    `SELECT uid, generation, fate, first_energy_ev, COLUMNS('^(emission|collision)_(time_ns|._mm|energy_ev)$')
     FROM particles WHERE ${chosen} ORDER BY uid`,
  );
  let row = 0;
  for (const particle of ends) {
    const generation = particle.generation ?? NaN;
    const addEnd = (event: "emission" | "collision", marks: number[]): boolean => {
      if (particle[`${event}_x_mm`] === null) return false;
      const [x, y, z, timeNs, energyEv] = ["x_mm", "y_mm", "z_mm", "time_ns", "energy_ev"].map((name) =>
        Number(particle[`${event}_${name}`]),
      );
      marks.push(paths.vertices.push({x, y, z, timeNs, energyEv, generation}) - 1);
      return true;
    };
    addEnd("emission", paths.emissions);
    // The first energy gives the particle's own mass, which the table of samples lacks.
    const restEv = Number(particle.first_energy_ev) / kineticEnergyEv(samples.u2[row], 1) || (restEnergyEv ?? NaN);
    for (; samples.uid[row] === particle.uid; row++) {
      const energyEv = kineticEnergyEv(samples.u2[row], restEv);
      paths.vertices.push({
        x: samples.x_mm[row],
        y: samples.y_mm[row],
        z: samples.z_mm[row],
        timeNs: samples.time_ns[row],
        energyEv,
        generation,
      });
    }
    if (!addEnd("collision", paths.collisions))
      paths.withoutCollision[particle.fate] = (paths.withoutCollision[particle.fate] ?? 0) + 1;
    paths.starts.push(paths.vertices.length);
  }
  return paths;
}

/** The mesh as nine coordinates per triangle. */
export function queryMesh(study: StudyData): Promise<Float32Array> {
  return study.once("corners", async () => {
    const corners = new Float32Array(9 * study.monitor.counts.triangles);
    if (corners.length === 0) return corners;
    const columns = await study.arrays<Record<string, Float32Array>>("SELECT * EXCLUDE part FROM mesh");
    CORNER_COLUMNS.forEach(({name}, i) => columns[name].forEach((value, row) => (corners[9 * row + i] = value)));
    return corners;
  });
}
