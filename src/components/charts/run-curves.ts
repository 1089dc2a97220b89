import * as Plot from "@observablehq/plot";
import {extent, max, nice} from "d3-array";
import {formatNumber, plural} from "../../formats/text/format.js";
import type {StudyData} from "../../query/study-data.js";
import type {Overview} from "../../results/overview.js";
import {axis, TIME} from "./axis.js";
import type {Chart} from "./chart.js";
import {rampColor, type Ramp} from "./legend.js";
import {lineSwatch, type Point} from "./lines.js";
import {DASHES, MUTED, SERIES, seriesColor, seriesDash} from "./palette.js";
import {curvePoints, fitOfRun, linesChart, populationAxis} from "./population.js";
import type {PrintOption} from "./print.js";
import {formatValue, type Quantity, quantityNames, quantityOf, wantsLog} from "./sweep-axes.js";

/** A solver stops a run that grows early. If those fill less than `least` of the time axis, it is cut to give them `cut`. */
const GROWING_SHARE = {least: 0.25, cut: 0.5};
const LINE = {x: "0", y: "1", z: "2"};

export interface RunCurvesOptions extends PrintOption {
  /** Names of runs to bring forward. */
  selected?: ReadonlySet<string>;
  /** The runs that the axes fit, if not those. Null for all. */
  framed?: ReadonlySet<string> | null;
  /** In ns. */
  range?: readonly [number, number];
}

/** Some runs of a sweep, by their indices, in the order of their levels. */
interface Runs extends Pick<Overview, "runs" | "curves"> {
  order: number[];
  /** Undefined if the runs have only their names. */
  quantity: Quantity | undefined;
  levels: (number | null)[];
}

/** Every run's population on a logarithmic axis, each with its fit over its window. `wholeRunCurves` gives its table. */
export function runCurvesChart(study: StudyData, options: RunCurvesOptions): Chart {
  const {selected, framed = selected, range, isPrint} = options;
  const {runs, curves} = study.overview;
  const quantity = quantityOf([study]);
  const levels = quantity.valuesOf(study);
  const isScanned = quantityNames([study])[0] !== "run";
  const sorted = [...runs.keys()].sort(
    (a, b) =>
      (isScanned && (levels[a] ?? Infinity) - (levels[b] ?? Infinity)) ||
      runs[a].run.localeCompare(runs[b].run, "en", {numeric: true}),
  );
  const among = (names?: ReadonlySet<string> | null): number[] => sorted.filter((i) => names?.has(runs[i].run) ?? true);
  const order = among(selected);
  const forward: Runs = {runs, curves, order, levels, quantity: isScanned ? quantity : undefined};
  const isFew = order.length <= (isPrint ? DASHES.length : selected ? SERIES.length : 0);
  const {legend, plot} = isFew ? labelledChart(forward, isPrint) : rampChart(forward, quantity, selected !== undefined);

  const fitted = among(framed).length > 0 ? among(framed) : sorted;
  const endOf = (i: number): number => curves[i].timeNs.at(-1) ?? 0;
  const domain = range ?? timeDomain(study.overview, fitted);
  const beyond = order.filter((i) => endOf(i) > domain[1]);
  const visible = fitted
    .flatMap((i) => curvePoints(curves[i], true))
    .filter(([ns]) => ns >= domain[0] && ns <= domain[1]);
  const behind = sorted.filter((i) => !order.includes(i)).flatMap((i) => tagged(curvePoints(curves[i], true), i));
  const cut = `${plural(beyond.length, "run goes", "runs go")} on beyond the axis, up to ${formatNumber(max(beyond, endOf) ?? 0)} ns.`;
  return {
    legend,
    note: `Dashed lines are the fits, over their windows.${beyond.length > 0 ? ` ${cut}` : ""}`,
    plot: {
      ariaLabel: "Population of each run against time",
      x: axis(TIME, false, domain),
      y: populationAxis(visible, true),
      clip: true,
      marks: [Plot.line(behind, {...LINE, strokeOpacity: 0.1, strokeWidth: 1}), plot.marks],
    },
  };
}

function timeDomain({runs, curves}: Overview, indices: number[]): number[] {
  const spanOf = (some: number[]): (number | undefined)[] => extent(some.flatMap((i) => curves[i].timeNs));
  const [startNs = 0, endNs = 1] = spanOf(indices);
  const [, grownNs = endNs] = spanOf(indices.filter((i) => runs[i].verdict === "grows"));
  if (grownNs - startNs >= GROWING_SHARE.least * (endNs - startNs)) return [startNs, endNs];
  return [startNs, nice(startNs, startNs + (grownNs - startNs) / GROWING_SHARE.cut, 8)[1]];
}

function tagged(points: Point[], index: number): [...Point, number][] {
  return points.map((point) => [...point, index]);
}

/** Each run has its own colour, legend entry and rate. */
function labelledChart({runs, curves, order, quantity, levels}: Runs, isPrint?: boolean): Chart {
  const labelOf = (index: number): string => {
    const [level, run] = [levels[index], `Run ${runs[index].run}`];
    if (!quantity || level === null) return run;
    const value = formatValue(quantity, level);
    const name = quantity.unit ? `${value} ${quantity.unit}` : `${quantity.label} = ${value}`;
    // On a page, the name finds the run in the table.
    return !isPrint || levels.filter((other) => other === level).length > 1 ? `${run}, ${name}` : name;
  };
  const lines = order.map((index, i) => ({
    label: labelOf(index),
    points: curvePoints(curves[index], true),
    title: `Run ${runs[index].run}`,
    color: seriesColor(i),
    dash: isPrint ? seriesDash(i) : undefined,
  }));
  const fits = order.map((index) => fitOfRun(runs[index]));
  return linesChart(lines, fits, {isPrint: true});
}

/** The colours span the levels of these runs alone, so that neighbours differ. */
function rampChart({runs, curves, order, levels}: Runs, quantity: Quantity, isSelection: boolean): Chart {
  const own = order.flatMap((index) => levels[index] ?? []);
  const known = new Set(own).size > 1 ? own : levels.filter((level) => level !== null);
  const {label, unit, labels} = quantity;
  const ramp: Ramp = {label, unit, domain: extent(known) as [number, number], log: wantsLog(known), scheme: "lines"};
  const swatches = labels?.map((text, i) => lineSwatch({label: text, color: seriesColor(i)}));
  const color = swatches ? (level: number | null) => swatches[(level ?? 0) - 1]?.color ?? MUTED : rampColor(ramp);
  const points = order.flatMap((index) => tagged(curvePoints(curves[index], true), index));
  const fits = order.flatMap((index) => tagged(fitOfRun(runs[index]).points, index));
  return {
    legend: swatches ?? ramp,
    plot: {
      marks: [
        Plot.line(points, {
          ...LINE,
          stroke: (d: number[]) => color(levels[d[2]]),
          strokeWidth: isSelection || swatches ? 1.75 : 1,
          title: (d: number[]) => `Run ${runs[d[2]].run}`,
        }),
        Plot.line(fits, {...LINE, strokeDasharray: "4,3", strokeWidth: 1, strokeOpacity: isSelection ? 1 : 0.6}),
      ],
    },
  };
}
