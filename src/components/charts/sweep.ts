import * as Plot from "@observablehq/plot";
import {from, op} from "arquero";
import {extent, sum} from "d3-array";
import {formatNumber, plural} from "../../formats/text/format.js";
import type {Verdict} from "../../physics/growth/growth.js";
import type {StudyData} from "../../query/study-data.js";
import {distinctTitles, titleAmong} from "../../query/titles.js";
import {axisLabel, type Naming} from "../../results/tables.js";
import {axis} from "./axis.js";
import {spanMarks, spanSwatches} from "./bands.js";
import type {Chart} from "./chart.js";
import {rampColor, type Legend, type Ramp, type Swatches} from "./legend.js";
import {MUTED, SERIES, VERDICT_COLORS} from "./palette.js";
import type {PrintOption} from "./print.js";
import {
  bandsOf,
  cellOf,
  formatValue,
  MEASURES,
  operatingOf,
  quantityOf,
  textTicks,
  valueColumn,
  wantsLog,
  type Measure,
} from "./sweep-axes.js";

export interface SweepOptions {
  /** `field`, `power` or a parameter. The scanned quantity when absent. */
  x?: string;
  y?: Measure;
  /** A second quantity to colour by. */
  color?: string;
  /** A second quantity to make a row for each value of. */
  facet?: string;
  range?: readonly [number, number];
  log?: boolean;
  /** Names of runs to bring forward. */
  selected?: ReadonlySet<string>;
}

/** In print, these tell verdicts or series apart without colour. Each has the name that Plot gives it. */
const SHAPES = [
  {swatch: undefined, symbol: "circle", isHollow: false},
  {swatch: "ring", symbol: "circle", isHollow: true},
  {swatch: "cross", symbol: "times", isHollow: true},
  {swatch: "square", symbol: "square", isHollow: false},
  {swatch: "wedge", symbol: "triangle", isHollow: false},
  {swatch: "diamond", symbol: "diamond2", isHollow: false},
] as const;

interface Point {
  run: string;
  verdict: Verdict;
  x: number;
  y: number;
  low: number;
  high: number;
  series: string | number;
  facet: number | null;
}

interface Repeat extends Omit<Point, "run" | "verdict"> {
  runs: number;
}

/** The median and the extremes of the runs that share their place on the chart. */
function summariseRepeats(points: Pick<Point, "x" | "y" | "series" | "facet">[]): Repeat[] {
  if (points.length === 0) return [];
  const repeats = from(points).groupby("series", "facet", "x");
  return repeats
    .rollup({y: op.median("y"), low: op.min("y"), high: op.max("y"), runs: op.count()})
    .orderby("x")
    .objects() as Repeat[];
}

function pointsOf(studies: StudyData[], {x, y = "alpha", color, facet}: SweepOptions): Point[] {
  return studies.flatMap((study) => {
    const valuesOf = (name?: string): (number | null)[] => quantityOf(studies, name).valuesOf(study);
    const [levels, colors, facets] = [valuesOf(x), color ? valuesOf(color) : [], facet ? valuesOf(facet) : []];
    const colored = color ? quantityOf(studies, color) : undefined;
    return study.overview.runs.flatMap((row, i): Point[] => {
      const [level, value, error] = [levels[i], row[MEASURES[y].column], row.alpha_error_per_ns ?? 0];
      if (level === null || value === null || (y === "final-population" && value <= 0)) return [];
      const factor = y === "gain" ? Math.exp(error / (study.summary.settings.frequency ?? NaN)) : 1;
      const [low, high] = y === "alpha" ? [value - error, value + error] : [value / factor, value * factor];
      const series = colored
        ? (cellOf(colored, colors[i]) ?? "unknown")
        : studies.length > 1
          ? titleAmong(studies, study)
          : "";
      return [{run: row.run, verdict: row.verdict, x: level, y: value, low, high, series, facet: facets[i] ?? null}];
    });
  });
}

function colorsOf(
  points: Point[],
  naming: Naming | undefined,
): {colorOf: (series: Point["series"]) => string; legend: Legend} {
  const names = [...new Set(points.map(({series}) => series))].sort((a, b) => Number(a) - Number(b) || 0);
  const numbers = names.filter((name) => typeof name === "number");
  if (naming && numbers.length > SERIES.length) {
    const legend: Ramp = {...naming, domain: extent(numbers) as [number, number], log: wantsLog(numbers)};
    return {legend, colorOf: (series) => rampColor(legend)(Number(series))};
  }
  const colorOf = (series: Point["series"]): string => SERIES[names.indexOf(series) % SERIES.length];
  const labelOf = (name: Point["series"]): string =>
    naming && typeof name === "number" ? `${axisLabel(naming)} = ${formatNumber(name, 6)}` : String(name);
  return {colorOf, legend: names.map((name) => ({label: labelOf(name), color: colorOf(name)}))};
}

/** Every run, also those without the value. */
function rowsOf(studies: StudyData[], {x, y = "alpha", color, facet}: SweepOptions): Chart["data"] {
  const quantities = [x, ...[color, facet].filter(Boolean)].map((name) => quantityOf(studies, name));
  const {column} = MEASURES[y];
  return studies.flatMap((study) => {
    const values = quantities.map((quantity) => quantity.valuesOf(study));
    return study.overview.runs.map((row, i) => ({
      ...(studies.length > 1 && {study: titleAmong(studies, study)}),
      ...Object.fromEntries(quantities.flatMap((quantity, k) => Object.entries(valueColumn(quantity, values[k][i])))),
      run: row.run,
      [column]: row[column],
      ...(y === "alpha" && {alpha_error_per_ns: row.alpha_error_per_ns}),
      verdict: row.verdict,
    }));
  });
}

/** A result of each run against what was scanned, for one sweep or several. */
export function sweepChart(studies: StudyData[], options: SweepOptions & PrintOption): Chart {
  const {y = "alpha", color, facet, selected, range, isPrint} = options;
  const {neutral, ...measure} = MEASURES[y];
  const points = pointsOf(studies, options);
  const across = quantityOf(studies, options.x);
  // Texts have no order, so no line joins them.
  const repeats = across.labels ? [] : summariseRepeats(points);
  const byVerdict = !color && studies.length === 1;
  const {colorOf, legend} = colorsOf(points, color ? quantityOf(studies, color) : undefined);
  const stroke = (d: Point): string => (byVerdict ? VERDICT_COLORS[d.verdict] : colorOf(d.series));
  const seriesColor = (d: Repeat): string => (byVerdict ? MUTED : colorOf(d.series));
  const opacity = (d: Point): number => (!selected || selected.has(d.run) ? 1 : 0.15);
  const title = (d: Point): string =>
    `Run ${d.run} ${d.verdict}: ${formatNumber(d.y, 4)} at ${formatValue(across, d.x)}`;
  const place = {x: "x", fy: facet ? "facet" : undefined, clip: range !== undefined};

  const levels = studies
    .flatMap((study) => quantityOf(studies, options.x).valuesOf(study))
    .filter((level) => level !== null);
  const operating = operatingOf(studies, options.x);
  const isWorkingLow = levels.filter((level) => level > operating[0]).length > levels.length / 3;
  levels.push(...operating);
  const log = options.log ?? wantsLog(levels);
  const [least = 1, most = 10] = extent(points, (d) => d.y);
  const hidden = sum(studies, ({overview}) => overview.runs.length) - points.length;
  const absent = distinctTitles(studies).filter((_, i) => across.valuesOf(studies[i]).every((level) => level === null));
  const notes = [
    absent.length > 0 ? `Left out, for lack of this horizontal axis: ${absent.join("; ")}.` : "",
    repeats.some(({runs}) => runs > 1) ? "The line is the median of repeated runs, and the shading their spread." : "",
    hidden > 0 ? `${plural(hidden, "run")} without this value ${hidden === 1 ? "is" : "are"} not shown.` : "",
  ];
  // The bands are those of one whole sweep, so they would mislead behind a row of it, or behind another sweep.
  const spans = studies.length === 1 && !facet ? bandsOf(studies[0], options.x) : [];
  const within = (level: number): number => Math.max(range?.[0] ?? level, Math.min(range?.[1] ?? level, level));
  const shaded = spans
    .filter(({x1, x2, isOneLevel}) => (isOneLevel ? within(x1) === x1 : within(x1) < within(x2)))
    .map((span) => ({...span, x1: within(span.x1), x2: within(span.x2)}));
  const key: Legend = byVerdict
    ? Object.entries(VERDICT_COLORS).map(([verdict, swatch]) => ({label: verdict, color: swatch}))
    : legend;
  const shaped = isPrint && Array.isArray(key) ? key : undefined;
  const shapeOf = (index: number): (typeof SHAPES)[number] => SHAPES[index % SHAPES.length];
  const swatchesOf = (swatches: Swatches): Swatches => [
    ...swatches
      .map((swatch, i) => (shaped ? {...swatch, symbol: shapeOf(i).swatch} : swatch))
      .filter((swatch) => !shaped || points.some((d) => stroke(d) === swatch.color)),
    ...spanSwatches(shaded),
  ];
  const noValue = y === "gain" ? "This needs the RF frequency, and a run with a fit." : "No run has this value.";
  return {
    empty: points.length === 0 ? noValue : undefined,
    note: notes.join(" ").trim(),
    data: rowsOf(studies, options),
    legend: Array.isArray(key) ? swatchesOf(key) : key,
    plot: {
      ariaLabel: `${axisLabel(measure)} of each run`,
      ...(facet && {
        marginRight: 76,
        fy: {
          label: axisLabel(quantityOf(studies, facet)),
          axis: "right",
          tickFormat: (d: number | null) => formatValue(quantityOf(studies, facet), d),
        },
      }),
      x: {
        ...axis(across, log, range ?? (levels.length > 0 ? (extent(levels) as number[]) : undefined)),
        ...textTicks(across),
        inset: across.labels ? 40 : 10,
      },
      y: y === "final-population" ? axis(measure, true, [least / 2, most * 2]) : {...axis(measure), nice: true},
      marks: [
        shaded.length > 0 ? spanMarks(shaded, "Band") : null,
        neutral === undefined ? null : Plot.ruleY([neutral]),
        Plot.areaY(repeats, {...place, y1: "low", y2: "high", z: "series", fill: seriesColor, fillOpacity: 0.15}),
        Plot.line(repeats, {...place, y: "y", z: "series", stroke: seriesColor, strokeOpacity: 0.7}),
        Plot.ruleX(operating, {
          strokeDasharray: "6,4",
          strokeWidth: 1.5,
          ariaDescription: "Working point",
          clip: place.clip,
        }),
        Plot.text(operating, {
          x: (level: number) => level,
          text: () => "Working point",
          frameAnchor: "top",
          dy: 2,
          ...(isWorkingLow ? {dx: 6, textAnchor: "start"} : {dx: -6, textAnchor: "end"}),
          fontWeight: 600,
          clip: place.clip,
        }),
        Plot.ruleX(points, {...place, y1: "low", y2: "high", stroke, opacity}),
        shaped?.map(({color: paint}, i) => {
          const {symbol, isHollow} = shapeOf(i);
          const style = {
            symbol,
            r: 2.6,
            stroke: paint,
            strokeWidth: 1.1,
            fill: isHollow ? "var(--plot-background)" : paint,
          };
          return Plot.dot(
            points.filter((d) => stroke(d) === paint),
            {...place, y: "y", ...style},
          );
        }) ?? Plot.dot(points, {...place, y: "y", r: across.labels ? 5 : 3, fill: stroke, opacity, title}),
      ],
    },
  };
}
