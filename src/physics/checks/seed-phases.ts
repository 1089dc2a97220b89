/**
 * The check `seed-phases`. An avalanche starts only from an electron that leaves a wall at the right RF phase. Seeds try
 * many phases if they start at different times, or at different distances from the wall, since they then land at
 * different times. Seeds that leave a wall or a plane together all make the same flight.
 */
import {max, range} from "d3-array";
import {Vector3} from "three";
import {formatNumber} from "../../formats/text/format.js";
import {flightMm} from "../motion/track-end.js";
import {Track} from "../motion/tracks.js";
import {countAtMost, median, quantiles, sampleWhere} from "../statistics.js";
import {Curvature} from "../wall/curvature.js";
import type {Reconstruction} from "../wall/reconstruction.js";
import type {Wall} from "../wall/wall.js";
import {type Check, failed, passed, skipped} from "./check.js";

const PROBES = 200;
/** A spread is measured between these quantiles, so that a few stray seeds do not count. */
const ENDS = [0.05, 0.95];
/** In RF periods. No snapshot shows the seeds that the field pushes back into their wall, so a whole period can look like less. */
const LEAST_DURATION = 0.2;
/** The depth of the seeds' layer, as a share of how far a typical one flies along the wall's normal in half a period. */
const LEAST_DEPTH = 0.1;

export function checkSeedPhases({tracks, histories, frequencyGhz}: Reconstruction, wall: Wall | undefined): Check {
  const seeds = sampleWhere(tracks.count, PROBES, (uid) => histories.isSeed[uid] === 1);
  if (!frequencyGhz || seeds.length === 0) return skipped("seed-phases", "it needs seeds, and the frequency");
  const track = new Track(tracks);
  const periods = spreadOf(seeds.map((uid) => track.load(uid).timesNs[0])) * frequencyGhz;
  if (periods >= LEAST_DURATION)
    return passed("seed-phases", `the seeds start over ${formatNumber(periods, 2)} RF periods`);
  if (!wall)
    return skipped(
      "seed-phases",
      "the seeds start together, and without a mesh their distance from the wall is unknown",
    );

  const curvature = new Curvature(wall);
  const starts = seeds.map((uid) => startOf(track.load(uid), wall, curvature, 0.5 / frequencyGhz));
  const depthMm = spreadOf(starts.map(({heightMm}) => heightMm));
  const travelMm = median(starts.map((start) => start.travelMm));
  if (depthMm > LEAST_DEPTH * travelMm) {
    const layer = `in a layer ${formatNumber(depthMm, 2)} mm deep`;
    return passed("seed-phases", `the seeds start together, but ${layer}, so they land at different phases`);
  }
  return failed(
    "seed-phases",
    "the seeds start together and at one distance from the wall, so they try only one RF phase, and can all miss an avalanche",
    "emit the seeds over one RF period, or fill the volume with them",
  );
}

function spreadOf(values: number[]): number {
  const [low, high] = quantiles(values, ENDS);
  return high - low;
}

/** A seed's first distance from the wall, and how far it then gets along that wall's normal. */
function startOf(track: Track, wall: Wall, curvature: Curvature, forNs: number): {heightMm: number; travelMm: number} {
  const [start, later] = [track.position(0), new Vector3()];
  const distanceMm = wall.nearest(start, Infinity);
  const samples = countAtMost(track.timesNs.subarray(0, track.length), track.timesNs[0] + forNs);
  const travelMm = max(range(samples), (i) => Math.abs(track.position(i, later).sub(start).dot(wall.normal))) ?? 0;
  // A seed on a curved wall is not on its facet. One that is seen only once still had its speed.
  const isOnWall = distanceMm <= 2 * curvature.largestHeightMm();
  return {heightMm: isOnWall ? 0 : distanceMm, travelMm: samples > 1 ? travelMm : flightMm(track, -1)};
}
