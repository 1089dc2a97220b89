import {Vector3} from "three";
import {escapeXml, rampColor} from "../../components/charts/legend.js";
import type {PrintOption} from "../../components/charts/print.js";
import type {PathStyle} from "../../components/panels/path-panel.js";
import type {SceneStyle} from "../../components/panels/scene-panel.js";
import {bestDirection} from "../../components/scene/camera.js";
import {Drawing} from "../../components/scene/drawing.js";
import {frameOf, type Point, type Size} from "../../components/scene/framing.js";
import type {Annotations} from "../../components/scene/overlay.js";
import type {PaintedWall} from "../../components/scene/paint.js";
import {COLOR_BY, type ColorBy, endPointLegend, forEachSegment, pathRamp} from "../../components/scene/paths.js";
import type {DrawnWalls} from "../../components/scene/sight.js";
import {pointsAtSite} from "../../components/scene/site-marks.js";
import {VIEW_DIRECTIONS} from "../../components/scene/views.js";
import {drawable} from "../../components/scene/weld.js";
import type {Paths} from "../../query/paths.js";

export interface PictureStyle extends SceneStyle, Size, PrintOption {
  height: number;
}

export type PathPictureStyle = PathStyle & PictureStyle & {color: ColorBy};

export function wallSvg(wall: PaintedWall, style: PictureStyle): string {
  const {mesh, innerSurface, legends, callouts, points} = wall;
  const drawing = drawingOf(points, mesh, {mesh, opacity: 0, innerSurface}, style);
  return onPaper(drawing, [drawing.wall(wall), wall.isOutlined ? drawing.outline() : ""], {
    ...style,
    legends,
    callouts,
  });
}

export function pathsSvg(paths: Paths, mesh: Float32Array, style: PathPictureStyle): string {
  const {color, lineWidth, pointSize, meshOpacity: opacity} = style;
  const {vertices} = paths;
  const drawing = drawingOf(vertices, mesh, {mesh: opacity > 0 ? drawable(mesh) : new Float32Array(0), opacity}, style);
  const ramp = pathRamp(paths, color);
  const colorOf = rampColor(ramp);
  const segments: {depth: number; markup: string}[] = [];
  forEachSegment(paths, (vertex) => {
    const [a, b] = [vertices[vertex], vertices[vertex + 1]];
    const stroke = colorOf((a[COLOR_BY[color].key] + b[COLOR_BY[color].key]) / 2);
    segments.push({depth: drawing.project(a).z, markup: drawing.lines([[a, b]], `stroke="${stroke}"`)});
  });
  const lines = segments.sort((a, b) => b.depth - a.depth).map(({markup}) => markup);
  const dots = (indices: number[], fill: string): string => {
    const points = indices.map((index) => vertices[index]);
    return `<g fill="${escapeXml(fill)}">${drawing.dots(points, pointSize)}</g>`;
  };
  const layers = [
    drawing.wall(),
    `<g stroke-width="${lineWidth}">${lines.join("")}</g>`,
    dots(paths.emissions, style.emissionColor),
    dots(paths.collisions, style.collisionColor),
  ];
  return onPaper(drawing, layers, {...style, legends: [ramp, endPointLegend(style)]});
}

function drawingOf(points: readonly Point[], mesh: Float32Array, walls: DrawnWalls, style: PictureStyle): Drawing {
  const mark = style.sites.find(({site}) => site === style.site);
  const framed = mark ? pointsAtSite(mark, points, true) : points;
  const frame = frameOf(framed, mesh, {
    stretch: style.stretch,
    gapNormal: (mark ?? style.sites.at(0))?.normal,
    isCloseUp: mark !== undefined,
    isOnWall: walls.innerSurface !== undefined,
  });
  const towardsEye = style.view
    ? new Vector3(...VIEW_DIRECTIONS[style.view]).normalize()
    : bestDirection(frame, framed, style);
  return new Drawing({frame, towardsEye}, style, walls);
}

function onPaper(drawing: Drawing, layers: string[], style: PictureStyle & Annotations): string {
  const paper = `<path d="M0,0h${style.width}v${style.height}H0z" fill="#fff"/>`;
  return drawing.toSvg('color="#1b1e23"', [paper, ...layers], style);
}
