import * as Plot from "@observablehq/plot";
import {extent} from "d3";
import {Vector3, type Vector3Like} from "three";
import {formatCount, plural} from "../../formats/text/format.js";
import type {Site} from "../../physics/avalanche/sites.js";
import {quantile} from "../../physics/statistics.js";
import {Cylindrical} from "../../physics/wall/cylindrical.js";
import {profileOf} from "../../physics/wall/profile.js";
import {queryMesh, queryPaths} from "../../query/paths.js";
import {siteNumbered} from "../../query/site-focus.js";
import {allOf} from "../../query/sql.js";
import type {StudyData} from "../../query/study-data.js";
import {coordinateAlong} from "../../results/words/site-words.js";
import {axis} from "./axis.js";
import type {Chart} from "./chart.js";
import {ACCENT, MUTED, siteColor} from "./palette.js";

const MOST_IMPACTS = 2000;
const PATHS = 60;
/** Room for the label of a site on the outermost wall. */
const LABEL_PX = 14;

export interface RzOptions {
  where?: string;
  /** Draws this site alone, close up. */
  site?: number;
}

type Place = [axialMm: number, radiusMm: number];

interface Impact extends Vector3Like {
  site: number | null;
  total: number;
}

/** Impacts and paths turned about the axis into one plane, with the wall's profile, to scale. */
export async function rzChart(study: StudyData, options: RzOptions): Promise<Chart> {
  const {symmetryAxis, sites = [], counts} = study.monitor;
  if (!symmetryAxis)
    return {
      plot: {},
      empty: counts.triangles === 0 ? "This needs the walls: add a mesh." : "The results hold no axis of symmetry.",
    };
  const close = options.site === undefined ? undefined : siteNumbered(study.monitor, options.site);
  const where = allOf([options.where, close && `site = ${close.site}`]);
  const cylindrical = new Cylindrical(symmetryAxis);
  const placeOf = ({x, y, z}: Vector3Like): Place => {
    const point = new Vector3(x, y, z);
    return [cylindrical.axialMm(point), cylindrical.radiusMm(point)];
  };
  const pointOf = ({pointMm}: Site): Vector3 => new Vector3(...pointMm);
  const through = close ?? sites.at(0);
  const profile = profileOf(
    await queryMesh(study),
    cylindrical,
    through ? cylindrical.azimuthRad(pointOf(through)) : 0.1,
  );
  const impacts = await study.rows<Impact>(`
    SELECT collision_x_mm AS x, collision_y_mm AS y, collision_z_mm AS z, site, count(*) OVER () AS total
    FROM particles WHERE collision_x_mm IS NOT NULL AND ${where} ORDER BY hash(uid) LIMIT ${MOST_IMPACTS}`);
  const {vertices, starts} = await queryPaths(study, {where, limit: PATHS});
  const paths = starts.slice(1).map((end, path) => vertices.slice(starts[path], end).map(placeOf));
  const walls = profile.map((ends) => [ends.slice(0, 2), ends.slice(2)] as Place[]);
  const outline = joined(walls);
  const drawn = [...impacts.map(placeOf), ...paths.flat()];
  // A mesh runs on into its pipes, where no electron was tracked.
  const radii = outline.map(([, radiusMm]): Place => [NaN, radiusMm]);
  const framed =
    close && drawn.length > 0 ? drawn : [...(drawn.length > 1 ? drawn : outline), ...radii, [NaN, 0] as Place];
  const [axial, radial] = [0, 1].map((i) =>
    rangeOf(
      framed.map((place) => place[i]),
      close ? 0.01 : 0,
    ),
  );
  const shown = close ? [close] : sites;
  const total = impacts[0]?.total ?? 0;
  return {
    isToScale: true,
    legend: [
      ...shown.map(({site}) => ({label: `Impacts of site ${site}`, color: siteColor(site)})),
      ...(close ? [] : [{label: sites.length > 0 ? "Other impacts" : "Impacts", color: MUTED}]),
      {label: "Paths", color: ACCENT, symbol: "line"},
      {label: "Wall", color: "currentColor", symbol: "line"},
    ],
    note: `${total > impacts.length ? `${formatCount(impacts.length)} of ` : ""}${plural(total, "impact")} and ${plural(paths.length, "path")}, turned about the axis into one plane.`,
    data: [
      ...impacts.flatMap((impact) =>
        placeRows("impact", [[placeOf(impact)]]).map((row) => ({...row, line: null, site: impact.site})),
      ),
      ...placeRows("path", paths),
      ...placeRows("wall", walls),
    ],
    plot: {
      ariaLabel: "The wall's profile, with impacts and paths",
      x: axis({label: coordinateAlong(symmetryAxis) ?? "Along the axis", unit: "mm"}, false, axial),
      y: {
        ...axis({label: "r", unit: "mm"}, false, radial),
        grid: false,
        insetTop: close || sites.length === 0 ? 0 : LABEL_PX,
      },
      clip: true,
      marks: [
        Plot.ruleY([0], {strokeDasharray: "12,3,2,3", strokeOpacity: 0.5}),
        Plot.line(joined(paths), {stroke: ACCENT, strokeWidth: 1, strokeOpacity: 0.6}),
        Plot.line(outline, {strokeWidth: 1.5}),
        Plot.dot(
          impacts.toSorted((a, b) => (a.site ?? 0) - (b.site ?? 0)),
          {
            x: (impact: Impact) => placeOf(impact)[0],
            y: (impact: Impact) => placeOf(impact)[1],
            r: 2,
            fill: ({site}: Impact) => siteColor(site),
            fillOpacity: 0.6,
          },
        ),
        ...(close ? [] : sites).map((site) => [
          Plot.dot([placeOf(pointOf(site))], {r: 9, stroke: siteColor(site.site), strokeWidth: 2}),
          Plot.text([placeOf(pointOf(site))], {
            text: [`Site ${site.site}`],
            dx: 14,
            dy: -9,
            textAnchor: "start",
            fontWeight: 600,
            clip: false,
          }),
        ]),
      ],
    },
  };
}

/** Several lines as one, with a gap after each. */
function joined(lines: Place[][]): Place[] {
  return lines.flatMap((line) => [...line, [NaN, NaN]]);
}

/** Points with the same `line` are joined. */
function placeRows(kind: string, lines: Place[][]): NonNullable<Chart["data"]> {
  return lines.flatMap((places, i) =>
    places.map(([axialMm, radiusMm]) => ({kind, line: i + 1, axial_mm: axialMm, radius_mm: radiusMm})),
  );
}

/** With a margin, and without the outermost `share` at either end. */
function rangeOf(values: number[], share: number): number[] {
  const [low = 0, high = 1] = extent([quantile(values, share), quantile(values, 1 - share)]);
  const margin = 0.08 * (high - low) || 0.5;
  return [low - margin, high + margin];
}
