import type {Run} from "../formats/runs/curve.js";
import {withoutRoundingNoise} from "../formats/runs/parameters.js";
import type {FamilyTree} from "../physics/avalanche/family.js";
import {commonestResonance} from "../physics/avalanche/impact-statistics.js";
import {combine, hasFailed, storedForm, type Check, type CheckName} from "../physics/checks/check.js";
import type {JudgedCoverage} from "../physics/checks/coverage.js";
import type {LevelPredictions} from "../physics/prediction/prediction.js";
import {curveAlong, joinCells, type YieldPoint} from "../physics/sey/recovery.js";
import type {NamedSurface} from "../physics/sey/surfaces.js";
import {describeYield} from "../physics/sey/yield-features.js";
import type {Reconstruction} from "../physics/wall/reconstruction.js";
import {thinCurve, type Overview} from "../results/overview.js";
import type {MonitorFindings, ResultFile} from "../results/summary.js";
import {triedSurface} from "../results/trials.js";
import type {Avalanche} from "./avalanche.js";
import type {ParticleFacts} from "./describe-particles.js";
import type {Monitor} from "./inputs/read-monitor.js";
import type {Analysis, Job} from "./job.js";
import {energyErrorNear} from "./quality.js";
import {patchRow, siteRow, trialRow} from "./tables/monitor-columns.js";
import {writeRows} from "./tables/parts.js";
import {predictionRows} from "./tables/prediction-rows.js";
import {overviewOfRuns, writeRunTables} from "./tables/run-tables.js";
import type {SurfaceFindings} from "./trials.js";
import {qualityWarnings} from "./warnings.js";

/** All that the steps found. */
interface MonitorStudy extends SurfaceFindings, ParticleFacts, Omit<JudgedCoverage, "check"> {
  ofCoverage: Check;
  monitor: Monitor;
  reconstruction: Reconstruction;
  family: FamilyTree;
  run: Run;
  avalanche: Avalanche;
  surfaces: NamedSurface[];
  predicted: LevelPredictions | undefined;
  /** Of the large tables. */
  files: ResultFile[];
}

/** Puts the findings into the summary, the small tables and the warnings. */
export function reportMonitor(study: MonitorStudy, job: Job): Omit<Analysis, "defaults"> {
  const {monitor, reconstruction, run, avalanche, histograms} = study;
  const yieldBins = joinCells(study.yieldCells);
  const yieldPoints = yieldBins.map(({point}) => point);
  const findings = findingsOf(study, yieldPoints, job);
  const overview: Overview = {
    ...overviewOfRuns([{...run, growth: avalanche.growth, seeds: avalanche.seeds}], reconstruction.frequencyGhz),
    siteCurves:
      monitor.wall &&
      avalanche.curves.map((curve) => thinCurve(run.electrons ? curve : {...curve, electrons: undefined}, 40)),
    yieldPoints,
    trackedYield: study.predicted?.trackedYield && curveAlong(yieldBins, study.predicted.trackedYield),
    surfaces: study.surfaces,
    predictions: study.predicted && predictionRows(study.predicted, run),
    histograms,
  };
  const files = [...study.files];
  if (findings.sites) files.push(writeRows(job.write, "sites", findings.sites.map(siteRow)));
  if (study.patches)
    files.push(
      writeRows(
        job.write,
        "coverage",
        study.patches.map((patch) => patchRow(patch, reconstruction.partNames)),
      ),
    );
  if (findings.trials) files.push(writeRows(job.write, "trials", findings.trials.map(trialRow)));
  if (overview.predictions) files.push(writeRows(job.write, "predictions", overview.predictions));
  files.push(...writeRunTables(job.write, [run], overview.runs));
  warningsOf(study).forEach(job.warn);
  return {findings, overview, files, isIncomplete: study.predicted?.reasonCode === "tracker-error"};
}

function findingsOf(study: MonitorStudy, yieldPoints: YieldPoint[], {settings, inputs}: Job): MonitorFindings {
  const {monitor, reconstruction, avalanche, sites, trials, surfaces, impacts, counts, quality, predicted} = study;
  const {tracks, histories, calibration, frequencyGhz} = reconstruction;
  const {wall} = monitor;
  return {
    kind: "monitor",
    detected: {
      timeUnitSeconds: withoutRoundingNoise(monitor.nsPerTimeUnit / 1e9),
      meshUnit: monitor.meshUnit,
      momentumLagNs: calibration.motion.lagNs,
      wallOffsetMm: wall ? calibration.wallOffsetMm : null,
      restEnergyEv: tracks.restEnergiesEv[0],
      frequency: calibration.frequencyGhz,
      isFrequencyUsed: frequencyGhz !== settings.frequency,
    },
    counts,
    timeSpanNs: [tracks.timesNs[0], tracks.timesNs[tracks.timesNs.length - 1]],
    meshBoundsMm: wall?.bounds() ?? null,
    growth: avalanche.growth,
    checks: combine([...avalanche.checks, study.ofCoverage, ...(predicted?.check ? [predicted.check] : [])]).map(
      storedForm,
    ),
    coverage: study.coverage,
    sites: wall && sites,
    trials: wall && inputs.tryYield ? trials : undefined,
    surfaces: wall && inputs.tryYield ? surfaces.map(triedSurface) : undefined,
    recoveredYield: describeYield(
      yieldPoints,
      (energyEv) => energyErrorNear(histories.collisions, energyEv),
      1 - (quality.linkedShare ?? 1),
    ),
    prediction: predicted && {reason: predicted.reason, reasonCode: predicted.reasonCode, surfaces: []}, // The bands come with the working point.
    symmetryAxis: avalanche.axis,
    resonance: frequencyGhz ? commonestResonance(histories, avalanche.flights, tracks.weights, frequencyGhz) : null,
    impacts,
    quality,
  };
}

/** These checks are about the input, so a failure is a warning whatever the verdict. */
const CHECKS_OF_INPUT: CheckName[] = [
  "one-run",
  "all-particles",
  "electrons-only",
  "mesh-fit",
  "seed-labels",
  "frequency",
];

function warningsOf({monitor, family, avalanche, quality, counts}: MonitorStudy): string[] {
  const wasCorrected: Partial<Record<CheckName, boolean>> = {
    ending: monitor.wasCutOff,
    "electrons-only": monitor.hasOtherSpecies,
    "seed-labels": family.falseSeeds > 0,
  };
  const ofChecks = avalanche.checks.filter(
    (check) => wasCorrected[check.check] || (hasFailed(check) && CHECKS_OF_INPUT.includes(check.check)),
  );
  return [...ofChecks.map(({detail}) => detail), ...qualityWarnings(quality, counts)];
}
