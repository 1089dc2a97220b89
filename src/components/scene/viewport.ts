import {
  AmbientLight,
  Box3,
  type BufferGeometry,
  DirectionalLight,
  Group,
  type Mesh,
  type MeshBasicMaterial,
  type Object3D,
  OrthographicCamera,
  Plane,
  Raycaster,
  Scene,
  Vector2,
  Vector3,
} from "three";
import {OrbitControls} from "three/addons/controls/OrbitControls.js";
import type {SiteMark} from "../../query/site-focus.js";
import type {Legend} from "../charts/legend.js";
import type {Callout} from "./callouts.js";
import {bestDirection, fitCamera, type Project, projector} from "./camera.js";
import {croppingPlanes, type Frame, frameOf, type Point, type Size, type Stretching} from "./framing.js";
import {overlayMarkup} from "./overlay.js";
import {type Cutout, cutoutOf, type Pose, showCutout} from "./pose.js";
import {type Sight, sightOf} from "./sight.js";
import {VIEW_DIRECTIONS} from "./views.js";
import {WallLayer} from "./wall-layer.js";
import {onContextLost, render} from "./webgl-context.js";

const SETTLE_MS = 500;
const RETRY_MS = 1000;
const CLICK_SLOP_PX = 4;
const KEY_TURN_RAD = Math.PI / 24;
const KEY_TURNS = new Map([
  ["ArrowLeft", [1, 0]],
  ["ArrowRight", [-1, 0]],
  ["ArrowUp", [0, 1]],
  ["ArrowDown", [0, -1]],
]);

/** A plane across an axis, at a share of the framed box. What lies beyond it is cut away. */
export interface Clip {
  axis: number;
  share: number;
}

export type Layer = Object3D & {onFrame?(frame: Frame): void};

/** A 3D view of the mesh and a layer of data. It draws only when something has changed. */
export class Viewport {
  readonly canvas = document.createElement("canvas");
  readonly overlay = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  readonly wall: WallLayer;
  legends: Legend[] = [];
  sites: readonly SiteMark[] = [];
  callouts: readonly Callout[] = [];
  caption = "";
  /** The solid wall that the layer draws, if any. It may hide a site. */
  innerSurface: Float32Array | undefined;
  /** Whether the reader has turned, moved or zoomed the view since it was framed. */
  isMoved = false;
  onPick: ((at: Vector2) => void) | undefined;
  onMove: ((pose: Pose) => void) | undefined;
  private readonly scene = new Scene();
  private readonly content = new Group();
  private readonly camera = new OrthographicCamera();
  private readonly controls: OrbitControls;
  private readonly resizes = new ResizeObserver(() => this.resize());
  private readonly depthMm: number;
  private frame: Frame;
  private size: Size = {width: 1, height: 1};
  private clip: Clip | undefined;
  private clippingPlanes: Plane[] = [];
  private readonly stopWatching = onContextLost(() => this.invalidate());
  private retryTimer = 0;
  private isTurned = false;
  private cutout: Cutout | undefined;
  private pendingFrame = 0;
  private settleTimer = 0;

  constructor(
    private readonly host: HTMLElement,
    mesh: Float32Array,
    private readonly layer: Layer,
  ) {
    this.wall = new WallLayer(mesh);
    this.frame = frameOf([], mesh);
    this.depthMm = new Box3().setFromArray(mesh).getSize(new Vector3()).length();
    const headlight = new DirectionalLight(0xffffff, 1.8);
    headlight.position.set(0.4, 0.6, 1);
    this.camera.add(headlight, headlight.target).position.set(...VIEW_DIRECTIONS.iso);
    this.scene.add(this.camera, new AmbientLight(0xffffff, 1.2), this.content.add(this.wall, layer));

    this.controls = Object.assign(new OrbitControls(this.camera, this.canvas), {zoomToCursor: true});
    this.controls.addEventListener("change", () => this.invalidate(true));
    let before = "";
    const placing = (): string => String([...this.camera.position.toArray(), this.camera.zoom].map(Math.fround));
    this.controls.addEventListener("start", () => (before = placing()));
    this.controls.addEventListener("end", () => void (placing() !== before && this.noteMove()));
    this.listen();
    host.replaceChildren(this.canvas, this.overlay);
    this.resize();
    this.resizes.observe(host);
  }

  /** Frames the points. Until the reader has chosen a direction of view, it takes the best. */
  show(points: readonly Point[], stretching: Stretching, keepsDirection = false): void {
    this.frame = frameOf(points, this.wall.corners, {...stretching, isOnWall: this.innerSurface !== undefined});
    this.isMoved = false;
    this.content.scale.copy(this.frame.stretch);
    this.wall.crop(croppingPlanes(this.frame));
    this.layer.onFrame?.(this.frame);
    this.lookAlong(this.isTurned || keepsDirection ? this.direction : bestDirection(this.frame, points, this.size));
    this.setClip(this.clip);
  }

  /** Without a pose, the next `show` takes the best direction. */
  look(pose: Pose | undefined): void {
    [this.isTurned, this.cutout] = [pose !== undefined, pose?.cutout];
    if (pose) this.lookAlong(new Vector3(...pose.direction));
  }

  private noteMove(): void {
    const {camera, direction} = this;
    const fitted = new OrthographicCamera();
    const centre = fitCamera(fitted, this.frame, direction, this.size, this.depthMm);
    const isPanned = centre.distanceTo(this.controls.target) > 1e-6 * (fitted.top - fitted.bottom);
    if (this.cutout || camera.zoom !== 1 || isPanned) this.cutout = cutoutOf(camera, fitted);
    this.isTurned = this.isMoved = true;
    this.onMove?.({direction: direction.normalize().toArray(), cutout: this.cutout});
  }

  private get direction(): Vector3 {
    return this.camera.position.clone().sub(this.controls.target);
  }

  private lookAlong(direction: Vector3): void {
    this.controls.target.copy(fitCamera(this.camera, this.frame, direction, this.size, this.depthMm));
    if (this.cutout) showCutout(this.camera, this.cutout);
    this.controls.update();
    this.invalidate();
  }

  setClip(clip: Clip | undefined): void {
    this.clip = clip;
    this.clippingPlanes = [];
    if (clip) {
      const {box, stretch} = this.frame;
      const limit = box.min.clone().lerp(box.max, clip.share).multiply(stretch).getComponent(clip.axis);
      this.clippingPlanes = [new Plane(new Vector3().setComponent(clip.axis, -1), limit)];
    }
    this.invalidate(true);
  }

  get project(): Project {
    return projector(this.camera, this.frame, this.size);
  }

  isCutAway(point: Point): boolean {
    const stretched = new Vector3().copy(point).multiply(this.frame.stretch);
    return this.clippingPlanes.some((plane) => plane.distanceToPoint(stretched) < 0);
  }

  /** The nearest visible point of `object` under a pixel, in mm. */
  hit(at: Vector2, object: Object3D): Vector3 | undefined {
    const [raycaster, {width, height}] = [new Raycaster(), this.size];
    raycaster.setFromCamera(new Vector2((2 * at.x) / width - 1, 1 - (2 * at.y) / height), this.camera);
    return raycaster
      .intersectObject(object)
      .map(({point}) => point.divide(this.frame.stretch))
      .find((point) => !this.isCutAway(point));
  }

  /** Asks for one drawing. `isMoving` says that more will follow, so a large mesh may be drawn roughly for now. */
  invalidate(isMoving = false): void {
    if (isMoving && this.wall.hasRoughCopy) {
      this.wall.setMoving(true);
      clearTimeout(this.settleTimer);
      this.settleTimer = window.setTimeout(() => {
        this.wall.setMoving(false);
        this.invalidate();
      }, SETTLE_MS);
    }
    this.pendingFrame ||= requestAnimationFrame(() => this.draw());
  }

  draw(): void {
    cancelAnimationFrame(this.pendingFrame);
    this.pendingFrame = 0;
    clearTimeout(this.retryTimer);
    if (!render(this.canvas, this.size, this.scene, this.camera, this.clippingPlanes)) {
      this.retryTimer = window.setTimeout(() => this.invalidate(), RETRY_MS);
      return;
    }
    this.overlay.innerHTML = overlayMarkup(this.frame, this.project, this.size, this, this.sight);
  }

  private get sight(): Sight {
    if (this.sites.length + this.callouts.length === 0) return () => "outside";
    const {frame, wall, innerSurface} = this;
    const walls = {mesh: wall.corners, opacity: wall.opacity, innerSurface};
    return sightOf({frame, towardsEye: this.direction.normalize()}, walls, this.clippingPlanes);
  }

  dispose(): void {
    cancelAnimationFrame(this.pendingFrame);
    clearTimeout(this.settleTimer);
    this.resizes.disconnect();
    this.controls.dispose();
    this.stopWatching();
    clearTimeout(this.retryTimer);
    // The context lives on, and a notebook's cells run again and again.
    this.scene.traverse((object) => {
      const {geometry, material} = object as Partial<Mesh<BufferGeometry, MeshBasicMaterial>>;
      for (const held of [geometry, material?.map, material]) held?.dispose();
    });
  }

  private resize(): void {
    const {clientWidth: width, clientHeight: height} = this.host;
    if (width === 0 || height === 0 || (width === this.size.width && height === this.size.height)) return;
    this.size = {width, height};
    for (const [name, value] of Object.entries({width, height, viewBox: `0 0 ${width} ${height}`}))
      this.overlay.setAttribute(name, String(value));
    this.lookAlong(this.direction);
    this.draw(); // Printing does not wait for a frame.
  }

  private listen(): void {
    const {canvas, controls} = this;
    const down = new Vector2();
    canvas.addEventListener("contextrestored", () => this.invalidate());
    canvas.tabIndex = 0;
    canvas.role = "application";
    this.overlay.ariaHidden = "true";
    canvas.ariaLabel = "3D view. Arrow keys turn it; plus and minus zoom.";
    canvas.addEventListener("pointerdown", ({offsetX, offsetY}) => down.set(offsetX, offsetY));
    canvas.addEventListener("click", ({offsetX, offsetY}) => {
      const at = new Vector2(offsetX, offsetY);
      if (at.distanceTo(down) <= CLICK_SLOP_PX) this.onPick?.(at);
    });
    canvas.addEventListener("keydown", (event) => {
      const turn = KEY_TURNS.get(event.key);
      if (turn) {
        controls.rotateLeft(turn[0] * KEY_TURN_RAD);
        controls.rotateUp(turn[1] * KEY_TURN_RAD);
      } else if (event.key === "+" || event.key === "=") controls.dollyIn(0.8);
      else if (event.key === "-") controls.dollyOut(0.8);
      else return;
      this.noteMove();
      event.preventDefault();
    });
  }
}
