import type {Run} from "../formats/curve.js";
import {readLevels} from "../formats/levels.js";
import {withoutRoundingNoise} from "../formats/parameters.js";
import {growFamily} from "../physics/avalanche/family.js";
import {commonestResonance, describeImpacts} from "../physics/avalanche/findings.js";
import {readableWith} from "../physics/motion/samples.js";
import {findSeeds} from "../physics/motion/seeds.js";
import type {Tracks} from "../physics/motion/tracks.js";
import {endEarlier} from "../physics/motion/trajectories.js";
import {countAtMost} from "../physics/statistics.js";
import {missingFromLastSnapshot, withoutLastSnapshot} from "../physics/wall/cut-snapshot.js";
import {dropHitsBeyondOpenings} from "../physics/wall/open-boundaries.js";
import {surveyTracks} from "../physics/wall/survey.js";
import {allocateLives, type Lives} from "../physics/wall/wall-events.js";
import type {Wall} from "../physics/wall/wall.js";
import {plural} from "../results/format.js";
import {countBins, hasMerged, thinCurve, type Overview} from "../results/overview.js";
import type {MonitorFindings} from "../results/summary.js";
import {studyAvalanche} from "./avalanche.js";
import {fitWall, loadWall} from "./fit-wall.js";
import {DEFAULT_FIT_PERIODS, type Analysis, type Job} from "./job.js";
import {siteRow, trialRow} from "./monitor-columns.js";
import {slices, writeRows, type Slice} from "./parts.js";
import type {Pool} from "./pool.js";
import {countParticles, judgeQuality} from "./quality.js";
import {readTracks, type ReadTracks} from "./read-tracks.js";
import type {ParticleInput} from "./recognise.js";
import {readRunFolder} from "./run-folder.js";
import {overviewOfRuns, writeRunTables} from "./run-tables.js";
import type {Scene} from "./tasks.js";
import {readSurfaces} from "./trials.js";
import {frequencyWarnings, mismatchWarnings, qualityWarnings} from "./warnings.js";

// A page fetches whole parts, so they stay at a few megabytes.
const SAMPLES_PER_PART = 100_000;
const PARTICLES_PER_PART = 32_768;
const TRIANGLES_PER_PART = 250_000;
const PARTICLES_PER_TASK = 2048;
const PARTS_DURING_SURVEY = 10;

export async function analyzeMonitor(input: ParticleInput, pool: Pool, job: Job): Promise<Analysis> {
  const {write, settings, reporter, meshes} = job;
  const {fitPeriods = DEFAULT_FIT_PERIODS.cst} = settings;
  const partNames = job.inputs.parts ?? [];
  // These first, so that a bad one is refused at once.
  const surfaces = readSurfaces(job.yieldCurves);
  const wall = meshes.length > 0 ? loadWall(meshes) : undefined;
  const read = await readTracks(input, pool, job);
  pool.release();
  const meshUnit = wall ? fitWall(wall, read.tracks, job) : null;
  const tracks = withoutCutSnapshot(read, wall, job);

  // Helpers write the trajectories during the two steps that run on this thread alone. With times of their own, all
  // must be written before tracing moves their ends.
  pool.broadcast("hold", readableWith(tracks, undefined));
  const parts = trajectorySlices(tracks);
  const early = tracks.hasOwnTimes ? parts.length : Math.min(PARTS_DURING_SURVEY, parts.length);
  const earlyFiles = pool.delegate("writeTrajectories", parts.slice(0, early));

  const {isSeed, sources: seedSources} = findSeeds(tracks, settings.seedSources);
  const lives = allocateLives(isSeed);
  const survey = surveyTracks(tracks, lives.isSeed, wall, settings.frequency);
  const frequency = settings.frequency ?? survey.frequencyGhz ?? undefined;
  const setting = {lives, survey, wall: wall?.share(), partNames, frequencyGhz: frequency};
  const scene: Scene = {...setting, tracks};
  pool.broadcast("enter", setting);
  await pool.map("traceParticles", slices(tracks.count, PARTICLES_PER_TASK), (done, total) => {
    reporter.progress("Tracing particles", done, total);
  });
  const files = await earlyFiles;
  const lateFiles = pool.delegate("writeTrajectories", parts.slice(early));
  if (!survey.endsOnWall) dropHitsBeyondOpenings(tracks, lives, survey.region);
  else if (tracks.hasOwnTimes)
    lives.collisions.timeNs.forEach((timeNs, uid) => timeNs > tracks.timesNs[0] && endEarlier(tracks, uid, timeNs));
  const family = growFamily(tracks, lives, survey.motion.lagNs);

  pool.release();
  const counts = countParticles(tracks, lives, (wall?.corners.length ?? 0) / 9);
  const run = runOf(tracks, job);
  const {growth, seeds, sites, trials, curves, siteOf, axis, flights} = studyAvalanche(scene, wall, family, run, {
    fitPeriods,
    surfaces,
    release: () => pool.release(),
  });
  pool.release();
  const isTried = wall !== undefined && surfaces.size > 0;
  const kinship = {family, flights, siteOf};
  const particleTasks = slices(tracks.count, PARTICLES_PER_PART).map((slice) => ({...slice, kinship}));
  const describe = (): MonitorFindings => ({
    kind: "monitor",
    detected: {
      timeUnitSeconds: withoutRoundingNoise(read.nsPerTimeUnit / 1e9),
      meshUnit,
      momentumLagNs: survey.motion.lagNs,
      wallOffsetMm: wall ? survey.wallOffsetMm : null,
      restEnergyEv: tracks.restEnergiesEv[0],
      frequency: survey.frequencyGhz,
      isFrequencyUsed: frequency !== settings.frequency,
    },
    counts,
    timeSpanNs: [tracks.timesNs[0], tracks.timesNs[tracks.timesNs.length - 1]],
    meshBoundsMm: wall?.bounds() ?? null,
    growth,
    sites: wall && sites,
    trials: isTried ? trials : undefined,
    symmetryAxis: axis,
    resonance: frequency ? commonestResonance(lives, flights, tracks.weights, frequency) : null,
    impacts: describeImpacts(lives),
    quality: judgeQuality(scene, family, counts),
  });
  const [particleFiles, findings] = await Promise.all([
    pool.map("writeParticles", particleTasks, (done, total) => reporter.progress("Writing tables", done, total)),
    Promise.resolve(describe()), // Worked out here while the workers write.
  ]);
  files.unshift(...particleFiles);
  files.push(...(await lateFiles));
  if (wall) files.push(...(await pool.map("writeMesh", slices(counts.triangles, TRIANGLES_PER_PART))));
  if (wall) files.push(writeRows(write, "sites", sites.map(siteRow)));
  if (isTried) files.push(writeRows(write, "trials", trials.map(trialRow)));
  const overview: Overview = {
    ...overviewOfRuns([{...run, growth, seeds}], frequency),
    siteCurves: wall && curves.map((curve) => thinCurve(run.electrons ? curve : {...curve, electrons: undefined}, 40)),
    histograms: firstHistograms(lives),
  };
  files.push(...writeRunTables(write, [run], overview.runs));

  const [startNs, endNs] = findings.timeSpanNs;
  const [doubt] = [
    ...frequencyWarnings(frequency, findings.quality.stepNs ?? 0, endNs - startNs, survey.frequencyGhz),
    ...mismatchWarnings(settings.frequency, survey.frequencyGhz),
  ];
  if (doubt) job.warn(doubt);
  qualityWarnings(findings.quality, counts).forEach(job.warn);
  return {findings, defaults: {frequency, seedSources, fitPeriods}, overview, files};
}

function withoutCutSnapshot({tracks, lastFile}: ReadTracks, wall: Wall | undefined, {warn}: Job): Tracks {
  const missing = missingFromLastSnapshot(tracks, wall);
  if (missing === 0) return tracks;
  warn(
    `Left out the last snapshot, ${lastFile}: it seems cut off, since it lacks about ${plural(missing, "particle")} that cannot have reached a wall. Export it again to use it.`,
  );
  return withoutLastSnapshot(tracks);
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

/** The run folder's own count is finer than the monitor's, but is of macro-particles, and serves only if none merged. */
function runOf({populations, electrons, timesNs}: Tracks, job: Job): Run {
  const folder = job.run;
  const firstElectrons = electrons.find((count) => count > 0) ?? NaN;
  const counted = {
    timeNs: Array.from(timesNs),
    population: populations,
    electrons: firstElectrons ? electrons : undefined,
  };
  if (!folder) return {name: "1", file: "", parameters: [], ...counted};
  const run = readLevels(readRunFolder(folder), job.settings.scan, job.warn);
  if (run.timeNs.length === 0 || hasMerged(counted)) return {...run, ...counted};
  const perParticle = firstElectrons / (populations.find((count) => count > 0) ?? NaN);
  return {...run, electrons: counted.electrons && run.population.map((count) => count * perParticle)};
}

function firstHistograms({emissions, collisions}: Lives): Overview["histograms"] {
  const histograms = Object.entries({
    emission_energy_ev: countBins(emissions.energyEv),
    collision_energy_ev: countBins(collisions.energyEv),
    collision_angle_deg: countBins(collisions.angleDeg, [0, 90]),
  });
  return Object.fromEntries(histograms.flatMap(([name, counted]) => (counted ? [[name, counted]] : [])));
}
