// Bands of growth as shading behind a chart, for a prediction and for a sweep alike.
import * as Plot from "@observablehq/plot";
import type {Swatches} from "./legend.js";
import {HIGHLIGHT} from "./palette.js";

const OPACITY = {certain: 0.22, edge: 0.09};
const STRIPE_PX = 5;

interface Edge {
  inside: {level: number};
  outside?: {level: number} | null;
}

export interface Span {
  x1: number;
  x2: number;
  isCertain: boolean;
  /** A band of one level has no width of its own, and is drawn as a stripe. */
  isOneLevel?: boolean;
}

/** The levels that grow, and beside them those up to the nearest that decays. An edge without one reaches the scan's end. */
export function bandSpans(
  bands: readonly {lower: Edge; upper: Edge}[],
  [first, last]: readonly number[],
  within: (level: number) => number,
): Span[] {
  const edges = bands.flatMap(({lower, upper}) => [
    [lower.outside?.level ?? first, lower.inside.level],
    [upper.inside.level, upper.outside?.level ?? last],
  ]);
  // Two bands with no decay between them share their edges, which must not be shaded twice.
  const cuts = [...new Set(edges.flat())].sort((a, b) => a - b);
  return cuts.slice(1).flatMap((to, i) => {
    const isCertain = bands.some(({lower, upper}) => lower.inside.level <= cuts[i] && to <= upper.inside.level);
    const isEdge = edges.some(([low, high]) => low <= cuts[i] && to <= high);
    return isCertain || isEdge ? {x1: within(cuts[i]), x2: within(to), isCertain} : [];
  });
}

export function spanMarks(spans: Span[], description: string): Plot.Markish {
  const shade = (shown: Span[], options: Plot.RectOptions): Plot.Markish =>
    Plot.rect(shown, {x1: "x1", x2: "x2", fill: HIGHLIGHT, ...options});
  const certain = spans.filter(({isCertain}) => isCertain);
  return [
    shade(
      certain.filter(({isOneLevel}) => !isOneLevel),
      {fillOpacity: OPACITY.certain, ariaDescription: description},
    ),
    shade(
      spans.filter(({isCertain}) => !isCertain),
      {fillOpacity: OPACITY.edge, ariaDescription: "Uncertain edge"},
    ),
    Plot.ruleX(
      certain.filter(({isOneLevel}) => isOneLevel),
      {
        x: "x1",
        stroke: HIGHLIGHT,
        strokeWidth: STRIPE_PX,
        strokeOpacity: OPACITY.certain,
        ariaDescription: `${description} of one level`,
      },
    ),
  ];
}

export function spanSwatches(spans: Span[]): Swatches {
  return [true, false]
    .filter((isCertain) => spans.some((span) => span.isCertain === isCertain))
    .map((isCertain) => ({
      label: isCertain ? "Band" : "Uncertain edge",
      color: HIGHLIGHT,
      symbol: "area",
      opacity: isCertain ? 0.3 : 0.12,
    }));
}
