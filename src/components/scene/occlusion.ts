import {Box3, type Plane, Vector3} from "three";
import {Wall} from "../../physics/wall/wall.js";
import type {Frame, Point} from "./framing.js";
import {facetAt} from "./inner-surface.js";

/** Beyond this many, even faint walls add little. */
const MOST_LAYERS = 8;
/** Of the picture's size. A point this near a wall lies on it, and not behind it. */
const ON_WALL = 0.004;

export interface Viewpoint {
  frame: Frame;
  towardsEye: Vector3;
}

/** A view that turns asks again for every frame. */
const walls = new WeakMap<Float32Array, Wall>();

/** Counts the walls between a point and the eye. */
export class Occlusion {
  private readonly wall: Wall | undefined;
  private readonly step: Vector3;
  private readonly sight: Vector3;

  /** Only what lies in front of all `planes` is drawn, and with `isOneSided` only the triangles that face the eye. */
  constructor(
    private readonly corners: Float32Array,
    private readonly view: Viewpoint,
    private readonly planes: Plane[],
    private readonly isOneSided = false,
  ) {
    const {box, stretch} = view.frame;
    const along = (of: Box3, share: number): Vector3 =>
      view.towardsEye
        .clone()
        .multiplyScalar(share * of.getSize(new Vector3()).multiply(stretch).length())
        .divide(stretch);
    if (corners.length > 0 && !walls.has(corners)) walls.set(corners, Wall.build(corners));
    this.wall = walls.get(corners);
    this.step = along(box, ON_WALL);
    this.sight = along(new Box3().setFromArray(this.wall?.bounds().flat() ?? []).union(box), 1);
  }

  layersBefore({x, y, z}: Point): number {
    const {wall, step, sight, planes} = this;
    const from = new Vector3(x, y, z).add(step);
    const eye = from.clone().add(sight);
    let layers = 0;
    for (let crossed = 0; crossed < MOST_LAYERS && wall?.cross(from, eye); crossed++) {
      const seen = wall.point.clone().multiply(this.view.frame.stretch);
      if (!planes.every((plane) => plane.distanceToPoint(seen) >= 0)) break;
      if (!this.isOneSided || facetAt(this.corners, wall.triangle).getNormal(seen).dot(sight) > 0) layers++;
      from.copy(wall.point).add(step);
    }
    return layers;
  }
}
