import {extent} from "d3-array";
import {hasFailed} from "../../physics/checks/check.js";
import {mayGrow, type Verdict} from "../../physics/growth/growth.js";
import {findMargin, type Margin} from "../../physics/growth/margin.js";
import type {Overview} from "../overview.js";
import {outcomeOfScan, scannedRuns, unplacedRuns} from "../scan.js";
import {seriesOf} from "../series.js";
import type {Measured, MeasuredMonitor, MeasuredSweep} from "../summary.js";
import {predictedBands, predictedLevels, scaleOf} from "../thresholds.js";
import {
  type AssessedSeries,
  type AssessedSurface,
  type Assessment,
  type Limit,
  LIMITING_CHECKS,
  type Place,
} from "./assessment.js";
import {cureOf, slowerSiteDoubts} from "./cure.js";
import {worstFirst} from "./worst-first.js";

/** The first format whose checks cover place and time. */
const SCOPED_SINCE = 4;

/** Decides every claim of a study, at the working point of its settings. */
export function assess(study: Measured, overview: Overview): Assessment {
  const failures = LIMITING_CHECKS.filter((name) =>
    study.checks.some((each) => each.check === name && hasFailed(each)),
  );
  const untested = (study.kind === "monitor" && study.coverage?.untested) || [];
  const doubts = failures.map((code): Limit => (code === "coverage" ? {code, untested} : {code}));
  if (study.kind === "sweep") doubts.push(...runsWithoutLevel(study, overview));
  const limits: Limit[] = study.formatVersion < SCOPED_SINCE ? [...doubts, {code: "earlier-release"}] : doubts;
  const ofKind =
    study.kind === "monitor" ? assessMonitor(study, overview, doubts) : assessSweep(study, overview, doubts);
  const {verdict, isOverruled, place, isPredicted, surfaces, series} = ofKind;
  const cure =
    study.kind === "monitor"
      ? cureOf(verdict, study.sites ?? [], [...doubts, ...slowerSiteDoubts(study, overview)])
      : cureOf(verdict, [], doubts);
  return {verdict, isOverruled, place, limits, isPredicted, surfaces, ...(series && {series}), cure};
}

type OfKind = Omit<Assessment, "limits" | "cure">;

function runsWithoutLevel({axis, unfinished, unfinishedLevels}: MeasuredSweep, overview: Overview): Limit[] {
  const runs = unplacedRuns(overview, axis);
  const lacksUnfinished = axis.kind !== "run" && unfinished > unfinishedLevels.length;
  return runs.length > 0 || lacksUnfinished ? [{code: "run-without-level", runs}] : [];
}

function assessSweep(sweep: MeasuredSweep, overview: Overview, doubts: Limit[]): OfKind {
  const {unfinished, unfinishedLevels, axis} = sweep;
  const {operating, requiredMargin} = sweep.settings;
  const isWhole = unfinished === 0 && !doubts.some(({code}) => code === "all-files");
  const verdictOf = ({grows, undetermined}: MeasuredSweep["counts"]): Verdict =>
    grows > 0 ? "grows" : undetermined === 0 && isWhole ? "decays" : "undetermined";
  const marginOf = (part: Overview): Margin | undefined =>
    operating?.quantity === axis.kind
      ? findMargin(scannedRuns(part, axis, unfinishedLevels), operating, requiredMargin)
      : undefined;
  // The setting of a run that did not finish is not stored, so it counts against each.
  const series = seriesOf(overview, axis).map(({parameters, runs}): AssessedSeries => {
    const part = {...overview, runs: overview.runs.filter(({run}) => runs.has(run))};
    const {counts, bands} = outcomeOfScan(part, axis, unfinishedLevels);
    const levels = extent(scannedRuns(part, axis), ({level}) => level) as [number, number];
    return {
      parameters,
      counts,
      verdict: verdictOf(counts),
      levels,
      bands,
      ...judged(marginOf(part), doubts, requiredMargin),
    };
  });
  // The runs of one setting must not fill a gap in the levels of another.
  const pooled = marginOf(overview);
  const margin = (pooled?.isMet && series.find(({outcome}) => outcome !== "met")?.margin) || pooled;
  const verdict = verdictOf(sweep.counts);
  return {
    verdict,
    isOverruled: false,
    place: {kind: "unknown"},
    isPredicted: false,
    surfaces: [
      {surface: null, verdict, levels: sweep.scanned, bands: sweep.bands, ...judged(margin, doubts, requiredMargin)},
    ],
    ...(series.length > 0 && {series}),
  };
}

function assessMonitor(run: MeasuredMonitor, overview: Overview, doubts: Limit[]): OfKind {
  const {operating, requiredMargin} = run.settings;
  const scale = operating ? scaleOf(overview, operating) : 1;
  const predicted = predictedLevels(overview);
  const names = new Set([null, ...predicted.keys(), ...(run.trials ?? []).map(({surface}) => surface)]);
  const surfaces = [...names].map((surface): AssessedSurface => {
    const levels = predicted.get(surface) ?? [];
    const bands = predictedBands(levels);
    const found = surface === null ? run.growth.verdict : verdictOfTrials(run, surface);
    // The prediction has more seeds than the run, at all phases, so it can find an avalanche that the run missed.
    const isInBand = bands.some(({lower, upper}) => lower.inside.level <= 1 && upper.inside.level >= 1);
    const verdict = found === "decays" && isInBand ? "undetermined" : found;
    // Growth at the run's own level stands, whatever the tracking finds there.
    const own = verdict === "grows" ? [{run: "1", level: 1, verdict, alphaPerNs: null, seeds: 1}] : [];
    const point = {quantity: "field", value: scale ?? 1} as const;
    const margin = levels.length > 0 ? findMargin([...levels, ...own], point, requiredMargin) : undefined;
    const limits = [...doubts, ...openSites(run, surface)];
    if (margin && scale === undefined) limits.push({code: "working-point-unknown"});
    return {
      surface,
      verdict,
      levels: levels.length > 0 ? [levels[0].level, levels[levels.length - 1].level] : null,
      bands,
      ...judged(margin, limits, requiredMargin),
    };
  });
  const verdict = surfaces[0].verdict ?? run.growth.verdict;
  return {
    verdict,
    isOverruled: verdict !== run.growth.verdict,
    place: placeOf(run),
    isPredicted: predicted.size > 0,
    surfaces,
  };
}

/** A limit can take a pass away, but not a failure. */
function judged(
  found: Margin | undefined,
  limits: Limit[],
  requiredDb: number | undefined,
): Pick<AssessedSurface, "margin" | "limits" | "outcome"> {
  const margin = found?.isMet && limits.length > 0 ? {...found, isMet: null, stop: null} : (found ?? null);
  const outcome = margin?.isMet ? "met" : margin?.isMet === false ? "not-met" : "unconfirmed";
  return {margin, limits, outcome: requiredDb === undefined ? null : outcome};
}

function verdictOfTrials({trials = []}: MeasuredMonitor, surface: string): Verdict | null {
  return worstFirst({sites: trials.filter((trial) => trial.surface === surface)}).at(0)?.verdict ?? null;
}

/** A site that may grow in the run may grow on a tried surface too, unless it is predicted to decay there. */
function openSites({sites = [], trials = [], growth}: MeasuredMonitor, surface: string | null): Limit[] {
  const isCleared = (site: number): boolean =>
    trials.some((trial) => trial.site === site && trial.surface === surface && trial.verdict === "decays");
  const open = sites.flatMap((each) => (mayGrow(each) && !isCleared(each.site) ? each.site : []));
  return open.length > 0 || growth.reasonCode === "hot-spot" ? [{code: "site-may-grow", sites: open}] : [];
}

function placeOf({coverage, settings}: MeasuredMonitor): Place {
  if (typeof coverage?.testedShare === "number")
    return {
      kind: "wall",
      testedShare: coverage.testedShare,
      resolutionMm: coverage.resolutionMm ?? null,
      regionMm: settings.region ?? null,
    };
  return coverage?.seedsMm ? {kind: "seeds", boxMm: coverage.seedsMm} : {kind: "unknown"};
}
