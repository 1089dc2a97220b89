/**
 * One SEY is recovered for each part, so a place of another material within a part would be averaged away. Each
 * complete impact is compared with the others of its part that have the same energy and angle. The check then looks for
 * a ball of the wall in which these residuals do not cancel.
 */

import {group, max, mean, min, sum} from "d3-array";
import {Vector3} from "three";
import {formatCount, formatNumber, formatPercent} from "../../formats/text/format.js";
import type {FamilyTree} from "../avalanche/family.js";
import {gather} from "../indices.js";
import {stratumOf} from "../sey/part-yields.js";
import {YIELD_VARIANCE} from "../sey/recovery.js";
import {gridIndexOf} from "../sey/yield-table.js";
import {evenIndices, sampleWhere} from "../statistics.js";
import type {Reconstruction} from "../wall/reconstruction.js";
import {pointOf, Seen, type WallEvents} from "../wall/wall-events.js";
import {failed, passed, skipped, type Check} from "./check.js";

/** The first generations reach the whole wall, and the later ones only the sites. So each is sampled by itself. */
const SAMPLE = {each: 6000, lastEarlyGeneration: 2, centres: 160};
const FEWEST_IMPACTS = {inAll: 100, inBall: 15};
/** A ball differs if it does so by this many standard errors, and by this share beyond two of them. */
const DIFFERENCE = {errors: 4.5, share: 0.1};
/**
 * A ball with a lower SEY must hold this share of its part's impacts. A smaller one hardly moves the part's curve, and
 * is what secondaries without a known parent look like.
 */
const LEAST_SHARE_OF_LOW = 0.05;
/** The squared radii of the balls halve this many times, from the size of the part. */
const SHELLS = 24;

/** The impacts of one part. */
interface Residuals {
  uids: number[];
  /** The mean yield of each one's stratum, how much more it freed, and the variance of that. */
  expected: Float64Array;
  residuals: Float64Array;
  variances: Float64Array;
}

interface Ball {
  centre: number;
  radiusMm: number;
  /** How much higher its yield is than that of its part, as a share, and in standard errors. */
  excess: number;
  score: number;
}

export function checkUniformSurface(
  {tracks, histories, wall, partNames}: Reconstruction,
  {secondaryYield, generations}: FamilyTree,
): Check {
  if (!wall) return skipped("uniform-surface", "it needs a mesh");
  const {collisions, secondariesSeen} = histories;
  const uids = [true, false].flatMap((isEarly) =>
    sampleWhere(
      tracks.count,
      SAMPLE.each,
      (uid) =>
        secondariesSeen[uid] === Seen.all &&
        secondaryYield[uid] >= 0 &&
        isEarly === (generations[uid] >= 0 && generations[uid] <= SAMPLE.lastEarlyGeneration),
    ),
  );
  if (uids.length < FEWEST_IMPACTS.inAll)
    return skipped("uniform-surface", "too few impacts show all their secondaries");

  const odd = [...group(uids, (uid) => collisions.part[uid]).values()]
    .flatMap((own) => oddBalls(residualsOf(own, collisions, secondaryYield), collisions))
    // A place that frees more is the one to name: it is where multipactor starts.
    .sort((a, b) => Math.sign(b.score) - Math.sign(a.score) || Math.abs(b.score) - Math.abs(a.score))
    .at(0);
  if (!odd)
    return passed(
      "uniform-surface",
      `in ${formatCount(uids.length)} impacts, the SEY does not depend on the place within a part`,
    );
  const place = pointOf(collisions, odd.centre, new Vector3())
    .toArray()
    .map((mm) => formatNumber(Number(mm.toFixed(2))));
  const difference = `${formatPercent(Math.abs(odd.excess))} ${odd.excess > 0 ? "above" : "below"}`;
  return failed(
    "uniform-surface",
    `within ${formatNumber(odd.radiusMm, 2)} mm of (${place.join(", ")}) mm, the SEY is ${difference} the mean of the part “${partNames[collisions.part[odd.centre]]}”`,
    "export each material as a file of its own, and give each with --mesh",
  );
}

function residualsOf(uids: number[], {energyEv, angleDeg}: WallEvents, yields: Float32Array): Residuals {
  const [expected, residuals, variances] = [0, 1, 2].map(() => new Float64Array(uids.length));
  const strata = group(uids.keys(), (i) => stratumOf(gridIndexOf(energyEv[uids[i]]) + 0.5, angleDeg[uids[i]] || 0));
  for (const members of strata.values()) {
    const value = mean(members, (i) => yields[uids[i]]) ?? NaN;
    const variance = Math.max(YIELD_VARIANCE, sum(members, (i) => (yields[uids[i]] - value) ** 2) / members.length);
    for (const i of members) {
      expected[i] = value;
      residuals[i] = yields[uids[i]] - value;
      variances[i] = variance * (1 - 1 / members.length);
    }
  }
  return {uids, expected, residuals, variances};
}

/** Each ball is tried whole, and with only the walls that face as its centre does: the two sides of a gap may differ. */
function oddBalls(impacts: Residuals, {xMm, yMm, zMm, normalX, normalY, normalZ}: WallEvents): Ball[] {
  const {uids} = impacts;
  const places = Array.from([xMm, yMm, zMm, normalX, normalY, normalZ], (values) => gather(values, uids));
  const squaredSizeMm = sum(places.slice(0, 3), (mm) => ((max(mm) ?? 0) - (min(mm) ?? 0)) ** 2);
  const perSquaredMm = (2 ** SHELLS - 1) / squaredSizeMm;
  const sums = new Float64Array(8 * (SHELLS + 1));
  const balls: Ball[] = [];
  for (const c of evenIndices(uids.length, SAMPLE.centres)) {
    sumShells(impacts, places, c, perSquaredMm, sums.fill(0));
    for (let at = 8; at < sums.length; at++) sums[at] += sums[at - 8];
    for (let at = 0; at < sums.length; at += 4) {
      const within = (sum: number): number => sums[at + sum] + (at % 8 === 0 ? 0 : sums[at - 4 + sum]);
      const [residual, error] = [within(2), Math.sqrt(within(3))];
      const least = Math.max(DIFFERENCE.errors * error, DIFFERENCE.share * within(1) + 2 * error);
      const fewest = Math.max(FEWEST_IMPACTS.inBall, residual < 0 ? LEAST_SHARE_OF_LOW * uids.length : 0);
      if (within(0) < fewest || !(Math.abs(residual) > least)) continue;
      const radiusMm = Math.sqrt(2 ** (at >> 3) / perSquaredMm);
      balls.push({centre: uids[c], radiusMm, excess: residual / within(1), score: residual / error});
    }
  }
  return balls;
}

/** Four sums for each shell around the impact `c`, and for each of the two sides. */
function sumShells(
  {expected, residuals, variances}: Residuals,
  places: Float64Array[],
  c: number,
  perSquaredMm: number,
  sums: Float64Array,
): void {
  const x = places[0], y = places[1], z = places[2], nx = places[3], ny = places[4], nz = places[5]; // prettier-ignore
  for (let i = 0; i < x.length; i++) {
    const dx = x[i] - x[c], dy = y[i] - y[c], dz = z[i] - z[c]; // prettier-ignore
    const shell = 32 - Math.clz32((dx * dx + dy * dy + dz * dz) * perSquaredMm);
    const at = 8 * shell + (nx[i] * nx[c] + ny[i] * ny[c] + nz[i] * nz[c] < 0 ? 4 : 0);
    sums[at]++;
    sums[at + 1] += expected[i];
    sums[at + 2] += residuals[i];
    sums[at + 3] += variances[i];
  }
}
