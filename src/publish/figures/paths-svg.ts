import {type Plane, Vector3} from "three";
import {escapeXml, rampColor} from "../../components/charts/legend.js";
import type {PathStyle} from "../../components/panels/path-panel.js";
import {creasesOf, MOST_TRIANGLES_OUTLINED} from "../../components/scene/creases.js";
import {croppingPlanes, type Point} from "../../components/scene/framing.js";
import {facetAt} from "../../components/scene/inner-surface.js";
import {Occlusion} from "../../components/scene/occlusion.js";
import {COLOR_BY, type ColorBy, endPointLegend, forEachSegment, pathRamp} from "../../components/scene/paths.js";
import {centreOf} from "../../components/scene/polygon.js";
import {simplify} from "../../components/scene/simplify.js";
import type {Paths} from "../../query/paths.js";
import {type PictureStyle, SceneDrawing} from "./scene-svg.js";

const SHADES = 24;
const MOST_TRIANGLES = 200_000;
const CREASE_COLOR = "#6f7885";
/** A line is tested for walls before it this often, and so passes behind one at about the right place. */
const PIECE_PX = 6;
const FAINTEST = 0.02;

export type PathPictureStyle = PathStyle & PictureStyle & {color: ColorBy};

/** Each wall between a path and the eye dims it by the walls' opacity. */
export function pathsSvg(paths: Paths, mesh: Float32Array, style: PathPictureStyle): string {
  const {color, lineWidth, pointSize, meshOpacity} = style;
  const drawing = new SceneDrawing(paths.vertices, mesh, style);
  const corners =
    meshOpacity === 0 ? new Float32Array(0) : mesh.length / 9 > MOST_TRIANGLES ? simplify(mesh, 160) : mesh;
  const planes = croppingPlanes(drawing.frame);
  const occlusion = new Occlusion(corners, drawing, planes);
  const shareSeen = (point: Point): number => (1 - meshOpacity) ** occlusion.layersBefore(point);
  const line = (from: Point, to: Point, stroke: string): string =>
    stretchesOf(from, to, drawing, shareSeen)
      .map(({a, b, share}) => dimmed(share, "stroke", `path d="M${drawing.xy(a)}L${drawing.xy(b)}" stroke="${stroke}"`))
      .join("");

  const ramp = pathRamp(paths, color);
  const colorOf = rampColor(ramp);
  const segments: {depth: number; markup: string}[] = [];
  forEachSegment(paths, (vertex) => {
    const [a, b] = [paths.vertices[vertex], paths.vertices[vertex + 1]];
    const stroke = colorOf((a[COLOR_BY[color].key] + b[COLOR_BY[color].key]) / 2);
    segments.push({depth: drawing.project(a).z, markup: line(a, b, stroke)});
  });
  const lines = segments.sort((a, b) => b.depth - a.depth).map(({markup}) => markup);
  const dots = (indices: number[], fill: string): string => {
    const circles = indices
      .map((index) => paths.vertices[index])
      .map((at) =>
        dimmed(shareSeen(at), "fill", `circle transform="translate(${drawing.xy(at)})" r="${pointSize / 2}"`),
      );
    return `<g fill="${escapeXml(fill)}">${circles.join("")}</g>`;
  };
  const ends = corners.length / 9 > MOST_TRIANGLES_OUTLINED ? [] : creasesOf(corners);
  const creases = Array.from({length: ends.length / 6}, (_, i) => {
    const kept = drawing.cropped(
      [0, 3].map((offset) => new Vector3().fromArray(ends, 6 * i + offset)),
      planes,
    );
    const far = kept.find((end) => end.distanceToSquared(kept[0]) > 1e-12);
    return far ? line(kept[0], far, CREASE_COLOR) : "";
  });
  const layers = [
    wallMarkup(corners, drawing, planes, meshOpacity, occlusion),
    `<g stroke-width="0.6">${creases.join("")}</g>`,
    `<g stroke-width="${lineWidth}">${lines.join("")}</g>`,
    dots(paths.emissions, style.emissionColor),
    dots(paths.collisions, style.collisionColor),
  ];
  return drawing.toSvg(layers, [ramp, endPointLegend(style)], {mesh: corners, opacity: meshOpacity});
}

function dimmed(share: number, paint: "fill" | "stroke", element: string): string {
  return share < FAINTEST ? "" : `<${element}${share < 1 ? ` ${paint}-opacity="${share.toFixed(2)}"` : ""}/>`;
}

/** A line in stretches that are each seen equally well. */
function stretchesOf(
  from: Point,
  to: Point,
  {project}: SceneDrawing,
  shareSeen: (point: Point) => number,
): {a: Point; b: Point; share: number}[] {
  const pieces = Math.min(200, Math.ceil(project(from).clone().distanceTo(project(to)) / PIECE_PX) || 1);
  const at = (piece: number): Point => new Vector3().copy(from).lerp(to, piece / pieces);
  const stretches: ReturnType<typeof stretchesOf> = [];
  for (let piece = 0; piece < pieces; piece++) {
    const [share, last] = [shareSeen(at(piece + 0.5)), stretches.at(-1)];
    if (last?.share === share) last.b = at(piece + 1);
    else stretches.push({a: at(piece), b: at(piece + 1), share});
  }
  return stretches;
}

/** One shape per shade and layer, the hindmost first, so that no seams show between triangles. */
function wallMarkup(
  corners: Float32Array,
  drawing: SceneDrawing,
  planes: Plane[],
  opacity: number,
  occlusion: Occlusion,
): string {
  const shapes = new Map<number, string>();
  for (let triangle = 0; triangle < corners.length / 9; triangle++) {
    const facet = facetAt(corners, triangle);
    const facing = drawing.facing(facet.getNormal(new Vector3()));
    // All are wound one way, or those that overlap would cancel.
    const kept = drawing.cropped(facing < 0 ? [facet.c, facet.b, facet.a] : [facet.a, facet.b, facet.c], planes);
    if (kept.length < 3) continue;
    // The order of fine, faint walls does not show, but their two sides must each add their shade.
    const layer =
      opacity > 0.35 || corners.length / 9 <= MOST_TRIANGLES_OUTLINED
        ? occlusion.layersBefore(centreOf(kept))
        : Number(facing < 0);
    const key = layer * SHADES + Math.min(SHADES - 1, Math.floor(Math.abs(facing) * SHADES));
    shapes.set(key, (shapes.get(key) ?? "") + drawing.outline(kept, []));
  }
  return [...shapes]
    .sort(([a], [b]) => b - a)
    .map(([key, outlines]) => {
      const grey = Math.round(115 + (95 * ((key % SHADES) + 0.5)) / SHADES);
      const color = `rgb(${grey},${grey + 6},${grey + 16})`;
      return `<path d="${outlines}" fill="${color}" ${opacity < 1 ? `fill-opacity="${opacity}"` : `stroke="${color}" stroke-width="0.5" stroke-linejoin="round"`}/>`;
    })
    .join("");
}
