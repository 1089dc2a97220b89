import {sum} from "d3-array";
import {BufferAttribute, Color, Group, Mesh, MeshBasicMaterial, MeshLambertMaterial} from "three";
import {rampColor} from "../charts/legend.js";
import {boxPlanes, type Frame} from "./framing.js";
import {AFTER_THE_WALL, geometryOf} from "./wall-layer.js";
import type {Paint} from "./wall-paint.js";

export const LINING_COLOR = "#c9ced6";

/** The wall's inner surface, solid, with the map on it. Only faces that are seen from the vacuum are drawn, which opens the near side. */
export class PaintLayer extends Group {
  readonly paint = new Mesh(
    geometryOf(new Float32Array(0)),
    new MeshBasicMaterial({vertexColors: true, transparent: true, depthWrite: false}),
  );
  // Pushed back, since the paint lies in its plane.
  private readonly innerSurface = new Mesh(
    geometryOf(new Float32Array(0)),
    new MeshLambertMaterial({
      color: LINING_COLOR,
      flatShading: true,
      polygonOffset: true,
      polygonOffsetFactor: 2,
      polygonOffsetUnits: 4,
    }),
  );

  constructor() {
    super();
    this.add(this.innerSurface, Object.assign(this.paint, {renderOrder: AFTER_THE_WALL}));
  }

  onFrame(frame: Frame): void {
    this.innerSurface.material.clippingPlanes = this.paint.material.clippingPlanes = boxPlanes(frame);
  }

  show(innerSurface: Float32Array, {patches, ramp}: Paint): void {
    if (this.innerSurface.geometry.getAttribute("position").array !== innerSurface) {
      this.innerSurface.geometry.dispose();
      this.innerSurface.geometry = geometryOf(innerSurface);
    }
    const count = sum(patches, ({corners}) => 3 * (corners.length - 2));
    const [places, tints] = [new Float32Array(3 * count), new Float32Array(4 * count)];
    const [colorOf, parsed] = [rampColor(ramp), new Map<string, Color>()];
    let at = 0;
    for (const {corners, values, covers} of patches) {
      for (let last = 2; last < corners.length; last++) {
        for (const corner of [0, last - 1, last]) {
          const css = colorOf(values[corner]);
          if (!parsed.has(css)) parsed.set(css, new Color(css));
          corners[corner].toArray(places, 3 * at);
          parsed.get(css)?.toArray(tints, 4 * at);
          tints[4 * at++ + 3] = covers[corner];
        }
      }
    }
    this.paint.geometry.dispose();
    this.paint.geometry = geometryOf(places).setAttribute("color", new BufferAttribute(tints, 4));
  }
}
