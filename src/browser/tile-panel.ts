import {rampColor} from "../charts/legend.js";
import type {Tile} from "../query/wall-tiles.js";
import {TileLayer} from "../scene/tile-layer.js";
import {measureTiles, type WallMeasure} from "../scene/tiles.js";
import {ScenePanel, type SceneOptions} from "./scene-panel.js";

export interface TileData {
  tiles: Tile[];
  cellMm: number;
  measure: WallMeasure;
  countElectrons: boolean;
}

/** The wall in 3D, coloured cell by cell. */
export class TilePanel {
  readonly scene: ScenePanel;
  onPick: ((tile: Tile, cellMm: number) => void) | undefined;
  private readonly layer = new TileLayer();

  constructor(name: string, options: SceneOptions) {
    this.scene = new ScenePanel(name, options);
  }

  show({tiles, cellMm, measure, countElectrons}: TileData, mesh: Float32Array): void {
    const stage = this.scene.open(mesh, this.layer);
    if (!stage) return;
    const {values, ramp} = measureTiles(tiles, measure, cellMm, countElectrons);
    this.layer.setTiles(tiles, cellMm, values.map(rampColor(ramp)));
    stage.legends = tiles.length > 0 ? [ramp] : [];
    stage.onPick = (at) => {
      const face = stage.hit(at, this.layer)?.faceIndex;
      if (typeof face === "number") this.onPick?.(tiles[face >> 1], cellMm);
    };
    this.scene.frame(tiles);
  }
}
