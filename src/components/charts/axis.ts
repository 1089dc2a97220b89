import type * as Plot from "@observablehq/plot";
import {max, ticks} from "d3";
import {formatNumber, formatPowerOfTen, formatTick} from "../../formats/text/format.js";
import {axisLabel, type Naming} from "../../results/tables.js";

export const TIME: Naming = {label: "Time", unit: "ns"};
const PREFIXES = ["", "k", "M", "G", "T"];
const TAKE_A_PREFIX = ["eV", "W", "V", "V/m", "Hz"];

/** A title and ticks that agree on the unit. */
export interface Wording {
  label: string;
  tickFormat: (value: number) => string;
}

const countTick = (value: number): string => formatTick(value);

/** A journal writes a large count as 3×10⁵, not as 300k. Any other format is kept. */
export function printedTicks<Format>(
  tickFormat: Format,
  domain: readonly number[] = [],
): Format | Wording["tickFormat"] {
  if (tickFormat !== countTick) return tickFormat;
  const isLarge = domain.some((end) => Math.abs(end) >= 1e4);
  return (value) => (isLarge && value !== 0 ? powerOfTen(value) : formatNumber(value, 6));
}

/** A large unit takes its prefix in the title, as in keV. Only a bare count has one on its ticks, as in 20k. */
export function wordingOf(naming: Naming, log: boolean, domain: readonly number[] = []): Wording {
  const [label, {unit}] = [axisLabel(naming), naming];
  const largest = Math.max(0, ...domain.map(Math.abs));
  if (!unit) return {label, tickFormat: countTick};
  const isWide = log && largest > 10 * domain[0];
  // Energies span so many decades that powers of ten read best. A level is quoted in kW or MV/m on any axis.
  const takesPrefix = TAKE_A_PREFIX.includes(unit) && !(isWide && unit === "eV") && largest >= 1e4;
  const thousands = takesPrefix ? Math.min(4, Math.floor(Math.log10(largest / 10) / 3)) : 0;
  if (isWide && (largest >= 1e4 * 1000 ** thousands || domain[0] < 1e-3 * 1000 ** thousands))
    return {label, tickFormat: powerOfTen};
  return {
    label: axisLabel({...naming, unit: PREFIXES[thousands] + unit}),
    tickFormat: (value) => formatNumber(value / 1000 ** thousands, 6),
  };
}

function powerOfTen(value: number): string {
  const [mantissa, exponent] = value.toExponential(2).split("e").map(Number);
  return `${mantissa === 1 ? "" : `${mantissa}×`}${formatPowerOfTen(exponent)}`;
}

/** Powers of ten, with round values between them where those are few. */
export function logTicks([least, most]: readonly number[], count = 7, fewest = Math.min(3, count)): number[] {
  const [low, high] = [Math.ceil(Math.log10(least) - 1e-9), Math.floor(Math.log10(most) + 1e-9)];
  const stride = Math.ceil((high - low) / count);
  const powers = Array.from({length: high - low + 3}, (_, i) => low - 1 + i).filter(
    (power) => stride < 2 || power % stride === 0,
  );
  const choices = [[1], [1, 3], [1, 2, 5], [1, 2, 3, 5, 7]].map((multiples) =>
    powers
      .flatMap((power) => multiples.map((multiple) => Number(`${multiple}e${power}`)))
      .filter((tick) => tick >= least && tick <= most),
  );
  return choices.find(({length}) => length >= fewest) ?? ticks(least, most, 3);
}

/** Options for an axis. It needs its domain to choose a unit's prefix. */
export function axis(naming: Naming, log = false, domain?: readonly number[]): Plot.ScaleOptions {
  return {
    ...wordingOf(naming, log, domain),
    domain,
    type: log ? "log" : "linear",
    ...(log && domain && {ticks: logTicks(domain)}),
  };
}

/** From 0 to a round value above these, for a quantity that may be 0 throughout. */
export function axisFromZero(naming: Naming, values: readonly number[]): Plot.ScaleOptions {
  return {...axis(naming, false, [0, Math.max(0, max(values) ?? 0) || 1]), nice: true};
}
