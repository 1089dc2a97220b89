import type {Vector3} from "three";
import {PaintLayer} from "../scene/paint-layer.js";
import type {WallMap} from "../scene/wall-map.js";
import {ScenePanel, type SceneStyle} from "./scene-panel.js";

/** The wall in 3D, with a map of the impacts on it. */
export class WallPanel {
  readonly scene: ScenePanel;
  onPick: ((point: Vector3, cellMm: number) => void) | undefined;
  private readonly layer = new PaintLayer();

  constructor(name: string, style: SceneStyle) {
    this.scene = new ScenePanel(name, style);
  }

  show(map: WallMap): void {
    const viewport = this.scene.open(map.mesh, this.layer);
    if (!viewport) return;
    this.layer.show(map.innerSurface, map);
    viewport.innerSurface = map.innerSurface;
    viewport.legends = map.tiles.length > 0 ? [map.ramp] : [];
    viewport.onPick = (at) => {
      const point = viewport.hit(at, this.layer.paint);
      if (point) this.onPick?.(point, map.cellMm);
    };
    this.scene.frame(map.tiles);
  }

  close(): void {
    this.scene.close();
  }
}
