import * as Plot from "@observablehq/plot";
import {extent, max, sum, ticks} from "d3-array";
import {withoutRoundingNoise} from "../../formats/runs/parameters.js";
import {formatCount, formatNumber} from "../../formats/text/format.js";
import {
  binEdge,
  type Binning,
  binSql,
  chooseBinning,
  type Counted,
  COUNTS,
  OUTSIDE,
  UNKNOWN,
} from "../../query/bins.js";
import type {StudyData} from "../../query/study-data.js";
import {distinctTitles} from "../../query/titles.js";
import {conditionOf, type Scope, tally, type Tally} from "../../query/tally.js";
import type {Range} from "../../results/overview.js";
import type {Naming} from "../../results/tables.js";
import {axis} from "./axis.js";
import {type Chart, NOTHING_SELECTED} from "./chart.js";
import {lineMark, type Point} from "./lines.js";
import {whyUnknown} from "./missing.js";
import {ACCENT, HALO, seriesColor, seriesDash} from "./palette.js";
import type {PrintOption} from "./print.js";
import {shortenedEnd, usualBins} from "./usual.js";

export interface HistogramOptions extends Scope {
  /** A numeric column of `particles`. */
  x: string;
  bins?: number;
  range?: readonly (number | undefined)[];
  log?: boolean;
  count?: Counted;
}

interface BarOptions extends HistogramOptions, PrintOption {
  logY?: boolean;
}

type Bin = Tally<"particles" | "height">;
type Bar = Record<"key" | "from" | "to" | "height", number>;

const BAR = {x1: "from", x2: "to", shapeRendering: "crispEdges"};

function spannedBins({range: [low, high], counts}: {range: Range; counts: number[]}, end: number): number {
  return withoutRoundingNoise((counts.length * (end - low)) / (high - low));
}

async function countBins(study: StudyData, binning: Binning, options: HistogramOptions): Promise<Bin[]> {
  const {count = "particles"} = options;
  const ready = study.overview.histograms[binning.column.name];
  // The number of bins counted ahead that the axis spans, if it starts where they do.
  const spanned = ready?.range[0] === binning.range[0] ? spannedBins(ready, binning.range[1]) : NaN;
  if (ready && spanned % binning.bins === 0 && !conditionOf(options) && !binning.log && count === "particles") {
    const unknown = study.monitor.counts.particles - sum(ready.counts);
    const [merged, outside] = [spanned / binning.bins, sum(ready.counts.slice(spanned))];
    const bins = Array.from({length: binning.bins}, (_, key): Bin => {
      const particles = sum(ready.counts.slice(key * merged, (key + 1) * merged));
      return {key, particles, height: particles};
    });
    return [
      ...bins,
      {key: OUTSIDE, particles: outside, height: outside},
      {key: UNKNOWN, particles: unknown, height: unknown},
    ].filter(({particles}) => particles > 0);
  }
  return tally(study, {by: binSql(binning), sums: {particles: "count(*)", height: COUNTS[count].sql}}, options);
}

/** A bin's two ends, or its one whole number, as columns of a chart's `data`. */
export function binEnds(binning: Binning, key: number): Record<string, number> {
  const {name, type} = binning.column;
  const [from, to] = [key, key + 1].map((edge) => withoutRoundingNoise(binEdge(binning, edge)));
  if (type === "int32" && !binning.log && to - from === 1) return {[name]: Math.ceil(from) || 0};
  return {[`from_${name}`]: from, [`to_${name}`]: to};
}

function barsOf(bins: Bin[], binning: Binning): Bar[] {
  return bins
    .filter(({key, height}) => key >= 0 && height > 0)
    .sort((a, b) => a.key - b.key)
    .map(({key, height}) => ({key, from: binEdge(binning, key), to: binEdge(binning, key + 1), height}));
}

function describeBin({column: {type, unit = ""}, log}: Binning, from: number, to: number): string {
  if (type === "int32" && !log && to - from < 1.5) return formatCount(Math.abs(from + to) / 2);
  return `${formatNumber(from, 4)} to ${formatNumber(to, 4)} ${unit}`;
}

/** The bars as rows. What lies beyond the usual `end` of a shortened axis is one wide bin, so that no value is lost unasked. */
function rowsOf(
  study: StudyData,
  binning: Binning,
  bins: Bin[],
  end: number | undefined,
): {ends: Record<string, number>; height: number}[] {
  const rows = barsOf(bins, binning).map(({key, height}) => ({ends: binEnds(binning, key), height}));
  const {column, range} = binning;
  const whole = study.overview.histograms[column.name]?.range;
  const tail = bins.find(({key}) => key === OUTSIDE);
  if (!tail || !whole || range[1] !== end || range[0] > whole[0]) return rows;
  return [...rows, {ends: {[`from_${column.name}`]: end, [`to_${column.name}`]: whole[1]}, height: tail.height}];
}

/** A file has no note below it, so the figure itself says what it leaves out. */
function outsideMark(particles: number): Plot.Markish {
  const text = `${formatCount(particles)} beyond the axis`;
  return particles > 0 ? Plot.text([text], {frameAnchor: "top-right", dx: -6, dy: 6, ...HALO}) : null;
}

/** The vertical axis, and the height at which the bars start. A logarithmic one starts below the shortest bar. */
function heightAxis(
  naming: Naming,
  heights: number[],
  {logY, isPrint}: BarOptions,
): {y: Plot.ScaleOptions; base: number} {
  const [least = 1, most = 1] = extent(heights);
  if (logY) return {y: axis(naming, true, [least / 2, most * 1.5]), base: least / 2};
  return {y: axis(naming, false, isPrint ? [0, most * 1.05] : undefined), base: 0};
}

export async function histogramChart(study: StudyData, options: BarOptions): Promise<Chart> {
  const {x, count = "particles"} = options;
  const binning = await chooseBinning([study], x, usualBins([study], x, options));
  const tallies = await countBins(study, binning, options);
  const bars = barsOf(tallies, binning);
  const particlesIn = (least: number, most = least): number =>
    sum(tallies, ({key, particles}) => (key >= least && key <= most ? particles : 0));
  const [shown, outside, unknown] = [particlesIn(0, Infinity), particlesIn(OUTSIDE), particlesIn(UNKNOWN)];
  const notes = Object.entries({shown, "beyond the axis": outside, "without a value": unknown}).filter(
    ([, n]) => n > 0,
  );

  let empty: string | undefined;
  if (tallies.length === 0) empty = NOTHING_SELECTED;
  else if (shown === 0) empty = outside > 0 ? "No value lies in this range." : whyUnknown(study.monitor, x);
  else if (bars.length === 0) empty = "The export has no macro-charge, so electrons cannot be counted.";
  const title = ({from, to, height}: Bar): string => `${describeBin(binning, from, to)}: ${formatNumber(height, 7)}`;
  const heights = bars.map(({height}) => height);
  const tallest = max(heights) ?? 0;
  const {y, base} = heightAxis(COUNTS[count], heights, options);
  return {
    empty,
    note: notes.map(([what, n]) => `${formatCount(n)} ${what}`).join(" · "),
    data: rowsOf(study, binning, tallies, shortenedEnd([study], x)).map(({ends, height}) => ({
      ...ends,
      [count]: height,
    })),
    plot: {
      ariaLabel: `Histogram of ${binning.column.label.toLowerCase()}`,
      x: binAxis(binning),
      y: {...y, ...(count === "particles" && !options.logY && tallest < 6 && {ticks: tallest})},
      marks: [
        Plot.rectY(bars, {...BAR, y1: base, y2: "height", fill: ACCENT, title}),
        Plot.ruleY([base]),
        outsideMark(outside),
      ],
    },
  };
}

export function binAxis(binning: Binning): Plot.ScaleOptions {
  return {...axis(binning.column, binning.log, binning.range), ...roundTicks(binning)};
}

function roundTicks({column, range, log}: Binning): Plot.ScaleOptions {
  if (column.type === "int32" && !log && range[1] - range[0] < 12)
    return {ticks: ticks(range[0], range[1], 7).filter(Number.isInteger)};
  const isWhole = column.unit === "°" && !log && range.join() === column.domain?.join();
  return isWhole ? {ticks: [0, 1, 2, 3, 4, 5, 6].map((sixth) => (sixth * range[1]) / 6)} : {};
}

/** The histograms of several studies on one axis. With `share`, each is scaled to a sum of 100 %. */
export async function overlayChart(studies: StudyData[], options: BarOptions & {share?: boolean}): Promise<Chart> {
  const {x, count = "particles", share = true, isPrint} = options;
  const binning = await chooseBinning(studies, x, usualBins(studies, x, options));
  const tallies = await Promise.all(studies.map((study) => countBins(study, binning, options)));
  const series = tallies.map((bins) => barsOf(bins, binning));
  const rows = studies.map((study, i) => rowsOf(study, binning, tallies[i], shortenedEnd(studies, x)));
  const totals = rows.map((own) => sum(own, ({height}) => height));
  const outside = sum(tallies.flat(), ({key, particles}) => (key === OUTSIDE ? particles : 0));
  const heightOf = (i: number) => (bar: Bar) => (share ? (100 * bar.height) / totals[i] : bar.height);
  const {y, base} = heightAxis(
    share ? {label: "Share of each study", unit: "%"} : COUNTS[count],
    series.flatMap((bars, i) => bars.map(heightOf(i))),
    options,
  );
  return {
    empty: totals.some((total) => total > 0) ? undefined : "No selected particle has this value.",
    legend: studies.map(({title}, i) => ({
      label: `${title} (${formatCount(totals[i])})`,
      color: seriesColor(i),
      ...(isPrint ? {symbol: "line", dash: seriesDash(i)} : {symbol: "area", opacity: 0.6}),
    })),
    note: outside > 0 ? `${formatCount(outside)} beyond the axis` : undefined,
    data: rows.flatMap((own, i) =>
      own.map(({ends, height}) => ({
        study: distinctTitles(studies)[i],
        ...ends,
        [count]: height,
        share_percent: (100 * height) / totals[i],
      })),
    ),
    plot: {
      ariaLabel: `Histograms of ${binning.column.label.toLowerCase()}`,
      x: binAxis(binning),
      y,
      marks: [
        series.map((bars, i) => {
          const y2 = heightOf(i);
          // Overlaid bars merge into one grey in print, so there each study is an outline.
          if (isPrint) {
            const heights = new Map(bars.map((bar) => [bar.key, y2(bar)]));
            const steps = Array.from({length: binning.bins + 1}, (_, key): Point => [
              binEdge(binning, key),
              heights.get(key) ?? base,
            ]);
            return lineMark(
              {points: steps, color: seriesColor(i), dash: seriesDash(i)},
              {curve: "step-after", strokeLinecap: "butt"},
            );
          }
          return Plot.rectY(bars, {...BAR, y1: base, y2, fill: seriesColor(i), fillOpacity: 0.6});
        }),
        Plot.ruleY([base]),
        outsideMark(outside),
      ],
    },
  };
}
