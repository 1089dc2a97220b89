import type {Chart} from "../../components/charts/chart.js";
import {densityChart} from "../../components/charts/density.js";
import {histogramChart, overlayChart} from "../../components/charts/histogram.js";
import {populationsChart} from "../../components/charts/population.js";
import type {PrintOption} from "../../components/charts/print.js";
import {runCurvesChart} from "../../components/charts/run-curves.js";
import {rzChart} from "../../components/charts/rz.js";
import {siteCurvesChart} from "../../components/charts/site-curves.js";
import {susceptibilityChart} from "../../components/charts/susceptibility.js";
import {type Measure, MEASURES} from "../../components/charts/sweep-axes.js";
import {sweepChart} from "../../components/charts/sweep.js";
import {thresholdChart} from "../../components/charts/threshold.js";
import {usualPair} from "../../components/charts/usual.js";
import {yieldChart} from "../../components/charts/yield.js";
import {InputError, quote, suggest} from "../../formats/input-error.js";
import type {Counted} from "../../query/bins.js";
import type {StudyData} from "../../query/study-data.js";
import {NUMERIC_PARTICLE_COLUMNS} from "../../results/tables.js";
import type {AxisOptions} from "./chart-axes.js";

export interface ChartOptions extends AxisOptions, PrintOption {
  where?: string;
  bins?: number;
  log?: boolean;
  logY?: boolean;
  count?: Counted;
  x?: string;
  y?: string;
  color?: string;
  site?: number;
  surface?: string;
}

/** The figures that are 3D views. */
export const SCENE_NAMES = ["trajectories", "wall-map", "coverage"];

export const THRESHOLD_NAMES = ["threshold", "prediction", "predictions"];

export const SUMMARY_NAME = "summary";

type Maker = (studies: StudyData[], options: ChartOptions) => Chart | Promise<Chart>;

function ofOne(make: (study: StudyData, options: ChartOptions) => Chart | Promise<Chart>): Maker {
  return (studies, options) => {
    if (studies.length > 1) throw new InputError("This chart shows one study at a time. Name one with --study.");
    return make(studies[0], options);
  };
}

function histogramOf(x: string): Maker {
  return (studies, options) =>
    studies.length > 1 ? overlayChart(studies, {...options, x}) : histogramChart(studies[0], {...options, x});
}

function measureOf(y: Measure): Maker {
  return (studies, options) => sweepChart(studies, {...options, y});
}

const thresholdOf: Maker = ([study, sweep, ...others], options) => {
  if (others.length > 0) throw new InputError("--study: this figure shows one monitor, and at most one sweep over it.");
  return thresholdChart(study, {...options, sweep});
};

const CHARTS: Record<StudyData["summary"]["kind"], Map<string, Maker>> = {
  monitor: new Map<string, Maker>([
    ["population", (studies, {where, logY, isPrint}) => populationsChart(studies, {where, isPrint, log: logY})],
    ["sites", (studies, {site, isPrint}) => siteCurvesChart(studies, {chosen: site, isPrint})],
    ...THRESHOLD_NAMES.map((name) => [name, thresholdOf] as const),
    ["rz", ofOne(rzChart)],
    ["yield", ofOne(yieldChart)],
    ["density", ofOne((study, options) => densityChart(study, {...usualPair(study), ...options}))],
    ...NUMERIC_PARTICLE_COLUMNS.map(({name}) => [name, histogramOf(name)] as const),
  ]),
  sweep: new Map([
    ["population", ofOne((study, {range, isPrint}) => runCurvesChart(study, {range, isPrint}))],
    ["susceptibility", ofOne(susceptibilityChart)],
    ...(Object.keys(MEASURES) as Measure[]).flatMap((measure) =>
      [measure, MEASURES[measure].column].map((name) => [name, measureOf(measure)] as const),
    ),
  ]),
};

export function isChartName(kind: keyof typeof CHARTS, name: string): boolean {
  return CHARTS[kind].has(name);
}

/** The chart that `--figure` names. */
export async function namedChart(studies: StudyData[], name: string, options: ChartOptions): Promise<Chart> {
  if (THRESHOLD_NAMES.includes(name) && studies[0].summary.kind === "sweep") {
    if (studies.every(({summary}) => summary.kind === "sweep"))
      throw new InputError(
        `--figure: ${name} is predicted from a position monitor. For a sweep alone, use --figure alpha. To lay it over a prediction, name both with --study.`,
      );
    return thresholdOf(studies.toReversed(), options);
  }
  const {kind} = studies[0].summary;
  const other = studies.find(({summary}) => summary.kind !== kind);
  if (other && !THRESHOLD_NAMES.includes(name))
    throw new InputError(
      `--study: ${studies[0].title} is a ${kind} and ${other.title} is not. Only threshold shows both kinds.`,
    );
  const make = CHARTS[kind].get(name);
  if (make) return make(studies, options);
  const known = [SUMMARY_NAME, ...(kind === "monitor" ? SCENE_NAMES : []), ...CHARTS[kind].keys()];
  throw new InputError(`--figure: a ${kind} study has no figure ${quote(name)}. ${suggest(name, known)}.`);
}
