/** The checks that a monitor's particles are all there, and are what they are taken for. */
import {formatCount, formatNumber, formatPercent, plural} from "../../formats/text/format.js";
import {filterIndices, indicesBelow} from "../indices.js";
import {countInterrupted} from "../motion/continuity.js";
import type {Tracks} from "../motion/tracks.js";
import {countAtMost} from "../statistics.js";
import type {Histories} from "../wall/wall-events.js";
import {type Check, failed, passed} from "./check.js";

/** A few damaged rows hide no avalanche. This many interrupted tracks, and this share of all, may. */
const FEWEST_INTERRUPTED = {count: 3, share: 0.001};
const FEWEST_UNPROVOKED = {count: 10, share: 0.005};
/** Between an electron's 511 keV and a muon's. */
const HEAVIEST_ELECTRON_EV = 1e6;
/** Seeds are usually emitted over one period. Until this many have passed, new ones are no surprise. */
const SEEDING_PERIODS = 3;
const FEWEST_LATE_SEEDS = 3;

export function checkAllParticles(tracks: Tracks, {isSeed}: Histories): Check {
  const {count, completeSnapshots, timesNs} = tracks;
  if (completeSnapshots < timesNs.length) {
    return failed(
      "all-particles",
      `--first leaves out particles from ${formatNumber(timesNs[completeSnapshots])} ns on, and an avalanche may be among them`,
      "analyse the export without --first",
    );
  }
  const remedy = "record the whole model, and export it again into an empty folder";
  const unprovoked = countUnprovoked(tracks, isSeed);
  if (unprovoked >= Math.max(FEWEST_UNPROVOKED.count, FEWEST_UNPROVOKED.share * count)) {
    const problem = `${formatCount(unprovoked)} secondaries appear when no particle has hit a wall, so the monitor seems to cover only a part of the model`;
    return failed("all-particles", problem, remedy);
  }
  const interrupted = countInterrupted(tracks);
  if (interrupted < Math.max(FEWEST_INTERRUPTED.count, FEWEST_INTERRUPTED.share * count)) {
    return passed("all-particles", `all ${plural(count, "particle")} of the export were examined`);
  }
  return failed(
    "all-particles",
    `${formatCount(interrupted)} particles (${formatPercent(interrupted / count)}) vanish and come back, so the monitor seems to cover only a part of the model, or its files are incomplete or from two runs`,
    remedy,
  );
}

/** The secondaries that appear although no particle vanished in that step or the one before. They flew in from outside. */
function countUnprovoked(
  {count, timesNs, firstSnapshots, lastSnapshots, hasOwnTimes}: Tracks,
  isSeed: Uint8Array,
): number {
  const isLast = new Uint8Array(timesNs.length);
  // While seeds are emitted, one can hit a wall before any snapshot shows it.
  let seededUntil = 0;
  for (let uid = 0; uid < count; uid++) {
    isLast[lastSnapshots[uid]] = 1;
    if (isSeed[uid]) seededUntil = Math.max(seededUntil, firstSnapshots[uid]);
  }
  let unprovoked = 0;
  for (let uid = 0; uid < count && !hasOwnTimes; uid++) {
    const first = firstSnapshots[uid];
    if (first > seededUntil + 2 && !isLast[first - 1] && !isLast[first - 2]) unprovoked++;
  }
  return unprovoked;
}

/** `otherRows` were left out when the export was read. */
export function checkElectrons({restEnergiesEv}: Tracks, otherRows: number): Check {
  if (restEnergiesEv[0] > HEAVIEST_ELECTRON_EV) {
    return failed("electrons-only", "the export holds no electrons, only heavier particles", "export the electrons");
  }
  return passed(
    "electrons-only",
    otherRows === 0
      ? "all particles are electrons"
      : `left out ${plural(otherRows, "row")} of ions or other heavy particles. Every result is for the electrons alone`,
  );
}

/** `falseSeeds` have already been relabelled in `histories`. */
export function checkSeedLabels(
  {count, timesNs, firstSnapshots}: Tracks,
  {isSeed}: Histories,
  falseSeeds: number,
  frequencyGhz: number | undefined,
): Check {
  const remedy = "give the source ids of the seeds alone with --seed-sources";
  if (!isSeed.includes(1)) return failed("seed-labels", "no particle is a seed", remedy);
  const spanNs = timesNs[timesNs.length - 1] - timesNs[0];
  const lateNs = timesNs[0] + Math.max(spanNs / 2, frequencyGhz ? SEEDING_PERIODS / frequencyGhz : 0);
  const firstLate = countAtMost(timesNs, lateNs);
  const late = filterIndices(
    indicesBelow(count),
    (uid) => isSeed[uid] === 1 && firstSnapshots[uid] >= firstLate,
  ).length;
  if (late >= Math.max(FEWEST_LATE_SEEDS, 0.01 * falseSeeds)) {
    return failed(
      "seed-labels",
      `${formatCount(late)} seeds first appear after ${formatNumber(lateNs)} ns, so they may be secondaries`,
      `${remedy}, and the walls with --mesh. If the source is still emitting, end it after one period`,
    );
  }
  return passed(
    "seed-labels",
    falseSeeds === 0
      ? "the seeds appear only at the start"
      : `${formatCount(falseSeeds)} particles are labelled as seeds, but start at a wall just after an impact there. They are counted as secondaries`,
  );
}
