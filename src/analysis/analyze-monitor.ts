import type {Run} from "../formats/curve.js";
import {readLevels} from "../formats/levels.js";
import {withoutRoundingNoise} from "../formats/parameters.js";
import {commonestResonance} from "../physics/avalanche/findings.js";
import {findSeeds} from "../physics/motion/seeds.js";
import type {Tracks} from "../physics/motion/tracks.js";
import {missingFromLastSnapshot, withoutLastSnapshot} from "../physics/wall/cut-snapshot.js";
import type {Wall} from "../physics/wall/wall.js";
import {plural} from "../formats/text/format.js";
import {hasMerged, thinCurve, type Overview} from "../results/overview.js";
import type {MonitorFindings} from "../results/summary.js";
import {samplingOf, studyAvalanche} from "./avalanche.js";
import {fitWall, loadWall} from "./fit-wall.js";
import {DEFAULT_FIT_PERIODS, type Analysis, type Job} from "./job.js";
import {siteRow, trialRow} from "./monitor-columns.js";
import {slices, writeRows} from "./parts.js";
import {awaitedLater, type Pool} from "./pool.js";
import {countParticles, judgeQuality} from "./quality.js";
import {readTracks, type ReadTracks} from "./read-tracks.js";
import type {ParticleInput} from "./recognise.js";
import {readRunFolder} from "./run-folder.js";
import {overviewOfRuns, writeRunTables} from "./run-tables.js";
import {traceRun} from "./trace-run.js";
import {readSurfaces, trySurfaces} from "./trials.js";
import {frequencyWarnings, mismatchWarnings, qualityWarnings} from "./warnings.js";

// A page fetches whole parts, so they stay at a few megabytes.
const PARTICLES_PER_PART = 32_768;
const TRIANGLES_PER_PART = 250_000;
const PARTS_DURING_FINDINGS = 6;

export async function analyzeMonitor(input: ParticleInput, pool: Pool, job: Job): Promise<Analysis> {
  const {write, settings, reporter, meshes} = job;
  const {fitPeriods = DEFAULT_FIT_PERIODS.cst} = settings;
  // These first, so that a bad one is refused at once.
  const surfaces = readSurfaces(job.yieldCurves);
  const wall = meshes.length > 0 ? loadWall(meshes) : undefined;
  const read = await readTracks(input, pool, job);
  pool.release();
  const meshUnit = wall ? fitWall(wall, read.tracks, job) : null;
  const tracks = withoutCutSnapshot(read, wall, job);

  const {isSeed, sources: seedSources} = findSeeds(tracks, settings.seedSources);
  const {scene, family, axis, ...pending} = await traceRun(tracks, isSeed, wall, pool, job);
  const {lives, survey, frequencyGhz: frequency} = scene;

  pool.release();
  const counts = countParticles(tracks, lives, (wall?.corners.length ?? 0) / 9);
  const run = runOf(tracks, job);
  const avalanche = studyAvalanche(scene, {wall, axis, family, run, fitPeriods});
  const {growth, seeds, curves, siteOf, flights} = avalanche;
  pool.release();
  const isTried = wall !== undefined && surfaces.size > 0;
  const particleTasks = slices(tracks.count, PARTICLES_PER_PART).map((slice) => ({
    ...slice,
    kinship: {family, flights, siteOf},
  }));
  const onProgress = (done: number, total: number): void => reporter.progress("Writing tables", done, total);
  const particleFiles = awaitedLater(pool.map("writeParticles", particleTasks, onProgress, PARTS_DURING_FINDINGS));
  if (pool.stash) await particleFiles.then(() => pool.release()); // Together, the two steps would be the peak of memory.
  const {sites, trials} = trySurfaces({...scene, family}, avalanche, surfaces, samplingOf(scene));
  pool.release();
  const resonance = frequency ? commonestResonance(lives, flights, tracks.weights, frequency) : null;
  const quality = judgeQuality(scene, family, counts);
  const {impacts, histograms} = await pending.impacts;
  const findings: MonitorFindings = {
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
    resonance,
    impacts,
    quality,
  };
  const files = (await Promise.all([particleFiles, ...pending.trajectoryFiles])).flat();
  if (wall) files.push(...(await pool.map("writeMesh", slices(counts.triangles, TRIANGLES_PER_PART))));
  if (wall) files.push(writeRows(write, "sites", sites.map(siteRow)));
  if (isTried) files.push(writeRows(write, "trials", trials.map(trialRow)));
  const overview: Overview = {
    ...overviewOfRuns([{...run, growth, seeds}], frequency),
    siteCurves: wall && curves.map((curve) => thinCurve(run.electrons ? curve : {...curve, electrons: undefined}, 40)),
    histograms,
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
