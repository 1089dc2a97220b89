import {Box3, OrthographicCamera, Plane, Vector3} from "three";
import {sampleOf, sum} from "../physics/statistics.js";

/** Room around the framed box, for the axes' labels and the legend. */
const MARGIN_PX = 52;
/** A box flatter than this is stretched until it is about `STRETCHED_ASPECT`. */
const THIN_ASPECT = 25;
const STRETCHED_ASPECT = 5;

export interface Size {
  width: number;
  height: number;
}

/** What a 3D view looks at: a box in mm, and how much each axis is stretched. */
export interface Frame {
  box: Box3;
  stretch: Vector3;
}

export interface Point {
  x: number;
  y: number;
  z: number;
}

export interface Stretching {
  /** Stretches the thinnest axis. Chosen from the shape when absent. */
  stretch?: number;
  /** A normal of the wall where it matters. A ring is thin along its axis, but has no gap there to open up. */
  gapNormal?: readonly number[];
}

/** Frames the points, else the mesh. */
export function frameOf(points: readonly Point[], mesh: Float32Array, {stretch, gapNormal}: Stretching = {}): Frame {
  const box = new Box3();
  const point = new Vector3();
  for (const {x, y, z} of points) box.expandByPoint(point.set(x, y, z));
  if (box.isEmpty()) box.setFromArray(mesh.length > 0 ? mesh : [0, 0, 0]);
  if (box.getSize(point).length() === 0) box.expandByScalar(0.5);
  const sizes = box.getSize(point).toArray();
  const [thinnest, widest] = [Math.min(...sizes), Math.max(...sizes)];
  const isGap = Math.abs(gapNormal?.[sizes.indexOf(thinnest)] ?? 1) > 0.9;
  const isThin = isGap && thinnest > 1e-5 * widest && widest > THIN_ASPECT * thinnest;
  const automatic = isThin ? Number((widest / thinnest / STRETCHED_ASPECT).toPrecision(1)) : 1;
  return {box, stretch: new Vector3(1, 1, 1).setComponent(sizes.indexOf(thinnest), stretch ?? automatic)};
}

/** Planes, in the stretched space, that keep the mesh near the box: a stretched wall's thickness would fill the view. */
export function croppingPlanes({box, stretch}: Frame): Plane[] {
  const axis = stretch.toArray().findIndex((factor) => factor > 1);
  if (axis < 0) return [];
  const [low, high] = [box.min, box.max].map((end) => end.getComponent(axis) * stretch.getComponent(axis));
  const [along, margin] = [new Vector3().setComponent(axis, 1), (high - low) / 5];
  return [new Plane(along, margin - low), new Plane(along.clone().negate(), high + margin)];
}

/** The six planes of the box with a margin, in the stretched space. */
export function boxPlanes({box, stretch}: Frame): Plane[] {
  const [low, high] = [box.min, box.max].map((end) => end.clone().multiply(stretch));
  const margin = low.distanceTo(high) / 25;
  return [0, 1, 2].flatMap((axis) => [
    new Plane(new Vector3().setComponent(axis, 1), margin - low.getComponent(axis)),
    new Plane(new Vector3().setComponent(axis, -1), margin + high.getComponent(axis)),
  ]);
}

export function cornersOf({box: {min, max}}: Frame): Vector3[] {
  return Array.from(
    {length: 8},
    (_, i) => new Vector3(i & 1 ? max.x : min.x, i & 2 ? max.y : min.y, i & 4 ? max.z : min.z),
  );
}

/** Points the camera at the frame along `direction`, so that it fills the view. Returns the point looked at. */
export function fitCamera(
  camera: OrthographicCamera,
  frame: Frame,
  direction: Vector3,
  {width, height}: Size,
  depthMm: number,
): Vector3 {
  const target = frame.box.getCenter(new Vector3()).multiply(frame.stretch);
  const reach = Math.max(depthMm, frame.box.getSize(new Vector3()).length()) * Math.max(...frame.stretch.toArray());
  camera.position
    .copy(direction)
    .setLength(2 * reach)
    .add(target);
  camera.lookAt(target);
  camera.updateMatrixWorld();
  const seen = new Box3().setFromPoints(
    cornersOf(frame).map((corner) => corner.multiply(frame.stretch).applyMatrix4(camera.matrixWorldInverse)),
  );
  const {x, y} = seen.getSize(new Vector3());
  const room = (pixels: number): number => Math.max(pixels - 2 * MARGIN_PX, pixels / 2);
  const mmPerPixel = Math.max(x / room(width), y / room(height)) || 1e-3;
  [camera.right, camera.top] = [(mmPerPixel * width) / 2, (mmPerPixel * height) / 2];
  [camera.left, camera.bottom, camera.near, camera.far, camera.zoom] = [-camera.right, -camera.top, 0, 4 * reach, 1];
  camera.updateProjectionMatrix();
  return target;
}

/** Gives a point's place in pixels, with its depth as `z`. The result is overwritten by the next call. */
export type Project = (point: Point) => Vector3;

export function projector(camera: OrthographicCamera, {stretch}: Frame, {width, height}: Size): Project {
  const seen = new Vector3();
  return ({x, y, z}) => {
    seen.set(x, y, z).multiply(stretch).project(camera);
    return seen.set(((1 + seen.x) * width) / 2, ((1 - seen.y) * height) / 2, seen.z);
  };
}

/** A point of the wall, which can be seen only from the side that its normal is on. */
type Facing = Point & {nx?: number; ny?: number; nz?: number; impacts?: number};

/** The slanted direction from which the points look largest, and most of them face the eye. */
export function bestDirection(frame: Frame, points: readonly Facing[], size: Size): Vector3 {
  const sample: Facing[] = points.length > 1 ? sampleOf(points, 400) : cornersOf(frame);
  const camera = new OrthographicCamera();
  const scoreOf = (direction: Vector3): number => {
    fitCamera(camera, frame, direction, size, 0);
    const project = projector(camera, frame, size);
    const {x, y} = new Box3().setFromPoints(sample.map((point) => project(point).clone())).getSize(new Vector3());
    const facing = sample.map(({nx, ny = 0, nz = 0, impacts = 1}) =>
      nx === undefined ? 1 : impacts * Math.max(0, direction.x * nx + direction.y * ny + direction.z * nz),
    );
    return (x + 1) * (y + 1) * sum(facing);
  };
  const directions = [20, 35, -25].flatMap((upDeg) =>
    [20, 45, 70, 110, 160, 200, 250, 290, 340].map((aroundDeg) =>
      new Vector3().setFromSphericalCoords(1, ((90 - upDeg) * Math.PI) / 180, (aroundDeg * Math.PI) / 180),
    ),
  );
  // The earlier ones are the more usual, and give way only to a clear gain.
  const scores = directions.map(scoreOf);
  return directions[scores.findIndex((score) => score >= 0.85 * Math.max(...scores))] ?? directions[0];
}
