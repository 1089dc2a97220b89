import {ticks} from "d3";
import {Vector3} from "three";
import {escapeXml, legendSvg, type Legend} from "../charts/legend.js";
import {formatNumber} from "../results/format.js";
import {cornersOf, type Frame, type Project, type Size} from "./framing.js";
import {siteMarkup, type SiteMark} from "./site-marks.js";

const AXIS_NAMES = ["x", "y", "z"];
const TICK_SPACING_PX = 64;
const SHORTEST_AXIS_PX = 14;

export interface Annotations {
  legends: Legend[];
  sites?: readonly SiteMark[];
  caption?: string;
}

/** The axes with their scales, the sites and the legends, as SVG to lay over a 3D picture. */
export function overlayMarkup(
  frame: Frame,
  project: Project,
  size: Size,
  {legends, sites = [], caption = ""}: Annotations,
): string {
  const corners = cornersOf(frame);
  const centre = project(frame.box.getCenter(new Vector3())).clone();
  const axes = [0, 1, 2].map((axis) => {
    // Of the four edges along an axis, the one furthest out on screen keeps its labels clear of the data.
    const edges = corners.flatMap((from, i) => {
      if (i & (1 << axis)) return [];
      const [a, b] = [from, corners[i | (1 << axis)]].map((corner) => project(corner).clone().setZ(0));
      const outwards = new Vector3(a.y - b.y, b.x - a.x, 0).normalize();
      if (outwards.y - 0.6 * outwards.x < 0) outwards.negate(); // Below the picture, or else to its left.
      return [{from, a, b, outwards, distance: outwards.dot(a.clone().sub(centre))}];
    });
    return axisMarkup(
      frame,
      project,
      axis,
      edges.reduce((best, edge) => (edge.distance > best.distance ? edge : best)),
    );
  });
  let top = 8;
  const keys = legends.map((legend) => {
    const {markup, height} = legendSvg(legend, 12, top, size.width - 24);
    top += height;
    return markup;
  });
  const label = `<text x="${size.width - 12}" y="${size.height - 12}" text-anchor="end">${escapeXml(caption)}</text>`;
  return `<g font-size="12" fill="currentColor">${axes.join("")}${siteMarkup(sites, project)}${keys.join("")}${label}</g>`;
}

function axisMarkup(
  frame: Frame,
  project: Project,
  axis: number,
  {from, a, b, outwards}: Record<"from" | "a" | "b" | "outwards", Vector3>,
): string {
  const lengthPx = a.distanceTo(b);
  if (lengthPx < SHORTEST_AXIS_PX) return "";
  const anchor = outwards.x < -0.4 ? "end" : outwards.x > 0.4 ? "start" : "middle";
  const xy = (at: Vector3, offset: number): string[] =>
    [at.x + offset * outwards.x, at.y + offset * outwards.y].map((value) => value.toFixed(1));
  const text = (at: Vector3, offset: number, content: string): string => {
    const [x, y] = xy(at, offset);
    return `<text x="${x}" y="${y}" dy="4" text-anchor="${anchor}">${content}</text>`;
  };
  const values = ticks(
    frame.box.min.getComponent(axis),
    frame.box.max.getComponent(axis),
    Math.min(40, Math.max(1, lengthPx / TICK_SPACING_PX)),
  );
  const places = values.map((value) => project(from.clone().setComponent(axis, value)).clone());
  const labels = values.map((value) => formatNumber(value, 7));
  const strokes = [
    `M${xy(a, 0).join()}L${xy(b, 0).join()}`,
    ...places.map((at) => `M${xy(at, 0).join()}L${xy(at, 5).join()}`),
  ];
  const stretch = frame.stretch.getComponent(axis);
  const name = `${AXIS_NAMES[axis]} (mm)${stretch === 1 ? "" : `, ×${formatNumber(stretch)}`}`;
  const clearPx = 32 + 7 * Math.abs(outwards.x) * Math.max(0, ...labels.map(({length}) => length - 1));
  // The name runs along its axis, the right way up.
  const turnDeg = ((((Math.atan2(b.y - a.y, b.x - a.x) * 180) / Math.PI + 450.01) % 180) - 90).toFixed();
  return (
    `<path d="${strokes.join("")}" stroke="currentColor" stroke-opacity="0.7" fill="none"/>` +
    `<g fill-opacity="0.8">${places.map((at, i) => text(at, 13, labels[i])).join("")}</g>` +
    `<text transform="translate(${xy(a.clone().lerp(b, 0.5), clearPx).join()}) rotate(${turnDeg})" dy="4" text-anchor="middle" font-weight="600">${name}</text>`
  );
}
