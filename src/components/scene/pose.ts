import {type OrthographicCamera, Vector3} from "three";

/** The height of a view and the place of its centre, in heights of the view that fits the frame. */
export type Cutout = [height: number, right: number, up: number];

/** How the reader has placed the camera. It is relative to the frame, so it suits any size of view. */
export interface Pose {
  direction: [number, number, number];
  /** Absent unless the reader has zoomed or panned. */
  cutout?: Cutout;
}

function centreOf(camera: OrthographicCamera): Vector3 {
  camera.updateMatrixWorld();
  return new Vector3().unproject(camera);
}

/** `fitted` looks in the same direction as `camera`. */
export function cutoutOf(camera: OrthographicCamera, fitted: OrthographicCamera): Cutout {
  const height = fitted.top - fitted.bottom;
  const shift = centreOf(camera).sub(centreOf(fitted)).applyQuaternion(fitted.quaternion.clone().invert());
  return [(camera.top - camera.bottom) / camera.zoom / height, shift.x / height, shift.y / height];
}

/** Zooms and pans a camera that has just been fitted. */
export function showCutout(camera: OrthographicCamera, [share, right, up]: Cutout): void {
  const [width, height] = [camera.right - camera.left, camera.top - camera.bottom];
  const [x, y] = [camera.left + width / 2 + right * height, camera.bottom + height / 2 + up * height];
  [camera.left, camera.right] = [x - (share * width) / 2, x + (share * width) / 2];
  [camera.bottom, camera.top] = [y - (share * height) / 2, y + (share * height) / 2];
  camera.updateProjectionMatrix();
}

export function poseAsText({direction, cutout}: Pose): string {
  return [...direction, ...(cutout ?? [])].map((value) => Number(value.toFixed(4))).join();
}

export function readPose(text: string): Pose | undefined {
  const values = text.split(",").map(Number);
  const [x, y, z, ...cutout] = values;
  if (!values.every(Number.isFinite) || !(Math.hypot(x, y, z) > 0)) return undefined;
  if (cutout.length === 0) return {direction: [x, y, z]};
  return cutout.length === 3 && cutout[0] > 0 ? {direction: [x, y, z], cutout: cutout as Cutout} : undefined;
}
