import {formatNumber} from "../../formats/text/format.js";
import type {Margin} from "../../physics/growth/margin.js";

/** Rounded towards the safe side. */
export function formatLeastDb(leastDb: number | null): string {
  return (Math.floor(10 * (leastDb ?? 0) + 1e-6) / 10).toFixed(1);
}

export function describeRequirement(
  margin: Margin | undefined,
  formatLevel: (level: number) => string,
  isPredicted = false,
): string[] {
  if (margin?.requiredDb === undefined) return [];
  const [met, missed] = isPredicted
    ? ["is predicted to be met", "is predicted not to be met"]
    : ["is met", "is not met"];
  const outcome = margin.isMet ? met : margin.isMet === false ? missed : "cannot be confirmed";
  return [
    `At ${formatLevel(margin.operating)}, the required margin of ${formatNumber(margin.requiredDb)} dB ${outcome}.`,
  ];
}
