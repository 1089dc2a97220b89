import {cross, sum} from "d3-array";
import {Box2, Box3, OrthographicCamera, Vector2, Vector3} from "three";
import {sampleOf} from "../../physics/statistics.js";
import {cornersOf, type Frame, type Point, type Size} from "./framing.js";

/** Room for the axes' labels, which are on the left and below. */
const MARGIN_PX = {left: 78, right: 34, top: 14, bottom: 46};
/** A shorter axis is not drawn. */
export const SHORTEST_AXIS_PX = 30;
/** How far an axis's name reaches out from the axis, and along it to either side of its middle. */
const NAME_PX = {outwards: 50, along: 42};
const STILL_MARGIN_PX = {left: 8, right: 8, top: 8, bottom: 8};
/** The top left corner, which the legends take. */
export const LEGEND_PX = {width: 225, height: 84};
/** Between the legends and the drawing, for the labels of an axis there. */
const CLEAR_PX = 30;
/** What a view is still worth if it turns its back on a point that must be seen. */
const UNSEEN_WORTH = 0.2;

export interface View {
  frame: Frame;
  /** Of unit length. */
  towardsEye: Vector3;
  /** y when absent. */
  up?: Vector3;
}

/** An edge of the box that carries an axis, with its ends on the screen. */
export type AxisEdge = Record<"from" | "a" | "b" | "outwards", Vector3>;

/** Of the four edges along each axis, the one furthest out on screen keeps its labels clear of the data. */
export function axisEdges(frame: Frame, project: Project): AxisEdge[] {
  const corners = cornersOf(frame);
  const centre = project(frame.box.getCenter(new Vector3())).clone();
  return [0, 1, 2].map((axis) =>
    corners
      .flatMap((from, i) => {
        if (i & (1 << axis)) return [];
        const [a, b] = [from, corners[i | (1 << axis)]].map((corner) => project(corner).clone().setZ(0));
        const outwards = new Vector3(a.y - b.y, b.x - a.x, 0).normalize();
        if (outwards.y - 0.6 * outwards.x < 0) outwards.negate(); // Below the picture, or else to its left.
        return [{from, a, b, outwards, distance: outwards.dot(a.clone().sub(centre))}];
      })
      .reduce((best, edge) => (edge.distance > best.distance ? edge : best)),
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
  // In millimetres from the target, and downwards as on a screen.
  const flat: Project = ({x, y, z}) => {
    const seen = new Vector3(x, y, z).multiply(frame.stretch).applyMatrix4(camera.matrixWorldInverse);
    return seen.setY(-seen.y);
  };
  const edges = frame.isStill ? [] : axisEdges(frame, flat);
  const points = [...frame.outline.map(flat), ...edges.flatMap(({a, b}) => [a, b])];
  const first = placeIn(points, {width, height}, frame, MARGIN_PX);
  const {mmPerPixel, corner} = placeIn(points, {width, height}, frame, marginForNames(edges, first, {width, height}));
  [camera.left, camera.right] = [corner.x, corner.x + mmPerPixel * width];
  [camera.top, camera.bottom] = [-corner.y, -corner.y - mmPerPixel * height];
  [camera.near, camera.far, camera.zoom] = [0, 4 * reach, 1];
  camera.updateProjectionMatrix();
  return target;
}

/** Of a view that does not move. */
export interface Projection {
  view: View;
  size: Size;
  project: Project;
  pxPerMm: number;
}

export function projectionOf(view: View, size: Size): Projection {
  const {frame, towardsEye, up} = view;
  const camera = new OrthographicCamera();
  if (up) camera.up.copy(up);
  fitCamera(camera, frame, towardsEye, size, 0);
  return {view, size, project: projector(camera, frame, size), pxPerMm: size.width / (camera.right - camera.left)};
}

type Placement = {mmPerPixel: number; corner: Vector2};

/** The name of a short axis is longer than the axis. If that is slanted, the name can reach past the usual margins. */
function marginForNames(edges: AxisEdge[], {mmPerPixel, corner}: Placement, {width, height}: Size): typeof MARGIN_PX {
  const ends = edges
    .filter(({a, b, outwards}) => a.distanceTo(b) >= SHORTEST_AXIS_PX * mmPerPixel && Math.abs(outwards.x) > 0.3)
    .flatMap(({a, b, outwards}) => {
      const middle = new Vector2().copy(a.clone().lerp(b, 0.5)).sub(corner).divideScalar(mmPerPixel);
      middle.addScaledVector(new Vector2().copy(outwards), NAME_PX.outwards);
      return [-1, 1].map((side) =>
        new Vector2(outwards.y, -outwards.x).multiplyScalar(side * NAME_PX.along).add(middle),
      );
    });
  const {min, max} = new Box2().setFromPoints(ends);
  // A drawing that shrinks for a wider margin moves the name by less than that, since the name is not at its very edge.
  const widened = (px: number, beyondPx: number): number => px + 1.3 * Math.max(0, beyondPx);
  const {left, right, top, bottom} = MARGIN_PX;
  return {
    top,
    left: widened(left, -min.x),
    right: widened(right, max.x - width),
    bottom: widened(bottom, max.y - height),
  };
}

/** The largest scale at which the points clear the margins and the legends, and what then lies at the top left. */
function placeIn(
  points: Vector3[],
  {width, height}: Size,
  {isStill, hasLowLegend}: Frame,
  margin: typeof MARGIN_PX,
): Placement {
  const bounds = new Box2().setFromPoints(points.map(({x, y}) => new Vector2(x, y)));
  const [extent, centre] = [bounds.getSize(new Vector2()), bounds.getCenter(new Vector2())];
  const within = ({left, right, top, bottom}: typeof MARGIN_PX): Placement => {
    const room = [Math.max(width - left - right, width / 3), Math.max(height - top - bottom, height / 3)];
    const mmPerPixel = Math.max(extent.x / room[0], extent.y / room[1]) || 1e-3;
    const middle = new Vector2(width + left - right, height + top - bottom).divideScalar(2);
    return {mmPerPixel, corner: centre.clone().addScaledVector(middle, -mmPerPixel)};
  };
  if (isStill) return within(STILL_MARGIN_PX);
  if (hasLowLegend) return within({...margin, top: CLEAR_PX});
  const whole = within(margin);
  const isCovered = ({x, y}: Vector3): boolean =>
    x - whole.corner.x < (LEGEND_PX.width + CLEAR_PX) * whole.mmPerPixel &&
    y - whole.corner.y < LEGEND_PX.height * whole.mmPerPixel;
  if (!points.some(isCovered)) return whole;
  const [below, beside] = [
    within({...margin, top: LEGEND_PX.height}),
    within({...margin, left: LEGEND_PX.width + CLEAR_PX}),
  ];
  const hasRoomBeside = width - LEGEND_PX.width - CLEAR_PX - margin.right >= width / 3;
  return hasRoomBeside && beside.mmPerPixel < below.mmPerPixel ? beside : below;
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
type Facing = Point & {nx?: number; ny?: number; nz?: number; impacts?: number; mustBeSeen?: boolean};

/** The slanted direction from which the points look largest, and most of them face the eye. */
export function bestDirection(frame: Frame, points: readonly Facing[], size: Size): Vector3 {
  const sample: Facing[] = points.length > 1 ? sampleOf(points, 400) : cornersOf(frame);
  const wanted = points.filter(({mustBeSeen}) => mustBeSeen);
  const scoreOf = (direction: Vector3): number => {
    const {project} = projectionOf({frame, towardsEye: direction}, size);
    const {x, y} = new Box3().setFromPoints(sample.map((point) => project(point).clone())).getSize(new Vector3());
    // Cubed, since a map that is seen aslant cannot be read, however large the wall around it looks.
    const facing = sample.map(({nx, ny = 0, nz = 0, impacts = 1}) =>
      nx === undefined ? 1 : impacts * Math.max(0, direction.x * nx + direction.y * ny + direction.z * nz) ** 3,
    );
    const isSeen = wanted.every(({nx = 0, ny = 0, nz = 0}) => direction.dot({x: nx, y: ny, z: nz}) > 0.15);
    return (x + 1) * (y + 1) * sum(facing) * (isSeen ? 1 : UNSEEN_WORTH);
  };
  return firstGood(slantedDirections([20, 35, -25], [20, 45, 70, 110, 160, 200, 250, 290, 340]), scoreOf);
}

export function slantedDirections(upDegs: number[], aroundDegs: number[]): Vector3[] {
  return cross(upDegs, aroundDegs, (upDeg, aroundDeg) =>
    new Vector3().setFromSphericalCoords(1, ((90 - upDeg) * Math.PI) / 180, (aroundDeg * Math.PI) / 180),
  );
}

/** The earlier views are the more usual, and give way only to a clear gain. */
export function firstGood<View>(views: View[], scoreOf: (view: View) => number): View {
  const scores = views.map(scoreOf);
  return views[scores.findIndex((score) => score >= 0.85 * Math.max(...scores))] ?? views[0];
}
