import {InputError, quote, readAt, suggest} from "../formats/input-error.js";
import {NS_PER_TIME_UNIT, type TimeUnit} from "../formats/runs/curve.js";
import type {Scan} from "../formats/runs/levels.js";
import {withoutRoundingNoise} from "../formats/runs/parameters.js";
import {formatNumber} from "../formats/text/format.js";
import {MAY_MARK_THOUSANDS, parseNumber} from "../formats/text/fields.js";
import {SI_SYMBOL, splitValue, unitsSpelled, type Quantity, type Unit} from "../formats/units.js";
import {ifPath} from "./materials.js";

/** The most usual first. */
export const MM_PER_UNIT = {mm: 1, m: 1000, cm: 10, in: 25.4, um: 0.001, mil: 0.0254, ft: 304.8, nm: 1e-6} as const;
export type MeshUnit = keyof typeof MM_PER_UNIT;
export const UNIT_NAMES: Record<MeshUnit, string> = {
  mm: "millimetres",
  m: "metres",
  cm: "centimetres",
  um: "micrometres",
  in: "inches",
  mil: "mils",
  ft: "feet",
  nm: "nanometres",
};

/** The field or power of each run, in V/m or W: equal steps between two ends, or a list. */
export type Levels = {from: number; to: number} | number[];

/** The working point, in V/m or W. */
export interface Operating {
  quantity: Quantity;
  value: number;
}

/** Its least x, y and z, and then its greatest. */
export type Box = [low: [number, number, number], high: [number, number, number]];

/** What the user chose for a study's analysis, from flags or the project file. */
export interface Settings {
  /** One STL per part. */
  mesh?: string[];
  meshUnit?: MeshUnit;
  /** The parts that are not metal, by the stems of their files. */
  dielectric?: string[];
  /** In mm: the part of the device that the user means to assess. */
  region?: Box;
  /** In GHz. */
  frequency?: number;
  run?: string;
  monitor?: string;
  first?: number;
  seedSources?: number[];
  fitPeriods?: number;
  /** Of CST's population files that have no titles. */
  timeUnit?: TimeUnit;
  eAcc?: Levels;
  power?: Levels;
  scan?: Scan;
  operating?: Operating;
  /** In dB: the margin that the user's standard demands. */
  requiredMargin?: number;
  /** Other surfaces: files of yield curves, or materials. */
  tryYield?: string[];
  /** Whether to predict the growth at other RF field levels, and at which: as multiples of the run's field. */
  predict?: boolean;
  fieldScales?: Levels;
}

const USUAL_SCALES = {from: 0.25, to: 2};
export const SCALES = {least: 0.01, most: 100, count: 200};

/** The levels to predict. Naming them asks for a prediction too. */
export function scalesOf({predict, fieldScales}: Pick<Settings, "predict" | "fieldScales">): Levels | undefined {
  return (predict ?? fieldScales !== undefined) ? (fieldScales ?? USUAL_SCALES) : undefined;
}

/** Each reader throws what is wrong with the text; its caller adds the flag, or the file and line. */
export type Readers<T> = {[Key in keyof T]-?: (text: string) => NonNullable<T[Key]>};

/** Keys that list files, whose names may hold commas. The flag is repeated, and each item is read alone. */
export const FILE_LISTS: readonly string[] = ["mesh", "tryYield"] satisfies (keyof Settings)[];

/** The same, with the keys that list names. */
export const LISTS: readonly string[] = [...FILE_LISTS, "dielectric" satisfies keyof Settings];

export const SETTING_READERS: Readers<Settings> = {
  mesh: (file) => [file],
  dielectric: (part) => [part],
  meshUnit: (text) => oneOf(text.toLowerCase().replace(/[µμ]/, "u"), Object.keys(MM_PER_UNIT) as MeshUnit[]),
  region: readBox,
  frequency: readFrequencyGhz,
  run: String,
  monitor: String,
  first: wholeNumberIn(1, Infinity),
  seedSources: (text) => text.split(/[,;\s]+/).map(wholeNumberIn(0, Infinity)),
  fitPeriods: numberIn(0.1, 1e6),
  timeUnit: (text) => oneOf(text.toLowerCase().replace(/[µμ]/, "u"), Object.keys(NS_PER_TIME_UNIT) as TimeUnit[]),
  eAcc: (text) => readLevelList(text, "field"),
  power: (text) => readLevelList(text, "power"),
  scan: readScan,
  operating: readOperating,
  requiredMargin: (text) => numberIn(0, 100)(text.replace(/db\s*$/i, "")),
  predict: (text) => oneOf(text.toLowerCase(), ["true", "false"]) === "true",
  fieldScales: readScales,
  tryYield: (text) => [ifPath(String)(text)],
};

/** The keys that have a reader here, and a value. */
export function keysKnownTo<T>(readers: Readers<T>, keys: object): T {
  return Object.fromEntries(Object.entries(keys).filter(([key, value]) => key in readers && value !== undefined)) as T;
}

/** Reads the values that a program gave, as if they stood in the project file. */
export function readKeys<T>(readers: Readers<T>, values: Record<string, unknown>): T {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([key, value]) => {
      if (!Object.hasOwn(readers, key))
        throw new InputError(`${quote(key)} is not a known setting. ${suggest(key, Object.keys(readers))}.`);
      return [key, readAt(key, () => readKey(readers, key, [value].flat().map(String)))];
    }),
  ) as T;
}

/** A key's value, from its one text or from the items of its list. */
export function readKey<T>(readers: Readers<T>, key: string, texts: string[]): unknown {
  const read = readers[key as keyof T];
  return LISTS.includes(key) ? texts.flatMap(read) : read(texts.join());
}

export function oneOf<T extends string>(text: string, known: readonly T[]): T {
  if (known.includes(text as T)) return text as T;
  throw new InputError(`${quote(text)} is not known. ${suggest(text, known)}.`);
}

export function numberIn(least: number, most: number, kind = "number"): (text: string) => number {
  return (text) => {
    if (kind !== "number" && /^[1-9]\d{0,2}\.\d{3}$/.test(text.trim())) {
      throw new InputError(`the point in ${quote(text)} may mark thousands. Write the number with no mark.`);
    }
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
  if (!MAY_MARK_THOUSANDS.test(text.trim())) return parseNumber(text);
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

function readBox(text: string): Box {
  const ranges = text
    .replace(/\s*mm\b/gi, "")
    .split(text.includes(";") ? ";" : ",")
    .map(readRange);
  if (
    ranges.length === 3 &&
    ranges.every((range) => range && range[0] < range[1] && Number.isFinite(range[1] - range[0]))
  )
    return [0, 1].map((end) => ranges.map((range) => range?.[end])) as Box;
  throw new InputError(
    `${quote(text)} is not a box. Give the ranges of x, y and z in mm, each from low to high, as -5..5,0..2,10..40.`,
  );
}

/** As `--region` takes it. */
export function boxAsText([low, high]: Box): string {
  return low.map((from, axis) => `${from}..${high[axis]}`).join();
}

/** As in "x = −3 to 3, y = 0.7, z = −3 to 3 mm". */
export function describeBox([low, high]: Box): string {
  const rangeOf = (axis: number): string =>
    [...new Set([low[axis], high[axis]].map((mm) => formatNumber(mm, 6)))].join(" to ");
  return `${["x", "y", "z"].map((name, axis) => `${name} = ${rangeOf(axis)}`).join(", ")} mm`;
}

function onlyUnit(units: Unit[], text: string): Unit | undefined {
  if (units.length < 2) return units.at(0);
  throw new InputError(
    `${quote(text)} may be in ${units.map(({symbol}) => symbol).join(" or in ")}. Write the unit in its own case.`,
  );
}

function readMeasure(text: string): {number: number; unit: Unit | undefined} {
  const {rest = text, units = []} = splitValue(text) ?? {};
  return {number: readUnambiguous(rest), unit: onlyUnit(units, text)};
}

const LIST_EXAMPLES = {field: "1MV/m..30MV/m or 1e6,2e6,5e6", power: "1kW..5kW or 100W,200W,150W"};

/** A number without a unit takes that of the next which has one, else V/m or W. */
function readLevelList(text: string, quantity: Quantity): Levels {
  const isRange = text.includes("..");
  const items = text.split(isRange ? ".." : /[,;]/);
  if (!isRange && items.some((item) => /^0\d\d/.test(item))) {
    throw new InputError(`a comma in ${quote(text)} seems to mark thousands. Use commas only between runs.`);
  }
  const measures = items.map(readMeasure);
  const values = measures.map(({number}, i) => {
    const unit = measures.slice(i).find((measure) => measure.unit)?.unit;
    return !unit ? number : unit.quantity === quantity ? withoutRoundingNoise(unit.toSi(number)) : NaN;
  });
  if (values.every((value) => value >= 0) && (!isRange || values.length === 2))
    return isRange ? {from: values[0], to: values[1]} : values;
  throw new InputError(
    `${quote(text)} is not a list of ${quantity}s. Write it as ${LIST_EXAMPLES[quantity]}; a bare number is ${SI_SYMBOL[quantity]}.`,
  );
}

function readScales(text: string): Levels {
  const scales = readRange(text) ?? text.split(/[,;]/).map(parseNumber);
  const isUsable =
    scales.length <= SCALES.count && scales.every((scale) => scale >= SCALES.least && scale <= SCALES.most);
  if (isUsable && !text.includes("..")) return scales;
  if (isUsable && scales[0] < scales[1]) return {from: scales[0], to: scales[1]};
  throw new InputError(
    `${quote(text)} is not usable. Give multiples of the run's field from ${SCALES.least} to ${SCALES.most}, as 0.25..2 or as 0.5,0.7,1.`,
  );
}

function readScan(text: string): Scan {
  const [name, unit, ...rest] = text.split("=").map((part) => part.trim());
  if (!name || unit === "" || rest.length > 0)
    throw new InputError(`${quote(text)} is not usable. Write it as E_acc=MV/m, or gap=mm.`);
  return unit === undefined ? {name} : {name, unit: onlyUnit(unitsSpelled(unit), text)?.symbol ?? unit};
}

function readOperating(text: string): Operating {
  const {number, unit} = readMeasure(text);
  if (unit && unit.toSi(number) > 0) return {quantity: unit.quantity, value: withoutRoundingNoise(unit.toSi(number))};
  throw new InputError(`${quote(text)} is not a field or a power. Write it with its unit, as in 12MV/m or 20kW.`);
}

/** The settings that are not plain values, as the text that their readers take. */
export function settingsAsText({
  frequency,
  eAcc,
  power,
  scan,
  operating,
  requiredMargin,
  fieldScales,
  region,
}: Settings): Partial<Record<keyof Settings, string>> {
  const list = (levels: Levels | undefined): string | undefined =>
    levels && (Array.isArray(levels) ? levels.join() : `${levels.from}..${levels.to}`);
  return {
    frequency: frequency === undefined ? undefined : `${frequency} GHz`,
    requiredMargin: requiredMargin === undefined ? undefined : `${requiredMargin} dB`,
    fieldScales: list(fieldScales),
    region: region && boxAsText(region),
    eAcc: list(eAcc),
    power: list(power),
    scan: scan && [scan.name, scan.unit].filter(Boolean).join("="),
    operating: operating && `${operating.value} ${SI_SYMBOL[operating.quantity]}`,
  };
}
