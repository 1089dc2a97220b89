import {ticks} from "d3";
import {Box2, Vector2, type Vector3} from "three";
import {formatNumber} from "../../formats/text/format.js";
import type {SiteMark} from "../../query/site-focus.js";
import {escapeXml, type Legend, legendSvg} from "../charts/legend.js";
import type {PrintOption} from "../charts/print.js";
import {textWidthPx} from "../charts/text-width.js";
import {type Callout, calloutMarkup} from "./callouts.js";
import {type AxisEdge, axisEdges, LEGEND_PX, type Project, SHORTEST_AXIS_PX} from "./camera.js";
import type {Frame, Size} from "./framing.js";
import type {Sight} from "./sight.js";
import {siteMarkup} from "./site-pins.js";

const AXIS_NAMES = ["x", "y", "z"];
const TICK_SPACING_PX = 64;
const LEAST_SPACING_PX = 36;
/** Of a note at the right edge, such as that a site is hidden. */
const NOTE_PX = {width: 180, height: 20};

export interface Annotations extends PrintOption {
  legends: Legend[];
  sites?: readonly SiteMark[];
  callouts?: readonly Callout[];
  caption?: string;
}

/** The axes with their scales, the sites and the legends, as SVG to lay over a 3D picture. */
export function overlayMarkup(
  frame: Frame,
  project: Project,
  size: Size,
  {legends, sites = [], callouts = [], caption = "", isPrint}: Annotations,
  sight: Sight,
): string {
  const taken: Box2[] = [];
  // The shortest first, since it has the fewest labels to spare.
  const edges = (frame.isStill ? [] : axisEdges(frame, project))
    .map((edge, axis) => ({edge, axis, lengthPx: edge.a.distanceTo(edge.b)}))
    .sort((one, other) => one.lengthPx - other.lengthPx);
  const axes = edges
    .filter(({lengthPx}) => lengthPx >= SHORTEST_AXIS_PX)
    .map(({edge, axis}) => axisMarkup(frame, project, size, axis, edge, taken));
  let top = 8;
  const keys = legends.map((legend) => {
    const {markup, height} = legendSvg(legend, 12, top, size.width - 24, isPrint);
    top += height;
    return markup;
  });
  if (legends.length > 0) taken.push(new Box2(new Vector2(), new Vector2(LEGEND_PX.width, top)));
  // Notes stand at the top right, since the axes' labels take the bottom.
  const noteY = 10 + (legends.length > 0 && size.width < LEGEND_PX.width + NOTE_PX.width ? top : 8);
  // The name of an axis gives its stretch, but one that is seen end on has no name.
  const stretches = edges
    .filter(({axis, lengthPx}) => lengthPx < SHORTEST_AXIS_PX && frame.stretch.getComponent(axis) !== 1)
    .map(({axis}) => `${AXIS_NAMES[axis]} ×${formatNumber(frame.stretch.getComponent(axis))}`);
  const hidden = callouts.filter(
    ({pin}) => pin?.isExact && pin.places.every(({point, normal}) => sight(point, normal) !== "seen"),
  );
  const notes = [...stretches, ...hidden.map(({pin}) => `${pin?.label}: not in view`)];
  const atRight = (text: string, y: number): string =>
    text && `<text x="${size.width - 12}" y="${y}" text-anchor="end">${escapeXml(text)}</text>`;
  return [
    '<g font-size="12" fill="currentColor">',
    ...axes,
    siteMarkup(sites, project, size, sight, noteY + NOTE_PX.height * notes.length, legends.length > 0 ? top : 0, taken),
    calloutMarkup(
      callouts.filter((callout) => !hidden.includes(callout)),
      project,
      size,
      sight,
      taken,
    ),
    ...keys,
    ...notes.map((note, i) => atRight(note, noteY + 4 + NOTE_PX.height * i)),
    atRight(caption, size.height - 12),
    "</g>",
  ].join("");
}

/** Round values, and at least two: one alone gives no scale. */
function ticksOf(low: number, high: number, lengthPx: number): number[] {
  for (let count = Math.min(40, Math.max(1, lengthPx / TICK_SPACING_PX)); count < 80; count *= 1.3) {
    const values = ticks(low, high, count);
    if (values.length < 2) continue;
    const apartPx = (lengthPx * (values[1] - values[0])) / (high - low);
    return apartPx >= LEAST_SPACING_PX || values.length === 2 ? values : [values[0], values[values.length - 1]];
  }
  return [];
}

function axisMarkup(
  frame: Frame,
  project: Project,
  size: Size,
  axis: number,
  {from, a, b, outwards}: AxisEdge,
  taken: Box2[],
): string {
  const lengthPx = a.distanceTo(b);
  const anchor = outwards.x < -0.4 ? "end" : outwards.x > 0.4 ? "start" : "middle";
  const xy = (at: Vector3, offset: number): string[] =>
    [at.x + offset * outwards.x, at.y + offset * outwards.y].map((value) => value.toFixed(1));
  const text = (at: Vector3, offset: number, content: string): string => {
    const [x, y] = xy(at, offset);
    // Two axes that meet at a corner may each have a label there.
    const widthPx = textWidthPx(content);
    const middle = new Vector2(Number(x) + {start: 0.5, middle: 0, end: -0.5}[anchor] * widthPx, Number(y));
    const box = new Box2().setFromCenterAndSize(middle, new Vector2(widthPx, 11));
    if (taken.some((other) => other.intersectsBox(box)) && values.length > 2) return "";
    taken.push(box);
    return `<text x="${x}" y="${y}" dy="4" text-anchor="${anchor}">${content}</text>`;
  };
  const values = ticksOf(frame.box.min.getComponent(axis), frame.box.max.getComponent(axis), lengthPx);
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
  // A name at the edge of a view that has been moved is kept whole.
  const [cos, sin] = [Math.cos, Math.sin].map((part) => Math.abs(part((Number(turnDeg) * Math.PI) / 180)));
  const halfPx = 0.56 * textWidthPx(name);
  const reach = new Vector2(halfPx * cos + 7 * sin, halfPx * sin + 7 * cos).addScalar(2);
  const centre = new Vector2().fromArray(xy(a.clone().lerp(b, 0.5), clearPx).map(Number));
  const picture = new Box2(new Vector2(), new Vector2(size.width, size.height));
  if (picture.containsPoint(centre)) centre.clamp(reach, picture.max.sub(reach));
  const numbers = places.map((at, i) => text(at, 13, labels[i]));
  taken.push(new Box2(centre.clone().sub(reach), centre.clone().add(reach)));
  return (
    `<path d="${strokes.join("")}" stroke="currentColor" stroke-opacity="0.7" fill="none"/>` +
    `<g fill-opacity="0.8">${numbers.join("")}</g>` +
    `<text transform="translate(${centre.x.toFixed(1)},${centre.y.toFixed(1)}) rotate(${turnDeg})" dy="4" text-anchor="middle" font-weight="600">${name}</text>`
  );
}
