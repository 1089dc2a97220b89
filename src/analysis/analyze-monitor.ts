import {withoutRoundingNoise} from "../formats/parameters.js";
import {commonestResonance} from "../physics/avalanche/findings.js";
import {findSeeds} from "../physics/motion/seeds.js";
import {hasFailed, storedForm, type Check, type CheckName} from "../physics/checks/check.js";
import {checkElectrons} from "../physics/checks/particles.js";
import {thinCurve, type Overview} from "../results/overview.js";
import type {MonitorFindings} from "../results/summary.js";
import {samplingOf, studyAvalanche} from "./avalanche.js";
import {fitWall, loadWall} from "./fit-wall.js";
import {DEFAULT_FIT_PERIODS, type Analysis, type Job} from "./job.js";
import {siteRow, trialRow} from "./monitor-columns.js";
import {slices, writeRows} from "./parts.js";
import {awaitedLater, type Pool} from "./pool.js";
import {countParticles, judgeQuality} from "./quality.js";
import {readTracks} from "./read-tracks.js";
import type {ParticleInput} from "./recognise.js";
import {runOfMonitor} from "./monitor-run.js";
import {trimSnapshots} from "./trim-snapshots.js";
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
  const meshFit = wall && fitWall(wall, read.tracks, job);
  const {tracks, checks: ofSnapshots} = trimSnapshots(read.tracks, read.fileNames, wall);

  const {isSeed, sources: seedSources} = findSeeds(tracks, settings.seedSources);
  const {scene, family, axis: wallAxis, ...pending} = await traceRun(tracks, isSeed, wall, pool, job);
  const {lives, survey, frequencyGhz: frequency} = scene;

  pool.release();
  const counts = countParticles(tracks, lives, (wall?.corners.length ?? 0) / 9);
  const {run, checks: ofRun} = runOfMonitor(tracks, read.otherRows > 0, job);
  const avalanche = studyAvalanche(scene, {
    wall,
    axis: wallAxis,
    family,
    run,
    fitPeriods,
    dielectric: settings.dielectric ?? [],
    checks: [...ofRun, ...ofSnapshots, ...(meshFit?.checks ?? []), checkElectrons(tracks, read.otherRows)],
  });
  const {growth, seeds, curves, siteOf, flights, axis, checks} = avalanche;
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
      meshUnit: meshFit?.unit ?? null,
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
    checks: checks.map(storedForm),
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
  const corrected: CheckName[] = [];
  if (ofSnapshots.some((check) => check.check === "ending")) corrected.push("ending");
  if (read.otherRows > 0) corrected.push("electrons-only");
  if (family.falseSeeds > 0) corrected.push("seed-labels");
  warningsOf(checks, corrected).forEach(job.warn);
  qualityWarnings(findings.quality, counts).forEach(job.warn);
  return {findings, defaults: {frequency, seedSources, fitPeriods}, overview, files};
}

/** A fault of the input is a warning whatever the verdict, and so is what was done about one. */
function warningsOf(checks: Check[], corrected: CheckName[]): string[] {
  const aboutInput: CheckName[] = ["one-run", "all-particles", "electrons-only", "mesh-fit", "seed-labels"];
  return checks
    .filter((check) => corrected.includes(check.check) || (hasFailed(check) && aboutInput.includes(check.check)))
    .map(({detail}) => detail);
}
