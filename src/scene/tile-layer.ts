import {BufferAttribute, BufferGeometry, Color, DoubleSide, Mesh, MeshBasicMaterial} from "three";
import type {Tile} from "../query/wall-tiles.js";
import {tileShaper} from "./tiles.js";
import {AFTER_THE_WALL, geometryOf} from "./wall-layer.js";

const TWO_TRIANGLES = [0, 1, 2, 0, 2, 3];

/** The coloured cells of the wall, in one draw call. Tile `i` is faces `2i` and `2i + 1`. */
export class TileLayer extends Mesh<BufferGeometry, MeshBasicMaterial> {
  constructor() {
    // Tiles lie in the wall's own plane, so they are nudged in front of it.
    const nudge = {polygonOffset: true, polygonOffsetFactor: -2, polygonOffsetUnits: -2};
    super(
      geometryOf(new Float32Array(0)),
      new MeshBasicMaterial({vertexColors: true, side: DoubleSide, transparent: true, forceSinglePass: true, ...nudge}),
    );
    this.renderOrder = AFTER_THE_WALL;
  }

  setTiles(tiles: Tile[], cellMm: number, colors: string[]): void {
    const [places, tints] = [new Float32Array(18 * tiles.length), new Float32Array(18 * tiles.length)];
    const color = new Color();
    const cornersOf = tileShaper(tiles, cellMm);
    tiles.forEach((tile, i) => {
      const corners = cornersOf(tile);
      color.set(colors[i]);
      TWO_TRIANGLES.forEach((corner, j) => {
        places.set(corners[corner], 18 * i + 3 * j);
        color.toArray(tints, 18 * i + 3 * j);
      });
    });
    this.geometry.dispose();
    this.geometry = geometryOf(places).setAttribute("color", new BufferAttribute(tints, 3));
  }
}
