import {formatPowerOfTen} from "../../formats/text/format.js";

/** By the exponent of the column's unit. CST applies the project's unit to the time twice. */
const PROJECT_UNITS = new Map([
  [3, "ms"],
  [6, "µs"],
  [9, "ns"],
  [12, "ps"],
  [15, "fs"],
]);

/** Says what the export's time column was found to hold. */
export function describeTimeUnit(timeUnitSeconds: number): string {
  const exponent = Math.round(Math.log10(timeUnitSeconds));
  if (exponent === 0) return "The time column is in seconds.";
  const projectUnit = PROJECT_UNITS.get(exponent);
  const why = projectUnit ? `. This is normal: CST converts a project's ${projectUnit} to seconds twice` : "";
  return `The time column is multiplied by ${formatPowerOfTen(exponent)} to give seconds${why}.`;
}
