/**
 * Finds the unit of an export's time column. Positions and momenta have known units, so each step gives
 *
 *     Δt = distance / speed,
 *
 * and the median ratio to the recorded step is rounded to a power of 1,000.
 */

import {MOTION_STRIDE} from "../../formats/particles/snapshot.js";
import {speedMmPerNs, squaredLength} from "../kinematics.js";
import {evenIndices, median} from "../statistics.js";
import {Track, type Tracks} from "./tracks.js";

const TRACKS_SAMPLED = 500;
const STEPS_PER_TRACK = 4;

/**
 * Nanoseconds per unit of the times in `tracks`, from distance over speed: CST's header cannot be trusted.
 * Undefined when no particle is seen to move.
 */
export function detectNsPerTimeUnit(tracks: Tracks): number | undefined {
  const track = new Track(tracks);
  const estimates: number[] = [];
  const {offsets} = tracks;
  const seenTwice = evenIndices(tracks.count, 40 * TRACKS_SAMPLED).filter((uid) => offsets[uid + 1] - offsets[uid] > 1);
  for (const uid of evenIndices(seenTwice.length, TRACKS_SAMPLED).map((index) => seenTwice[index])) {
    const {motion, timesNs: times, length} = track.load(uid);
    for (const sample of evenIndices(length - 1, STEPS_PER_TRACK)) {
      const [from, to] = [sample * MOTION_STRIDE, (sample + 1) * MOTION_STRIDE];
      const distanceMm = Math.hypot(...[0, 1, 2].map((axis) => motion[to + axis] - motion[from + axis]));
      const speed = (speedMmPerNs(squaredLength(motion, from + 3)) + speedMmPerNs(squaredLength(motion, to + 3))) / 2;
      if (distanceMm > 0 && speed > 0) estimates.push(distanceMm / speed / (times[sample + 1] - times[sample]));
    }
  }
  const decades = Math.log10(median(estimates));
  if (!Number.isFinite(decades)) return undefined;
  // Units step by a thousand. Paths that curl between snapshots only ever shorten the estimate, so lean upwards.
  return Number(`1e${3 * Math.round((decades + 0.5) / 3)}`);
}
