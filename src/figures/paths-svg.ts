import {EdgesGeometry, Vector3} from "three";
import {escapeXml, rampColor} from "../charts/legend.js";
import type {PathStyle} from "../components/panels/path-panel.js";
import type {Paths} from "../query/paths.js";
import {croppingPlanes} from "../scene/framing.js";
import {facetAt} from "../scene/lining.js";
import {COLOR_BY, endPointLegend, forEachSegment, pathRamp, type ColorBy} from "../scene/paths.js";
import {simplify} from "../scene/simplify.js";
import {CREASE_DEG, geometryOf, MOST_TRIANGLES_OUTLINED, WALL_COLOR} from "../scene/wall-layer.js";
import {SceneDrawing, type PictureStyle} from "./scene-svg.js";

const SHADES = 24;
const MOST_TRIANGLES = 200_000;

export type PathPictureStyle = PathStyle & PictureStyle & {color: ColorBy};

/** Trajectories are drawn over the walls, whatever their opacity. */
export function pathsSvg(paths: Paths, mesh: Float32Array, style: PathPictureStyle): string {
  const {color, lineWidth, pointSize, meshOpacity} = style;
  const drawing = new SceneDrawing(paths.vertices, mesh, style);
  const ramp = pathRamp(paths, color);
  const colorOf = rampColor(ramp);
  const segments: {depth: number; markup: string}[] = [];
  forEachSegment(paths, (vertex) => {
    const [a, b] = [paths.vertices[vertex], paths.vertices[vertex + 1]];
    const stroke = colorOf((a[COLOR_BY[color].key] + b[COLOR_BY[color].key]) / 2);
    segments.push({
      depth: drawing.project(a).z,
      markup: `<path d="M${drawing.xy(a)}L${drawing.xy(b)}" stroke="${stroke}"/>`,
    });
  });
  const lines = segments.sort((a, b) => b.depth - a.depth).map(({markup}) => markup);
  const dots = (indices: number[], fill: string): string => {
    const circles = indices.map(
      (index) => `<circle transform="translate(${drawing.xy(paths.vertices[index])})" r="${pointSize / 2}"/>`,
    );
    return `<g fill="${escapeXml(fill)}">${circles.join("")}</g>`;
  };
  const layers = [
    meshOpacity > 0 ? wallMarkup(mesh, drawing, meshOpacity) : "",
    `<g stroke-width="${lineWidth}" stroke-linecap="round">${lines.join("")}</g>`,
    dots(paths.emissions, style.emissionColor),
    dots(paths.collisions, style.collisionColor),
  ];
  return drawing.toSvg(layers, [ramp, endPointLegend(style)]);
}

/** One shape per shade and side, so that no seams show between triangles. */
function wallMarkup(mesh: Float32Array, drawing: SceneDrawing, opacity: number): string {
  const corners = mesh.length / 9 > MOST_TRIANGLES ? simplify(mesh, 160) : mesh;
  const planes = croppingPlanes(drawing.frame);
  const shapes = new Array<string>(2 * SHADES).fill("");
  for (let triangle = 0; triangle < corners.length / 9; triangle++) {
    const facet = facetAt(corners, triangle);
    const shade = Math.floor((drawing.facing(facet.getNormal(new Vector3())) + 1) * SHADES);
    shapes[Math.min(2 * SHADES - 1, Math.max(0, shade))] += drawing.outline([facet.a, facet.b, facet.c], planes);
  }
  const surfaces = shapes.map((outlines, shade) => {
    const grey = Math.round(95 + (95 * Math.abs(shade + 0.5 - SHADES)) / SHADES);
    return outlines && `<path d="${outlines}" fill="rgb(${grey},${grey + 6},${grey + 16})" fill-opacity="${opacity}"/>`;
  });
  if (corners.length / 9 > MOST_TRIANGLES_OUTLINED) return surfaces.join("");
  const {array} = new EdgesGeometry(geometryOf(corners), CREASE_DEG).getAttribute("position");
  const creases = Array.from({length: array.length / 6}, (_, i) =>
    drawing.outline(
      [0, 3].map((offset) => new Vector3().fromArray(array, 6 * i + offset)),
      planes,
    ),
  );
  return `${surfaces.join("")}<path d="${creases.join("")}" fill="none" stroke="${WALL_COLOR}"/>`;
}
