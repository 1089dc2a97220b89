import * as Plot from "@observablehq/plot";
import type {Cell} from "../../query/csv.js";
import type {StudyData} from "../../query/study-data.js";
import {conditionOf, type Scope, tally} from "../../query/tally.js";
import {hasMerged, type Overview, type RunRow} from "../../results/overview.js";
import {axis} from "./axis.js";
import type {Chart} from "./chart.js";
import {ACCENT, HIGHLIGHT, MUTED, SERIES} from "./palette.js";

const FITTED = SERIES[2];

export type Point = [timeNs: number, population: number];

export function curvePoints({timeNs, population}: Overview["curves"][number], log: boolean): Point[] {
  return timeNs.map((time, i) => [time, log && population[i] <= 0 ? NaN : population[i]]);
}

/** One line of a chart as rows of its `data`, without the gaps. */
export function curveRows(points: Point[], names: Record<string, Cell>, column = "population"): Record<string, Cell>[] {
  return points.flatMap(([timeNs, count]) => (Number.isNaN(count) ? [] : {...names, time_ns: timeNs, [column]: count}));
}

/** The fitted exponential over its window. */
export function fitPoints({alpha_per_ns, fit_start_ns, fit_end_ns, fit_start_population}: RunRow, steps = 1): Point[] {
  if (alpha_per_ns === null || fit_start_ns === null || fit_end_ns === null || fit_start_population === null) return [];
  return Array.from({length: steps + 1}, (_, step) => {
    const sinceNs = ((fit_end_ns - fit_start_ns) * step) / steps;
    return [fit_start_ns + sinceNs, fit_start_population * Math.exp(alpha_per_ns * sinceNs)];
  });
}

export function populationAxis(
  points: Point[],
  log: boolean,
  label = "Population (macro-particles)",
): Plot.ScaleOptions {
  const counts = points.map(([, count]) => count).filter((count) => count > 0);
  const [least, most] = [counts.reduce((a, b) => Math.min(a, b), Infinity), counts.reduce((a, b) => Math.max(a, b), 1)];
  return axis(label, log, [log ? Math.min(least, most) / 1.3 : 0, most * (log ? 1.3 : 1.05)]);
}

/** The run's population with its fit, and that of the particles that meet `where`. */
export async function populationChart(
  study: StudyData,
  {log = true, ...scope}: Scope & {log?: boolean},
): Promise<Chart> {
  const where = conditionOf(scope);
  const [run] = study.overview.runs;
  const whole = curvePoints(study.overview.curves[0], log);
  const fitted = fittedCurve(study, log);
  const fit = fitPoints({...run, fit_start_population: fitted?.startCount ?? run.fit_start_population}, 24);
  const selected = where ? await selectedPoints(study, scope) : [];
  const {first} = study.summary.settings;
  return {
    legend: [
      {label: "Whole run", color: where ? MUTED : ACCENT},
      ...(where ? [{label: "Selection", color: ACCENT}] : []),
      ...(fitted ? [{label: fitted.label, color: FITTED}] : []),
      ...(fit.length > 0 ? [{label: "Growth fit", color: HIGHLIGHT}] : []),
    ],
    note:
      first === undefined
        ? undefined
        : `The whole run includes the particles with ids above ${first}, which were not analysed.`,
    data: [
      ...curveRows(curvePoints(study.overview.curves[0], false), {curve: "Whole run"}),
      ...curveRows(selected, {curve: "Selection"}),
      ...curveRows(fitted?.points ?? [], {curve: fitted?.label}),
      ...curveRows(fit, {curve: "Growth fit"}),
    ],
    plot: {
      ariaLabel: "Population against time",
      x: axis("Time (ns)"),
      y: populationAxis([...whole, ...selected, ...(fitted?.points ?? [])], log),
      marks: [
        Plot.line(whole, {stroke: where ? MUTED : ACCENT}),
        Plot.line(
          selected.map(([time, count]) => [time, log && count === 0 ? NaN : count]),
          {stroke: ACCENT, strokeLinecap: "round"},
        ),
        Plot.line(fitted?.points ?? [], {stroke: FITTED}),
        Plot.line(fit, {stroke: HIGHLIGHT, strokeWidth: 2.5, strokeDasharray: "6,4"}),
      ],
    },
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
  if (!hasMerged(whole) || !whole.electrons)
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
