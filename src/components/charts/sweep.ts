import * as Plot from "@observablehq/plot";
import {from, op} from "arquero";
import {extent, sort, sum} from "d3-array";
import {formatNumber, plural} from "../../formats/text/format.js";
import type {Verdict} from "../../physics/growth/growth.js";
import type {StudyData} from "../../query/study-data.js";
import {distinctTitles, titleAmong} from "../../query/titles.js";
import {axisLabel, type Naming} from "../../results/tables.js";
import {axis} from "./axis.js";
import {spanMarks, spanSwatches} from "./bands.js";
import type {Chart} from "./chart.js";
import {rampColor, type Legend, type Ramp, type Swatches} from "./legend.js";
import {MUTED, PAPER, SERIES, VERDICT_COLORS} from "./palette.js";
import type {PrintOption} from "./print.js";
import {
  bandsOf,
  cellOf,
  formatValue,
  MEASURES,
  quantityOf,
  textTicks,
  valueColumn,
  wantsLog,
  workingPointsOf,
  type Measure,
} from "./sweep-axes.js";
import {headroomPx, workingLines, workingMarks} from "./working-point.js";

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

/** The row below the axis's range, for the runs that died out without a value. */
const DIED_OUT_PX = 16;

interface Point {
  run: string;
  verdict: Verdict;
  x: number;
  /** NaN if the run died out without this value. */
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
      const [level, given, error] = [levels[i], row[MEASURES[y].column], row.alpha_error_per_ns ?? 0];
      const value = given === null || (y === "final-population" && given <= 0) ? NaN : given;
      if (level === null || (Number.isNaN(value) && row.final_population !== 0)) return [];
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
  const all = pointsOf(studies, options);
  const points = all.filter((d) => !Number.isNaN(d.y));
  // A run with a verdict is drawn over the others at its level.
  const diedOut = sort(
    all.filter((d) => Number.isNaN(d.y)),
    (d) => d.verdict !== "undetermined",
  );
  const across = quantityOf(studies, options.x);
  // Texts have no order, so no line joins them.
  const repeats = across.labels ? [] : summariseRepeats(points);
  const byVerdict = !color && studies.length === 1;
  const {colorOf, legend} = colorsOf(all, color ? quantityOf(studies, color) : undefined);
  const stroke = (d: Point): string => (byVerdict ? VERDICT_COLORS[d.verdict] : colorOf(d.series));
  const seriesColor = (d: Repeat): string => (byVerdict ? MUTED : colorOf(d.series));
  const opacity = (d: Point): number => (!selected || selected.has(d.run) ? 1 : 0.15);
  const title = (d: Point): string =>
    `Run ${d.run} ${d.verdict}: ${formatNumber(d.y, 4)} at ${formatValue(across, d.x)}`;
  const place = {x: "x", fy: facet ? "facet" : undefined, clip: range !== undefined};

  const levels = studies
    .flatMap((study) => quantityOf(studies, options.x).valuesOf(study))
    .filter((level) => level !== null);
  const working = workingPointsOf(studies, options.x);
  const log = options.log ?? wantsLog([...levels, ...working.map(({level}) => level)]);
  levels.push(...working.flatMap(({level, ends}) => [level, ...ends]));
  const [least = 1, most = 10] = extent(points, (d) => d.y);
  const hidden = sum(studies, ({overview}) => overview.runs.length) - all.length;
  const absent = distinctTitles(studies).filter((_, i) => across.valuesOf(studies[i]).every((level) => level === null));
  const notes = [
    absent.length > 0 ? `Left out, for lack of this horizontal axis: ${absent.join("; ")}.` : "",
    repeats.some(({runs}) => runs > 1) ? "The line is the median of repeated runs, and the shading their spread." : "",
    diedOut.length > 0
      ? `The triangles at the bottom are ${plural(diedOut.length, "run")} that died out without this value.`
      : "",
    ...(facet ? working.map(({label}) => `Dashed: w${label.slice(1)}.`) : []),
    hidden > 0
      ? `${plural(hidden, diedOut.length > 0 ? "other run" : "run")} without this value ${hidden === 1 ? "is" : "are"} not shown.`
      : "",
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
  const diedOutColors = new Set(diedOut.map(stroke));
  const swatchesOf = (swatches: Swatches): Swatches => [
    ...swatches
      .map((swatch, i) => (shaped ? {...swatch, symbol: shapeOf(i).swatch} : swatch))
      .filter((swatch) => !shaped || all.some((d) => stroke(d) === swatch.color)),
    ...(diedOut.length > 0
      ? [
          {
            label: "died out",
            color: diedOutColors.size === 1 ? stroke(diedOut[0]) : "currentColor",
            symbol: "triangle" as const,
          },
        ]
      : []),
    ...spanSwatches(shaded),
  ];
  const isShown = (level: number): boolean => within(level) === level;
  const marked = working.filter(({level}) => isShown(level));
  const noValue = y === "gain" ? "This needs the RF frequency, and a run with a fit." : "No run has this value.";
  return {
    empty: (y === "gain" ? points : all).length === 0 ? noValue : undefined,
    note: notes.filter(Boolean).join(" "),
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
      y: {
        ...(y === "final-population"
          ? axis(measure, true, [least / 2, most * 2])
          : {...axis(measure, false, points.length > 0 ? undefined : [-1, 1]), nice: true}),
        insetTop: facet ? 0 : headroomPx(marked),
        insetBottom: diedOut.length > 0 ? DIED_OUT_PX : 0,
      },
      marks: [
        shaded.length > 0 ? spanMarks(shaded, "Band") : null,
        neutral === undefined ? null : Plot.ruleY([neutral]),
        Plot.areaY(repeats, {...place, y1: "low", y2: "high", z: "series", fill: seriesColor, fillOpacity: 0.15}),
        Plot.line(repeats, {...place, y: "y", z: "series", stroke: seriesColor, strokeOpacity: 0.7}),
        facet ? workingLines(marked, isShown) : workingMarks(marked, isShown),
        Plot.dot(diedOut, {
          ...place,
          frameAnchor: "bottom",
          dy: -DIED_OUT_PX / 2,
          symbol: "triangle",
          rotate: 180,
          r: 2.6,
          stroke,
          strokeWidth: 1.1,
          fill: PAPER,
          opacity,
          title: (d: Point) => `Run ${d.run} died out at ${formatValue(across, d.x)}: ${d.verdict}`,
          ariaDescription: "Died out",
        }),
        Plot.ruleX(points, {...place, y1: "low", y2: "high", stroke, opacity}),
        shaped?.map(({color: paint}, i) => {
          const {symbol, isHollow} = shapeOf(i);
          const style = {
            symbol,
            r: 2.6,
            stroke: paint,
            strokeWidth: 1.1,
            fill: isHollow ? PAPER : paint,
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
