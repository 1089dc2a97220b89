// The vector renderer: a 3D view as SVG, which needs no graphics card. Lines and solid walls are cut into short pieces,
// and each piece is dimmed or hidden by the walls that lie before its middle.
import {groups, pairs} from "d3-array";
import {Box3, Vector3} from "three";
import {type Project, type Projection, projectionOf, type View} from "./camera.js";
import {edgesOf} from "./edges.js";
import {cornersOf, type Point, type Size} from "./framing.js";
import {glassMarkup} from "./glass.js";
import {type Annotations, overlayMarkup} from "./overlay.js";
import type {PaintedWall} from "./paint.js";
import {crop, type Facet, facetsOf, fanOf, meshOf} from "./polygon.js";
import {flat, lengthOf, pathOf, thinned} from "./polyline.js";
import {boundsOf, type DrawnWalls, facingOf, layerCounter, sightOf} from "./sight.js";
import {solidMarkup} from "./solid.js";

const PIECE_PX = 6;
const MOST_PIECES = 200;
const TOLERANCE_PX = 0.25;
const FAINTEST = 0.02;
/** Shorter edges are the roughness of the mesh, and so are the shortest of very many. */
const SHORTEST_EDGE_PX = 8;
const MOST_EDGES = 400;

export class Drawing implements Projection {
  readonly project: Project;
  readonly pxPerMm: number;
  readonly layersBefore: (point: Point) => number;

  constructor(
    readonly view: View,
    readonly size: Size,
    private readonly walls: DrawnWalls,
  ) {
    ({project: this.project, pxPerMm: this.pxPerMm} = projectionOf(view, size));
    this.layersBefore = layerCounter(view, walls);
  }

  /** Each wall between a point and the eye dims it by the walls' opacity. */
  private readonly shareSeen = (point: Point): number => (1 - this.walls.opacity) ** this.layersBefore(point);

  /** Lines, as one path for each share of them that is seen. */
  lines(lines: readonly Point[][], attributes = "", shareSeen = this.shareSeen): string {
    const stretches: {share: number; points: Point[]}[] = [];
    for (const line of lines) {
      let last: (typeof stretches)[number] | undefined;
      for (const [from, to] of pairs(line)) {
        const pieces = Math.min(MOST_PIECES, Math.ceil(lengthOf(flat(this, [from, to])) / PIECE_PX) || 1);
        const at = (piece: number): Point => new Vector3().copy(from).lerp(to, piece / pieces);
        for (let piece = 0; piece < pieces; piece++) {
          const share = shareSeen(at(piece + 0.5));
          if (last?.share !== share) stretches.push((last = {share, points: [at(piece)]}));
          last.points.push(at(piece + 1));
        }
      }
    }
    return groups(stretches, ({share}) => share)
      .map(([share, alike]) => {
        const d = pathOf(alike.map(({points}) => thinned(flat(this, points), TOLERANCE_PX)));
        return dimmed(share, "stroke", `path d="${d}"${attributes && ` ${attributes}`}`);
      })
      .join("");
  }

  dots(points: readonly Point[], diameterPx: number): string {
    const circles = flat(this, points).map(([x, y], i) =>
      dimmed(
        this.shareSeen(points[i]),
        "fill",
        `circle cx="${x.toFixed(1)}" cy="${y.toFixed(1)}" r="${diameterPx / 2}"`,
      ),
    );
    return circles.join("");
  }

  /** The inner surface with its paint, or else the whole mesh with its edges. */
  wall({patches = [], bare}: Partial<Pick<PaintedWall, "patches" | "bare">> = {}): string {
    const {mesh, opacity, innerSurface} = this.walls;
    const {frame} = this.view;
    if (bare) return solidMarkup(this, this.drawn([...bare, ...patches]));
    const facets = this.drawn(facetsOf(innerSurface ?? mesh));
    if (innerSurface) return solidMarkup(this, facets) + solidMarkup(this, this.drawn(patches), true);
    // A wall that is cut down gets rims there.
    const corners = frame.isCropped ? meshOf(facets.flatMap(({corners}) => fanOf(corners))) : mesh;
    return (opacity < 1 ? glassMarkup(this, facets, opacity) : solidMarkup(this, facets)) + this.edges(corners, 0.6);
  }

  /** The edges of the whole inner surface, faintly. They give a shape to a wall of one colour, and show the opened walls. */
  outline(): string {
    const whole = this.walls.innerSurface ?? this.walls.mesh;
    if (this.isWithinFrame(whole)) return this.edges(whole, 0.35);
    const facets = this.drawn(facetsOf(whole), true);
    return this.edges(meshOf(facets.flatMap(({corners}) => fanOf(corners))), 0.35);
  }

  private isWithinFrame(mesh: Float32Array): boolean {
    const corners = cornersOf({box: new Box3().setFromArray(mesh)}).map((corner) =>
      corner.multiply(this.view.frame.stretch),
    );
    return boundsOf(this.view, this.walls).every((plane) =>
      corners.every((corner) => plane.distanceToPoint(corner) >= 0),
    );
  }

  private edges(corners: Float32Array, strength: number): string {
    const {frame, towardsEye} = this.view;
    const edges = edgesOf(corners, this.walls.opacity < 1 ? towardsEye.clone().divide(frame.stretch) : undefined)
      .map((line) => ({line, px: lengthOf(flat(this, line))}))
      .sort((a, b) => b.px - a.px)
      .filter(({px}, rank, {length}) => length <= MOST_EDGES || (px >= SHORTEST_EDGE_PX && rank < MOST_EDGES));
    return `<g stroke="currentColor" opacity="${strength}" stroke-width="0.8" stroke-linejoin="round" fill="none">${this.lines(edges.map(({line}) => line))}</g>`;
  }

  /** What the frame leaves of some facets. */
  private drawn<Kind extends Facet>(facets: Kind[], keepsAverted = false): Kind[] {
    const {view, walls} = this;
    const planes = boundsOf(view, walls);
    if (planes.length === 0) return facets;
    for (const {normal} of planes) normal.multiply(view.frame.stretch); // From the stretched space to millimetres.
    return facets
      .filter(({normal}) => keepsAverted || !walls.innerSurface || facingOf(view, normal) > 0)
      .map((facet) => ({...facet, corners: planes.reduce(crop, facet.corners)}))
      .filter(({corners}) => corners.length > 2);
  }

  /** The layers, the hindmost first, under the axes, pins and legends. */
  toSvg(
    attributes: string,
    layers: string[],
    annotations: Annotations,
    sight = sightOf(this.view, this.walls),
  ): string {
    const {width, height} = this.size;
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, 'DejaVu Sans', sans-serif" ${attributes}>`,
      ...layers,
      overlayMarkup(this.view.frame, this.project, this.size, annotations, sight),
      "</svg>",
    ].join("");
  }
}

function dimmed(share: number, paint: "fill" | "stroke", element: string): string {
  return share < FAINTEST ? "" : `<${element}${share < 1 ? ` ${paint}-opacity="${share.toFixed(2)}"` : ""}/>`;
}
