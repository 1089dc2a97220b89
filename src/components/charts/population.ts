import type * as Plot from "@observablehq/plot";
import {extent} from "d3-array";
import type {Cell} from "../../query/csv.js";
import type {StudyData} from "../../query/study-data.js";
import {conditionOf, type Scope, tally} from "../../query/tally.js";
import {distinctTitles} from "../../query/titles.js";
import {hasVaryingCharge, type Overview, type RunRow} from "../../results/overview.js";
import {axis, TIME} from "./axis.js";
import type {Chart} from "./chart.js";
import {alphaLabels, type Fit, fitMark, fittedLegend, type Line, lineMark, type Point} from "./lines.js";
import {ACCENT, MUTED, SERIES, seriesColor, seriesDash} from "./palette.js";
import type {PrintOption} from "./print.js";

type PopulationOptions = Scope & PrintOption & {log?: boolean};
type LinesOptions = PrintOption & {log?: boolean; label?: string; ariaLabel?: string};

export const WHOLE_RUN = "Whole run";

export function curvePoints({timeNs, population}: Overview["curves"][number], log: boolean): Point[] {
  return timeNs.map((time, i) => [time, log && population[i] <= 0 ? NaN : population[i]]);
}

/** One line of a chart as rows of its `data`, without the gaps. */
export function curveRows(points: Point[], names: Record<string, Cell>, column = "population"): Record<string, Cell>[] {
  return points.flatMap(([timeNs, count]) => (Number.isNaN(count) ? [] : {...names, time_ns: timeNs, [column]: count}));
}

/** The fitted exponential over its window. */
export function fitOfRun(run: RunRow, steps = 1): Fit {
  const {alpha_per_ns: alphaPerNs, fit_start_ns: startNs, fit_end_ns: endNs, fit_start_population: start} = run;
  const rate = {alphaPerNs, errorPerNs: run.alpha_error_per_ns};
  if (alphaPerNs === null || startNs === null || endNs === null || start === null) return {...rate, points: []};
  const sinceNs = Array.from({length: steps + 1}, (_, step) => ((endNs - startNs) * step) / steps);
  return {...rate, points: sinceNs.map((ns) => [startNs + ns, start * Math.exp(alphaPerNs * ns)])};
}

export function populationAxis(
  points: number[][],
  log: boolean,
  label = "Population (macro-particles)",
): Plot.ScaleOptions {
  const [least = Infinity, highest = 1] = extent(points, ([, count]) => (count > 0 ? count : undefined));
  const most = Math.max(1, highest);
  return axis({label}, log, [log ? Math.min(least, most) / 1.3 : 0, most * (log ? 1.3 : 1.05)]);
}

function withGaps(points: Point[], log: boolean): Point[] {
  return points.map(([timeNs, count]) => [timeNs, log && count === 0 ? NaN : count]);
}

function fitOf(study: StudyData, log: boolean): Fit {
  const [run] = study.overview.runs;
  const start = fittedCurve(study, log)?.startCount ?? run.fit_start_population;
  return fitOfRun({...run, fit_start_population: start}, 24);
}

/** Fit `i` is that of line `i`. */
export function linesChart(
  lines: Line[],
  fits: Fit[],
  {log = true, isPrint, label, ariaLabel = "Population against time"}: LinesOptions,
): Chart {
  const curves = lines.map(({points}) => points);
  const styleOf = (i: number): Plot.LineOptions => (lines[i].isFaint ? {strokeOpacity: 0.2} : {});
  const labelled = fits.filter((_, i) => !lines[i].isFaint);
  return {
    legend: fittedLegend(lines, fits, isPrint),
    plot: {
      ariaLabel,
      x: axis(TIME),
      y: populationAxis(curves.flat(), log, label),
      marks: [
        lines.map((line, i) => lineMark(line, styleOf(i))),
        fits.map(({points}, i) => fitMark(points, styleOf(i))),
        isPrint ? alphaLabels(labelled, curves) : null,
      ],
    },
  };
}

/** The populations of several runs with their fits, or else those of the particles that meet `where`. */
export async function populationsChart(studies: StudyData[], options: PopulationOptions): Promise<Chart> {
  if (studies.length === 1) return populationChart(studies[0], options);
  const {log = true} = options;
  const [isWhole, titles] = [!conditionOf(options), distinctTitles(studies)];
  // A fit lies on the curve that it was made of, which need not be the run's macro-particles.
  const lines = await Promise.all(
    studies.map(async (study, i): Promise<Line & {curve: string}> => {
      const fitted = isWhole ? fittedCurve(study, log) : undefined;
      const points = isWhole
        ? (fitted?.points ?? curvePoints(study.overview.curves[0], log))
        : withGaps(await selectedPoints(study, options), log);
      const curve = fitted?.label ?? (isWhole ? WHOLE_RUN : "Selection");
      const label = fitted ? `${titles[i]}: ${curve[0].toLowerCase()}${curve.slice(1)}` : titles[i];
      return {label, curve, points, color: seriesColor(i), dash: seriesDash(i)};
    }),
  );
  const fits = isWhole ? studies.map((study) => fitOf(study, log)) : [];
  return {
    ...linesChart(lines, fits, options),
    note: isWhole ? undefined : "These are the selected particles. The fits are of whole runs, and are not shown.",
    data: titles.flatMap((study, i) => [
      ...curveRows(lines[i].points, {study, curve: lines[i].curve}),
      ...curveRows(fits.at(i)?.points ?? [], {study, curve: "Growth fit"}),
    ]),
  };
}

/** The run's population with its fit, and that of the particles that meet `where`. */
export async function populationChart(study: StudyData, options: PopulationOptions): Promise<Chart> {
  const {log = true, isPrint, ...scope} = options;
  const where = conditionOf(scope);
  const fitted = fittedCurve(study, log);
  const fit = fitOf(study, log);
  const selected = where ? await selectedPoints(study, scope) : [];
  const {first} = study.summary.settings;
  const dash = (index: number): string | undefined => (isPrint ? seriesDash(index) : undefined);
  const lines: Line[] = [
    {label: WHOLE_RUN, points: curvePoints(study.overview.curves[0], log), color: where ? MUTED : ACCENT},
    ...(where ? [{label: "Selection", points: withGaps(selected, log), color: ACCENT, dash: dash(2)}] : []),
    ...(fitted ? [{...fitted, color: SERIES[0], dash: dash(1)}] : []),
  ];
  return {
    ...linesChart(lines, [fit], options),
    note:
      first === undefined
        ? undefined
        : `The whole run includes the particles with ids above ${first}, which were not analysed.`,
    data: [
      ...curveRows(curvePoints(study.overview.curves[0], false), {curve: WHOLE_RUN}),
      ...curveRows(selected, {curve: "Selection"}),
      ...curveRows(fitted?.points ?? [], {curve: fitted?.label}),
      ...curveRows(fit.points, {curve: "Growth fit"}),
    ],
  };
}

/** What the fit is of, where that is not the run's macro-particles: one site, or the electrons that they stand for. */
function fittedCurve(
  {summary, overview}: StudyData,
  log: boolean,
): {label: string; points: Point[]; startCount?: number} | undefined {
  if (summary.kind !== "monitor") return undefined;
  const {ofSite, fit} = summary.growth;
  const [whole] = overview.curves;
  const curve = (ofSite && overview.siteCurves?.[ofSite - 1]) || whole;
  if (!hasVaryingCharge(whole) || !whole.electrons)
    return ofSite ? {label: `Site ${ofSite}`, points: curvePoints(curve, log)} : undefined;
  const start = whole.population.findIndex((count) => count > 0);
  const weight = whole.electrons[start] / whole.population[start];
  return {
    label: `${ofSite ? `Site ${ofSite}` : "The run"}, had none been merged`,
    points: curvePoints({...curve, population: curve.electrons?.map((count) => count / weight) ?? []}, log),
    startCount: fit?.startElectrons && fit.startElectrons / weight,
  };
}

async function selectedPoints(study: StudyData, scope: Scope): Promise<Point[]> {
  const countsBy = async (by: string): Promise<Map<number, number>> =>
    new Map((await tally(study, {by, sums: {count: "count(*)"}}, scope)).map(({key, count}) => [key, count]));
  const [born, gone] = [await countsBy("first_time_ns"), await countsBy("last_time_ns")];
  let alive = 0;
  const stepNs = study.monitor.quality.stepNs ?? 0;
  return [...new Set([...born.keys(), ...gone.keys()])]
    .sort((a, b) => a - b)
    .flatMap((timeNs, i, timesNs): Point[] => {
      const point: Point = [timeNs, (alive += born.get(timeNs) ?? 0)];
      alive -= gone.get(timeNs) ?? 0;
      return alive === 0 && timesNs[i + 1] - timeNs > 1.5 * stepNs ? [point, [timeNs, NaN]] : [point];
    });
}
