import {formatNumber, formatPercent} from "../../formats/text/format.js";
import {failed, type Check} from "../../physics/checks/check.js";
import {isFlownThrough} from "../../physics/checks/mesh-fit.js";
import type {Tracks} from "../../physics/motion/tracks.js";
import {findMeshShift, type Probes, probesOf, shareNearWall} from "../../physics/wall/mesh-shift.js";
import {fitMeshUnits} from "../../physics/wall/mesh-unit.js";
import type {Wall} from "../../physics/wall/wall.js";
import {MM_PER_UNIT, UNIT_NAMES, type MeshUnit} from "../../settings/settings.js";
import type {Job} from "../job.js";

const FEWEST_NEAR_WALL = 0.6;
/** Secondaries start at a wall. If fewer of them are near one, a shift is looked for. */
const USUAL_BORN_AT_WALL = 0.9;
/** Units whose misfits are closer than this cannot be told apart. */
const CLEAR_LEAD = 0.05;
/** A few particles can be near a wall by chance, which is no reason to leave millimetres. */
const NEAR_BY_CHANCE = 0.2;
/** The units in which a mesh that was moved is tried, besides the one that fits best where it lies. */
const CAD_UNITS: MeshUnit[] = ["mm", "m", "in", "cm"];

export interface FittedWall {
  /** In millimetres. Absent if it fits so badly that its sites would be false. */
  wall?: Wall;
  unit: MeshUnit;
  checks: Check[];
}

/** Scales the wall to millimetres, from the unit that was given or else the one that fits. */
export function fitWall(wall: Wall, tracks: Tracks, {settings, meshes, warn}: Job): FittedWall {
  const name = meshes.map((file) => file.name).join(" + ");
  const fits = fitMeshUnits(tracks, wall);
  const [best] = fits;
  const tied = fits.filter(({misfit}) => misfit - best.misfit < CLEAR_LEAD).map((fit) => fit.unit);
  const likeliest = (Object.keys(MM_PER_UNIT) as MeshUnit[]).find((candidate) => tied.includes(candidate)) ?? best.unit;
  const unit = settings.meshUnit ?? (best.shareNearWall >= NEAR_BY_CHANCE ? likeliest : "mm");
  const chosen = fits.find((fit) => fit.unit === unit) ?? best;
  wall.scale(MM_PER_UNIT[unit]);

  const misfit = (why: string, remedy: string, isUsed = false): FittedWall => {
    const problem = `the mesh ${name} does not fit the particles: ${why}`;
    if (!isUsed)
      warn("No site is given, because the mesh does not fit the particles. The run was analysed without it.");
    return {wall: isUsed ? wall : undefined, unit, checks: [failed("mesh-fit", problem, remedy)]};
  };
  const fewNear = `with its lengths read as ${UNIT_NAMES[unit]}, ${formatPercent(chosen.shareNearWall)} of those that vanish are near a wall`;
  if (best.shareNearWall >= FEWEST_NEAR_WALL && chosen.misfit > best.misfit + 0.2)
    return misfit(fewNear, `it fits better with --mesh-unit ${likeliest}`);

  const probes = probesOf(tracks);
  const bornAtWall = shareNearWall(probes.births, wall);
  const isFar = chosen.shareNearWall < FEWEST_NEAR_WALL;
  if (isFar || bornAtWall < USUAL_BORN_AT_WALL || isFlownThrough(tracks, wall)) {
    const units = settings.meshUnit || !isFar ? [unit] : [...new Set([...CAD_UNITS, unit])];
    const shift = describeShift(probes, wall, unit, units);
    const remedy =
      'export it in the coordinates of the simulation. A CAD program may have an option such as "Do not translate STL output data to positive space"';
    if (shift) return misfit(shift, remedy);
  }
  if (isFar) {
    // Where the secondaries do start at the wall, the others may have left through an opening.
    const remedy = "check that it is this run's whole model, and that it was not moved or turned";
    return misfit(fewNear, remedy, bornAtWall >= FEWEST_NEAR_WALL);
  }
  if (!settings.meshUnit && tied.length > 1) {
    warn(
      `The particles do not show the unit of the mesh ${name}, so it is taken as ${UNIT_NAMES[unit]}. Set it with --mesh-unit.`,
    );
  }
  return {wall, unit, checks: []};
}

/** As a clause, for the first of `units` in which a shift makes the wall fit. The wall was scaled from `scaledFrom`. */
function describeShift(probes: Probes, wall: Wall, scaledFrom: MeshUnit, units: MeshUnit[]): string | undefined {
  for (const unit of units) {
    const shift = findMeshShift(probes, wall, MM_PER_UNIT[unit] / MM_PER_UNIT[scaledFrom]);
    if (!shift) continue;
    const stepMm = 10 ** Math.floor(Math.log10(shift.length()) - 2);
    const sizes = shift.toArray().map((mm) => formatNumber(Math.round(mm / stepMm) * stepMm));
    return `with its lengths read as ${UNIT_NAMES[unit]}, it seems to be moved by about (${sizes.join(", ")}) mm`;
  }
  return undefined;
}
