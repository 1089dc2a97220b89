// How a chart differs in a journal's column: it has a frame, minor ticks and no grid, and its y label runs along the axis.
import * as Plot from "@observablehq/plot";
import {least, range} from "d3-array";
import {printedTicks} from "./axis.js";
import {escapeXml} from "./legend.js";
import {textWidthPx} from "./text-width.js";

export interface PrintOption {
  /** For a journal: marks differ in shape as well as colour, and each fit is labelled. */
  isPrint?: boolean;
}

const TICK_PX = {major: 4, minor: 2};
/** In a shorter decade the ticks at 8, 9 and 10 would merge, so only the decades are marked. */
const SHORTEST_DECADE_PX = 36;
const LINE_PX = 14;

export function printedScale(scale: Plot.ScaleOptions = {}): Plot.ScaleOptions {
  const printed = printedTicks(scale.tickFormat, scale.domain as number[] | undefined);
  const tickFormat = typeof printed === "function" && scale.type === "linear" ? withEqualDecimals(printed) : printed;
  return {...scale, tickFormat, grid: false, tickSize: TICK_PX.major};
}

/** 0.5, 1.0, 1.5 rather than 0.5, 1, 1.5. Plot passes all the ticks as the third argument. */
function withEqualDecimals(format: (tick: number, index: number) => string) {
  const decimalsOf = (text: string): number => /\.(\d+)$/.exec(text)?.[1].length ?? 0;
  return (tick: number, index: number, ticks: number[] = [tick]): string => {
    const [text, most] = [format(tick, index), Math.max(...ticks.map((each, i) => decimalsOf(format(each, i))))];
    const missing = most - decimalsOf(text);
    return missing > 0 && /\d$/.test(text) ? `${text}${missing === most ? "." : ""}${"0".repeat(missing)}` : text;
  };
}

function minorTicksPx(scale: Plot.Scale | undefined, place: ((value: number) => unknown) | undefined): number[] {
  if (scale?.type !== "log" || !place) return [];
  const [low, high] = Array.from(scale.domain ?? [], Number).sort((a, b) => a - b);
  const isRoomy = Math.abs(Number(place(10 * low)) - Number(place(low))) >= SHORTEST_DECADE_PX;
  return range(Math.floor(Math.log10(low)), Math.floor(Math.log10(high)) + 1)
    .flatMap((power) => range(1, isRoomy ? 10 : 2).map((multiple) => multiple * 10 ** power))
    .filter((value) => value >= low && value <= high)
    .map((value) => Number(place(value)));
}

/** The unlabelled ticks of each logarithmic axis. */
export const minorTicks: Plot.RenderFunction = (_index, {scales, x, y}, _values, frame, {document}) => {
  const strokes = [
    ...minorTicksPx(scales.x, x).map((at) => `M${at.toFixed(2)},${frame.height - frame.marginBottom}v${TICK_PX.minor}`),
    ...minorTicksPx(scales.y, y).map((at) => `M${frame.marginLeft},${at.toFixed(2)}h${-TICK_PX.minor}`),
  ];
  if (strokes.length === 0) return null;
  const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
  const attributes = {"aria-label": "minor ticks", d: strokes.join(""), stroke: "currentColor", "stroke-width": "0.7"};
  for (const [name, value] of Object.entries(attributes)) path.setAttribute(name, value);
  return path;
};

export function printedPlot({x, y, marks = [], ...plot}: Plot.PlotOptions): Plot.PlotOptions {
  return {
    ...plot,
    x: {tickSpacing: 60, labelOffset: 34, ...printedScale(x)},
    y: {...printedScale(y), label: null},
    marks: [...marks, Plot.frame({clip: false}), minorTicks],
  };
}

/** The margins that this drawing needs for its vertical axes, and for the last label of its horizontal one. */
export function fittedMargins(svg: Element): {left: number; right: number} {
  const widthsOf = (name: string): number[] =>
    Array.from(svg.querySelectorAll(`[aria-label="${name}-axis tick label"] text`), ({textContent}) =>
      textWidthPx(textContent ?? ""),
    );
  const labels = svg.querySelectorAll('[aria-label="y-axis label"]');
  const lines = Math.max(1, ...Array.from(labels, ({children}) => children.length));
  return {
    left: Math.ceil(Math.max(8, ...widthsOf("y"))) + 17 + LINE_PX * lines,
    right: Math.ceil(Math.max(8, (widthsOf("x").at(-1) ?? 0) / 2)) + 2,
  };
}

/** Two lines of about equal length, if one would be longer than the axis. */
function linesOf(label: string, lengthPx: number): string[] {
  if (textWidthPx(label) <= lengthPx) return [label];
  const spaces = Array.from(label.matchAll(/ /g), ({index}) => index);
  const split = least(spaces, (index) => Math.abs(index - label.length / 2));
  return split === undefined ? [label] : [label.slice(0, split), label.slice(split + 1)];
}

export function rotatedLabel(label: string, [topPx, bottomPx]: readonly number[]): string {
  const lines = linesOf(label, bottomPx - topPx).map((line, i) => `<text y="${LINE_PX * i}">${escapeXml(line)}</text>`);
  return `<g aria-label="y-axis label" transform="translate(12,${(topPx + bottomPx) / 2}) rotate(-90)" text-anchor="middle" fill="currentColor">${lines.join("")}</g>`;
}
