import type {Run} from "../formats/curve.js";
import {withoutRoundingNoise} from "../formats/parameters.js";
import {growFamily} from "../physics/avalanche/family.js";
import {commonestResonance, describeImpacts} from "../physics/avalanche/findings.js";
import {fitGrowth} from "../physics/avalanche/growth.js";
import {dropHitsBeyondOpenings} from "../physics/wall/open-boundaries.js";
import {countAtMost} from "../physics/statistics.js";
import {surveyTracks} from "../physics/wall/survey.js";
import type {Tracks} from "../physics/motion/tracks.js";
import {allocateLives, type Lives} from "../physics/wall/wall-events.js";
import {countBins, type Overview} from "../results/overview.js";
import type {MonitorFindings} from "../results/summary.js";
import {fitWall, loadWall} from "./fit-wall.js";
import {DEFAULT_FIT_PERIODS, type Analysis, type Job} from "./job.js";
import {slices, type Slice} from "./parts.js";
import type {Pool} from "./pool.js";
import {countParticles, judgeQuality} from "./quality.js";
import {readTracks} from "./read-tracks.js";
import type {ParticleInput} from "./recognise.js";
import {readRunFolder, type RunFolder} from "./run-folder.js";
import {overviewOfRuns, writeRunTables} from "./run-tables.js";
import {frequencyWarnings, qualityWarnings} from "./warnings.js";

// A page fetches whole parts, so they stay at a few megabytes.
const SAMPLES_PER_PART = 100_000;
const PARTICLES_PER_PART = 32_768;
const TRIANGLES_PER_PART = 250_000;

export async function analyzeMonitor(
  input: ParticleInput,
  runFolder: RunFolder | undefined,
  pool: Pool,
  job: Job,
): Promise<Analysis> {
  const {folder, settings, reporter} = job;
  const {mesh, frequency, seedSources = [0], fitPeriods = DEFAULT_FIT_PERIODS.cst} = settings;
  const wall = mesh === undefined ? undefined : loadWall(mesh); // First, so that a bad mesh is refused at once.
  const {tracks, nsPerTimeUnit} = await readTracks(input, pool, job);
  const meshUnit = wall ? fitWall(wall, tracks, job) : null;

  const lives = allocateLives(tracks.sourceIds, seedSources);
  const survey = surveyTracks(tracks, lives.isSeed, wall);
  await pool.broadcast("enter", {folder, tracks, lives, survey, wall: wall?.share()});
  const files = await pool.map("traceParticles", trajectorySlices(tracks), (done, total) => {
    reporter.progress("Tracing particles", done, total);
  });
  dropHitsBeyondOpenings(tracks, lives, survey.region);
  const family = growFamily(tracks, lives, survey.motion.lagNs);

  const counts = countParticles(tracks, lives, (wall?.corners.length ?? 0) / 9);
  const particleTasks = slices(tracks.count, PARTICLES_PER_PART).map((slice) => ({
    ...slice,
    family,
    frequencyGhz: frequency,
  }));
  const run = runOf(tracks, runFolder);
  const growth = fitGrowth(run, fitPeriods, frequency);
  const describe = (): MonitorFindings => ({
    kind: "monitor",
    detected: {
      timeUnitSeconds: withoutRoundingNoise(nsPerTimeUnit / 1e9),
      meshUnit,
      momentumLagNs: survey.motion.lagNs,
      wallOffsetMm: wall ? survey.wallOffsetMm : null,
      restEnergyEv: tracks.restEnergiesEv[0],
    },
    counts,
    timeSpanNs: [tracks.timesNs[0], tracks.timesNs[tracks.timesNs.length - 1]],
    meshBoundsMm: wall?.bounds() ?? null,
    growth,
    resonance: frequency ? commonestResonance(lives, tracks.weights, frequency) : null,
    impacts: describeImpacts(lives),
    quality: judgeQuality(tracks, lives, family, counts, frequency),
  });
  const [particleFiles, findings] = await Promise.all([
    pool.map("writeParticles", particleTasks, (done, total) => reporter.progress("Writing tables", done, total)),
    Promise.resolve(describe()), // Worked out here while the workers write.
  ]);
  files.unshift(...particleFiles);
  if (wall) files.push(...(await pool.map("writeMesh", slices(counts.triangles, TRIANGLES_PER_PART))));
  const overview = {...overviewOfRuns([{...run, growth}], frequency), histograms: firstHistograms(lives)};
  files.push(...writeRunTables(folder, [run], overview.runs));

  const [startNs, endNs] = findings.timeSpanNs;
  frequencyWarnings(frequency, findings.quality.stepNs ?? 0, endNs - startNs).forEach(job.warn);
  qualityWarnings(findings.quality, counts).forEach(job.warn);
  return {findings, defaults: {seedSources, fitPeriods}, overview, files};
}

/** Runs of whole particles, each with about one part's samples. */
function trajectorySlices({offsets, count}: Tracks): Slice[] {
  const parts: Slice[] = [];
  for (let start = 0; start < count;) {
    const end = Math.max(start + 1, countAtMost(offsets, offsets[start] + SAMPLES_PER_PART) - 1);
    parts.push({part: parts.length, start, end});
    start = end;
  }
  return parts;
}

/** The run folder's own count is finer than the monitor's, so it is used where there is one. */
function runOf({populations, timesNs}: Tracks, folder: RunFolder | undefined): Run {
  const counted = {timeNs: Array.from(timesNs), population: populations};
  if (!folder) return {name: "1", eAccVPerM: null, powerW: null, parameters: [], ...counted};
  const run = readRunFolder(folder);
  return run.timeNs.length > 0 ? run : {...run, ...counted};
}

function firstHistograms({emissions, collisions}: Lives): Overview["histograms"] {
  const histograms = Object.entries({
    emission_energy_ev: countBins(emissions.energyEv),
    collision_energy_ev: countBins(collisions.energyEv),
    collision_angle_deg: countBins(collisions.angleDeg, [0, 90]),
  });
  return Object.fromEntries(histograms.flatMap(([name, counted]) => (counted ? [[name, counted]] : [])));
}
