import {interpolateRgb, rgb} from "d3";
import {Vector3} from "three";
import {rampColor} from "../../components/charts/legend.js";
import {boxPlanes} from "../../components/scene/framing.js";
import {facetAt} from "../../components/scene/inner-surface.js";
import {Occlusion} from "../../components/scene/occlusion.js";
import {LINING_COLOR} from "../../components/scene/paint-layer.js";
import {centreOf, type Polygon} from "../../components/scene/polygon.js";
import type {WallMap} from "../../components/scene/wall-map.js";
import {mean} from "../../physics/statistics.js";
import {type PictureStyle, SceneDrawing} from "./scene-svg.js";

/** Pieces at a like depth and of a like colour are one shape, which keeps the file small. */
const DEPTH_BANDS = 24;
const COLOR_STEP = 4;

/** The wall map, with its far pieces drawn first. */
export function wallSvg({mesh, innerSurface, tiles, patches, ramp}: WallMap, style: PictureStyle): string {
  const drawing = new SceneDrawing(tiles, mesh, style, true);
  const planes = boxPlanes(drawing.frame);
  const greyOf = (normal: Vector3): string =>
    rgb(LINING_COLOR)
      .darker(0.9 * (1 - drawing.facing(normal)) - 0.3)
      .formatHex();

  const layer = (pieces: {corners: Polygon; normal: Vector3; fill: () => string}[]): string => {
    const seen = pieces
      .filter(({normal}) => drawing.facing(normal) > 0)
      .map((piece) => ({...piece, depth: mean(piece.corners.map((corner) => drawing.project(corner).z))}))
      .sort((a, b) => b.depth - a.depth);
    const shapes = new Map<string, string>();
    seen.forEach(({corners, fill}, rank) => {
      const {r, g, b} = rgb(fill());
      const color = rgb(
        ...([r, g, b].map((level) => COLOR_STEP * Math.round(level / COLOR_STEP)) as [number, number, number]),
      ).formatHex();
      const key = `${color} ${Math.floor((DEPTH_BANDS * rank) / seen.length)}`;
      shapes.set(key, (shapes.get(key) ?? "") + drawing.outline(corners, planes));
    });
    // A stroke of the same colour hides the seams.
    const paths = [...shapes].map(
      ([key, d]) => d && `<path d="${d}" fill="${key.slice(0, 7)}" stroke="${key.slice(0, 7)}"/>`,
    );
    return `<g stroke-width="0.6" stroke-linejoin="round">${paths.join("")}</g>`;
  };

  const colorOf = rampColor(ramp);
  const bare = Array.from({length: innerSurface.length / 9}, (_, triangle) => {
    const facet = facetAt(innerSurface, triangle);
    const normal = facet.getNormal(new Vector3());
    return {corners: [facet.a, facet.b, facet.c], normal, fill: () => greyOf(normal)};
  });
  const isHidden = hiddenBy(innerSurface, drawing);
  const painted = patches
    .filter(({corners, normal}) => drawing.facing(normal) > 0 && !isHidden(corners))
    .map((patch) => ({
      ...patch,
      fill: () => interpolateRgb(greyOf(patch.normal), colorOf(mean(patch.values)))(mean(patch.covers)),
    }));
  return drawing.toSvg([layer(bare), layer(painted)], [ramp], {mesh, opacity: 0, innerSurface});
}

/** Tells whether a piece of the wall lies behind another that is drawn. */
function hiddenBy(innerSurface: Float32Array, drawing: SceneDrawing): (corners: Polygon) => boolean {
  const drawn = [];
  for (let triangle = 0; triangle < innerSurface.length / 9; triangle++) {
    if (drawing.facing(facetAt(innerSurface, triangle).getNormal(new Vector3())) > 0)
      drawn.push(innerSurface.subarray(9 * triangle, 9 * triangle + 9));
  }
  const corners = new Float32Array(9 * drawn.length);
  drawn.forEach((facet, i) => corners.set(facet, 9 * i));
  const occlusion = new Occlusion(corners, drawing, boxPlanes(drawing.frame));
  return (piece) => occlusion.layersBefore(centreOf(piece)) > 0;
}
