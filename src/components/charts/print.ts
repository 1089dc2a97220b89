// How a chart differs in a journal's column: it has a frame and no grid, and its y label runs along the axis.
import * as Plot from "@observablehq/plot";
import {printedTicks} from "./axis.js";
import {escapeXml} from "./legend.js";

export interface PrintOption {
  /** For a journal: marks differ in shape as well as colour, and each fit is labelled. */
  isPrint?: boolean;
}

export function printedScale(scale: Plot.ScaleOptions = {}): Plot.ScaleOptions {
  const tickFormat = printedTicks(scale.tickFormat, scale.domain as number[] | undefined);
  return {...scale, tickFormat, grid: false, tickSize: 4};
}

export function printedPlot({x, y, marks = [], ...plot}: Plot.PlotOptions): Plot.PlotOptions {
  return {
    ...plot,
    x: {tickSpacing: 60, labelOffset: 34, ...printedScale(x)},
    y: {...printedScale(y), label: null},
    marks: [...marks, Plot.frame({clip: false})],
  };
}

/** The number of characters in the longest label of a tick on the vertical axis. */
export function longestYTick(svg: Element): number {
  const labels = svg.querySelectorAll('[aria-label="y-axis tick label"] text');
  // A superscript is about two thirds as wide as a digit.
  const lengthOf = (text: string): number => text.length - (text.match(/[⁰¹²³⁴-⁹⁻.,]/g)?.length ?? 0) / 3;
  return Math.max(1, ...Array.from(labels, ({textContent}) => lengthOf(textContent ?? "")));
}

export function rotatedLabel(label: string, middlePx: number): string {
  return `<text aria-label="y-axis label" transform="translate(12,${middlePx}) rotate(-90)" text-anchor="middle" fill="currentColor">${escapeXml(label)}</text>`;
}
