/**
 * Finds how far a mesh was moved from the particles' coordinates, as CAD programs do when they export a part. Tracks
 * begin and end at walls, and do not cross them. So likely shifts are tried, and the best are refined by the iterative
 * closest point method.
 */

import {cross, mean, sort} from "d3-array";
import {Box3, Vector3} from "three";
import {filterIndices} from "../indices.js";
import {type Direction, flightMm} from "../motion/track-end.js";
import {hasVanished, Track, type Tracks} from "../motion/tracks.js";
import {evenIndices, median, sampleOf} from "../statistics.js";
import type {Wall} from "./wall.js";

const PROBES = 100;
const STEPS_PER_TRACK = 4;
const FLIGHTS_ALLOWED = 2;
const SEEDING_SHARE = 0.25;
/** A shift is known only to this share of the usual reach, so a step that ends closer to a wall does not cross it. */
const CLEAR_SHARE = 0.1;
const REFINED = {starts: 6, rounds: 15};
/** Misfits that are closer than this cannot be told apart. */
const TIE = 0.04;
/** A shift explains the particles if its misfit is below the first, and below that without it by the second. */
const MISFIT = {most: 0.45, lead: 0.15};
/** As a share of the mesh's size. */
const NEAR_ORIGIN = 0.01;

/** Where a track met a wall, to within a flight. */
interface End {
  point: Vector3;
  flightMm: number;
}

export interface Probes {
  births: End[];
  deaths: End[];
  steps: [from: Vector3, to: Vector3][];
}

export function probesOf(tracks: Tracks): Probes {
  const track = new Track(tracks);
  const some = Int32Array.from(evenIndices(tracks.count, 100 * PROBES));
  const endsOf = (direction: Direction, holds: (uid: number) => boolean): End[] =>
    sampleOf(filterIndices(some, holds), PROBES).flatMap((uid) => {
      const sample = direction > 0 ? track.load(uid).length - 1 : 0;
      const lengthMm = flightMm(track.load(uid), direction);
      const point = track.position(sample).add(track.momentum(sample).setLength((direction * lengthMm) / 2));
      return lengthMm > 0 ? {point, flightMm: lengthMm} : [];
    });
  const steps = evenIndices(tracks.count, PROBES).flatMap((uid) =>
    // The outermost steps may lie between a facet and the solver's wall.
    evenIndices(Math.max(0, track.load(uid).length - 3), STEPS_PER_TRACK).map((i): Probes["steps"][0] => [
      track.position(i + 1),
      track.position(i + 2),
    ]),
  );
  // Seeds may still appear in the vacuum at first.
  const births = endsOf(-1, (uid) => tracks.firstSnapshots[uid] > SEEDING_SHARE * tracks.timesNs.length);
  return {births, deaths: endsOf(1, (uid) => hasVanished(tracks, uid)), steps};
}

/** A secondary that is nearly at rest may have flown as far as the others, and turned. */
function reachesMm(ends: End[]): number[] {
  const usualMm = median(ends.map((end) => end.flightMm));
  return ends.map((end) => FLIGHTS_ALLOWED * Math.max(usualMm, end.flightMm));
}

/** NaN without any. */
export function shareNearWall(ends: End[], wall: Wall): number {
  const reaches = reachesMm(ends);
  return mean(ends, ({point}, i) => Number(wall.nearest(point, reaches[i]) < Infinity)) ?? NaN;
}

/**
 * How far the wall lies from where it belongs, in mm, if its lengths are multiplied by `scale`. Undefined if no shift
 * makes it fit. Along a wall that is flat and larger than the particles' box, the shift is only the likeliest.
 */
export function findMeshShift({births, deaths, steps}: Probes, wall: Wall, scale: number): Vector3 | undefined {
  const ends = [...births, ...deaths];
  const reaches = [...reachesMm(births), ...reachesMm(deaths)];
  const [from, to] = [new Vector3(), new Vector3()];
  const inMesh = (point: Vector3, shift: Vector3, target: Vector3): Vector3 =>
    target.addVectors(point, shift).divideScalar(scale);
  const clearMm = CLEAR_SHARE * median(reaches);
  const isClear = (point: Vector3): boolean => wall.nearest(point, clearMm / scale) === Infinity;
  const misfitOf = (shift: Vector3): number => {
    const distances = ends.map(({point}, i) => {
      const reach = reaches[i] / scale;
      return Math.min(1, wall.nearest(inMesh(point, shift, from), reach) / reach);
    });
    const crossing = steps.filter(
      ([one, next]) => wall.cross(inMesh(one, shift, from), inMesh(next, shift, to)) && isClear(from) && isClear(to),
    );
    return (mean(distances) ?? 1) + (STEPS_PER_TRACK * crossing.length) / Math.max(1, steps.length);
  };
  const refined = (start: Vector3): Vector3 => {
    const shift = start.clone();
    for (let round = 0; round < REFINED.rounds; round++) {
      const [pull, weights] = [new Vector3(), new Vector3().setScalar(1 / median(reaches))];
      ends.forEach(({point}, i) => {
        // Tracks that left through an opening end far from any wall.
        const reach = (reaches[i] / scale) * (1 + 8 / (1 + round));
        if (wall.nearest(inMesh(point, shift, from), reach) === Infinity) return;
        pull.addScaledVector(to.subVectors(wall.point, from), scale / reaches[i]);
        // Each axis is moved by the mean pull of the walls that face along it. A short flight places its wall best.
        weights.addScaledVector(to.normalize().multiply(to), 1 / reaches[i]);
      });
      shift.add(pull.divide(weights));
    }
    return shift;
  };

  const seen = new Box3().setFromPoints([...steps.flat(), ...births.map(({point}) => point)]);
  const [low, high] = wall.bounds().map((corner) => corner.map((length) => length * scale));
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const [least, most] = [seen.min.getComponent(axis), seen.max.getComponent(axis)];
    const centre = (low[axis] + high[axis]) / 2;
    // The likeliest first: it was centred on the particles, or on the origin.
    return [...new Set([centre - (least + most) / 2, centre, 0, low[axis] - least, high[axis] - most])];
  });
  const scored = (shift: Vector3): {shift: Vector3; misfit: number} => ({shift, misfit: misfitOf(shift)});
  const starts = cross(x, cross(y, z), (first, rest) => scored(new Vector3(first, ...rest)));
  const unmoved = scored(new Vector3());
  const closest = sort(starts, ({misfit}) => misfit).slice(0, REFINED.starts);
  const isCentred = ({shift}: {shift: Vector3}): boolean =>
    [x, y, z].every((shifts, axis) => shifts.indexOf(shift.getComponent(axis)) < 2);
  const tried = new Set([...starts.filter(isCentred), unmoved, ...closest]);
  const found = Array.from(tried, ({shift}) => scored(refined(shift)));
  const tied = Math.min(...found.map(({misfit}) => misfit)) + TIE;
  const best = found.find(({misfit}) => misfit <= tied);
  if (!best || best.misfit >= Math.min(MISFIT.most, unmoved.misfit - MISFIT.lead)) return undefined;

  // An axis that the particles leave free was not moved, or else was centred on the origin. But a mesh that starts at 0
  // on every axis was moved along them all.
  const isInPositiveSpace = low.every((length, axis) => Math.abs(length) < NEAR_ORIGIN * (high[axis] - length));
  for (const axis of [0, 1, 2]) {
    const plain = [...(isInPositiveSpace ? [] : [0]), (low[axis] + high[axis]) / 2];
    const fitting = plain.find((mm) => misfitOf(best.shift.clone().setComponent(axis, mm)) <= tied);
    if (fitting !== undefined) best.shift.setComponent(axis, fitting);
  }
  return best.shift;
}
