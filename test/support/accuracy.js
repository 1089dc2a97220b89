import {linkSync, copyFileSync, readdirSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {Euler, Quaternion, Vector3} from "three";
import {scratch} from "./cli.js";
import {exactly, openTables} from "./sql.js";

export const {MULTIPACTOR_EXPORTS: EXPORTS, MULTIPACTOR_REFERENCE: REFERENCE} = process.env;

export const TURN = new Quaternion().setFromEuler(new Euler(0.7, -1.1, 0.4));
export const SHIFT_MM = new Vector3(120, -45, 310);

/**
 * Errors of a result folder against a table of true events, as [median, 95th percentile].
 * Energies are in percent. A missing value counts as wrong.
 */
export async function measureErrors(folder, truthCsv) {
  const {one} = await openTables(folder);
  const spread = (error, keep) => `quantile_cont(coalesce(${error}, 1e9), [0.5, 0.95]) FILTER (${keep})`;
  const percent = (value, event) => `100 * abs(${value} / t.${event}_energy_ev - 1)`;
  const [hit, born] = ["t.collision_energy_ev IS NOT NULL AND p.fate <> 'alive'", "t.emission_energy_ev IS NOT NULL"];
  const miss = "abs(p.collision_energy_ev - t.collision_energy_ev)";
  return one(`
    SELECT count(*) FILTER (${hit}) AS collisions,
      ${spread(percent("p.collision_energy_ev", "collision"), hit)} AS collisionEnergy,
      ${spread(percent("p.last_energy_ev", "collision"), hit)} AS lastEnergy,
      ${spread("abs(p.collision_angle_deg - t.collision_angle_deg)", hit)} AS collisionAngle,
      ${spread(`sqrt(${["x", "y", "z"].map((axis) => `pow(p.collision_${axis}_mm - t.collision_${axis}_mm, 2)`).join("+")})`, hit)} AS collisionPlace,
      ${spread(percent("p.emission_energy_ev", "emission"), born)} AS emissionEnergy,
      ${spread(percent("p.first_energy_ev", "emission"), born)} AS firstEnergy,
      ${spread("abs(p.emission_angle_deg - t.emission_angle_deg)", born)} AS emissionAngle,
      avg(coalesce(${miss} <= 2 * p.collision_energy_error_ev, false)::INT) FILTER (${hit}) AS withinTwice,
      median(p.collision_energy_error_ev) FILTER (${hit}) / median(${miss}) FILTER (${hit}) AS estimateOverError,
      avg(coalesce(q.particle_id = t.parent_particle_id, false)::INT) FILTER (t.parent_particle_id IS NOT NULL) AS parentsRight,
      avg(coalesce(q.particle_id <> t.parent_particle_id, false)::INT) FILTER (t.parent_particle_id IS NOT NULL) AS parentsWrong
    FROM (SELECT COLUMNS(*)::DOUBLE FROM read_csv(${exactly(truthCsv)})) t
    JOIN particles p USING (source_id, particle_id) LEFT JOIN particles q ON q.uid = p.parent_uid`);
}

/** A monitor folder with only the snapshots whose index `keep` accepts. */
export function thinned(monitor, keep) {
  const timeOf = (name) => Number(/_([^_]+)\.txt$/.exec(name)[1]);
  const folder = scratch();
  for (const name of readdirSync(monitor)
    .sort((a, b) => timeOf(a) - timeOf(b))
    .filter((_, index) => keep(index))) {
    try {
      linkSync(join(monitor, name), join(folder, name));
    } catch {
      copyFileSync(join(monitor, name), join(folder, name));
    }
  }
  return folder;
}

/** The same run turned and moved, with its mesh in metres and its times in true seconds. */
export function turned(monitor, binaryStl, highestId = Infinity) {
  const folder = scratch();
  const vector = new Vector3();
  const turnRow = (row) => {
    const fields = row.trim().split(/\s+/).map(Number);
    if (fields.length !== 12 || Number.isNaN(fields[0])) return [row];
    if (fields[10] > highestId) return [];
    vector.fromArray(fields, 0).applyQuaternion(TURN).addScaledVector(SHIFT_MM, 1e-3).toArray(fields, 0);
    vector.fromArray(fields, 3).applyQuaternion(TURN).toArray(fields, 3);
    fields[9] *= 1e9;
    return [fields.map((value, i) => (i < 10 ? value.toPrecision(8) : value)).join(" ")];
  };
  for (const name of readdirSync(monitor)) {
    writeFileSync(
      join(folder, name),
      readFileSync(join(monitor, name), "latin1").split("\n").flatMap(turnRow).join("\n"),
    );
  }
  const stl = readFileSync(binaryStl);
  for (let corner = 0; corner < 3 * stl.readUInt32LE(80); corner++) {
    const at = 96 + 50 * Math.floor(corner / 3) + 12 * (corner % 3);
    vector
      .set(...[0, 4, 8].map((offset) => stl.readFloatLE(at + offset)))
      .applyQuaternion(TURN)
      .add(SHIFT_MM);
    vector.toArray().forEach((mm, axis) => stl.writeFloatLE(mm / 1000, at + 4 * axis));
  }
  writeFileSync(join(folder, "mesh.stl"), stl);
  return {monitor: folder, mesh: join(folder, "mesh.stl")};
}
