import {Box3, type Plane, Vector3} from "three";
import type {Point} from "../../components/scene/framing.js";
import {Wall} from "../../physics/wall/wall.js";
import type {SceneDrawing} from "./scene-svg.js";

/** Beyond this many, even faint walls add little. */
const MOST_LAYERS = 8;
/** Of the picture's size. A point this near a wall lies on it, and not behind it. */
const ON_WALL = 0.004;

/** Counts the walls between a point and the eye. */
export class Occlusion {
  private readonly wall: Wall | undefined;
  private readonly step: Vector3;
  private readonly sight: Vector3;

  /** Only what lies in front of all `planes` is drawn. */
  constructor(
    corners: Float32Array,
    private readonly drawing: SceneDrawing,
    private readonly planes: Plane[],
  ) {
    const {box, stretch} = drawing.frame;
    const along = (of: Box3, share: number): Vector3 =>
      drawing.towardsEye
        .clone()
        .multiplyScalar(share * of.getSize(new Vector3()).multiply(stretch).length())
        .divide(stretch);
    this.wall = corners.length > 0 ? Wall.build(corners) : undefined;
    this.step = along(box, ON_WALL);
    this.sight = along(new Box3().setFromArray(corners).union(box), 1);
  }

  layersBefore({x, y, z}: Point): number {
    const {wall, step, sight, planes} = this;
    const from = new Vector3(x, y, z).add(step);
    const eye = from.clone().add(sight);
    let layers = 0;
    while (layers < MOST_LAYERS && wall?.cross(from, eye)) {
      const seen = wall.point.clone().multiply(this.drawing.frame.stretch);
      if (!planes.every((plane) => plane.distanceToPoint(seen) >= 0)) break;
      layers++;
      from.copy(wall.point).add(step);
    }
    return layers;
  }
}
