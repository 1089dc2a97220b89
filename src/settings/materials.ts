import {InputError, quote, suggest} from "../formats/input-error.js";
import {parseNumber} from "../formats/text/fields.js";

/** A surface described by Vaughan's formula. */
export interface Material {
  peak: number;
  peakEv: number;
  /** The first crossover. Without it, the curve starts from 0 at 0 eV. */
  crossoverEv?: number;
}

/** The values of SPARK3D's "ECSS 2020" presets. docs/predictions.md gives their source. */
export const NAMED_MATERIALS: ReadonlyMap<string, Required<Material>> = new Map([
  ["ecss-silver", {peak: 2.34, peakEv: 315, crossoverEv: 20}],
  ["ecss-copper", {peak: 2.48, peakEv: 232, crossoverEv: 19}],
  ["ecss-aluminium", {peak: 2.92, peakEv: 276, crossoverEv: 17}],
]);

const VAUGHAN = /^vaughan:/i;
const EXAMPLE = "Write it as vaughan:2.2,250eV,30eV: the peak yield, its energy, and the first crossover";

/** The material that a `tryYield` value names. Undefined if the value is the path of a file. */
export function materialOf(text: string): Material | undefined {
  if (VAUGHAN.test(text)) return readVaughan(text);
  if (!/^ecss-[a-z]+$/i.test(text)) return undefined;
  const material = NAMED_MATERIALS.get(text.toLowerCase().replace("aluminum", "aluminium"));
  if (material) return material;
  throw new InputError(`${quote(text)} is not a known material. ${suggest(text, [...NAMED_MATERIALS.keys()])}.`);
}

/** Applies `change` to a value that is a path, and leaves a material's name as it is. */
export function ifPath<T>(change: (path: string) => T): (text: string) => T | string {
  return (text) => (materialOf(text) ? text : change(text));
}

function readVaughan(text: string): Material {
  const [first, ...energies] = text.replace(VAUGHAN, "").split(",");
  const peak = parseNumber(first);
  const [peakEv, crossoverEv, ...extra] = energies.map(
    (energy) => parseNumber(energy.replace(/k?ev\s*$/i, "")) * (/kev/i.test(energy) ? 1000 : 1),
  ) as (number | undefined)[];
  if (!(peak > 0 && peak <= 50 && peakEv && peakEv >= 10) || Number.isNaN(crossoverEv) || extra.length > 0)
    throw new InputError(`${quote(text)} is not usable. ${EXAMPLE}. In a YAML list, put it in quotes.`);
  if (crossoverEv === undefined) return {peak, peakEv};
  if (peak <= 1)
    throw new InputError(`${quote(text)}: a peak yield of 1 or less has no first crossover. Leave it out.`);
  if (!(crossoverEv > 0 && crossoverEv < peakEv))
    throw new InputError(`${quote(text)}: the first crossover must lie between 0 and the peak's energy. ${EXAMPLE}.`);
  return {peak, peakEv, crossoverEv};
}
