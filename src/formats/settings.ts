import {parseNumber} from "./fields.js";
import {InputError, quote, suggest} from "./input-error.js";
import {withoutRoundingNoise} from "./parameters.js";

export const MM_PER_UNIT = {mm: 1, m: 1000, cm: 10, um: 0.001, in: 25.4} as const;
export type MeshUnit = keyof typeof MM_PER_UNIT;

/** The field of each SPARK3D run in V/m: equal steps between two ends, or a list. */
export type FieldScan = {from: number; to: number} | number[];

/** What the user chose for a study's analysis, from flags or the project file. */
export interface Settings {
  /** One STL per part. */
  mesh?: string[];
  meshUnit?: MeshUnit;
  /** In GHz. */
  frequency?: number;
  run?: string;
  monitor?: string;
  first?: number;
  seedSources?: number[];
  fitPeriods?: number;
  eAcc?: FieldScan;
}

/** Each reader throws what is wrong with the text; its caller adds the flag, or the file and line. */
export type Readers<T> = {[Key in keyof T]-?: (text: string) => NonNullable<T[Key]>};

/** Keys that list files, whose names may hold commas. The flag is repeated, and each item is read alone. */
export const FILE_LISTS: readonly string[] = ["mesh"] satisfies (keyof Settings)[];

export const SETTING_READERS: Readers<Settings> = {
  mesh: (file) => [file],
  meshUnit: (text) => oneOf(text.toLowerCase().replace(/[µμ]/, "u"), Object.keys(MM_PER_UNIT) as MeshUnit[]),
  frequency: readFrequencyGhz,
  run: String,
  monitor: String,
  first: wholeNumberIn(1, Infinity),
  seedSources: (text) => text.split(/[,;\s]+/).map(wholeNumberIn(0, Infinity)),
  fitPeriods: numberIn(0.1, 1e6),
  eAcc: readFieldScan,
};

export function oneOf<T extends string>(text: string, known: readonly T[]): T {
  if (known.includes(text as T)) return text as T;
  throw new InputError(`${quote(text)} is not known. ${suggest(text, known)}.`);
}

export function numberIn(least: number, most: number, kind = "number"): (text: string) => number {
  return (text) => {
    const value = readUnambiguous(text);
    if (value >= least && value <= most && (kind === "number" || Number.isInteger(value))) return value;
    const range = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
    throw new InputError(`${quote(text)} is not usable. Give a ${kind} ${range}.`);
  };
}

export function wholeNumberIn(least: number, most: number): (text: string) => number {
  return numberIn(least, most, "whole number");
}

function readUnambiguous(text: string): number {
  if (!/^[1-9]\d{0,2},\d{3}$/.test(text.trim())) return parseNumber(text);
  throw new InputError(`the comma in ${quote(text)} may mark decimals or thousands. Use a point, or no mark.`);
}

const GHZ_PER_UNIT = new Map(Object.entries({"": 1, thz: 1e3, ghz: 1, mhz: 1e-3, khz: 1e-6, hz: 1e-9}));

function readFrequencyGhz(text: string): number {
  const unit = /[tgmk]?hz$/i.exec(text.trim())?.[0] ?? "";
  const number = readUnambiguous(text.trim().slice(0, text.trim().length - unit.length));
  const frequencyGhz = withoutRoundingNoise(number * (GHZ_PER_UNIT.get(unit.toLowerCase()) ?? NaN));
  if (frequencyGhz > 0 && Number.isFinite(frequencyGhz)) return frequencyGhz;
  throw new InputError(`${quote(text)} is not a frequency. Write it as 11GHz, 1300 MHz or 1.3e9 Hz.`);
}

/** Two numbers as `low..high`, or undefined. */
export function readRange(text: string): [number, number] | undefined {
  const ends = text.split("..").map(parseNumber);
  return ends.length === 2 && !ends.some(Number.isNaN) ? [ends[0], ends[1]] : undefined;
}

function readFieldScan(text: string): FieldScan {
  const range = readRange(text);
  const values = range ?? text.split(",").map(parseNumber);
  if (values.every((value) => value >= 0)) return range ? {from: range[0], to: range[1]} : values;
  throw new InputError(`${quote(text)} is not a list of fields. Write V/m as 1e6..3e7 or 1e6,2e6,5e6.`);
}
