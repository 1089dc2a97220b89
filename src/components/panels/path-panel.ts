import {Group, Line3, type Vector2, Vector3} from "three";
import {formatCount} from "../../formats/text/format.js";
import {describeFlights, type Flights} from "../../query/flights.js";
import type {Paths} from "../../query/paths.js";
import {explainSqlError} from "../../query/sql.js";
import type {DEFAULT_DISPLAY} from "../../settings/display.js";
import {FlightLayer, pointsOf, spanOf} from "../scene/flight-layer.js";
import {PathLayer} from "../scene/path-layer.js";
import {COLOR_BY, type ColorBy, endPointLegend, forEachSegment} from "../scene/paths.js";
import type {Viewport} from "../scene/viewport.js";
import type {Choices} from "../widgets/choices.js";
import {type Field, menu, numberField} from "../widgets/fields.js";
import {Playback} from "./playback.js";
import {ScenePanel, type SceneStyle} from "./scene-panel.js";

const PICK_RADIUS_PX = 8;

export type PathStyle = SceneStyle & typeof DEFAULT_DISPLAY & {color?: ColorBy; frequencyGhz?: number};

/** What Play shows. It is loaded at the first press, since it may take every part of the table. */
export interface FlightSource {
  spanNs: readonly [fromNs: number, toNs: number];
  load(onProgress: (share: number) => void): Promise<Flights>;
}

/** Trajectories in 3D with their controls. It is given its data, so it serves a report and a lone HTML file alike. */
export class PathPanel extends ScenePanel {
  readonly playback: Playback;
  readonly controls: HTMLElement[];
  onPick: ((uid: number) => void) | undefined;
  private readonly pathLayer: PathLayer;
  private readonly flightLayer = new FlightLayer();
  private readonly layers = new Group();
  private readonly color: Field<ColorBy>;
  private paths: Paths | undefined;
  private source: FlightSource | undefined;
  private requested: FlightSource | undefined;
  private flights: Flights | undefined;

  constructor(
    name: string,
    choices: Choices,
    private readonly style: PathStyle,
  ) {
    super(name, choices, style);
    this.pathLayer = new PathLayer(style.emissionColor, style.collisionColor);
    this.layers.add(this.pathLayer, this.flightLayer);
    this.playback = new Playback(choices, style.frequencyGhz, () => this.showTime());
    this.color = menu(choices, "color", {
      label: "Colour by",
      usual: style.color ?? "energy",
      offered: Object.keys(COLOR_BY) as ColorBy[],
    });
    const slider = (
      key: string,
      label: string,
      usual: number,
      least: number,
      most: number,
      step: number,
    ): Field<number> =>
      numberField(choices, key, {label, usual, limits: [least, Math.max(most, usual)], slider: {step}});
    const lineWidth = slider("line-width", "Line width", style.lineWidth, 0.1, 8, 0.1);
    const pointSize = slider("point-size", "Point size", style.pointSize, 0, 20, 0.5);
    const setSizes = (): void => {
      this.pathLayer.setSizes(lineWidth.value, pointSize.value);
      this.flightLayer.setSize(pointSize.value);
      this.viewport?.invalidate(true);
    };
    setSizes();
    this.controls = [this.color, lineWidth, pointSize];
    choices.onChange(
      () => this.color.value,
      () => this.paint(),
    );
    choices.onChange(() => [lineWidth.value, pointSize.value], setSizes);
  }

  show(paths: Paths, mesh: Float32Array, source: FlightSource): void {
    const viewport = this.open(mesh, this.layers);
    this.playback.element.hidden = !viewport;
    if (!viewport) return;
    [this.paths, this.source, this.flights] = [paths, source, undefined];
    this.playback.isReady = false;
    this.playback.setSpan(source.spanNs);
    viewport.onPick = (at) => {
      const uid = this.played ? this.particleAt(viewport, at) : this.pathAt(viewport, paths, at);
      if (uid !== undefined) this.onPick?.(uid);
    };
    this.frame(paths.vertices);
    this.paint();
  }

  override close(): void {
    this.playback.pause();
    super.close();
    this.source = this.flights = undefined;
  }

  /** The flights, while they are shown in place of the paths. */
  private get played(): Flights | undefined {
    return this.playback.isActive ? this.flights : undefined;
  }

  private paint(): void {
    const {paths, played, viewport} = this;
    if (!paths || !viewport) return;
    this.flightLayer.visible = played !== undefined;
    if (played) {
      this.pathLayer.visible = false;
      viewport.legends = [this.flightLayer.setFlights(played, this.color.value)];
    } else {
      const ramp = this.pathLayer.setPaths(paths, this.color.value);
      viewport.legends = paths.vertices.length > 0 ? [ramp, endPointLegend(this.style)] : [];
    }
    this.showTime();
  }

  private showTime(): void {
    const {playback, played, paths, source, viewport} = this;
    if (!viewport || !paths || !source) return;
    if (this.flightLayer.visible !== (played !== undefined)) {
      if (!viewport.isMoved) this.frame(played ? pointsOf(played) : paths.vertices, true);
      return this.paint();
    }
    viewport.caption = "";
    if (played) {
      const count = formatCount(this.flightLayer.show(playback.timeNs, playback.trailNs));
      const which = !played.isComplete ? "drawn" : played.oneIn > 1 ? `in flight (1 in ${played.oneIn})` : "in flight";
      viewport.caption = `${count} ${which} · ${playback.caption}`;
      playback.say(describeFlights(played));
    } else if (!playback.isActive) playback.say("");
    else if (this.requested !== source) void this.load(source);
    viewport.invalidate(playback.isActive);
  }

  private async load(source: FlightSource): Promise<void> {
    const {playback} = this;
    this.requested = source;
    const onProgress = (share: number): void => {
      if (playback.isActive && this.source === source)
        playback.say(`Fetching the trajectories: ${Math.round(100 * share)} %`);
    };
    onProgress(0);
    playback.element.ariaBusy = "true";
    const [outcome] = await Promise.allSettled([source.load(onProgress)]);
    if (this.requested === source) [this.requested, playback.element.ariaBusy] = [undefined, "false"];
    if (this.source !== source) return;
    if (outcome.status === "rejected") {
      playback.pause();
      return playback.say(`The run cannot be played. ${explainSqlError(outcome.reason)}`);
    }
    this.flights = outcome.value;
    playback.setSpan(spanOf(outcome.value) ?? source.spanNs);
    playback.isReady = true;
    this.showTime();
  }

  private particleAt(viewport: Viewport, at: Vector2): number | undefined {
    const {project} = viewport;
    let best: {uid?: number; distance: number} = {distance: PICK_RADIUS_PX};
    this.flightLayer.forEachShown((place, uid) => {
      const distance = at.distanceTo(project(place));
      if (distance < best.distance && !viewport.isCutAway(place)) best = {uid, distance};
    });
    return best.uid;
  }

  private pathAt(viewport: Viewport, paths: Paths, {x, y}: Vector2): number | undefined {
    const {project} = viewport;
    const [segment, pointer, nearest] = [new Line3(), new Vector3(x, y, 0), new Vector3()];
    let best: {uid?: number; distance: number} = {distance: PICK_RADIUS_PX};
    forEachSegment(paths, (vertex, path) => {
      const [a, b] = [paths.vertices[vertex], paths.vertices[vertex + 1]];
      if (viewport.isCutAway(a)) return;
      segment.start.copy(project(a).setZ(0));
      segment.end.copy(project(b).setZ(0));
      const distance = segment.closestPointToPoint(pointer, true, nearest).distanceTo(pointer);
      if (distance < best.distance) best = {uid: paths.uids[path], distance};
    });
    return best.uid;
  }
}
