// Curves against time with their fits. A line and its legend entry come from one description, so that they match.
import * as Plot from "@observablehq/plot";
import {least, pairs, sum} from "d3-array";
import {formatRate} from "../../formats/text/format.js";
import {escapeXml, type Swatches} from "./legend.js";
import {FIT_DASH} from "./palette.js";
import {textWidthPx} from "./text-width.js";

export type Point = [timeNs: number, population: number];

export interface Line {
  label: string;
  points: Point[];
  color: string;
  dash?: string;
  /** Shown under the pointer. */
  title?: string;
  /** It stands back, with its fit, for another that is chosen. */
  isFaint?: boolean;
}

const FIT_LINE = {label: "Growth fit", color: "currentColor", dash: FIT_DASH};

export function lineSwatch({label, color, dash}: Omit<Line, "points">): Swatches[number] {
  return {label, color, dash, symbol: "line"};
}

export function lineMark({points, color, dash, title}: Omit<Line, "label">, options?: Plot.LineOptions): Plot.Markish {
  return Plot.line(points, {
    stroke: color,
    strokeDasharray: dash,
    strokeLinecap: dash ? "butt" : "round",
    title: title && (() => title),
    ...options,
  });
}

export function fitMark(points: Point[], options?: Plot.LineOptions): Plot.Markish {
  return lineMark({points, ...FIT_LINE}, {clip: true, ...options});
}

export interface Fit {
  points: Point[];
  alphaPerNs: number | null;
  errorPerNs: number | null;
}

/** More labels than this would cover the curves. */
const MOST_LABELS = 3;
const LABEL_PX = {height: 14, gap: 5};
/** Where along its fit a label may stand, the best first. */
const LABEL_PLACES = [0.5, 0.75, 0.25, 1, 0];

function rateOf({alphaPerNs, errorPerNs}: Fit): string {
  return formatRate(alphaPerNs ?? 0, errorPerNs);
}

function hasRate({points, alphaPerNs}: Fit): boolean {
  return points.length > 0 && alphaPerNs !== null;
}

/** The legend of lines and their fits, one for each line. It gives the rates that are too many to stand beside the fits. */
export function fittedLegend(lines: Omit<Line, "points">[], fits: Fit[], isPrint = false): Swatches {
  const listsRates = isPrint && fits.filter(hasRate).length > MOST_LABELS;
  const swatches = lines.map((line, i) =>
    lineSwatch(listsRates && hasRate(fits[i]) ? {...line, label: `${line.label}, ${rateOf(fits[i])}`} : line),
  );
  return fits.some(hasRate) ? [...swatches, lineSwatch(FIT_LINE)] : swatches;
}

/** α beside each fit, where it covers the least of the curves and of the other labels. */
export function alphaLabels(fits: Fit[], curves: Point[][]): Plot.Markish {
  const labelled = fits.filter(hasRate);
  if (labelled.length > MOST_LABELS) return null;
  const render: Plot.RenderFunction = (_index, {x, y}, _values, frame, {document}) => {
    const group = document.createElementNS("http://www.w3.org/2000/svg", "g");
    if (!x || !y) return group;
    const toPixels = (points: Point[]): Point[] => points.map(([time, count]) => [Number(x(time)), Number(y(count))]);
    const taken = [...curves, ...fits.map(({points}) => points)].flatMap((points) => filledIn(toPixels(points)));
    const [left, right] = [frame.marginLeft + 3, frame.width - frame.marginRight - 3];
    const [top, bottom] = [frame.marginTop + 2, frame.height - frame.marginBottom - 2];
    for (const fit of labelled) {
      const [{points}, text] = [fit, rateOf(fit)];
      const {height, gap} = LABEL_PX;
      const width = textWidthPx(text);
      const along = filledIn(toPixels(points)).filter(([u, v]) => u >= left && u <= right && v >= top && v <= bottom);
      if (along.length === 0) continue;
      const boxes = [gap, 3 * gap, 6 * gap].flatMap((away) =>
        LABEL_PLACES.flatMap((share) => {
          const [u, v] = along[Math.round(share * (along.length - 1))];
          return [u - width - gap, u + gap].flatMap((x0) =>
            [v - height - away, v + away].map((y0) => [
              Math.max(left, Math.min(right - width, x0)),
              Math.max(top, Math.min(bottom - height, y0)),
            ]),
          );
        }),
      );
      const [x0, y0] =
        least(boxes, ([u0, v0]) =>
          sum(taken, ([u, v]) => Number(u > u0 - 2 && u < u0 + width + 2 && v > v0 - 2 && v < v0 + height + 2)),
        ) ?? boxes[0];
      const rowAt = (v: number): Point[] => [x0, x0 + width].map((u) => [u, v]);
      for (const v of [y0, y0 + height / 2, y0 + height]) taken.push(...filledIn(rowAt(v)));
      if (labelled.length > 1)
        group.insertAdjacentHTML("beforeend", leaderLine([x0, y0, x0 + width, y0 + height], along));
      group.insertAdjacentHTML(
        "beforeend",
        `<text x="${x0 + width / 2}" y="${y0 + 11}" fill="currentColor">${escapeXml(text)}</text>`,
      );
    }
    return group;
  };
  return render;
}

/** The shortest line from a label's box to its fit, since a label may be as near to another curve. */
function leaderLine([left, top, right, bottom]: number[], fit: Point[]): string {
  // The text is a little shorter than its box.
  const [middle, reach] = [(left + right) / 2, 0.4 * (right - left)];
  const onBox = ([u, v]: Point): Point => [
    Math.max(middle - reach, Math.min(middle + reach, u)),
    Math.max(top, Math.min(bottom, v)),
  ];
  const end = least(fit, (point) => Math.hypot(...onBox(point).map((at, i) => at - point[i]))) ?? fit[0];
  return `<path d="M${onBox(end).join()}L${end.join()}" stroke="currentColor" stroke-width="0.5"/>`;
}

/** The points of a line, about two pixels apart. */
function filledIn(pixels: Point[]): Point[] {
  return pairs(pixels).flatMap(([[u0, v0], [u1, v1]]) => {
    const steps = Math.min(500, Math.ceil(Math.hypot(u1 - u0, v1 - v0) / 2)) || 0;
    return Array.from({length: steps}, (_, i): Point => [u0 + ((u1 - u0) * i) / steps, v0 + ((v1 - v0) * i) / steps]);
  });
}
