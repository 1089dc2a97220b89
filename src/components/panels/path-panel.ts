import * as Inputs from "@observablehq/inputs";
import {extent} from "d3";
import {Line3, type Vector2, Vector3} from "three";
import type {Paths} from "../../query/paths.js";
import type {DEFAULT_DISPLAY} from "../../settings/display.js";
import {PathLayer} from "../scene/path-layer.js";
import {COLOR_BY, type ColorBy, endPointLegend, forEachSegment} from "../scene/paths.js";
import type {Viewport} from "../scene/viewport.js";
import {onInput} from "../widgets/controls.js";
import {Playback} from "./playback.js";
import {ScenePanel, type SceneStyle} from "./scene-panel.js";

const PICK_RADIUS_PX = 8;

export type PathStyle = SceneStyle & typeof DEFAULT_DISPLAY & {color?: ColorBy; frequencyGhz?: number};

/** Trajectories in 3D with their controls. It is given its data, so it serves a report and a lone HTML file alike. */
export class PathPanel {
  readonly scene: ScenePanel;
  readonly playback: Playback;
  readonly controls: HTMLElement[];
  onPick: ((uid: number) => void) | undefined;
  onPlay: (() => void) | undefined;
  private readonly layer: PathLayer;
  private readonly color: Inputs.Input<ColorBy>;
  private paths: Paths | undefined;

  constructor(
    name: string,
    private readonly style: PathStyle,
  ) {
    this.scene = new ScenePanel(name, style);
    this.layer = new PathLayer(style.emissionColor, style.collisionColor);
    this.layer.setSizes(style.lineWidth, style.pointSize);
    this.playback = new Playback(style.frequencyGhz, () => {
      this.onPlay?.();
      this.showTime();
    });
    this.color = Inputs.select(Object.keys(COLOR_BY) as ColorBy[], {
      label: "Colour by",
      value: style.color ?? "energy",
    });
    const lineWidth = Inputs.range([0.1, Math.max(8, style.lineWidth)], {
      label: "Line width",
      step: 0.1,
      value: style.lineWidth,
    });
    const pointSize = Inputs.range([0, Math.max(20, style.pointSize)], {
      label: "Point size",
      step: 0.5,
      value: style.pointSize,
    });
    this.controls = [this.color, lineWidth, pointSize, this.playback.element];
    onInput([this.color], () => this.paint());
    onInput([lineWidth, pointSize], () => {
      this.layer.setSizes(lineWidth.value, pointSize.value);
      this.scene.viewport?.invalidate(true);
    });
  }

  show(paths: Paths, mesh: Float32Array): void {
    const viewport = this.scene.open(mesh, this.layer);
    if (!viewport) return;
    this.paths = paths;
    const [fromNs = 0, toNs = 1] = extent(paths.vertices, ({timeNs}) => timeNs);
    this.playback.setSpan([fromNs, toNs]);
    viewport.onPick = (at) => {
      const uid = this.pathAt(viewport, paths, at);
      if (uid !== undefined) this.onPick?.(uid);
    };
    this.scene.frame(paths.vertices);
    this.paint();
  }

  close(): void {
    this.playback.pause();
    this.scene.close();
  }

  private paint(): void {
    const {paths, layer, scene} = this;
    if (!paths || !scene.viewport) return;
    const ramp = layer.setPaths(paths, this.color.value);
    scene.viewport.legends = paths.vertices.length > 0 ? [ramp, endPointLegend(this.style)] : [];
    this.showTime();
  }

  private showTime(): void {
    const {viewport} = this.scene;
    if (!viewport) return;
    this.layer.show(this.playback.window);
    viewport.caption = this.playback.caption;
    viewport.invalidate(this.playback.isActive);
  }

  private pathAt(viewport: Viewport, paths: Paths, {x, y}: Vector2): number | undefined {
    const {project} = viewport;
    const [fromNs, toNs] = this.playback.window ?? [-Infinity, Infinity];
    const [segment, pointer, nearest] = [new Line3(), new Vector3(x, y, 0), new Vector3()];
    let best: {uid?: number; distance: number} = {distance: PICK_RADIUS_PX};
    forEachSegment(paths, (vertex, path) => {
      const [a, b] = [paths.vertices[vertex], paths.vertices[vertex + 1]];
      if (b.timeNs < fromNs || a.timeNs > toNs || viewport.isCutAway(a)) return;
      segment.start.copy(project(a).setZ(0));
      segment.end.copy(project(b).setZ(0));
      const distance = segment.closestPointToPoint(pointer, true, nearest).distanceTo(pointer);
      if (distance < best.distance) best = {uid: paths.uids[path], distance};
    });
    return best.uid;
  }
}
