import {Box3, Plane, Vector3, type OrthographicCamera} from "three";

export const VIEW_DIRECTIONS = {iso: [1, 0.75, 1.1], x: [1, 0, 0], y: [0, 1, 1e-4], z: [0, 0, 1]} as const;
export type ViewName = keyof typeof VIEW_DIRECTIONS;

/** Room around the framed box, for the axes' labels and the legend. */
const MARGIN_PX = 62;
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

/** Frames the points, else the mesh. `factor` stretches the thinnest axis, and is chosen from the shape when absent. */
export function frameOf(
  points: readonly {x: number; y: number; z: number}[],
  mesh: Float32Array,
  factor?: number,
): Frame {
  const box = new Box3();
  const point = new Vector3();
  for (const {x, y, z} of points) box.expandByPoint(point.set(x, y, z));
  if (box.isEmpty()) box.setFromArray(mesh.length > 0 ? mesh : [0, 0, 0]);
  if (box.getSize(point).length() === 0) box.expandByScalar(0.5);
  const sizes = box.getSize(point).toArray();
  const [thinnest, widest] = [Math.min(...sizes), Math.max(...sizes)];
  const isThin = thinnest > 1e-5 * widest && widest > THIN_ASPECT * thinnest;
  const automatic = isThin ? Number((widest / thinnest / STRETCHED_ASPECT).toPrecision(1)) : 1;
  return {box, stretch: new Vector3(1, 1, 1).setComponent(sizes.indexOf(thinnest), factor ?? automatic)};
}

/** Planes, in the stretched space, that keep the mesh near the box: a stretched wall's thickness would fill the view. */
export function croppingPlanes({box, stretch}: Frame): Plane[] {
  const axis = stretch.toArray().findIndex((factor) => factor > 1);
  if (axis < 0) return [];
  const [low, high] = [box.min, box.max].map((end) => end.getComponent(axis) * stretch.getComponent(axis));
  const [along, margin] = [new Vector3().setComponent(axis, 1), (high - low) / 5];
  return [new Plane(along, margin - low), new Plane(along.clone().negate(), high + margin)];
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
export type Project = (point: {x: number; y: number; z: number}) => Vector3;

export function projector(camera: OrthographicCamera, {stretch}: Frame, {width, height}: Size): Project {
  const seen = new Vector3();
  return ({x, y, z}) => {
    seen.set(x, y, z).multiply(stretch).project(camera);
    return seen.set(((1 + seen.x) * width) / 2, ((1 - seen.y) * height) / 2, seen.z);
  };
}
