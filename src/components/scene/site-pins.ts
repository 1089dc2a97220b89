import {least} from "d3-array";
import {Box2, Vector2, Vector3} from "three";
import type {SiteMark} from "../../query/site-focus.js";
import {siteColor} from "../charts/palette.js";
import {LEGEND_PX, type Project} from "./camera.js";
import type {Size} from "./framing.js";
import {pathOf, type Polyline, thinned} from "./polyline.js";
import type {Sight} from "./sight.js";
import {locusOf} from "./site-marks.js";

const PIN = {acrossPx: 34, upPx: 34, radiusPx: 11, color: "#1b1e23"};
/** Fine enough for a close-up to hold a few steps. */
const RING_STEPS = 360;

/**
 * A numbered pin for each site, and a dashed line round a ring. A pin stands only on a piece of its site that can be
 * seen. A site that is all hidden is named at the right edge, on the lines from `noteY` down, since its pin would seem
 * to point at another wall. Each pin stays below the legends, which end at `legendsPx`, and is added to what is `taken`.
 */
export function siteMarkup(
  marks: readonly SiteMark[],
  project: Project,
  size: Size,
  sight: Sight,
  noteY: number,
  legendsPx: number,
  taken: Box2[],
): string {
  let hiddenCount = 0;
  const markups = marks.map((mark) => {
    const walls = placesOf(mark).map((wall) =>
      wall.map(({point, lifted, normal}) => {
        const {x, y} = project(point);
        const isInPicture = x >= 0 && y >= 0 && x <= size.width && y <= size.height;
        return {x, y, state: isInPicture ? sight(lifted, normal) : "outside"};
      }),
    );
    for (const places of walls) {
      const fromFirst = (i: number): number => Math.min(i, places.length - i);
      const nearest = least(
        places.flatMap(({state}, i) => (state === "seen" ? [i] : [])),
        fromFirst,
      );
      if (nearest !== undefined)
        return (mark.axis ? ring(mark, places) : "") + pin(mark, places[nearest], size, legendsPx, taken);
    }
    if (walls.flat().every(({state}) => state === "outside")) return "";
    const [x, y] = [size.width - 20, noteY + 26 * hiddenCount++];
    return `${badge(mark, x, y)}<text x="${x - 16}" y="${y + 4}" text-anchor="end">Hidden from this side:</text>`;
  });
  return markups.map((markup, i) => markup && `<g aria-label="Site ${marks[i].site}">${markup}</g>`).join("");
}

/** Where the site's pin may stand, for each of its walls. A site across a gap has two. */
function placesOf(mark: SiteMark): {point: Vector3; lifted: Vector3; normal: Vector3}[][] {
  const {axis, gapMm} = mark;
  // A true circle dips behind the facets of the mesh. Lifted too far, it would pass through the facing wall.
  const liftMm = Math.min(2 * (axis?.roughnessMm ?? 0), (gapMm ?? Infinity) / 4);
  const own = locusOf(mark, RING_STEPS).map((point, step) => {
    const normal = new Vector3(...mark.normal);
    if (axis) normal.applyAxisAngle(new Vector3(...axis.direction), (2 * Math.PI * step) / RING_STEPS);
    return {point, normal};
  });
  const facing = own.map(({point, normal}) => ({
    point: point.clone().addScaledVector(normal, gapMm ?? 0),
    normal: normal.clone().negate(),
  }));
  return (gapMm ? [own, facing] : [own]).map((wall) =>
    wall.map(({point, normal}) => ({point, normal, lifted: point.clone().addScaledVector(normal, liftMm)})),
  );
}

function ring({site}: SiteMark, places: {x: number; y: number; state: string}[]): string {
  const arcs: Polyline[] = [[]];
  for (const {x, y, state} of [...places, places[0]]) {
    if (state === "seen") arcs[arcs.length - 1].push([x, y]);
    else arcs.push([]);
  }
  const d = pathOf(arcs.filter(({length}) => length > 1).map((arc) => thinned(arc, 0.2)));
  return d && `<path d="${d}" fill="none" stroke="${siteColor(site)}" stroke-dasharray="3,5"/>`;
}

function pin(mark: SiteMark, {x, y}: {x: number; y: number}, {width}: Size, legendsPx: number, taken: Box2[]): string {
  const acrossPx = x + PIN.acrossPx + PIN.radiusPx > width ? -PIN.acrossPx : PIN.acrossPx;
  const ceilingPx = x + acrossPx < LEGEND_PX.width ? legendsPx : 0;
  const risePx = y < ceilingPx + PIN.upPx + PIN.radiusPx ? PIN.upPx : -PIN.upPx;
  const head = new Vector2(x + acrossPx, y + risePx);
  taken.push(new Box2(head, head.clone()).expandByScalar(PIN.radiusPx).expandByPoint(new Vector2(x, y)));
  return (
    `<g transform="translate(${x.toFixed(1)},${y.toFixed(1)})">` +
    // Dark on a light edge, which shows on the wall and on either colour of page.
    `<path d="M0,0l${acrossPx},${risePx}" stroke="#fff" stroke-width="3.2"/><circle r="3.6" fill="#fff"/>` +
    `<path d="M0,0l${acrossPx},${risePx}" stroke="${PIN.color}" stroke-width="1.3"/><circle r="2.6" fill="${PIN.color}"/>` +
    `${badge(mark, acrossPx, risePx)}</g>`
  );
}

function badge({site}: SiteMark, x: number, y: number): string {
  return (
    `<circle cx="${x}" cy="${y}" r="${PIN.radiusPx}" fill="${siteColor(site)}" stroke="#fff" stroke-width="1.5"/>` +
    `<text x="${x}" y="${y + 4}" text-anchor="middle" font-weight="700" fill="#fff">${site}</text>`
  );
}
