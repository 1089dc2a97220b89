import {
  interpolateMagma,
  interpolateRgbBasis,
  interpolateViridis,
  type ScaleContinuousNumeric,
  scaleLinear,
  scaleLog,
  ticks,
} from "d3";
import type {Naming} from "../../results/tables.js";
import {logTicks, printedTicks, wordingOf} from "./axis.js";
import {ACCENT, HIGHLIGHT, MUTED} from "./palette.js";
import {textWidthPx} from "./text-width.js";

export interface Ramp extends Naming {
  domain: [number, number];
  log?: boolean;
  /** Viridis when absent. */
  scheme?: "diverging" | "heat" | "lines";
}

export type Swatches = {
  label: string;
  color: string;
  symbol?: keyof typeof SYMBOLS | "line";
  opacity?: number;
  /** The dash pattern of a line. */
  dash?: string;
}[];

/** Plot's own legends are HTML beside the chart. These are SVG, so that a downloaded figure keeps them. */
export type Legend = Ramp | Swatches;

const ROW_PX = 18;
const GAP_PX = 14;
const LINE_PX = 24;
const RAMP_PX = {width: 200, height: 8};
/** Paths around the origin. A swatch without a symbol is a dot. */
const SYMBOLS = {
  area: {d: "M-6,-6h12v12h-12z", isFilled: true},
  square: {d: "M-3.5,-3.5h7v7h-7z", isFilled: true},
  diamond: {d: "M0,-6l6,6l-6,6l-6,-6z", isFilled: true},
  wedge: {d: "M0,-5l4.5,8h-9z", isFilled: true},
  ring: {d: "M-3.5,0a3.5,3.5 0 1 0 7,0a3.5,3.5 0 1 0 -7,0", isFilled: false},
  triangle: {d: "M-4,-3h8l-4,7z", isFilled: false},
  cross: {d: "M-3.5,-3.5l7,7m0,-7l-7,7", isFilled: false},
};
const SCHEMES = {
  viridis: (share: number): string => interpolateViridis(0.08 + 0.87 * share),
  /** Without the darkest and the palest shades, in which a thin line is lost on a dark or a light page. */
  lines: (share: number): string => interpolateViridis(0.27 + 0.63 * share),
  /** Blue below the middle of the domain and orange above it. */
  diverging: interpolateRgbBasis(["#1d4aa3", ACCENT, "#f2f0ea", "#f2f0ea", HIGHLIGHT, "#9a3f00"]),
  /** Pale where there is little, so that on a pale wall only the hot places stand out. */
  heat: (share: number): string => interpolateMagma(0.98 - 0.8 * share),
};

export function escapeXml(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "").replace(/[&<>"'$`\\]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function shareOf({domain, log}: Ramp): ScaleContinuousNumeric<number, number> {
  return (log ? scaleLog() : scaleLinear()).domain(domain).clamp(true);
}

export function rampColor(ramp: Ramp): (value: number | null) => string {
  const share = shareOf(ramp);
  return (value) => (value === null || Number.isNaN(value) ? MUTED : SCHEMES[ramp.scheme ?? "viridis"](share(value)));
}

export function legendSvg(
  legend: Legend,
  left: number,
  top: number,
  width: number,
  isPrint = false,
): {markup: string; height: number} {
  const {markup, height} = Array.isArray(legend) ? swatches(legend, width) : ramp(legend, isPrint);
  return {
    markup: `<g aria-label="legend" transform="translate(${left},${top})" fill="currentColor" text-anchor="start">${markup}</g>`,
    height,
  };
}

function swatch({color, symbol, dash = "none", opacity = 1}: Swatches[number], x: number, y: number): string {
  const paint = escapeXml(color);
  if (!symbol) return `<circle cx="${x}" cy="${y}" r="4.5" fill="${paint}"/>`;
  if (symbol === "line")
    return `<path d="M${x - 5},${y}h${LINE_PX}" stroke="${paint}" stroke-width="1.75" stroke-dasharray="${dash}"/>`;
  const {d, isFilled} = SYMBOLS[symbol];
  const style = isFilled
    ? `fill="${paint}" fill-opacity="${opacity}"`
    : `fill="none" stroke="${paint}" stroke-width="1.5"`;
  return `<path transform="translate(${x},${y})" d="${d}" ${style}/>`;
}

function swatches(items: Swatches, width: number): {markup: string; height: number} {
  let [x, y] = [0, 0];
  const entries = items.map((item) => {
    const {label} = item;
    const textPx = item.symbol === "line" ? LINE_PX + 5 : 14;
    const itemWidth = textPx + textWidthPx(label);
    if (x > 0 && x + itemWidth > width) [x, y] = [0, y + ROW_PX];
    const entry = `${swatch(item, x + 5, y + 7)}<text x="${x + textPx}" y="${y + 11}">${escapeXml(label)}</text>`;
    x += Math.ceil(itemWidth) + GAP_PX;
    return entry;
  });
  return {markup: entries.join(""), height: y + ROW_PX + 6};
}

function ramp(legend: Ramp, isPrint: boolean): {markup: string; height: number} {
  const steps = 36;
  const step = RAMP_PX.width / steps;
  const cells = Array.from({length: steps}, (_, i) => {
    const fill = SCHEMES[legend.scheme ?? "viridis"]((i + 0.5) / steps);
    return `<path d="M${i * step},16h${step + 0.5}v${RAMP_PX.height}H${i * step}z" fill="${fill}"/>`;
  });
  const {domain, log = false} = legend;
  const {label, tickFormat: usual} = wordingOf(legend, log, domain);
  const tickFormat = isPrint ? printedTicks(usual, domain) : usual;
  const round = log ? logTicks(domain, 4) : ticks(domain[0], domain[1], 3);
  const marks = (round.length > 1 ? round : [...new Set(domain)]).map((value) => {
    const x = (RAMP_PX.width * shareOf(legend)(value)).toFixed(1);
    return `<path d="M${x},24v4" stroke="currentColor"/><text x="${x}" y="40" text-anchor="${Number(x) < 8 ? "start" : "middle"}">${tickFormat(value)}</text>`;
  });
  const title = `<text y="11">${escapeXml(label)}${log ? ", log scale" : ""}</text>`;
  return {markup: title + cells.join("") + marks.join(""), height: 50};
}
