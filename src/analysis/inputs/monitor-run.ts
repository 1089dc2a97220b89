import type {Curve, Run} from "../../formats/runs/curve.js";
import {readLevels} from "../../formats/runs/levels.js";
import type {Quantity} from "../../formats/units.js";
import {hasFailed, type Check} from "../../physics/checks/check.js";
import {checkRunFolder} from "../../physics/checks/run-folder.js";
import type {Tracks} from "../../physics/motion/tracks.js";
import {hasVaryingCharge} from "../../results/overview.js";
import type {Levels} from "../../settings/settings.js";
import type {Job} from "../job.js";
import {FLAGS, givenLevel} from "./read-runs.js";
import {readRunFolder} from "./run-folder.js";

/**
 * A monitor's population, with the parameters of its run folder. That folder's own count is finer than the monitor's,
 * but is of macro-particles of every species, so it serves only if none merged and all are electrons.
 */
function countedRun(tracks: Tracks, hasOtherSpecies: boolean, job: Job): {run: Run; checks: Check[]} {
  const {populations, electrons, timesNs} = tracks;
  const firstElectrons = electrons.find((count) => count > 0) ?? NaN;
  const counted: Curve = {
    timeNs: Array.from(timesNs),
    population: populations,
    electrons: firstElectrons ? electrons : undefined,
  };
  const alone = {name: "1", file: "", parameters: [], ...counted};
  if (!job.run) return {run: alone, checks: []};

  const folder = readRunFolder(job.run, job.settings.timeUnit);
  const isComparable = folder.timeNs.length > 0 && !hasOtherSpecies;
  const checks = isComparable ? [checkRunFolder(folder, counted)] : [];
  if (checks.some(hasFailed)) return {run: alone, checks};
  const run = readLevels(folder, job.settings.scan, job.warn);
  if (!isComparable || hasVaryingCharge(counted)) return {run: {...run, ...counted}, checks};
  const perParticle = firstElectrons / (populations.find((count) => count > 0) ?? NaN);
  return {run: {...run, electrons: counted.electrons && run.population.map((count) => count * perParticle)}, checks};
}

/** One value of `--e-acc` or `--power` is the run's own level, unless its run folder gives that. */
export function runOfMonitor(tracks: Tracks, hasOtherSpecies: boolean, job: Job): {run: Run; checks: Check[]} {
  const {run, checks} = countedRun(tracks, hasOtherSpecies, job);
  const given = (quantity: Quantity, levels: Levels | undefined): Run["field"] => {
    if (!levels) return undefined;
    if (Array.isArray(levels) && levels.length === 1) return givenLevel(quantity, levels[0]);
    job.warn(`${FLAGS[quantity]} was not used: a monitor is one run, so it takes one value.`);
    return undefined;
  };
  const {eAcc, power} = job.settings;
  return {run: {...run, field: run.field ?? given("field", eAcc), power: run.power ?? given("power", power)}, checks};
}
