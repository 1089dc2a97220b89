import {findSeeds} from "../physics/motion/seeds.js";
import {scalesOf} from "../settings/settings.js";
import {findAvalanche, judgeAvalanche, samplingOf} from "./avalanche.js";
import {runOfMonitor} from "./inputs/monitor-run.js";
import {readMonitor} from "./inputs/read-monitor.js";
import {readSurfaces} from "./inputs/read-surfaces.js";
import type {ParticleInput} from "./inputs/recognise.js";
import {DEFAULT_FIT_PERIODS, type Analysis, type Job} from "./job.js";
import {predict} from "./predict.js";
import {judgeFrequency} from "./quality.js";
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
  const surfaces = readSurfaces(job.surfaces, job.warn);
  const monitor = await readMonitor(input, runtime, job);
  const {wall} = monitor;
  runtime.releaseMemory();
  const trajectories = runtime.writeTrajectories(monitor.tracks);

  const seeds = findSeeds(monitor.tracks, job.settings.seedSources);
  const {reconstruction, family, axis} = await reconstruct(monitor.tracks, seeds.isSeed, wall, runtime, job);
  const described = runtime.describeParticles(reconstruction, family);
  const steady = runtime.checkSteadyField(reconstruction, axis);
  const covered = runtime.judgeCoverage(reconstruction, family, job.settings.region);
  runtime.releaseMemory();

  const {run, checks: ofRun} = runOfMonitor(reconstruction.tracks, monitor.hasOtherSpecies, job);
  const evidence = {reconstruction, family, axis, wall, run};
  const sites = findAvalanche(evidence, fitPeriods);
  runtime.releaseMemory();
  const particles = runtime
    .writeParticles(reconstruction, {family, flights: sites.flights, siteOf: sites.siteOf})
    .finish();
  // Together with the next steps, this would be the peak of memory.
  if (runtime.isShortOfMemory) await particles.then(() => runtime.releaseMemory());

  const facts = await described;
  const ofFrequency = judgeFrequency(reconstruction, job.settings.frequency);
  const checks = [...ofRun, ...monitor.checks, ...facts.particleChecks, await steady, ofFrequency];
  const avalanche = judgeAvalanche(sites, evidence, checks, dielectric);
  const cures = trySurfaces({...reconstruction, family}, avalanche, surfaces, samplingOf(reconstruction));
  runtime.releaseMemory();
  const files = [...(await particles), ...(await trajectories.finish()), ...(await runtime.writeMesh(reconstruction))];
  const {check: ofCoverage, ...coverage} = await covered;
  const found = {...coverage, ofCoverage, ...evidence, ...facts, ...cures, monitor, avalanche, surfaces, files};

  const scales = scalesOf(job.settings);
  const predicted = scales && (await predict(found, scales, job.settings, runtime));
  return {
    ...reportMonitor({...found, predicted}, job),
    defaults: {frequency: reconstruction.frequencyGhz, seedSources: seeds.sources, fitPeriods},
  };
}
