/**
 * Reconstructs the emission and the collision of each particle, which no snapshot records. The track is continued for
 * one snapshot interval at each end, and intersected with the mesh. A path that misses the mesh by less than its own
 * error takes the nearest point. Otherwise the particle has escaped, or its last sample stands in for the event.
 */

import {Vector3} from "three";
import {PathEstimator} from "../field/path-estimator.js";
import {staysInFlight} from "../field/slow-secondary.js";
import {DEGREES_PER_RADIAN, kineticEnergyEv, LIGHT_MM_PER_NS, lorentzFactor} from "../kinematics.js";
import {mergesAfter} from "../motion/merge.js";
import type {Path} from "../motion/path.js";
import {type Direction, flightMm, horizonNs, TrackEnd} from "../motion/track-end.js";
import type {Track} from "../motion/tracks.js";
import {type Calibration, ON_WALL} from "./calibration.js";
import {closestApproach, firstCrossing} from "./contact.js";
import {Curvature, LARGEST_BULGE} from "./curvature.js";
import {isOutside} from "./region.js";
import {
  clearEvent,
  Fate,
  type Histories,
  isOnWall,
  Method,
  recordAsSeed,
  Seen,
  type WallEvents,
} from "./wall-events.js";
import type {Wall} from "./wall.js";

/** A wall is within reach if the path misses it by at most this many times its own error. */
const ERRORS_ALLOWED = 3;
/** The solver removes a particle up to one of its steps from the wall, so allow this share of a flight as well. */
const FLIGHT_ALLOWED = 0.1;
/** The relative precision of a 32-bit float, in which samples and mesh are held. */
const ROUNDING = 2 ** -24;
/** The error that the solver's own step leaves in a momentum, as a share of what the force adds in one lag. */
const SOLVER_ERROR = 0.02;
/** Rounding a facet moves an event by at most this share of its path's time. */
const LARGEST_SHIFT = 0.1;
/** The measured offset is a quantile of the misses, so it is somewhat less than the bulge of the facets that cause them. */
const OFFSETS_OF_BULGE = 3;
/** How near the wall a last row must be to be the impact, in steps. At the run's end, it must rule out chance. */
const ROW_STEPS = {before: 5 * ON_WALL, atEnd: ON_WALL / 20};
/** A first row is the emission only if it is nearer by this share of that distance. */
const FIRST_ROW_CLEAR = 0.9;
/** A path whose error is this many times its length says nothing about the place. */
const GUESS_LENGTHS = 2;
/** An event falls anywhere in the step. The root mean square of an even distribution is about this share of it. */
const TYPICAL_ARRIVAL = 0.6;

const momentum = new Vector3();
const later = new Vector3();
const position = new Vector3();

/** Follows each track to the wall at both ends, and records what it finds in `histories`. */
export class EventFinder {
  private readonly estimator: PathEstimator;
  private readonly curvature: Curvature | undefined;
  private readonly end = new TrackEnd();

  constructor(
    private readonly histories: Histories,
    private readonly calibration: Calibration,
    private readonly wall: Wall | undefined,
  ) {
    this.estimator = new PathEstimator(calibration.motion, calibration.forces);
    this.curvature = wall && new Curvature(wall);
  }

  find(uid: number, track: Track): void {
    const {histories} = this;
    const last = track.length - 1;
    histories.firstEnergyEv[uid] = kineticEnergyEv(track.uSquared(0), track.restEnergyEv);
    histories.lastEnergyEv[uid] = kineticEnergyEv(track.uSquared(last), track.restEnergyEv);
    // A seed that appears later may be a secondary with the wrong label, so it is followed back too.
    const isSurelySeed = histories.isSeed[uid] && (track.snapshots[0] === 0 || !this.wall);
    if (isSurelySeed || track.tracks.timesNs.length === 1) recordAsSeed(histories, uid);
    else if (!this.recordRow(uid, track, -1, histories.emissions, ON_WALL))
      this.follow(uid, track, -1, histories.emissions);
    const isAtEnd = track.snapshots[last] === track.tracks.timesNs.length - 1;
    // When the run stops, some particles are near a wall by chance, and some have only just left it.
    const {atEnd, before} = ROW_STEPS;
    const hasHit =
      (last > 0 || !isAtEnd) && this.recordRow(uid, track, 1, histories.collisions, isAtEnd ? atEnd : before);
    if (isAtEnd && !hasHit) return;
    if (!this.calibration.endsOnWall) this.follow(uid, track, 1, histories.collisions);
    histories.fate[uid] = histories.collisions.method[uid] === Method.none ? Fate.escaped : Fate.collided;
    // Without a mesh, a merge cannot be told from a collision.
    if (
      this.wall &&
      histories.collisions.method[uid] === Method.sample &&
      mergesAfter(track.tracks, track.snapshots[last])
    ) {
      clearEvent(histories.collisions, uid);
      histories.fate[uid] = Fate.merged;
    }
    if (this.wall && isOnWall(histories.collisions, uid))
      histories.secondariesSeen[uid] = this.seenAfter(uid, track, this.wall);
  }

  /** The wall holds the place of the impact. */
  private seenAfter(uid: number, {tracks}: Track, wall: Wall): number {
    const {forces} = this.calibration;
    if (tracks.hasOwnTimes) return Seen.all;
    const nextNs = tracks.timesNs[tracks.lastSnapshots[uid] + 1];
    const stays = forces && staysInFlight(forces, wall, this.histories.collisions.timeNs[uid], nextNs);
    return stays === undefined ? Seen.unknown : stays ? Seen.all : Seen.notAll;
  }

  /** Takes a track's outermost row as the event itself, if the export has such rows and it lies within `steps` of a wall. */
  private recordRow(uid: number, track: Track, direction: Direction, events: WallEvents, steps: number): boolean {
    const {wall, calibration} = this;
    if (!wall || !calibration.endsOnWall) return false;
    const sample = direction > 0 ? track.length - 1 : 0;
    track.position(sample, position);
    const reachMm =
      steps * flightMm(track, direction) + 2 * calibration.wallOffsetMm + 4 * ROUNDING * position.length();
    const gapMm = wall.nearest(position, reachMm);
    // A first row that is well clear of the wall came after the emission, which tracing finds better.
    if (gapMm === Infinity || (direction < 0 && gapMm > reachMm - FIRST_ROW_CLEAR * steps * flightMm(track, direction)))
      return false;
    track.momentum(sample, momentum);
    if (direction * wall.normal.dot(momentum) > 0) wall.normal.negate();
    recordPlace(events, uid, wall, momentum, track.restEnergyEv);
    events.method[uid] = Method.traced;
    events.timeNs[uid] = track.timesNs[sample];
    events.energyErrorEv[uid] = energyErrorEv(momentum.lengthSq(), 0, track.restEnergyEv);
    events.placeErrorMm[uid] = gapMm + ROUNDING * position.length();
    events.timeErrorNs[uid] = horizonNs(track, direction) / 100;
    return true;
  }

  private follow(uid: number, track: Track, direction: Direction, events: WallEvents): void {
    const {wall} = this;
    const end = this.end.load(track, direction);
    const path = this.estimator.estimate(end, horizonNs(track, direction), track.restEnergyEv);
    if (!wall) return this.recordSample(uid, track, path, events);
    const s = firstCrossing(path, wall);
    if (!(s >= 0)) return this.followMiss(uid, track, path, events, wall);
    if (this.isGuess(path, s)) return this.recordSample(uid, track, path, events);
    if (wall.normal.dot(path.momentum(s, momentum)) > 0) wall.normal.negate();
    this.recordContact(uid, track, path, events, wall, this.onCurve(path, wall, s), 0);
  }

  private followMiss(uid: number, track: Track, path: Path, events: WallEvents, wall: Wall): void {
    const {direction, snapshot} = this.end;
    const {lengthMm} = path;
    // A particle already in the first snapshot may have been flying for any time.
    const mayBeOld = direction < 0 && snapshot === 0;
    const doubtMm = ERRORS_ALLOWED * path.positionErrorMm(1);
    const reachMm = Math.min(lengthMm, (doubtMm || 0) + FLIGHT_ALLOWED * lengthMm) + 2 * this.calibration.wallOffsetMm;
    const approach = mayBeOld ? undefined : closestApproach(path, wall, reachMm);
    // An emitted particle near a wall came from there; one that vanished may have left first.
    if (approach && !this.isGuess(path, direction < 0 ? approach.s : 1)) {
      this.faceVacuum(path, wall);
      return this.recordContact(uid, track, path, events, wall, approach.s, approach.gapMm || Number.MIN_VALUE);
    }
    const isSure = doubtMm < lengthMm;
    const hasEscaped = direction > 0 && isSure && isOutside(this.calibration.region, path.position(1, position));
    if (!hasEscaped) this.recordSample(uid, track, path, events);
  }

  /**
   * Turns the normal towards the particle. On a hollow wall, a slow electron's whole flight can lie behind the facet, so
   * its side is taken from the curved wall, as far as the measured offset shows that the solver's wall is that curve.
   */
  private faceVacuum(path: Path, wall: Wall): void {
    // The anchor itself may lie on the wall, so the side is taken from just before it.
    const heightMm = wall.normal.dot(path.position(-0.05, position).sub(wall.point));
    const curveMm = this.curvature?.heightMm(OFFSETS_OF_BULGE * this.calibration.wallOffsetMm) ?? 0;
    if (heightMm < curveMm) wall.normal.negate();
  }

  /** A force that the samples do not show can take a slow particle anywhere, and then any wall point is a guess. */
  private isGuess(path: Path, s: number): boolean {
    return path.positionErrorMm(s) > GUESS_LENGTHS * path.lengthMm + this.calibration.wallOffsetMm;
  }

  /** Moves a crossing of a facet to that of the curved wall. The normal points against the path. */
  private onCurve(path: Path, {normal}: Wall, s: number): number {
    const heightMm = this.curvature?.heightMm(LARGEST_BULGE * path.lengthMm) ?? 0;
    if (heightMm === 0) return s;
    const uSquared = path.momentum(s, momentum).lengthSq();
    const approachMm = (LIGHT_MM_PER_NS * path.horizonNs * momentum.dot(normal)) / lorentzFactor(uSquared);
    const shift = Math.max(-LARGEST_SHIFT, Math.min(LARGEST_SHIFT, heightMm / approachMm));
    return Math.max(0, Math.min(1, s + shift));
  }

  /** `gapMm` is by how much the path missed the wall. */
  private recordContact(
    uid: number,
    {restEnergyEv}: Track,
    path: Path,
    events: WallEvents,
    wall: Wall,
    s: number,
    gapMm: number,
  ): void {
    const {point, normal} = wall;
    const uSquared = path.momentum(s, momentum).lengthSq();
    const uNormal = Math.abs(momentum.dot(normal));
    const energyEv = kineticEnergyEv(uSquared, restEnergyEv);
    // One sample near a wall may belong to either end of a short flight.
    const doubtMm = (Math.sign(gapMm) * Number(this.end.samples === 1) * path.lengthMm) / 2;
    const placeErrorMm = path.positionErrorMm(s) + gapMm + doubtMm + ROUNDING * point.length();
    const normalSpeed = (LIGHT_MM_PER_NS * uNormal) / lorentzFactor(uSquared);
    const timeErrorNs = Math.min(placeErrorMm / normalSpeed, path.horizonNs / 2);
    // An early or late arrival changes the energy too.
    path.momentum(s + ((s < 0.5 ? 1 : -1) * timeErrorNs) / path.horizonNs, later);
    const timingErrorEv = kineticEnergyEv(later.lengthSq(), restEnergyEv) - energyEv;
    const uError =
      path.momentumError(s) + SOLVER_ERROR * Math.abs(this.calibration.motion.lagNs) * this.estimator.force;

    events.method[uid] = gapMm > 0 ? Method.nearestWall : Method.traced;
    events.timeNs[uid] = this.end.anchorNs + this.end.direction * s * path.horizonNs;
    recordPlace(events, uid, wall, momentum, restEnergyEv);
    events.energyErrorEv[uid] = Math.sqrt(energyErrorEv(uSquared, uError, restEnergyEv) ** 2 + timingErrorEv ** 2);
    events.placeErrorMm[uid] = placeErrorMm;
    events.timeErrorNs[uid] = timeErrorNs;
  }

  /** Without a wall point the energy is the recorded one, and its error is what may change in most of a step. */
  private recordSample(uid: number, {restEnergyEv}: Track, path: Path, events: WallEvents): void {
    const uSquared = this.end.momentum.lengthSq();
    const energyEv = kineticEnergyEv(uSquared, restEnergyEv);
    const driftEv = kineticEnergyEv(path.momentum(TYPICAL_ARRIVAL, momentum).lengthSq(), restEnergyEv) - energyEv;
    events.method[uid] = Method.sample;
    events.energyEv[uid] = energyEv;
    events.energyErrorEv[uid] = Math.hypot(
      driftEv,
      energyErrorEv(uSquared, path.momentumError(TYPICAL_ARRIVAL), restEnergyEv),
    );
  }
}

function recordPlace(
  events: WallEvents,
  uid: number,
  {point, normal, part}: Wall,
  u: Vector3,
  restEnergyEv: number,
): void {
  events.part[uid] = part;
  events.xMm[uid] = point.x;
  events.yMm[uid] = point.y;
  events.zMm[uid] = point.z;
  events.normalX[uid] = normal.x;
  events.normalY[uid] = normal.y;
  events.normalZ[uid] = normal.z;
  events.energyEv[uid] = kineticEnergyEv(u.lengthSq(), restEnergyEv);
  events.angleDeg[uid] = DEGREES_PER_RADIAN * Math.acos(Math.min(1, Math.abs(u.dot(normal)) / u.length()));
}

function energyErrorEv(uSquared: number, uError: number, restEnergyEv: number): number {
  const raised = (Math.sqrt(uSquared) * (1 + 2 * ROUNDING) + uError) ** 2;
  return kineticEnergyEv(raised, restEnergyEv) - kineticEnergyEv(uSquared, restEnergyEv);
}
