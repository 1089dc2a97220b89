import {inputError, quote} from "../input-error.js";
import {lines, openText, type Line} from "../text/decode.js";
import {fieldsOf, isBrokenRow, isComment, isNumber, isNumberRow, parseNumber} from "../text/fields.js";
import type {NumberRows} from "../text/number-rows.js";
import type {Parameter} from "./parameters.js";

/** Population against time. */
export interface Curve {
  timeNs: number[];
  population: number[];
  /** What those macro-particles stand for, where that is known. */
  electrons?: number[];
  /** The file went on with zeros until this time. They were dropped as padding. */
  paddedUntilNs?: number;
  /** The file has no title that gives the unit of its times. */
  lacksTimeUnit?: true;
}

/** A run's field or power in SI units, with the unit that it was written in and how that is known. */
export interface Level {
  value: number;
  unit: string;
  why: string;
  /** By a setting, and not by the export. */
  isGiven?: true;
  /** The one that it comes from, if any. */
  parameter?: string;
}

/** One simulation of a sweep, whichever program ran it. */
export interface Run extends Curve {
  name: string;
  /** Where its parameters are written, for messages. Without the author's folders. */
  file: string;
  field?: Level;
  power?: Level;
  parameters: Parameter[];
}

export const NS_PER_TIME_UNIT = {s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3, fs: 1e-6} as const;
export type TimeUnit = keyof typeof NS_PER_TIME_UNIT;

const NS_PER_UNIT = new Map<string, number>(
  Object.entries({...NS_PER_TIME_UNIT, µs: 1e3, μs: 1e3, мкс: 1e3, нс: 1, пс: 1e-3}),
);

/** Nanoseconds in the unit of a title such as "Time / ns" or "Time(s)". */
export function timeUnitNs(title: string): number | undefined {
  return NS_PER_UNIT.get(/[/([]\s*(\p{L}+)[\s)\]]{0,3}$/u.exec(title)?.[1].toLowerCase() ?? "");
}

export function addPoint(curve: Curve, rows: NumberRows, timeNs: number, population: number): void {
  if (!Number.isFinite(timeNs)) throw rows.error("the time is too large");
  if (population < 0) throw rows.error("the population is negative");
  if (timeNs < (curve.timeNs.at(-1) ?? -Infinity)) throw rows.error("the time is earlier than in the row above");
  curve.timeNs.push(timeNs);
  curve.population.push(population);
}

/** The first row of numbers, and the titles or headers above it. */
export function findTable(text: Uint8Array, file: string): {above: Line[]; firstRow: Line | undefined} {
  const above: Line[] = [];
  for (const line of lines(text, file)) {
    // A line that starts with a number and has no word after it is a broken row, not a title.
    const fields = isComment(line.text) ? [] : fieldsOf(line.text);
    const startsAsRow = fields.length > 0 && fields.length <= 2 && isNumber(fields[0]);
    if (startsAsRow || isBrokenRow(fields) || isNumberRow(line.text)) return {above, firstRow: line};
    above.push(line);
  }
  return {above, firstRow: undefined};
}

/** One of CST's files that hold a single result. */
export function parseSingleNumber(bytes: Uint8Array, file: string): number {
  const last = [...lines(openText(bytes, file), file)].at(-1);
  const value = parseNumber(last?.text ?? "");
  if (!Number.isNaN(value)) return value;
  throw inputError(last ?? file, `${quote(last?.text ?? "")} is not a number`, "Export the run again");
}
