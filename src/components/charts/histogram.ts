import * as Plot from "@observablehq/plot";
import {ticks} from "d3";
import {sum} from "d3-array";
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
import {conditionOf, type Scope, tally, type Tally} from "../../query/tally.js";
import {axisLabel} from "../../results/tables.js";
import {axis} from "./axis.js";
import {type Chart, NOTHING_SELECTED} from "./chart.js";
import {whyUnknown} from "./missing.js";
import {ACCENT, SERIES} from "./palette.js";
import {usualBins} from "./usual.js";

export interface HistogramOptions extends Scope {
  /** A numeric column of `particles`. */
  x: string;
  bins?: number;
  range?: readonly (number | undefined)[];
  log?: boolean;
  count?: Counted;
}

type Bin = Tally<"particles" | "height">;

async function countBins(study: StudyData, binning: Binning, options: HistogramOptions): Promise<Bin[]> {
  const {count = "particles"} = options;
  const ready = study.overview.histograms[binning.column.name];
  const isReady = ready?.counts.length === binning.bins && ready.range.join() === binning.range.join();
  if (ready && isReady && !conditionOf(options) && !binning.log && count === "particles") {
    const unknown = study.monitor.counts.particles - sum(ready.counts);
    const bins = ready.counts.map((particles, key): Bin => ({key, particles, height: particles}));
    return [...bins, {key: UNKNOWN, particles: unknown, height: unknown}].filter(({particles}) => particles > 0);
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

function barsOf(bins: Bin[], binning: Binning): {key: number; from: number; to: number; height: number}[] {
  return bins
    .filter(({key, height}) => key >= 0 && height > 0)
    .sort((a, b) => a.key - b.key)
    .map(({key, height}) => ({key, from: binEdge(binning, key), to: binEdge(binning, key + 1), height}));
}

function describeBin({column: {type, unit = ""}, log}: Binning, from: number, to: number): string {
  if (type === "int32" && !log && to - from < 1.5) return formatCount(Math.abs(from + to) / 2);
  return `${formatNumber(from, 4)} to ${formatNumber(to, 4)} ${unit}`;
}

export async function histogramChart(study: StudyData, options: HistogramOptions): Promise<Chart> {
  const {x, count = "particles"} = options;
  const summary = study.monitor;
  const binning = await chooseBinning([study], x, usualBins([study], x, options));
  const tallies = await countBins(study, binning, options);
  const bars = barsOf(tallies, binning);
  const total = (keep: (key: number) => boolean): number =>
    sum(tallies, ({key, particles}) => (keep(key) ? particles : 0));
  const [shown, outside, unknown] = [
    total((key) => key >= 0),
    total((key) => key === OUTSIDE),
    total((key) => key === UNKNOWN),
  ];
  const notes = Object.entries({shown, "outside the range": outside, "without a value": unknown}).filter(
    ([, n]) => n > 0,
  );

  let empty: string | undefined;
  if (tallies.length === 0) empty = NOTHING_SELECTED;
  else if (shown === 0) empty = outside > 0 ? "No value lies in this range." : whyUnknown(summary, x);
  else if (bars.length === 0) empty = "The export has no macro-charge, so electrons cannot be counted.";
  const title = ({from, to, height}: (typeof bars)[number]): string =>
    `${describeBin(binning, from, to)}: ${formatNumber(height, 7)}`;
  const tallest = bars.reduce((most, {height}) => Math.max(most, height), 0);
  return {
    empty,
    note: notes.map(([what, n]) => `${formatCount(n)} ${what}`).join(" · "),
    data: bars.map(({key, height}) => ({...binEnds(binning, key), [count]: height})),
    plot: {
      ariaLabel: `Histogram of ${binning.column.label.toLowerCase()}`,
      x: {...axis(axisLabel(binning.column), binning.log, binning.range), ...roundTicks(binning)},
      y: {...axis(COUNTS[count].label), ...(count === "particles" && tallest < 6 && {ticks: tallest})},
      marks: [
        Plot.rectY(bars, {
          x1: "from",
          x2: "to",
          y1: 0,
          y2: "height",
          fill: ACCENT,
          title,
          shapeRendering: "crispEdges",
        }),
        Plot.ruleY([0]),
      ],
    },
  };
}

export function roundTicks({column, range, log}: Binning): Plot.ScaleOptions {
  if (column.type === "int32" && !log && range[1] - range[0] < 12)
    return {ticks: ticks(range[0], range[1], 7).filter(Number.isInteger)};
  const isWhole = column.unit === "°" && !log && range.join() === column.domain?.join();
  return isWhole ? {ticks: [0, 1, 2, 3, 4, 5, 6].map((sixth) => (sixth * range[1]) / 6)} : {};
}

/** The histograms of several studies on one axis. With `share`, each is scaled to a sum of 100 %. */
export async function overlayChart(
  studies: StudyData[],
  options: HistogramOptions & {share?: boolean},
): Promise<Chart> {
  const {x, count = "particles", share = true} = options;
  const binning = await chooseBinning(studies, x, usualBins(studies, x, options));
  const series = await Promise.all(
    studies.map(async (study) => barsOf(await countBins(study, binning, options), binning)),
  );
  const totals = series.map((bars) => sum(bars, ({height}) => height));
  const colorOf = (index: number): string => SERIES[index % SERIES.length];
  return {
    empty: totals.some((total) => total > 0) ? undefined : "No selected particle has this value.",
    legend: studies.map(({title}, i) => ({label: `${title} (${formatCount(totals[i])})`, color: colorOf(i)})),
    data: series.flatMap((bars, i) =>
      bars.map(({key, height}) => ({
        study: studies[i].title,
        ...binEnds(binning, key),
        [count]: height,
        share_percent: (100 * height) / totals[i],
      })),
    ),
    plot: {
      ariaLabel: `Histograms of ${binning.column.label.toLowerCase()}`,
      x: {...axis(axisLabel(binning.column), binning.log, binning.range), ...roundTicks(binning)},
      y: axis(share ? "Share of each study (%)" : COUNTS[count].label),
      marks: [
        series.map((bars, i) => {
          const y2 = ({height}: {height: number}): number => (share ? (100 * height) / totals[i] : height);
          return Plot.rectY(bars, {
            x1: "from",
            x2: "to",
            y1: 0,
            y2,
            fill: colorOf(i),
            fillOpacity: 0.6,
            shapeRendering: "crispEdges",
          });
        }),
        Plot.ruleY([0]),
      ],
    },
  };
}
