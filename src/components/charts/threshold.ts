// The standard figure of a threshold: growth rate, impact energy and order, stacked on one axis of field levels.
import * as Plot from "@observablehq/plot";
import {extent} from "d3-array";
import {formatNumber, formatRate} from "../../formats/text/format.js";
import type {StudyData} from "../../query/study-data.js";
import type {PredictionRow} from "../../results/overview.js";
import {hasPredictedVerdict, levelAt, scaleOf} from "../../results/thresholds.js";
import {formatLevel} from "../../results/words/levels.js";
import {axis, logTicks} from "./axis.js";
import {spanSwatches} from "./bands.js";
import type {Chart} from "./chart.js";
import type {Swatches} from "./legend.js";
import {lineSwatch} from "./lines.js";
import {HIGHLIGHT, MUTED, overlayColor, seriesDash, surfaceColor} from "./palette.js";
import type {PrintOption} from "./print.js";
import {predictedSurfaces, sharedLevel, sweepRuns, thresholdRows} from "./threshold-data.js";
import {bandMarks, energyPanel, growthPanel, hasNoOrder, orderPanel, spansOf, unclearedOf} from "./threshold-panels.js";
import type {Content, Point, Series} from "./threshold-panels.js";
import {workingLines, workingPointAt} from "./working-point.js";

export interface ThresholdOptions {
  /** Its runs are laid over the growth rate. */
  sweep?: StudyData;
  /** The parameter of that sweep to colour by. */
  color?: string;
  /** Only this tried surface, or `own` for that of the run. */
  surface?: string;
  /** In W or V/m, or else in multiples of the run's field. */
  range?: readonly [number, number];
  log?: boolean;
}

/** Levels that span more than this ratio get a logarithmic axis. */
const LOG_RATIO = 5;

export function thresholdChart(study: StudyData, options: ThresholdOptions & PrintOption = {}): Chart {
  const {prediction, settings, simulated} = study.monitor;
  if (!prediction) return {plot: {}, empty: `${study.title} has no prediction. Analyse its export with --predict.`};
  if (prediction.surfaces.length === 0)
    return {plot: {}, empty: `No other field level can be predicted: ${prediction.reason}.`};

  // Rates that all lack a verdict would only suggest a trend that is not known.
  if (!hasPredictedVerdict(study.overview))
    return {plot: {}, empty: "Every predicted level is undetermined. The answer of the study says why."};

  const {sweep} = options;
  const own = sharedLevel(study, sweep);
  const place = (scale: number): number => (own ? levelAt(own, scale) : scale);
  const write = (x: number): string => (own ? formatLevel({...own, value: x}) : `${formatNumber(x)} × the run's field`);
  const surfaces = predictedSurfaces(study, options.surface);
  const runs = sweep && own ? sweepRuns(sweep, own, options.color) : [];
  const workingScale = settings.operating && scaleOf(study.overview, settings.operating);
  const working = (workingScale ? [place(workingScale)] : []).map((x) =>
    workingPointAt(x, own?.quantity ?? "field", write(x), settings.requiredMargin),
  );
  const levels = [
    ...surfaces.flatMap(({rows}) => rows.map((row) => place(row.field_scale))),
    place(1),
    ...working.flatMap(({level, ends}) => [level, ...ends]),
  ];
  const [least, most] = extent([...levels, ...runs.map(({level}) => level)]) as [number, number];
  const log = options.log ?? (most > LOG_RATIO * least && (options.range?.[0] ?? 1) > 0);
  const domain = options.range ? [options.range[0] || (log ? least : 0), options.range[1]] : padded(least, most, log);
  const isShown = (x: number): boolean => x >= domain[0] && x <= domain[1];

  const series = surfaces.map((surface): Series => {
    const index = prediction.surfaces.findIndex((known) => known.surface === surface.surface);
    const color = surfaceColor(index);
    const points = surface.rows.map((row) => {
      const x = place(row.field_scale);
      return {...row, x, color, title: `${write(x)}: ${describeLevel(row)}`};
    });
    return {...surface, color, dash: seriesDash(index), points: points.filter(({x}) => isShown(x))};
  });
  const sweepNames = [...new Set(runs.map((run) => run.series))].sort((a, b) =>
    b.localeCompare(a, "en", {numeric: true}),
  );
  const colorOfSweep = (name: string): string => overlayColor(sweepNames.indexOf(name));
  const [first, last] = extent(surfaces[0].rows, (row) => place(row.field_scale)) as [number, number];
  const content: Content = {
    scanned: options.range ? [first, last] : [first === least ? domain[0] : first, last === most ? domain[1] : last],
    study,
    series,
    runs: runs.filter(({level}) => isShown(level)),
    sweepColor: (run) => colorOfSweep(run.series),
    place,
    domain,
    isShown,
    working: working.filter(({level}) => isShown(level)),
    isPrint: options.isPrint,
  };
  const below = [energyPanel(content), orderPanel(content)].filter((panel) => panel !== undefined);
  const lines = [
    Plot.ruleX([place(1)].filter(isShown), {strokeOpacity: 0.45, ariaDescription: "This run"}),
    workingLines(content.working, isShown),
  ];
  const naming = own
    ? {power: {label: "Power", unit: "W"}, field: {label: "Field", unit: "V/m"}}[own.quantity]
    : {label: "RF field ÷ the run's field"};
  return {
    plot: {
      ariaLabel: "Predicted growth rate, impact energy and order against the field level",
      x: {...axis(naming, log, domain), ...(log && {ticks: logTicks(domain, 7, 5)})},
    },
    panels: [growthPanel(content), ...below].map((panel, i) => ({
      ...panel,
      marks: [bandMarks(content), i > 0 ? lines : null, panel.marks],
    })),
    legend: [
      ...surfaceKeys(content),
      {label: simulated ? "This run (simulated)" : "This run", color: HIGHLIGHT, symbol: "diamond"},
      ...sweepNames.map((name) => ({label: name, color: colorOfSweep(name), symbol: "square" as const})),
      ...verdictKeys(content),
    ],
    note: noteOf(content),
    data: thresholdRows(study, surfaces, own, runs),
  };
}

function padded(least: number, most: number, log: boolean): number[] {
  const share = 0.02;
  const [ratio, step] = [(most / least) ** share, share * (most - least || most)];
  return log && most > least ? [least / ratio, most * ratio] : [least - step, most + step];
}

function describeLevel({verdict, reason, alpha_per_ns: alpha, alpha_error_per_ns: error}: PredictionRow): string {
  const outcome = {grows: "predicted to grow", decays: "predicted to decay", undetermined: "undetermined"}[verdict];
  return `${outcome}${alpha === null ? "" : `, ${formatRate(alpha, error)}`}${reason ? ` (${reason})` : ""}`;
}

function surfaceKeys({series, runs, isPrint}: Content): Swatches {
  // The axis says that these are predicted, and a column has no room to repeat it, unless runs lie beside them.
  const isBrief = isPrint && runs.length === 0;
  return series.map(({surface, color, dash}) => {
    const name = isBrief ? (surface ?? "The run's surface") : `Prediction, ${surface ?? "the run's surface"}`;
    return lineSwatch({label: surface === null && series.length === 1 ? "Prediction" : name, color, dash});
  });
}

function verdictKeys(content: Content): Swatches {
  const {series} = content;
  const points = series.flatMap((one) => one.points);
  const spans = spansOf(series[0], content);
  const keyFor = (label: string, symbol: Swatches[number]["symbol"], isOne: (point: Point) => boolean): Swatches =>
    points.some(isOne) ? [{label, color: MUTED, symbol}] : [];
  return [
    ...keyFor("Undetermined", "ring", (point) => point.verdict === "undetermined" && point.alpha_per_ns !== null),
    ...keyFor("Dies out at once", "triangle", (point) => point.verdict === "decays" && point.alpha_per_ns === null),
    ...keyFor("Undetermined, no rate", "cross", (point) => point.verdict !== "decays" && point.alpha_per_ns === null),
    ...spanSwatches(spans),
    ...(unclearedOf(content).length > 0
      ? [{label: "No verdict", color: MUTED, symbol: "area", opacity: 0.25} as const]
      : []),
  ];
}

function noteOf({series, runs}: Content): string {
  const withoutRate = runs.filter(({alphaPerNs}) => alphaPerNs === null).length;
  return [
    "This is a prediction from one run, without space charge. The shading along a curve is one standard error.",
    series.length > 1
      ? "The shaded bands are those of the run's surface. The bars at the top are those of the others."
      : "",
    series.some(({points}) => points.some(hasNoOrder))
      ? "A level whose electrons keep no single order has no mark of its order."
      : "",
    withoutRate > 0 ? `Runs of the sweep without a growth rate are not shown (${withoutRate}).` : "",
  ]
    .filter(Boolean)
    .join(" ");
}
