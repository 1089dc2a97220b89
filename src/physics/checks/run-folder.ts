/** Checks that a run folder belongs to a monitor, by comparing their counts of particles at each snapshot. */

import type {Curve, Run} from "../../formats/runs/curve.js";
import {formatCount, formatNumber} from "../../formats/text/format.js";
import {countAtMost} from "../statistics.js";
import {type Check, failed, passed} from "./check.js";

/** The two are written at slightly different moments of a step, so they may differ by this share, or this count. */
const TOLERANCE = {share: 0.03, count: 2};
/** The share of the snapshots at which they must agree. */
const FEWEST_AGREEING = 0.9;

/** A run folder and its monitor count the same particles. */
export function checkRunFolder(folder: Run, monitor: Curve): Check {
  const countsAround = (timeNs: number): number[] => {
    const next = countAtMost(folder.timeNs, timeNs);
    return folder.population.slice(Math.max(0, next - 2), next + 1);
  };
  const differing = [...monitor.timeNs.keys()].filter((snapshot) => {
    const [counts, count] = [countsAround(monitor.timeNs[snapshot]), monitor.population[snapshot]];
    const slack = TOLERANCE.share * count + TOLERANCE.count;
    return count < Math.min(...counts) - slack || count > Math.max(...counts) + slack;
  });
  if (differing.length <= (1 - FEWEST_AGREEING) * monitor.timeNs.length) {
    return passed("one-run", `the run folder ${folder.name} counts the same particles as the monitor`);
  }
  const example = differing[differing.length >> 1];
  const timeNs = monitor.timeNs[example];
  const own = folder.population[Math.max(0, countAtMost(folder.timeNs, timeNs) - 1)];
  return failed(
    "one-run",
    `the run folder ${folder.name} does not match the monitor: at ${formatNumber(timeNs)} ns it counts ${formatCount(own)} particles, and the monitor ${formatCount(monitor.population[example])}`,
    "the folder was not used. Give this monitor's own run folder with --run, or leave it out",
  );
}
