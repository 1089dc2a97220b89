// Solid walls and their paint, as SVG shapes with the hindmost first.
import {groups, mean, rgb, type RGBColor} from "d3";
import {Plane, Vector3} from "three";
import type {Projection} from "./camera.js";
import type {Point} from "./framing.js";
import {BARE_WALL_COLOR, type Patch} from "./paint.js";
import {centreOf, crop, type Facet, type Polygon} from "./polygon.js";
import {flat, pathOf} from "./polyline.js";
import {facingOf} from "./sight.js";

/** Facets are tested in pieces this many times narrower than the picture. A fine mesh needs no cutting, and gets less. */
const PIECES_ACROSS = 130;
const FINE_FACETS = 5000;
/** Pieces at a like depth and of a like colour are one shape, which keeps the file small. */
const DEPTH_BANDS = 24;
const COLOR_STEP = 4;

type Occluding = Projection & {layersBefore(point: Point): number};

/** Of paint that `isOverWall`, the hidden pieces are left out, since it is drawn after all of the wall. */
export function solidMarkup(drawing: Occluding, facets: (Facet | Patch)[], isOverWall = false): string {
  const bare = rgb(BARE_WALL_COLOR);
  const piecePx = (drawing.size.width / PIECES_ACROSS) * Math.max(1, Math.sqrt(facets.length / FINE_FACETS));
  const pieces = facets.flatMap((facet) => {
    const [facing, paints] = [facingOf(drawing.view, facet.normal), "colors" in facet ? facet.colors : []];
    const color = mixed(bare.darker(0.9 * (1 - Math.abs(facing)) - 0.3), paints);
    // All are wound one way, or those that overlap would cancel.
    return piecesOf(facing < 0 ? facet.corners.toReversed() : facet.corners, drawing, piecePx)
      .filter(({layers}) => layers === 0 || !isOverWall)
      .map(({corners, layers}) => ({corners, layers, color, depth: drawing.project(centreOf(corners)).z}));
  });
  pieces.sort((a, b) => b.layers - a.layers || b.depth - a.depth);
  const shapes = groups(
    pieces,
    ({layers, color}, rank) => `${layers} ${Math.floor((DEPTH_BANDS * rank) / pieces.length)} ${color}`,
  );
  const paths = shapes.map(([, alike]) => {
    const d = alike.map(({corners}) => `${pathOf([flat(drawing, corners)])}z`).join("");
    // A stroke of the same colour hides the seams.
    return `<path d="${d}" fill="${alike[0].color}" stroke="${alike[0].color}"/>`;
  });
  return `<g stroke-width="0.6" stroke-linejoin="round">${paths.join("")}</g>`;
}

/** The mean of a wall's colours under the paint at each corner. */
function mixed(wall: RGBColor, paints: RGBColor[]): string {
  const [r, g, b] = (["r", "g", "b"] as const).map((channel) => {
    const added = mean(paints, (paint) => paint.opacity * (paint[channel] - wall[channel])) ?? 0;
    return COLOR_STEP * Math.round((wall[channel] + added) / COLOR_STEP);
  });
  return rgb(r, g, b).formatHex();
}

/** Halves a polygon until it is small, and joins again the halves that lie behind equally many walls. */
function piecesOf(corners: Polygon, drawing: Occluding, piecePx: number): {corners: Polygon; layers: number}[] {
  const {frame, towardsEye} = drawing.view;
  const [middle, chord, longest] = [centreOf(corners), new Vector3(), new Vector3()];
  for (const corner of corners) {
    chord.subVectors(corner, middle).multiply(frame.stretch).projectOnPlane(towardsEye);
    if (chord.lengthSq() > longest.lengthSq()) longest.copy(chord);
  }
  if (!(2 * longest.length() * drawing.pxPerMm > piecePx)) return [{corners, layers: drawing.layersBefore(middle)}];
  const cut = new Plane().setFromNormalAndCoplanarPoint(longest.multiply(frame.stretch), middle);
  const pieces = [cut, cut.clone().negate()].flatMap((side) => piecesOf(crop(corners, side), drawing, piecePx));
  return pieces.every(({layers}) => layers === pieces[0].layers) ? [{corners, layers: pieces[0].layers}] : pieces;
}
