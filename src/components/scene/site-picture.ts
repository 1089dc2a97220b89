import {extent, greatest} from "d3-array";
import {Box2, Vector2, Vector3} from "three";
import {queryMesh} from "../../query/paths.js";
import type {StudyData} from "../../query/study-data.js";
import {siteColor} from "../charts/palette.js";
import type {Project} from "./camera.js";
import type {Point, Size} from "./framing.js";
import {glassMarkup} from "./glass.js";
import {pathOf, type Polyline} from "./polyline.js";
import {locusOf, type SiteMark, siteMarksOf} from "./site-marks.js";

const MARGIN_PX = 8;
const MOST_IMPACTS = 400;
const PIN = {reachPx: 30, radiusPx: 10};
/** The cosine between a ring's axis and the way to the eye, at which both the ring and the part's profile show. */
const RING_SLANT = 0.33;
/** A flat site is seen at least this squarely. */
const LEAST_FACING = 0.4;

export interface SitePictureOptions extends Size {
  /** The worst site when absent. */
  site?: number;
}

/**
 * A small still of the whole part, see-through, with a site marked on it: SVG in `currentColor`. Undefined without a
 * mesh. This module brings in Three.js, so a page imports it with `import()`.
 */
export async function sitePicture(study: StudyData, options: SitePictureOptions): Promise<string | undefined> {
  const {summary} = study;
  if (summary.kind !== "monitor" || summary.counts.triangles === 0) return undefined;
  const {width, height} = options;
  const mark = siteMarksOf(summary).find(({site}) => site === Number(options.site ?? site));
  const mesh = await queryMesh(study);
  const towardsEye = directionFor(mark, mesh, options);
  const {project} = fit(mesh, towardsEye, options);
  const site = mark ? markup(mark, await impactsOf(study, mark), project, towardsEye, options) : "";
  const label = mark ? `The part, with site ${mark.site} marked` : "The part";
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" aria-label="${label}">` +
    `${glassMarkup(mesh, project, towardsEye, options)}${site}</svg>`
  );
}

/** A ring is drawn as a line, and needs none. */
async function impactsOf(study: StudyData, {site, axis}: SiteMark): Promise<Point[]> {
  if (axis) return [];
  return study.rows<Point>(
    `SELECT collision_x_mm AS x, collision_y_mm AS y, collision_z_mm AS z FROM particles
     WHERE site = ${site} AND collision_x_mm IS NOT NULL AND secondaries > 0 ORDER BY hash(uid) LIMIT ${MOST_IMPACTS}`,
  );
}

/** Of the slanted views that show the site well, the one in which the part is largest. */
function directionFor(mark: SiteMark | undefined, mesh: Float32Array, size: Size): Vector3 {
  const directions = [25, 12, 50].flatMap((upDeg) =>
    [35, 55, 20, 70, 125, 160].map((aroundDeg) =>
      new Vector3().setFromSphericalCoords(1, ((90 - upDeg) * Math.PI) / 180, (aroundDeg * Math.PI) / 180),
    ),
  );
  const fault = (direction: Vector3): number => {
    if (!mark) return 0;
    const cosine = Math.abs(direction.dot(new Vector3(...(mark.axis?.direction ?? mark.normal))));
    return mark.axis ? Math.max(0, Math.abs(cosine - RING_SLANT) - 0.1) : Math.max(0, LEAST_FACING - cosine);
  };
  const least = Math.min(...directions.map(fault));
  const good = directions.filter((direction) => fault(direction) === least);
  const scales = good.map((direction) => fit(mesh, direction, size).pxPerMm);
  // The earlier ones are the more usual, and give way only to a clear gain.
  return good[scales.findIndex((scale) => scale >= 0.85 * Math.max(...scales))] ?? good[0];
}

/** The parallel projection, with y up, in which the mesh fills the picture. */
function fit(mesh: Float32Array, towardsEye: Vector3, {width, height}: Size): {project: Project; pxPerMm: number} {
  const right = new Vector3(0, 1, 0).cross(towardsEye).normalize();
  const down = right.clone().cross(towardsEye);
  const [bounds, point, flat] = [new Box2(), new Vector3(), new Vector2()];
  for (let at = 0; at < mesh.length; at += 3)
    bounds.expandByPoint(flat.set(point.fromArray(mesh, at).dot(right), point.dot(down)));
  const [span, centre] = [bounds.getSize(new Vector2()), bounds.getCenter(new Vector2())];
  const pxPerMm = 1 / (Math.max(span.x / (width - 2 * MARGIN_PX), span.y / (height - 2 * MARGIN_PX)) || 1);
  const project: Project = (at) =>
    point.set(width / 2 + pxPerMm * (right.dot(at) - centre.x), height / 2 + pxPerMm * (down.dot(at) - centre.y), 0);
  return {project, pxPerMm};
}

/** The site's impacts or its ring, and its pin. */
function markup(mark: SiteMark, impacts: Point[], project: Project, towardsEye: Vector3, size: Size): string {
  const flat = (point: Point): [number, number] => [project(point).x, project(point).y];
  const color = siteColor(mark.site);
  const locus = locusOf(mark);
  const [far = 0, near = 0] = extent(locus, (point) => point.dot(towardsEye));
  const isNear = (point: Vector3): boolean => point.dot(towardsEye) >= (far + near) / 2;
  const arcs = (wanted: boolean): Polyline[] =>
    locus.flatMap((point, i) => (isNear(point) === wanted ? [[point, locus[(i + 1) % locus.length]].map(flat)] : []));
  const dots = impacts.map((point) => `M${flat(point).map(Math.round).join()}h.1`);
  const shape = mark.axis
    ? `<path d="${pathOf(arcs(false))}" stroke-width="1.5" opacity="0.5"/><path d="${pathOf(arcs(true))}" stroke-width="3.5"/>`
    : `<path d="${[...new Set(dots)].join("")}" stroke-width="${Math.max(3, size.width / 110).toFixed(1)}" stroke-opacity="0.7"/>`;

  const [x, y] = flat(greatest(locus, (point) => point.dot(towardsEye)) ?? locus[0]).map(Math.round);
  const room = PIN.reachPx + PIN.radiusPx + 2;
  // A ring's pin leaves it on the outer side, so that it does not cross the far half.
  const prefersLeft =
    mark.axis !== undefined && x < flat(new Vector3().copy(locus[0]).lerp(locus[locus.length / 2], 0.5))[0];
  const pinX = x + ((prefersLeft && x > room) || x + room > size.width ? -PIN.reachPx : PIN.reachPx);
  const pinY = y + (y < room ? PIN.reachPx : -PIN.reachPx);
  return (
    `<g fill="none" stroke="${color}" stroke-linecap="round">${shape}</g>` +
    `<path d="M${x},${y} ${pinX},${pinY}" stroke="currentColor" stroke-width="1.2"/>` +
    `<circle cx="${x}" cy="${y}" r="2.2" fill="currentColor"/>` +
    `<circle cx="${pinX}" cy="${pinY}" r="${PIN.radiusPx}" fill="${color}" stroke="#fff" stroke-width="1.5"/>` +
    `<text x="${pinX}" y="${pinY + 4}" text-anchor="middle" font-family="Helvetica, Arial, sans-serif" font-size="12" font-weight="700" fill="#fff">${mark.site}</text>`
  );
}
