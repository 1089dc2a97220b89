import {formatList, formatNumber} from "../../formats/text/format.js";
import type {Operating} from "../../settings/settings.js";
import type {Overview} from "../overview.js";
import {displayOf, labelsOf} from "../scan.js";
import type {ScanAxis, Summary} from "../summary.js";
import {levelAt, ownLevelOf} from "../thresholds.js";

const MOST_DIGITS = 6;

/** At least `fewest`, and enough to tell the values apart. */
function digitsFor(values: number[], fewest: number): number {
  const isEnough = (digits: number): boolean =>
    new Set(values.map((value) => formatNumber(value, digits))).size === new Set(values).size;
  let digits = fewest;
  while (digits < MOST_DIGITS && !isEnough(digits)) digits++;
  return digits;
}

export function formatLevels(axis: ScanAxis, from: number, to = from, fewestDigits = 4, joiner = " to "): string {
  const {label, unit, perUnit} = displayOf(axis);
  const labels = labelsOf(axis);
  if (labels) return `${label} = ${formatList(labels.slice(from - 1, to))}`;
  const digits = digitsFor([from, to], fewestDigits);
  const levels = [...new Set([from, to])].map((level) => formatNumber(level / perUnit, digits)).join(joiner);
  if (axis.kind === "run") return `${from === to ? "run" : "runs"} ${levels}`;
  return `${axis.kind === "parameter" ? `${label} = ` : ""}${levels}${unit ? ` ${unit}` : ""}`;
}

/** The value of a sweep's second parameter. */
export function formatSetting(value: number | string | null): string {
  return typeof value === "number" ? formatNumber(value, MOST_DIGITS) : (value ?? "not set");
}

/** The unit that keeps a field or a power short. */
export function unitFor({quantity, value}: Operating): {unit: string; perUnit: number} {
  const units = quantity === "power" ? ["W", "kW", "MW"] : ["V/m", "kV/m", "MV/m"];
  const thousands = Math.max(0, Math.min(2, Math.floor(Math.log10(value) / 3)));
  return {unit: units[thousands], perUnit: 1000 ** thousands};
}

/** The unit is left to the `next` level of a list, if that has the same. */
export function formatLevel(level: Operating, next?: Operating, digits = 3): string {
  const {unit, perUnit} = unitFor(level);
  return `${formatNumber(level.value / perUnit, digits)}${next && unitFor(next).unit === unit ? "" : ` ${unit}`}`;
}

/**
 * Writes one level of an assessment, or two with the joiner. A prediction's can also be a "list". An estimate is given
 * with its bracket, and gets only the digits that tell it from those levels.
 */
export type LevelWriter = (levels: number[], joiner?: " to " | " and " | "list", bracket?: number[]) => string;

/** A prediction's levels are multiples of the run's field. They are written as fields or powers, if the run's is known. */
export function levelWriter(summary: Summary, overview: Overview): LevelWriter {
  if (summary.kind === "sweep")
    return ([from, to], joiner, bracket) =>
      formatLevels(summary.axis, from, to, bracket ? digitsFor([from, ...bracket], 3) : 4, joiner);
  const own = ownLevelOf(overview, summary.settings.operating?.quantity);
  const valueOf = (scale: number): number => (own ? levelAt(own, scale) : scale);
  return (scales, joiner = " to ", bracket = []) => {
    if (!own && scales.every((scale) => scale === 1)) return "the run's level";
    const values = [...new Set(scales)].map(valueOf);
    const digits = digitsFor([...values, ...bracket.map(valueOf)], 3);
    const join = (texts: string[]): string => (joiner === "list" ? formatList(texts) : texts.join(joiner));
    if (!own) return `${join(values.map((scale) => formatNumber(scale, digits)))} times the run's field`;
    const levels = values.map((value) => ({...own, value}));
    return join(levels.map((level, i) => formatLevel(level, levels[i + 1], digits)));
  };
}

/** Whether the study's levels are written as powers. */
export function isInPower(summary: Summary, overview: Overview): boolean {
  const {operating} = summary.settings;
  return (
    (summary.kind === "sweep" ? summary.axis.kind : ownLevelOf(overview, operating?.quantity)?.quantity) === "power"
  );
}
