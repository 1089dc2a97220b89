import {type Plane, Vector3} from "three";

/** The corners of a flat, convex piece of wall, in order around it. */
export type Polygon = Vector3[];

/** The part of a polygon in front of a plane. */
export function crop(polygon: Polygon, plane: Plane): Polygon {
  const heights = polygon.map((corner) => plane.distanceToPoint(corner));
  if (heights.every((height) => height >= 0)) return polygon;
  return polygon.flatMap((from, i) => {
    const next = (i + 1) % polygon.length;
    const [here, there] = [heights[i], heights[next]];
    const crossing = here * there < 0 ? [from.clone().lerp(polygon[next], here / (here - there))] : [];
    return here >= 0 ? [from, ...crossing] : crossing;
  });
}

export function centreOf(polygon: Polygon): Vector3 {
  return polygon.reduce((total, corner) => total.addScaledVector(corner, 1 / polygon.length), new Vector3());
}
