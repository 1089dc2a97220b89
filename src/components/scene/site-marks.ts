import {Vector3, type Vector3Tuple} from "three";
import type {Axis} from "../../physics/wall/axis.js";
import type {MonitorSummary} from "../../results/summary.js";
import {worstFirst} from "../../results/words/monitor-answer.js";
import {siteColor} from "../charts/palette.js";
import {LEGEND_PX, type Project} from "./camera.js";
import type {Point} from "./framing.js";

const RING_STEPS = 96;
const PIN = {acrossPx: 34, upPx: 34, radiusPx: 11};
/** A site reaches this many times as far as half of its impacts do. */
const REACH = 3;

/** A site as a 3D view needs it. */
export interface SiteMark {
  site: number;
  pointMm: Vector3Tuple;
  normal: Vector3Tuple;
  spreadMm: number;
  /** Of a ring. */
  axis?: Axis;
}

export function siteMarksOf(summary: MonitorSummary): SiteMark[] {
  return worstFirst(summary).map(({site, pointMm, normal, spreadMm, ring}) => {
    return {site, pointMm, normal, spreadMm, axis: (ring && summary.symmetryAxis) ?? undefined};
  });
}

/** The site's point, or for a ring points all round it. */
export function locusOf({pointMm, axis}: SiteMark): Vector3[] {
  const point = new Vector3(...pointMm);
  if (!axis) return [point];
  const [origin, along] = [axis.originMm, axis.direction].map((values) => new Vector3(...values));
  return Array.from({length: RING_STEPS}, (_, step) =>
    point
      .clone()
      .sub(origin)
      .applyAxisAngle(along, (2 * Math.PI * step) / RING_STEPS)
      .add(origin),
  );
}

/** What to frame for a site: the points that are at it. `isClose` takes a short stretch of a ring. */
export function pointsAtSite(mark: SiteMark, points: readonly Point[], isClose: boolean): Point[] {
  const locus = isClose ? [new Vector3(...mark.pointMm)] : locusOf(mark);
  const reachMm = REACH * mark.spreadMm + (locus[1]?.distanceTo(locus[0]) ?? 0);
  const near = points.filter((point) => locus.some((centre) => centre.distanceTo(point) <= reachMm));
  return near.length > 1
    ? near
    : locus.flatMap((centre) => [-1, 1].map((side) => centre.clone().addScalar(side * mark.spreadMm)));
}

/** A numbered pin for each site, and a dashed line round a ring. */
export function siteMarkup(marks: readonly SiteMark[], project: Project): string {
  return marks
    .map((mark) => {
      const color = siteColor(mark.site);
      const locus = locusOf(mark);
      const outline = locus.map((point) =>
        project(point)
          .toArray()
          .slice(0, 2)
          .map((px) => px.toFixed(1))
          .join(),
      );
      const {x, y} = project(locus[0]);
      const ceilingPx = x + PIN.acrossPx < LEGEND_PX.width ? LEGEND_PX.height : 0;
      const risePx = y < ceilingPx + PIN.upPx + PIN.radiusPx ? PIN.upPx : -PIN.upPx;
      const ring = mark.axis
        ? `<path d="M${outline.join("L")}z" fill="none" stroke="${color}" stroke-dasharray="3,5"/>`
        : "";
      return (
        `<g aria-label="Site ${mark.site}">${ring}<g transform="translate(${outline[0]})">` +
        `<path d="M0,0l${PIN.acrossPx},${risePx}" stroke="${color}" stroke-width="2"/>` +
        `<circle cx="${PIN.acrossPx}" cy="${risePx}" r="${PIN.radiusPx}" fill="${color}" stroke="#fff" stroke-width="1.5"/>` +
        `<text x="${PIN.acrossPx}" y="${4 + risePx}" text-anchor="middle" font-weight="700" fill="#fff">${mark.site}</text></g></g>`
      );
    })
    .join("");
}
