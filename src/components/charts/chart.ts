import * as Plot from "@observablehq/plot";
import {sum} from "d3-array";
import {type Cell, toCsv} from "../../query/csv.js";
import {legendSvg, type Legend} from "./legend.js";
import {fittedMargins, minorTicks, printedPlot, printedScale, type PrintOption, rotatedLabel} from "./print.js";
import {textWidthPx} from "./text-width.js";
import {toScale} from "./to-scale.js";

/** One of several plots that are stacked on the same horizontal axis. */
export interface Panel {
  /** Above the panel, or in print along its axis. */
  title: string;
  /** Its height, relative to that of the others. */
  share: number;
  y: Plot.ScaleOptions;
  marks: Plot.Markish[];
  clip?: boolean;
}

/** A chart with its data, ready to be drawn at any size, in a page or to a file. */
export interface Chart extends PrintOption {
  plot: Plot.PlotOptions;
  /** From the top. `plot` then gives only the horizontal axis. */
  panels?: Panel[];
  legend?: Legend;
  /** What the reader should know, such as how many particles are not shown. */
  note?: string;
  /** What is drawn, as the rows of a table. */
  data?: Record<string, Cell>[];
  /** A unit is as long across as up. The domains must be given. A flat shape makes the chart less tall. */
  isToScale?: boolean;
  /** Why there is nothing to draw. */
  empty?: string;
}

export const NOTHING_SELECTED = "No particle is selected.";
const MARGIN = {top: 32, right: 20, bottom: 46, left: 54};
const PRINT_MARGIN = {...MARGIN, top: 8, right: 16, bottom: 40};
/** On a screen, the gap holds the title of the panel below it. */
const PANEL_GAP_PX = {screen: 30, print: 12};

/** A legend adds to `height`, unless `isHeightFixed`. */
export function drawChart(
  chart: Chart,
  width: number,
  height: number,
  document: Document,
  isHeightFixed = false,
): SVGSVGElement & Plot.Plot {
  const place = {width, height, document, isHeightFixed};
  if (!chart.isPrint) return drawWithin(chart, MARGIN, place);
  // A column has no width to spare, so the margins are fitted to the axes of a first drawing.
  return drawWithin(chart, {...PRINT_MARGIN, ...fittedMargins(drawWithin(chart, PRINT_MARGIN, place))}, place);
}

function drawWithin(
  chart: Chart,
  margin: typeof MARGIN,
  {width, height, document, isHeightFixed}: {width: number; height: number; document: Document; isHeightFixed: boolean},
): SVGSVGElement & Plot.Plot {
  const {empty, isPrint = false} = chart;
  const legendLeft = isPrint && Array.isArray(chart.legend) ? 8 : margin.left;
  const legendAt = (y: number): ReturnType<typeof legendSvg> =>
    chart.legend && !empty
      ? legendSvg(chart.legend, legendLeft, y, width - legendLeft - 4, isPrint)
      : {markup: "", height: 0};
  const legendHeight = legendAt(0).height;
  const innerWidth = width - margin.left - margin.right;
  const roomPx = height - (isHeightFixed ? legendHeight : 0) - margin.top - margin.bottom;
  const {plot: scaled, heightPx: innerHeight} = chart.isToScale
    ? toScale(chart.plot, innerWidth, roomPx)
    : {plot: chart.plot, heightPx: roomPx};
  const top = margin.top + (isHeightFixed ? (roomPx - innerHeight) / 2 : 0);
  const legendTop = top + innerHeight + margin.bottom;
  const fullHeight = isHeightFixed ? height : Math.ceil(legendTop + legendHeight);
  const plot = isPrint ? printedPlot(scaled) : scaled;
  const options: Plot.PlotOptions = {
    document,
    width,
    height: fullHeight,
    marginTop: top,
    marginRight: margin.right,
    marginBottom: fullHeight - top - innerHeight,
    marginLeft: margin.left,
    color: {type: "identity"},
    opacity: {type: "identity"},
    ...plot,
    x: {
      labelAnchor: "center",
      labelArrow: "none",
      labelOffset: 38,
      tickSpacing: 80,
      ...plot.x,
      ...thinned(plot.x, innerWidth),
    },
    y: {labelArrow: "none", grid: true, tickSpacing: 45, ...plot.y},
    ...(empty && {
      y: {axis: null},
      fy: undefined,
      marks: [Plot.frame({strokeOpacity: 0.2}), Plot.text([empty], {frameAnchor: "middle", lineWidth: width / 16})],
    }),
  };
  const svg = (
    chart.panels ? stack(chart.panels, options, innerHeight, isPrint) : Plot.plot(options)
  ) as SVGSVGElement & Plot.Plot;
  // A style sheet in each chart would make the browser restyle the whole page at every drawing.
  svg.querySelector("style")?.remove();
  svg.setAttribute("font-size", "12");
  svg.setAttribute("role", "img");
  svg.insertAdjacentHTML("beforeend", legendAt(legendTop + 6).markup);
  const yLabel = scaled.y?.label;
  if (isPrint && yLabel) svg.insertAdjacentHTML("beforeend", rotatedLabel(yLabel, [top, top + innerHeight]));
  return svg;
}

/** Each panel is a plot of the whole size, whose margins leave room for the others. They are merged into one SVG. */
function stack(panels: Panel[], whole: Plot.PlotOptions, innerHeight: number, isPrint: boolean): Element {
  const gapPx = Math.min(PANEL_GAP_PX[isPrint ? "print" : "screen"], innerHeight / (2 * panels.length));
  const perShare = (innerHeight - gapPx * (panels.length - 1)) / sum(panels, ({share}) => share);
  let top = Number(whole.marginTop);
  const [svg, ...others] = panels.map(({title, share, y, marks, clip}, i) => {
    const [marginTop, bottom] = [top, top + share * perShare];
    top = bottom + gapPx;
    const heading = {frameAnchor: "top-left", lineAnchor: "bottom", dy: -7, fontWeight: 600, clip: false} as const;
    const unlabelled = isPrint ? {label: null, tickFormat: () => ""} : {axis: null};
    const panel = Plot.plot({
      ...whole,
      clip,
      marginTop,
      marginBottom: Number(whole.height) - bottom,
      x: {...whole.x, grid: !isPrint, ...(i < panels.length - 1 && unlabelled)},
      y: {...whole.y, ...(isPrint ? printedScale(y) : y), label: null},
      marks: [
        Plot.frame({strokeOpacity: isPrint ? 1 : 0.25, clip: false}),
        marks,
        isPrint ? minorTicks : Plot.text([title], heading),
      ],
    });
    if (isPrint) panel.insertAdjacentHTML("beforeend", rotatedLabel(title, [marginTop, bottom]));
    return panel;
  });
  for (const other of others) svg.append(...Array.from(other.children).filter(({tagName}) => tagName !== "style"));
  return svg;
}

/** Given ticks, of which only every second or third stays if their labels would touch. */
function thinned({ticks, tickFormat}: Plot.ScaleOptions = {}, widthPx: number): Plot.ScaleOptions {
  if (!Array.isArray(ticks) || typeof tickFormat !== "function") return {};
  const longestPx = Math.max(...ticks.map((tick, i) => textWidthPx(String(tickFormat(tick, i)))));
  const stride = Math.ceil((ticks.length * (longestPx + 6)) / widthPx);
  return {ticks: ticks.filter((_, i) => i % stride === 0)};
}

/** The chart as a file of its own: dark on white, whatever the page's theme. */
export function standaloneSvg(svg: SVGSVGElement, serializer: XMLSerializer): string {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  copy.setAttribute("color", "#1b1e23");
  copy.setAttribute("font-family", "Helvetica, Arial, 'DejaVu Sans', sans-serif");
  copy.insertAdjacentHTML(
    "afterbegin",
    `<path d="M0,0h${copy.getAttribute("width")}v${copy.getAttribute("height")}H0z" fill="#fff"/>`,
  );
  return serializer.serializeToString(copy).replaceAll("var(--plot-background)", "#fff");
}

/** The name of a column of `data` for an axis's label: "Field (MV/m)" gives `field_mv_per_m`. */
export function columnFor(label: string): string {
  return (
    label
      .toLowerCase()
      .replace("/", " per ")
      .match(/[\p{L}\p{N}]+/gu)
      ?.join("_") ?? "value"
  );
}

export function chartCsv({data = []}: Chart): string {
  const names = [...new Set(data.flatMap(Object.keys))];
  return toCsv([names, ...data.map((row) => names.map((name) => row[name]))]);
}
