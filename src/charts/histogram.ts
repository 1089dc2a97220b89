import * as Plot from "@observablehq/plot";
import {binEdge, binSql, chooseBinning, COUNTS, type Binning, type Counted} from "../query/bins.js";
import {allOf} from "../query/sql.js";
import type {StudyData} from "../query/study-data.js";
import {formatCount, formatNumber} from "../results/format.js";
import {DEFAULT_BINS} from "../results/overview.js";
import {axisLabel} from "../results/tables.js";
import {axis, NOTHING_SELECTED, type Chart} from "./chart.js";
import {whyUnknown} from "./missing.js";
import {ACCENT, SERIES} from "./palette.js";

export interface HistogramOptions {
  /** A numeric column of `particles`. */
  x: string;
  bins?: number;
  range?: readonly (number | undefined)[];
  log?: boolean;
  count?: Counted;
  /** A SQL condition on `particles`. */
  where?: string;
}

/** `bin` is −1 for values outside the range, and null for unknown ones. */
interface Tally {
  bin: number | null;
  particles: number;
  height: number | null;
}

async function tally(
  study: StudyData,
  binning: Binning,
  {where, count = "particles"}: HistogramOptions,
): Promise<Tally[]> {
  const ready = study.overview.histograms[binning.column.name];
  const isReady = ready?.counts.length === binning.bins && ready.range.join() === binning.range.join();
  if (ready && isReady && !where && !binning.log && count === "particles") {
    const unknown = study.monitor.counts.particles - ready.counts.reduce((sum, particles) => sum + particles, 0);
    const bins = ready.counts.map((particles, bin): Tally => ({bin, particles, height: particles}));
    return [...bins, {bin: null, particles: unknown, height: null}].filter(({particles}) => particles > 0);
  }
  return study.rows<Tally>(`
    SELECT ${binSql(binning)} AS bin, count(*) AS particles, ${COUNTS[count].sql} AS height
    FROM particles WHERE ${allOf([where])} GROUP BY 1 ORDER BY 1`);
}

function barsOf(tallies: Tally[], binning: Binning): {from: number; to: number; height: number}[] {
  return tallies.flatMap(({bin, height}) => {
    return bin === null || bin < 0 || height === null
      ? []
      : [{from: binEdge(binning, bin), to: binEdge(binning, bin + 1), height}];
  });
}

export async function histogramChart(study: StudyData, options: HistogramOptions): Promise<Chart> {
  const {x, bins = DEFAULT_BINS, range, log, count = "particles"} = options;
  const summary = study.monitor;
  const binning = await chooseBinning([study], x, {bins, range, log});
  const tallies = await tally(study, binning, options);
  const bars = barsOf(tallies, binning);
  const total = (keep: (bin: number | null) => boolean): number =>
    tallies.reduce((sum, {bin, particles}) => sum + (keep(bin) ? particles : 0), 0);
  const [shown, outside, unknown] = [
    total((bin) => bin !== null && bin >= 0),
    total((bin) => bin === -1),
    total((bin) => bin === null),
  ];
  const notes = Object.entries({shown, "outside the range": outside, "without a value": unknown}).filter(
    ([, n]) => n > 0,
  );

  let empty: string | undefined;
  if (tallies.length === 0) empty = NOTHING_SELECTED;
  else if (shown === 0) empty = outside > 0 ? "No value lies in this range." : whyUnknown(summary, x);
  else if (bars.length === 0) empty = "The export has no macro-charge, so electrons cannot be counted.";
  const title = ({from, to, height}: (typeof bars)[number]): string =>
    `${formatNumber(from, 4)} to ${formatNumber(to, 4)} ${binning.column.unit ?? ""}: ${formatNumber(height, 7)}`;
  const tallest = bars.reduce((most, {height}) => Math.max(most, height), 0);
  return {
    empty,
    note: notes.map(([what, n]) => `${formatCount(n)} ${what}`).join(" · "),
    plot: {
      ariaLabel: `Histogram of ${binning.column.label.toLowerCase()}`,
      x: {...axis(axisLabel(binning.column), binning.log, binning.range), ...angleTicks(binning)},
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

export function angleTicks({column, range, log}: Binning): Plot.ScaleOptions {
  const isWhole = column.unit === "°" && !log && range.join() === column.domain?.join();
  return isWhole ? {ticks: [0, 1, 2, 3, 4, 5, 6].map((sixth) => (sixth * range[1]) / 6)} : {};
}

/** The histograms of several studies on one axis. With `share`, each is scaled to a sum of 100 %. */
export async function overlayChart(
  studies: StudyData[],
  options: HistogramOptions & {share?: boolean},
): Promise<Chart> {
  const {x, bins = DEFAULT_BINS, range, log, count = "particles", share = true} = options;
  const binning = await chooseBinning(studies, x, {bins, range, log});
  const series = await Promise.all(studies.map(async (study) => barsOf(await tally(study, binning, options), binning)));
  const totals = series.map((bars) => bars.reduce((sum, {height}) => sum + height, 0));
  const colorOf = (index: number): string => SERIES[index % SERIES.length];
  return {
    empty: totals.some((total) => total > 0) ? undefined : "No selected particle has this value.",
    legend: studies.map(({title}, i) => ({label: `${title} (${formatCount(totals[i])})`, color: colorOf(i)})),
    plot: {
      ariaLabel: `Histograms of ${binning.column.label.toLowerCase()}`,
      x: {...axis(axisLabel(binning.column), binning.log, binning.range), ...angleTicks(binning)},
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
