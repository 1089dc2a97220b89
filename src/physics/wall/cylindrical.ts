/** Cylindrical coordinates (r, φ, z) about any line. */

import {Vector3} from "three";
import type {Axis} from "./axis.js";

/** Places about an axis. */
export class Cylindrical {
  readonly origin: Vector3;
  readonly along: Vector3;
  /** The direction of azimuth 0. */
  readonly outwards: Vector3;
  readonly sideways: Vector3;
  private readonly arm = new Vector3();

  constructor({originMm, direction}: Axis) {
    this.origin = new Vector3(...originMm);
    this.along = new Vector3(...direction);
    const across = Math.abs(direction[1]) < 0.7 ? new Vector3(0, 1, 0) : new Vector3(1, 0, 0);
    this.outwards = across.projectOnPlane(this.along).normalize();
    this.sideways = new Vector3().crossVectors(this.along, this.outwards);
  }

  axialMm(point: Vector3): number {
    return this.along.dot(point);
  }

  radiusMm(point: Vector3): number {
    return this.arm.subVectors(point, this.origin).cross(this.along).length();
  }

  azimuthRad(point: Vector3): number {
    this.arm.subVectors(point, this.origin);
    return Math.atan2(this.arm.dot(this.sideways), this.arm.dot(this.outwards));
  }

  /** Turns a point, and its normal with it, to azimuth 0, where a ring becomes a spot. */
  fold(point: Vector3, normal?: Vector3): Vector3 {
    normal?.applyAxisAngle(this.along, -this.azimuthRad(point));
    const [radiusMm, axialMm] = [this.radiusMm(point), this.axialMm(point)];
    return point.copy(this.origin).addScaledVector(this.outwards, radiusMm).addScaledVector(this.along, axialMm);
  }
}
