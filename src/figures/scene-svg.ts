import {Box3, EdgesGeometry, OrthographicCamera, Triangle, Vector3, type Plane} from "three";
import type {PathStyle} from "../browser/path-panel.js";
import {escapeXml, rampColor} from "../charts/legend.js";
import {
  croppingPlanes,
  fitCamera,
  frameOf,
  projector,
  VIEW_DIRECTIONS,
  type Frame,
  type Project,
  type Size,
} from "../scene/framing.js";
import {overlayMarkup} from "../scene/overlay.js";
import type {Paths} from "../query/paths.js";
import {COLOR_BY, endPointLegend, forEachSegment, pathRamp, type ColorBy} from "../scene/paths.js";
import {simplify} from "../scene/simplify.js";
import {CREASE_DEG, geometryOf, MOST_TRIANGLES_OUTLINED, WALL_COLOR} from "../scene/wall-layer.js";

const SHADES = 24;
const MOST_TRIANGLES = 200_000;

export type SceneStyle = PathStyle & Size & {color: ColorBy};

const xy = ({x, y}: Vector3): string => `${x.toFixed(1)},${y.toFixed(1)}`;

/** The 3D view as a drawing, which needs no graphics card. Trajectories are drawn over the walls, whatever their opacity. */
export function sceneSvg(paths: Paths, mesh: Float32Array, style: SceneStyle): string {
  const {width, height, color, lineWidth, pointSize} = style;
  const frame = frameOf(paths.vertices, mesh, style.stretch);
  const camera = new OrthographicCamera();
  const direction = new Vector3(...VIEW_DIRECTIONS[style.view ?? "iso"]).normalize();
  fitCamera(camera, frame, direction, style, new Box3().setFromArray(mesh).getSize(new Vector3()).length());
  const project = projector(camera, frame, style);

  const ramp = pathRamp(paths, color);
  const colorOf = rampColor(ramp);
  const segments: {depth: number; markup: string}[] = [];
  forEachSegment(paths, (vertex) => {
    const [a, b] = [paths.vertices[vertex], paths.vertices[vertex + 1]];
    const stroke = colorOf((a[COLOR_BY[color].key] + b[COLOR_BY[color].key]) / 2);
    segments.push({depth: project(a).z, markup: `<path d="M${xy(project(a))}L${xy(project(b))}" stroke="${stroke}"/>`});
  });
  const dots = (indices: number[], fill: string): string => {
    const circles = indices.map(
      (index) => `<circle transform="translate(${xy(project(paths.vertices[index]))})" r="${pointSize / 2}"/>`,
    );
    return `<g fill="${escapeXml(fill)}">${circles.join("")}</g>`;
  };
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" color="#1b1e23" font-family="Helvetica, Arial, 'DejaVu Sans', sans-serif">`,
    `<path d="M0,0h${width}v${height}H0z" fill="#fff"/>`,
    style.meshOpacity > 0 ? wallMarkup(mesh, frame, project, direction, style.meshOpacity) : "",
    `<g stroke-width="${lineWidth}" stroke-linecap="round">${segments
      .sort((a, b) => b.depth - a.depth)
      .map(({markup}) => markup)
      .join("")}</g>`,
    dots(paths.emissions, style.emissionColor),
    dots(paths.collisions, style.collisionColor),
    overlayMarkup(frame, project, style, [ramp, endPointLegend(style)]),
    "</svg>",
  ].join("\n");
}

/** One shape per shade and side, so that no seams show between triangles. */
function wallMarkup(mesh: Float32Array, frame: Frame, project: Project, towardsEye: Vector3, opacity: number): string {
  const corners = mesh.length / 9 > MOST_TRIANGLES ? simplify(mesh, 160) : mesh;
  const planes = croppingPlanes(frame);
  const stretchedAt = (values: ArrayLike<number>, at: number): Vector3 =>
    new Vector3().fromArray(values, at).multiply(frame.stretch);
  const outlineOf = (polygon: Vector3[]): string => {
    const kept = planes.reduce(crop, polygon).map((corner) => xy(project(corner.clone().divide(frame.stretch))));
    return kept.length > 0 ? `M${kept.join("L")}z` : "";
  };

  const shapes = new Array<string>(2 * SHADES).fill("");
  for (let at = 0; at < corners.length; at += 9) {
    const [a, b, c] = [0, 3, 6].map((offset) => stretchedAt(corners, at + offset));
    const facing = Triangle.getNormal(a, b, c, new Vector3()).dot(towardsEye);
    shapes[Math.min(2 * SHADES - 1, Math.max(0, Math.floor((facing + 1) * SHADES)))] += outlineOf([a, b, c]);
  }
  const surfaces = shapes.map((outlines, shade) => {
    const grey = Math.round(95 + (95 * Math.abs(shade + 0.5 - SHADES)) / SHADES);
    return outlines && `<path d="${outlines}" fill="rgb(${grey},${grey + 6},${grey + 16})" fill-opacity="${opacity}"/>`;
  });
  if (corners.length / 9 > MOST_TRIANGLES_OUTLINED) return surfaces.join("");
  const {array} = new EdgesGeometry(geometryOf(corners), CREASE_DEG).getAttribute("position");
  const creases = Array.from({length: array.length / 6}, (_, i) =>
    outlineOf([stretchedAt(array, 6 * i), stretchedAt(array, 6 * i + 3)]),
  );
  return `${surfaces.join("")}<path d="${creases.join("")}" fill="none" stroke="${WALL_COLOR}"/>`;
}

/** The part of a polygon in front of a plane. */
function crop(polygon: Vector3[], plane: Plane): Vector3[] {
  return polygon.flatMap((from, i) => {
    const to = polygon[(i + 1) % polygon.length];
    const [here, next] = [plane.distanceToPoint(from), plane.distanceToPoint(to)];
    return [...(here >= 0 ? [from] : []), ...(here * next < 0 ? [from.clone().lerp(to, here / (here - next))] : [])];
  });
}
