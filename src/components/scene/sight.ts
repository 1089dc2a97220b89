import type {Plane, Vector3} from "three";
import {boxPlanes, croppingPlanes} from "./framing.js";
import {Occlusion, type Viewpoint} from "./occlusion.js";

/** A wall seen more aslant than this is a sliver, and a pin on it would seem to be on its neighbour. */
const LEAST_FACING = 0.1;
/** Through walls fainter than this, the paths show what a pin points at. */
const LEAST_HIDING_OPACITY = 0.35;

/** Tells whether a place on the wall, with its normal into the vacuum, can be seen. */
export type Sight = (point: Vector3, normal: Vector3) => "seen" | "hidden" | "outside";

/** The walls that a view draws. */
export interface DrawnWalls {
  mesh: Float32Array;
  opacity: number;
  /** Of a wall map. It is solid, and drawn only where it faces the eye. */
  innerSurface?: Float32Array;
}

export function sightOf(view: Viewpoint, {mesh, opacity, innerSurface}: DrawnWalls, cuts: Plane[] = []): Sight {
  const {frame, towardsEye} = view;
  const bounds = innerSurface ? boxPlanes(frame) : croppingPlanes(frame);
  const occlusions = [
    ...(innerSurface ? [new Occlusion(innerSurface, view, [...bounds, ...cuts], true)] : []),
    ...(opacity >= LEAST_HIDING_OPACITY ? [new Occlusion(mesh, view, [...bounds, ...cuts])] : []),
  ];
  return (point, normal) => {
    const stretched = point.clone().multiply(frame.stretch);
    const isBeyond = (plane: Plane): boolean => plane.distanceToPoint(stretched) < 0;
    if (bounds.some(isBeyond)) return "outside";
    const isAverted = innerSurface && normal.clone().divide(frame.stretch).normalize().dot(towardsEye) < LEAST_FACING;
    return isAverted || cuts.some(isBeyond) || occlusions.some((walls) => walls.layersBefore(point) > 0)
      ? "hidden"
      : "seen";
  };
}
