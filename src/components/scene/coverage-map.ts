import {max, rgb, sort, sum} from "d3";
import {Box3, Vector3} from "three";
import {formatNumber} from "../../formats/text/format.js";
import type {UntestedWall} from "../../physics/checks/untested-wall.js";
import {sampleOf} from "../../physics/statistics.js";
import {type CoveragePatch, queryCoverage} from "../../query/coverage.js";
import {queryMesh} from "../../query/paths.js";
import type {StudyData} from "../../query/study-data.js";
import type {Box} from "../../settings/settings.js";
import type {Swatches} from "../charts/legend.js";
import type {Callout} from "./callouts.js";
import {boxPlanes, cornersOf} from "./framing.js";
import {innerSurfaceOf} from "./inner-surface.js";
import {paintNearest} from "./nearest-paint.js";
import {BARE_WALL_COLOR, type PaintedWall} from "./paint.js";
import {crop, type Facet, facetsOf} from "./polygon.js";
import {drawable} from "./weld.js";

/** They differ in lightness too. Neither is the colour of a verdict: a tested wall may well grow. */
const COLORS = {tested: "#7fd1bd", untested: "#cf1f56", outside: BARE_WALL_COLOR};
const LABELS = {tested: "Tested", untested: "Not tested", outside: "Outside the region"};
/** The wall's shading shows through, or a curved wall would look flat. */
const OPACITY = 0.72;
/** In sizes of the largest patch. Further from every patch, a wall does not face the vacuum. */
const REACH = 3;
const MOST_PINS = 3;
const MOST_PLACES = 60;
/** An untested piece under this share of the device's size is also boxed, since the wall around it may hide it. */
const SMALL = 0.35;

/** The wall that faces the vacuum, painted by whether the run tested it. */
export function mapCoverage(study: StudyData): Promise<PaintedWall> {
  return study.once("coverage map", async () => {
    const [mesh, rows] = [await queryMesh(study), await queryCoverage(study)];
    const {coverage, settings} = study.monitor;
    const innerSurface = innerSurfaceOf(
      drawable(mesh),
      rows.map((row) => ({...row, impacts: row.areaMm2})),
    );
    const [tested, untested] = [COLORS.tested, COLORS.untested].map((color) => rgb(color).copy({opacity: OPACITY}));
    const samples = rows
      .filter(({status}) => status !== "outside")
      .map((row) => ({
        point: new Vector3().copy(row),
        normal: new Vector3(row.nx, row.ny, row.nz),
        sizeMm: Math.sqrt(row.areaMm2),
        color: row.status === "tested" ? tested : untested,
      }));
    const wall = settings.region ? within(facetsOf(innerSurface), boxOf(settings.region)) : facetsOf(innerSurface);
    const {patches, bare} = paintNearest(wall, samples, REACH * (max(samples, ({sizeMm}) => sizeMm) ?? 0));

    const bounds = new Box3().setFromPoints(rows.map((row) => new Vector3().copy(row)));
    for (const {corners} of patches) for (const corner of corners) bounds.expandByPoint(corner);
    const missed = samples.filter(({color}) => color === untested);
    const calloutOf = ({boxMm, gapMm}: UntestedWall, rank: number): Callout[] => {
      const box = boxOf(boxMm);
      const [centre, around] = [box.getCenter(new Vector3()), box.clone().expandByScalar(1e-3 * sizeOf(bounds))];
      const own = missed.filter(({point}) => around.containsPoint(point));
      const places = sort(sampleOf(own, MOST_PLACES), ({point}) => point.distanceTo(centre));
      const isSmall = sizeOf(box) < SMALL * sizeOf(bounds);
      const label = `${LABELS.untested}${gapMm === null ? "" : `: gap of ${formatNumber(gapMm, 2)} mm`}`;
      const pin = places.length > 0 && rank < MOST_PINS && (isSmall || rank === 0) ? {label, places} : undefined;
      return [{color: COLORS.untested, box: isSmall ? box : undefined, pin}];
    };
    const region = settings.region && boxOf(settings.region).intersect(bounds);
    const keys: Swatches = (["tested", "untested", "outside"] as const)
      .filter((status) => status !== "outside" || region)
      .map((status) => ({label: LABELS[status], color: COLORS[status], symbol: "area"}));
    return {
      mesh,
      innerSurface,
      patches,
      bare: settings.region ? undefined : bare,
      isOutlined: true,
      legends: [region ? [...keys, {label: "Region", color: "currentColor", symbol: "line", dash: "5,3"}] : keys],
      callouts: [
        ...(region && !region.isEmpty() ? [{color: "currentColor", box: region}] : []),
        ...(coverage?.untested ?? []).flatMap(calloutOf),
      ],
      points: [...weighted(rows), ...cornersOf({box: bounds}).map((corner) => ({...corner, nx: 0}))],
    };
  });
}

/** For the choice of the view, in which the untested wall counts as much as all the rest. */
function weighted(rows: CoveragePatch[]): (CoveragePatch & {impacts: number})[] {
  const isMissed = ({status}: CoveragePatch): boolean => status === "untested";
  const missedMm2 = sum(rows.filter(isMissed), ({areaMm2}) => areaMm2);
  const wholeMm2 = sum(rows, ({areaMm2}) => areaMm2);
  return rows.map((row) => ({...row, impacts: row.areaMm2 / (isMissed(row) ? missedMm2 : wholeMm2)}));
}

/** A wall that lies in a face of the box is kept. */
function within(facets: Facet[], box: Box3): Facet[] {
  const planes = boxPlanes({box, stretch: new Vector3(1, 1, 1)}, 1e-5);
  return facets
    .map(({corners, normal}) => ({corners: planes.reduce(crop, corners), normal}))
    .filter(({corners}) => corners.length > 2);
}

function boxOf([low, high]: Box): Box3 {
  return new Box3(new Vector3(...low), new Vector3(...high));
}

function sizeOf({min, max}: Box3): number {
  return min.distanceTo(max);
}
