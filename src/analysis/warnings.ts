import {formatCount, formatNumber, formatPercent} from "../formats/text/format.js";
import type {Counts, Quality} from "../results/summary.js";

const SAME_FREQUENCY = 0.005;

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

export function frequencyWarnings(
  frequencyGhz: number | undefined,
  stepNs: number,
  spanNs: number,
  detectedGhz?: number | null,
): string[] {
  if (frequencyGhz === undefined || isPlausibleFrequency(frequencyGhz, stepNs, spanNs)) return [];
  return [
    `A frequency of ${formatNumber(frequencyGhz)} GHz makes this run ${formatNumber(frequencyGhz * spanNs)} RF periods ` +
      `long, so its unit is probably wrong. A bare number is GHz; write the unit, as in 1300 MHz.` +
      (detectedGhz ? ` The electrons move at ${formatNumber(detectedGhz, 4)} GHz.` : ""),
  ];
}

export function mismatchWarnings(givenGhz: number | undefined, detectedGhz: number | null): string[] {
  if (!givenGhz || !detectedGhz || Math.abs(givenGhz / detectedGhz - 1) <= SAME_FREQUENCY) return [];
  return [
    `The frequency was given as ${formatNumber(givenGhz, 6)} GHz, but the electrons move at ${formatNumber(detectedGhz, 4)} GHz. ` +
      `Phases, transit times and orders use the given one, and are wrong if it is. Correct it, or leave it out.`,
  ];
}

export function qualityWarnings(quality: Quality, counts: Counts): string[] {
  const {snapshotsPerPeriod, snapshotsWanted, collisionMethods} = quality;
  const warnings: string[] = [];
  if (snapshotsWanted !== null && snapshotsPerPeriod !== null) {
    warnings.push(
      `Only ${formatNumber(snapshotsPerPeriod, 2)} snapshots per RF period: values at the wall are less accurate, and ` +
        `short flights go unseen. Ask CST for ${formatCount(snapshotsWanted)} snapshots over the same time.`,
    );
  }
  if (counts.triangles > 0 && collisionMethods.last_sample > 0.25 * counts.collided) {
    const share = formatPercent(collisionMethods.last_sample / counts.collided);
    warnings.push(`${share} of the collisions have no wall point. Check that the mesh holds every wall.`);
  }
  return warnings;
}
