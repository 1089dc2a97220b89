/**
 * A segment is a flight between two successive samples. It measures the mean force there, F = Δ(βγ) / Δt. The path
 * inside it is the cubic Hermite curve through both positions and both momenta.
 * https://juliagni.github.io/GeometricIntegrators.jl/v0.1/modules/interpolation
 * https://web.stanford.edu/class/math114/decks/quadrature/gauss_quad.html
 */

import {cumsum, sum} from "d3-array";
import {MOTION_STRIDE} from "../../formats/particles/snapshot.js";
import {LIGHT_MM_PER_NS, lorentzFactor, squaredLength} from "../kinematics.js";
import {Track, type Tracks} from "../motion/tracks.js";
import {countAtMost, evenIndices, median, sampleOf} from "../statistics.js";
import {Coordinates, type Line} from "./coordinates.js";

/** Gauss–Legendre on 0 to 1. Four points integrate a wave to 0.1 % over a whole period. */
export const POINTS = [0.0694318442029737, 0.3300094782075719, 0.6699905217924281, 0.9305681557970263];
export const WEIGHTS = [0.1739274225687269, 0.3260725774312731, 0.3260725774312731, 0.1739274225687269];

/** Where each value lies in a segment's record. Forces are in βγ per ns. */
export const START_NS = 0;
export const SPAN_NS = 1;
export const MIDDLE_MM = 2;
/** The change of momentum gives the mean force. */
export const MEAN_FORCE = 5;
/** The distance flown gives how early it acted: the mean of force × (½ − s). This tells a frequency from its aliases. */
export const EARLY_FORCE = 8;
/** Position and β at each of `POINTS`. */
export const STATES = 11;
export const RECORD = STATES + 6 * POINTS.length;

const PER_TRACK = 3;

/**
 * Records of about `most` flights between successive samples, each of which measures the force at one place and time.
 * A track's two ends come first, since the field is needed at the walls.
 */
export function sampleSegments(tracks: Tracks, restEnergyEv: number, lagNs: number, most: number): Float64Array {
  const uids = evenIndices(tracks.count, Math.ceil(most / PER_TRACK));
  return segmentsAlong(
    tracks,
    uids.filter((uid) => tracks.restEnergiesEv[uid] === restEnergyEv),
    lagNs,
    most,
  );
}

/** The same, evenly spread along the tracks of some particles. */
export function segmentsAlong(tracks: Tracks, chosen: readonly number[], lagNs: number, most: number): Float64Array {
  const {offsets} = tracks;
  const uids = sampleOf(chosen, Math.ceil(most / PER_TRACK)).filter((uid) => offsets[uid + 1] - offsets[uid] > 1);
  const perTrack = Math.max(PER_TRACK, Math.floor(most / uids.length));
  const records = new Float64Array(RECORD * (most + PER_TRACK));
  const track = new Track(tracks);
  let at = 0;
  for (const uid of uids) {
    const steps = track.load(uid).length - 1;
    const taken = Math.min(steps, perTrack);
    for (let i = 0; i < taken; i++) {
      const sample = Math.round((i * (steps - 1)) / (taken - 1)) || 0;
      if (!(track.timesNs[sample + 1] > track.timesNs[sample])) continue;
      record(track, sample, lagNs, records, at);
      at += RECORD;
    }
  }
  return records.subarray(0, at);
}

/**
 * Records of about `most` segments from each of some windows of time, however many particles it has. `windowAt` gives
 * the window of the step after each snapshot, or −1. The result's `windows` gives that of each record.
 */
export function segmentsByWindow(
  tracks: Tracks,
  windowAt: Int32Array,
  lagNs: number,
  most: number,
): {records: Float64Array; windows: number[]} {
  const {count, firstSnapshots, lastSnapshots, timesNs} = tracks;
  const totals = new Float64Array(timesNs.length);
  survivorsOf(tracks).forEach((survivors, step) => windowAt[step] >= 0 && (totals[windowAt[step]] += survivors));
  const records = new Float64Array(RECORD * sum(totals, (total) => Math.min(total, most)));
  const [track, credits, windows] = [new Track(tracks), new Float64Array(totals.length), [] as number[]];
  /** The next step that is taken, or `end`. Each step earns its window a share of a record. */
  const nextStep = (from: number, end: number): number => {
    for (let step = from; step < end; step++) {
      const window = windowAt[step];
      if (window >= 0 && (credits[window] += most) >= totals[window]) return step;
    }
    return end;
  };
  const take = (uid: number, first: number, end: number): void => {
    const ownNs = track.load(uid).timesNs.subarray(0, track.length);
    for (let step = first, taken = -1; step < end; step = nextStep(step + 1, end)) {
      credits[windowAt[step]] -= totals[windowAt[step]];
      const sample = countAtMost(ownNs, (timesNs[step] + timesNs[step + 1]) / 2) - 1;
      if (sample <= taken || sample === track.length - 1) continue;
      record(track, (taken = sample), lagNs, records, RECORD * windows.length);
      windows.push(windowAt[step]);
    }
  };
  for (let uid = 0; uid < count; uid++) {
    const first = nextStep(firstSnapshots[uid], lastSnapshots[uid]);
    if (first < lastSnapshots[uid]) take(uid, first, lastSnapshots[uid]);
  }
  return {records: records.subarray(0, RECORD * windows.length), windows};
}

/** How many particles are seen both before and after each step. */
function survivorsOf({count, firstSnapshots, lastSnapshots, timesNs}: Tracks): Float64Array {
  const changes = new Int32Array(timesNs.length);
  for (let uid = 0; uid < count; uid++) {
    changes[firstSnapshots[uid]]++;
    changes[lastSnapshots[uid]]--;
  }
  return cumsum(changes);
}

/** Records of the whole flights of some particles, one particle after another, until there are `most`. */
export function segmentsOf(
  tracks: Tracks,
  uids: readonly number[],
  lagNs: number,
  most: number,
): {records: Float64Array; flights: {uid: number; start: number; end: number}[]} {
  const records = new Float64Array(RECORD * most);
  const track = new Track(tracks);
  const flights = [];
  let at = 0;
  for (const uid of uids) {
    const steps = track.load(uid).length - 1;
    if (steps === 0 || at + RECORD * steps > records.length) continue;
    const start = at;
    for (let sample = 0; sample < steps; sample++) {
      if (!(track.timesNs[sample + 1] > track.timesNs[sample])) continue;
      record(track, sample, lagNs, records, at);
      at += RECORD;
    }
    flights.push({uid, start, end: at});
  }
  return {records: records.subarray(0, at), flights};
}

/** The median change of momentum in some segments, as a share of it. */
export function kickIn(records: Float64Array, segments: number[]): number {
  const kickOf = (at: number): number =>
    records[at + SPAN_NS] *
    Math.sqrt(squaredLength(records, at + MEAN_FORCE) / squaredLength(records, at + STATES + 3));
  return median(segments.map(kickOf)) || 0;
}

/** Turns each segment about an axis, until its middle lies in the plane y = 0 and the axis is z. */
export function foldAbout(axis: Line, records: Float64Array): void {
  const coordinates = new Coordinates(axis);
  const {basis} = coordinates;
  const turn = (at: number, from: readonly number[] = [0, 0, 0]): void => {
    const x = records[at] - from[0], y = records[at + 1] - from[1], z = records[at + 2] - from[2]; // prettier-ignore
    for (let i = 0; i < 3; i++) records[at + i] = basis[3 * i] * x + basis[3 * i + 1] * y + basis[3 * i + 2] * z;
  };
  for (let at = 0; at < records.length; at += RECORD) {
    coordinates.locate(records[at + MIDDLE_MM], records[at + MIDDLE_MM + 1], records[at + MIDDLE_MM + 2]);
    turn(at + MIDDLE_MM, axis.originMm);
    turn(at + MEAN_FORCE);
    turn(at + EARLY_FORCE);
    for (let state = at + STATES; state < at + RECORD; state += 6) {
      turn(state, axis.originMm);
      turn(state + 3);
    }
  }
}

/** The segment spans the times of the momenta, which are `lagNs` before those of the positions. */
function record({motion, timesNs}: Track, sample: number, lagNs: number, records: Float64Array, at: number): void {
  const [from, to] = [sample * MOTION_STRIDE, (sample + 1) * MOTION_STRIDE];
  const spanNs = timesNs[sample + 1] - timesNs[sample];
  const gamma = (lorentzFactor(squaredLength(motion, from + 3)) + lorentzFactor(squaredLength(motion, to + 3))) / 2;
  const mmPerMomentum = (LIGHT_MM_PER_NS * spanNs) / gamma;
  records[at + START_NS] = timesNs[sample] - lagNs;
  records[at + SPAN_NS] = spanNs;
  for (let axis = 0; axis < 3; axis++) {
    const first = motion[from + 3 + axis];
    const change = motion[to + 3 + axis] - first;
    const lag = lagNs / spanNs;
    const bulge = (motion[to + axis] - motion[from + axis]) / mmPerMomentum - first - change * (0.5 + lag);
    records[at + MIDDLE_MM + axis] = (motion[from + axis] + motion[to + axis]) / 2;
    records[at + MEAN_FORCE + axis] = change / spanNs;
    records[at + EARLY_FORCE + axis] = bulge / spanNs;
    for (let point = 0; point < POINTS.length; point++) {
      const s = POINTS[point];
      const flown = first * (s - lag) + (change * s * s) / 2 + bulge * s * s * (3 - 2 * s);
      records[at + STATES + 6 * point + axis] = motion[from + axis] + flown * mmPerMomentum;
      records[at + STATES + 6 * point + 3 + axis] = (first + change * s + 6 * bulge * s * (1 - s)) / gamma;
    }
  }
}
