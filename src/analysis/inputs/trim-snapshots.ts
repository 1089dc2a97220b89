import {formatNumber, plural} from "../../formats/text/format.js";
import {type Check, failed, passed} from "../../physics/checks/check.js";
import {endingOf} from "../../physics/growth/ending.js";
import type {Tracks} from "../../physics/motion/tracks.js";
import {truncated} from "../../physics/motion/truncate.js";
import {missingFromLastSnapshot} from "../../physics/wall/cut-snapshot.js";
import type {Wall} from "../../physics/wall/wall.js";

interface Trimmed {
  tracks: Tracks;
  checks: Check[];
}

/** Leaves out the snapshots at the end that belong to another run, or were not written in full. */
export async function trimSnapshots(
  all: Tracks,
  fileNames: string[],
  wall: Wall | undefined,
  otherRun: Promise<number | undefined>,
): Promise<Trimmed> {
  if (all.rowTimesNs) return {tracks: all, checks: []};
  // Another thread looks for the start of another run meanwhile, and seldom finds one.
  const ofAll = withoutCutSnapshots(all, fileNames, wall);
  const oneRun = withoutOtherRun(all, fileNames, await otherRun);
  const {length} = oneRun.tracks.timesNs;
  const whole = oneRun.tracks === all ? ofAll : withoutCutSnapshots(oneRun.tracks, fileNames.slice(0, length), wall);
  return {tracks: whole.tracks, checks: [...oneRun.checks, ...whole.checks]};
}

function withoutOtherRun(tracks: Tracks, fileNames: string[], first: number | undefined): Trimmed {
  if (first === undefined) return {tracks, checks: [passed("one-run", "each snapshot continues the one before it")]};
  const check = failed(
    "one-run",
    `the folder seems to hold two runs: the particles at ${formatNumber(tracks.timesNs[first], 4)} ns are not those of the snapshot before`,
    `left out ${describeFiles(fileNames.slice(first))}. CST does not delete old files when it exports, so export again into an empty folder`,
  );
  return {tracks: truncated(tracks, first), checks: [check]};
}

function withoutCutSnapshots(tracks: Tracks, fileNames: string[], wall: Wall | undefined): Trimmed {
  const {timesNs, populations} = tracks;
  const filled = populations.findLastIndex((count) => count > 0) + 1;
  const hasEmptyTail = filled < timesNs.length;
  const {kind} = endingOf({timeNs: Array.from(timesNs), population: populations}, undefined, false);
  if (hasEmptyTail && kind !== "cut off") return {tracks, checks: []};

  const suspect = hasEmptyTail ? filled : filled - 1;
  const missing = missingFromLastSnapshot(suspect + 1 < timesNs.length ? truncated(tracks, suspect + 1) : tracks, wall);
  if (missing === 0) return {tracks, checks: []};
  const check = failed(
    "ending",
    `the export seems cut off: ${fileNames[suspect]} lacks about ${plural(missing, "particle")} that cannot have reached a wall`,
    `left out ${describeFiles(fileNames.slice(suspect))}. Check that the monitor covers the whole model, and export it again`,
  );
  return {tracks: truncated(tracks, suspect), checks: [check]};
}

function describeFiles(names: string[]): string {
  return names.length === 1 ? names[0] : `${plural(names.length, "snapshot")}, from ${names[0]} to ${names.at(-1)}`;
}
