import {findSeeds} from "../physics/motion/seeds.js";
import {scalesOf} from "../settings/settings.js";
import {samplingOf, studyAvalanche} from "./avalanche.js";
import {runOfMonitor} from "./inputs/monitor-run.js";
import {readMonitor} from "./inputs/read-monitor.js";
import {readSurfaces} from "./inputs/read-surfaces.js";
import type {ParticleInput} from "./inputs/recognise.js";
import {DEFAULT_FIT_PERIODS, type Analysis, type Job} from "./job.js";
import {predictLevels} from "./predict.js";
import {reconstruct} from "./reconstruct.js";
import {reportMonitor} from "./report-monitor.js";
import type {Pool} from "./runtime/pool.js";
import {Runtime} from "./runtime/runtime.js";
import {trySurfaces} from "./trials.js";

/** The steps from a particle export to its results, in order. docs/overview.md follows the same order. */
export async function analyzeMonitor(input: ParticleInput, pool: Pool, job: Job): Promise<Analysis> {
  const runtime = new Runtime(pool, job.reporter);
  const {fitPeriods = DEFAULT_FIT_PERIODS.cst, dielectric = []} = job.settings;

  // The small files first, so that a bad one is refused at once.
  const surfaces = readSurfaces(job.surfaces);
  const monitor = await readMonitor(input, runtime, job);
  const {tracks, wall} = monitor;

  const seeds = findSeeds(tracks, job.settings.seedSources);
  const {reconstruction, family, axis} = await reconstruct(tracks, seeds.isSeed, wall, runtime, job);
  const impacts = runtime.describeImpacts();

  const {run, checks: ofRun} = runOfMonitor(tracks, monitor.hasOtherSpecies, job);
  const checks = [...ofRun, ...monitor.checks];
  const avalanche = studyAvalanche(reconstruction, {wall, axis, family, run, fitPeriods, dielectric, checks});
  await runtime.writeParticles({family, flights: avalanche.flights, siteOf: avalanche.siteOf});

  const cures = trySurfaces({...reconstruction, family}, avalanche, surfaces, samplingOf(reconstruction));

  const scales = scalesOf(job.settings);
  const predicted = scales && (await predictLevels({reconstruction, family, avalanche, surfaces}, scales, runtime));
  const study = {predicted, monitor, reconstruction, family, run, avalanche, surfaces, ...cures, ...(await impacts)};
  return {
    ...(await reportMonitor(study, runtime, job)),
    defaults: {frequency: reconstruction.frequencyGhz, seedSources: seeds.sources, fitPeriods},
  };
}
