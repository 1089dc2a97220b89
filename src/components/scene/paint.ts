// What both renderers take to colour a wall. It does not say what the colours stand for.
import type {RGBColor} from "d3";
import type {Legend} from "../charts/legend.js";
import type {Callout} from "./callouts.js";
import type {Point} from "./framing.js";
import type {Facet} from "./polygon.js";

export const BARE_WALL_COLOR = "#c9ced6";

/** A piece of wall with a colour at each corner. Paint is not shaded, but below an opacity of 1 the wall shows through. */
export interface Patch extends Facet {
  colors: RGBColor[];
}

export interface PaintedWall {
  mesh: Float32Array;
  /** Triangles that face the vacuum. They are solid, and are drawn only from that side, which opens the near walls. */
  innerSurface: Float32Array;
  /** They lie on the inner surface. */
  patches: Patch[];
  /** All of the inner surface that has no patch, if that is known. The wall under the paint then need not be drawn. */
  bare?: Facet[];
  legends: Legend[];
  callouts?: Callout[];
  /** For paint of few colours, which shows little of the shape. */
  isOutlined?: boolean;
  /** What to frame. None frames the mesh. */
  points: readonly Point[];
}
