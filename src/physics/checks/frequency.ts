/** Phases, orders and the length of a run all rest on the frequency. One that was given is compared with the motion. */
import {NS_PER_TIME_UNIT, type TimeUnit} from "../../formats/runs/curve.js";
import {capitalised, formatNumber} from "../../formats/text/format.js";
import type {Detection} from "../field/frequency.js";
import {type Check, failed, passed, skipped} from "./check.js";

const SAME_FREQUENCY = 0.005;

function isSameFrequency(oneGhz: number, otherGhz: number): boolean {
  return Math.abs(oneGhz / otherGhz - 1) <= SAME_FREQUENCY;
}

/** A frequency that makes a run far less than a period long, or its steps far more than one, is in the wrong unit. */
export function isPlausibleFrequency(frequencyGhz: number, stepNs: number, spanNs: number): boolean {
  return !(frequencyGhz * stepNs > 10 || (spanNs > 0 && frequencyGhz * spanNs < 0.1) || frequencyGhz > 1000);
}

/** The frequency to measure a run's length with. A wrong one must not make the run seem longer than it is. */
export function trustedFrequency(
  frequencyGhz: number | undefined,
  stepNs: number,
  spanNs: number,
  detectedGhz: number | null = null,
): number | undefined {
  if (frequencyGhz === undefined || !isPlausibleFrequency(frequencyGhz, stepNs, spanNs))
    return detectedGhz ?? undefined;
  return detectedGhz && frequencyGhz > detectedGhz * (1 + SAME_FREQUENCY) ? detectedGhz : frequencyGhz;
}

/** A sweep has no `detection`, so only the unit can be tested. */
export function checkFrequency(
  givenGhz: number | undefined,
  stepNs: number,
  spanNs: number,
  detection?: Detection,
): Check {
  const detectedGhz = detection?.isSure || detection?.refutesGiven ? detection.frequencyGhz : undefined;
  const value =
    detectedGhz && (detection?.isSure ? formatNumber(detectedGhz, 4) : `about ${formatNumber(detectedGhz, 2)}`);
  const motion = value && `the electrons move at ${value} GHz`;
  if (givenGhz !== undefined && !isPlausibleFrequency(givenGhz, stepNs, spanNs)) {
    return failed(
      "frequency",
      `a frequency of ${formatNumber(givenGhz)} GHz makes this run ${formatNumber(givenGhz * spanNs)} RF periods long, so its unit is probably wrong`,
      `a bare number is GHz; write the unit, as in 1300 MHz${motion ? `. ${capitalised(motion)}` : ""}`,
    );
  }
  if (!detectedGhz) return skipped("frequency", "the motion does not show the frequency beyond doubt");
  if (givenGhz === undefined || isSameFrequency(givenGhz, detectedGhz))
    return passed("frequency", `${motion}, ${givenGhz === undefined ? "and that frequency is used" : "as given"}`);
  return failed(
    "frequency",
    `the frequency was given as ${formatNumber(givenGhz, 6)} GHz, but ${motion}`,
    "phases, transit times and orders use the given one, and are wrong if it is. Correct it, or leave it out",
  );
}

/** No PIC solver follows electrons for this many periods while it counts them less than once in each. */
const MOST_SPARSE_PERIODS = 1000;
/** The lengths of run that a suggested unit must give. A factor of 1,000 apart, so that one unit fits. */
const USUAL_PERIODS = {least: 3, most: 3000};
/** Without a frequency, a run is compared with the periods of this one. */
const USUAL_GHZ = 1;

/**
 * For times that were read in `unit` because their file gives none. If the run's length is then absurd, that unit is
 * as likely to be wrong as the frequency. Undefined if it is not absurd.
 */
export function doubtTimeUnit(
  givenGhz: number | undefined,
  stepNs: number,
  spanNs: number,
  unit: TimeUnit,
): Check | undefined {
  const frequencyGhz = givenGhz ?? USUAL_GHZ;
  const periods = frequencyGhz * spanNs;
  const isAbsurd = periods < (givenGhz ? 1 : 0.1) || (periods > MOST_SPARSE_PERIODS && frequencyGhz * stepNs > 1);
  if (!isAbsurd || spanNs === 0) return undefined;
  const [better] = Object.entries(NS_PER_TIME_UNIT).find(([, ns]) => {
    const other = (periods * ns) / NS_PER_TIME_UNIT[unit];
    return other >= USUAL_PERIODS.least && other < USUAL_PERIODS.most;
  }) ?? ["us"];
  const length = givenGhz
    ? `${formatNumber(periods)} RF periods of ${formatNumber(givenGhz)} GHz`
    : `${formatNumber(spanNs)} ns`;
  return failed(
    "frequency",
    `the files give no unit of time, and read in ${unit} the longest run lasts ${length}, so a unit is probably wrong`,
    `give the CST project's unit of time, as in --time-unit ${better}${givenGhz ? ". Or write the frequency with its unit, as in 1300 MHz, since a bare number is GHz" : ""}`,
  );
}
