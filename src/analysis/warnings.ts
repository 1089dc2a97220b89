import {formatCount, formatNumber, formatPercent} from "../formats/text/format.js";
import type {Counts, Quality} from "../results/summary.js";

/** A frequency that makes a run far less than a period long, or its steps far more than one, is in the wrong unit. */
export function isPlausibleFrequency(frequencyGhz: number, stepNs: number, spanNs: number): boolean {
  return !(frequencyGhz * stepNs > 10 || (spanNs > 0 && frequencyGhz * spanNs < 0.1) || frequencyGhz > 1000);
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

const SAME_FREQUENCY = 0.005;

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
  if (counts.seeds === 0) warnings.push("No particle is a seed. Give the seeds' source ids with --seed-sources.");
  return warnings;
}
