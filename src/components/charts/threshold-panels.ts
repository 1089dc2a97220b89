// The marks of the threshold figure: its panels, and the bands behind them.
import * as Plot from "@observablehq/plot";
import {extent, groups, pairs} from "d3-array";
import {formatEnergy, formatList, formatRate} from "../../formats/text/format.js";
import type {StudyData} from "../../query/study-data.js";
import type {PredictionRow} from "../../results/overview.js";
import {worstFirst} from "../../results/assessment/worst-first.js";
import {axis, logTicks} from "./axis.js";
import {bandSpans, type Span, spanMarks} from "./bands.js";
import type {Panel} from "./chart.js";
import {HALO, HIGHLIGHT, MUTED, PAPER} from "./palette.js";
import type {PrintOption} from "./print.js";
import type {PredictedSurface, SweepRun} from "./threshold-data.js";
import {headroomPx, workingMarks, type WorkingPoint} from "./working-point.js";

const UNCLEARED_OPACITY = 0.14;
/** Energies get a logarithmic axis where a linear one would press the first crossover against 0. */
const LOG_ABOVE_EV = 300;
const STRIP_PX = 6;
const CROSSOVER_DASH = "2,3";

export type Point = PredictionRow & {x: number; color: string; title: string};
export type Series = PredictedSurface & {color: string; dash?: string; points: Point[]};

/** What the panels share. */
export interface Content extends PrintOption {
  study: StudyData;
  series: Series[];
  runs: SweepRun[];
  sweepColor: (run: SweepRun) => string;
  place: (scale: number) => number;
  domain: readonly number[];
  isShown: (x: number) => boolean;
  working: WorkingPoint[];
  /** The part of the axis that the prediction covers. It takes in the padding, or a band would seem to end there. */
  scanned: number[];
}

export function spansOf({bands, rows}: Series, {place, domain, scanned}: Content): Span[] {
  const [first, last] = [rows[0].field_scale, rows[rows.length - 1].field_scale];
  const within = (scale: number): number =>
    Math.max(domain[0], Math.min(domain[1], scale === first ? scanned[0] : scale === last ? scanned[1] : place(scale)));
  return bandSpans(bands, [first, last], within);
}

/** Outside the bands and their edges, white means cleared. These are the stretches that are neither. */
export function unclearedOf(content: Content): number[][] {
  const {domain, scanned, series} = content;
  const {points} = series[0];
  const spans = spansOf(series[0], content);
  const places = points.map(({x}, i) => (i === 0 ? scanned[0] : i === points.length - 1 ? scanned[1] : x));
  const open = pairs(points).flatMap((pair, i) => {
    const middle = (pair[0].x + pair[1].x) / 2;
    const isOpen = pair.some(({verdict}) => verdict === "undetermined");
    return isOpen && !spans.some(({x1, x2}) => x1 <= middle && middle <= x2) ? [[places[i], places[i + 1]]] : [];
  });
  const joined: number[][] = [];
  for (const stretch of [[domain[0], scanned[0]], ...open, [scanned[1], domain[1]]]) {
    const [from, to] = [Math.max(stretch[0], domain[0]), Math.min(stretch[1], domain[1])];
    const last = joined.at(-1);
    if (last?.[1] === from) last[1] = to;
    else if (from < to) joined.push([from, to]);
  }
  return joined;
}

export function bandMarks(content: Content): Plot.Markish {
  const bands = spanMarks(spansOf(content.series[0], content), "Predicted band");
  return [bands, Plot.rect(unclearedOf(content), {x1: "0", x2: "1", fill: MUTED, fillOpacity: UNCLEARED_OPACITY})];
}

/** A level without a verdict is hollow. */
function levelDots(points: Point[], y: (point: Point) => number | string | null, dy = 0): Plot.Markish {
  const fill = ({verdict, color}: Point): string => (verdict === "undetermined" ? PAPER : color);
  return Plot.dot(points, {x: "x", y, dy, r: 2.6, fill, stroke: "color", strokeWidth: 1.2, title: "title"});
}

function levelCurve({points, color, dash}: Series, y: "alpha_per_ns" | "impact_energy_ev"): Plot.Markish {
  return [
    Plot.line(points, {x: "x", y, stroke: color, strokeDasharray: dash, strokeLinecap: "butt"}),
    levelDots(points, (point) => point[y]),
  ];
}

function runDot({place, isShown}: Content, y: number | string | null | undefined, title: string): Plot.Markish {
  if (y === null || y === undefined || !isShown(place(1))) return null;
  const style = {symbol: "diamond2", r: 6, fill: HIGHLIGHT, stroke: PAPER, strokeWidth: 1} as const;
  return Plot.dot([[place(1), y]], {...style, title: () => `This run: ${title}`});
}

export function growthPanel(content: Content): Panel {
  const {study, series, runs, sweepColor, place, working, isShown} = content;
  const stripsPx = STRIP_PX * (series.length - 1);
  const insetTop = stripsPx + headroomPx(working) + 6;
  const {fit} = study.monitor.growth;
  const bound = (sign: number) => (point: Point) =>
    (point.alpha_per_ns ?? NaN) + sign * (point.alpha_error_per_ns ?? 0);
  const runBound = (sign: number) => (run: SweepRun) => (run.alphaPerNs ?? NaN) + sign * (run.errorPerNs ?? 0);
  const withoutRate = series.flatMap(({points}) => points.filter((point) => point.alpha_per_ns === null));
  const strips = series.slice(1).map((other, i) => {
    const y = {frameAnchor: "top", dy: STRIP_PX * (i + 0.5), stroke: other.color, strokeWidth: STRIP_PX - 1} as const;
    const strokeOpacity = ({isCertain}: {isCertain: boolean}): number => (isCertain ? 0.9 : 0.35);
    return Plot.ruleY(spansOf(other, content), {
      ...y,
      y: null,
      x1: "x1",
      x2: "x2",
      strokeOpacity,
      // A rule without a y lies in the middle of its frame.
      render: (index, scales, values, frame, context, next) =>
        next?.(index, scales, values, {...frame, marginBottom: frame.height - frame.marginTop}, context) ?? null,
    });
  });
  return {
    title: content.isPrint ? "Predicted α (1/ns)" : "Predicted growth rate α (1/ns)",
    share: 6,
    y: {nice: true, tickSpacing: 30, insetTop, insetBottom: withoutRate.length > 0 ? 14 : 4},
    marks: [
      strips,
      Plot.ruleX([place(1)].filter(isShown), {strokeOpacity: 0.45, insetTop, ariaDescription: "This run"}),
      workingMarks(working, isShown, stripsPx),
      Plot.ruleY([0]),
      series.map((one) => [
        Plot.areaY(one.points, {x: "x", y1: bound(-1), y2: bound(1), fill: one.color, fillOpacity: 0.2}),
        levelCurve(one, "alpha_per_ns"),
      ]),
      Plot.dot(
        withoutRate.filter(({verdict}) => verdict === "decays"),
        {x: "x", frameAnchor: "bottom", dy: -6, r: 3, symbol: "triangle", rotate: 180, stroke: "color", title: "title"},
      ),
      // On the zero line, because a mark below it would read as a decay.
      Plot.dot(
        withoutRate.filter(({verdict}) => verdict !== "decays"),
        {x: "x", y: 0, r: 4, symbol: "times", stroke: "color", title: "title"},
      ),
      Plot.ruleX(runs, {x: "level", y1: runBound(-1), y2: runBound(1), stroke: sweepColor}),
      Plot.dot(runs, {
        x: "level",
        y: "alphaPerNs",
        symbol: "square",
        r: 3.2,
        stroke: sweepColor,
        strokeWidth: 1.2,
        fill: (run: SweepRun) => (run.verdict === "undetermined" ? PAPER : sweepColor(run)),
        title: ({run, verdict}: SweepRun) => `Run ${run} of the sweep: ${verdict}`,
      }),
      fit && [
        Plot.ruleX([place(1)].filter(isShown), {
          y1: fit.alphaPerNs - fit.alphaErrorPerNs,
          y2: fit.alphaPerNs + fit.alphaErrorPerNs,
          stroke: HIGHLIGHT,
        }),
        runDot(content, fit.alphaPerNs, formatRate(fit.alphaPerNs, fit.alphaErrorPerNs)),
      ],
    ],
  };
}

/** Undefined if no level has enough impacts for an energy. */
export function energyPanel(content: Content): Panel | undefined {
  const {study, series, isPrint} = content;
  const ownEv = worstFirst(study.monitor).at(0)?.impactEnergyEv;
  const energiesEv = series.flatMap(({points}) => points.flatMap((point) => point.impact_energy_ev ?? []));
  if (energiesEv.length === 0) return undefined;
  const crossovers = series.flatMap(({crossoverEv, color}) => (crossoverEv === null ? [] : {crossoverEv, color}));
  const crossoversEv = crossovers.map(({crossoverEv}) => crossoverEv);
  // The label stands above the highest crossover.
  const [least = 10, most = 100] = extent([
    ...energiesEv,
    ...crossoversEv.flatMap((ev) => [ev, 1.3 * ev]),
    ownEv ?? NaN,
  ]);
  const log = most > LOG_ABOVE_EV;
  const domain = log ? [least / 1.5, most * 1.5] : [0, most * 1.1];
  const {label, ...y} = axis({label: isPrint ? "Impact energy" : "Predicted impact energy", unit: "eV"}, log, domain);
  const values = [...new Set(crossoversEv.map(formatEnergy))];
  return {
    title: String(label),
    share: 3,
    y: {...y, tickSpacing: 30, ...(log && {ticks: logTicks(domain, 3, 2)})},
    marks: [
      Plot.ruleY(crossovers, {y: "crossoverEv", stroke: "color", strokeDasharray: CROSSOVER_DASH, strokeWidth: 1.5}),
      // Energies rise with the level, so the room above the crossover is free on the left.
      Plot.text(values.length > 0 ? [Math.max(...crossoversEv)] : [], {
        y: (ev: number) => ev,
        text: () => `First crossover${values.length > 1 ? "s\n" : ", "}${formatList(values)}`,
        frameAnchor: "left",
        lineAnchor: "bottom",
        dx: 4,
        dy: -5,
        ...HALO,
      }),
      series.map((one) => levelCurve(one, "impact_energy_ev")),
      runDot(content, ownEv, formatEnergy(ownEv ?? 0)),
    ],
  };
}

export function hasNoOrder({resonance, resonance_order: order}: Point): boolean {
  return resonance !== null && order === null;
}

/** Undefined if no level has an order. */
export function orderPanel(content: Content): Panel | undefined {
  const {study, series, isPrint} = content;
  const ordered = series.map(({points}) => points.filter((point) => point.resonance_order !== null));
  if (ordered.flat().length === 0) return undefined;
  const orderOf = ({resonance_order: order}: Point): string => String(order);
  const ownOrder = worstFirst(study.monitor).at(0)?.order?.toString();
  const orders = [...new Set([...ordered.flat().map(orderOf), ...(ownOrder ? [ownOrder] : [])])].sort(
    (a, b) => Number(b) - Number(a),
  );
  const kinds = groups(ordered.flat(), ({resonance}) => resonance);
  // In print the title has no room for the kind, which takes a row above the orders.
  const isKindInside = isPrint || kinds.length > 1;
  return {
    title: isPrint ? "Order" : `Predicted order${kinds.length === 1 ? ` (${kinds[0][0]})` : ""}`,
    share: (isKindInside ? 1.1 : 0.6) + 0.4 * orders.length,
    y: {type: "point", domain: orders, padding: 0.6, insetTop: isKindInside ? 14 : 0},
    marks: [
      // Surfaces often share an order, and would hide each other.
      ordered.map((points, i) => levelDots(points, orderOf, 5 * (i - (series.length - 1) / 2))),
      kinds.length > 1
        ? Plot.text(
            kinds.map(([, points]) => points[points.length >> 1]),
            {x: "x", y: orderOf, text: "resonance", dy: -11, ...HALO},
          )
        : Plot.text(isPrint ? kinds : [], {text: "0", frameAnchor: "top-left", dx: 4, dy: 3, ...HALO}),
      runDot(content, ownOrder, `order ${ownOrder}`),
    ],
  };
}
