import {evaluate} from "./expression.js";
import {parseNumber} from "./fields.js";
import {lines, openText} from "./text.js";

export interface Parameter {
  name: string;
  text: string;
  /** Null when the text cannot be evaluated. */
  value: number | null;
}

/** CST's `Parameters.txt`. */
export function parseParameters(bytes: Uint8Array, file: string): Parameter[] {
  return evaluateAssignments(Array.from(lines(openText(bytes, file), file), ({text}) => text));
}

/** Evaluates `name=expression` texts, which may use each other in any order and letter case. Others are ignored. */
export function evaluateAssignments(assignments: readonly string[]): Parameter[] {
  const byKey = new Map<string, {name: string; text: string}>();
  for (const assignment of assignments) {
    const equals = assignment.indexOf("=");
    const name = assignment.slice(0, Math.max(0, equals)).trim();
    if (name) byKey.set(name.toLowerCase(), {name, text: assignment.slice(equals + 1).trim()});
  }
  const values = new Map<string, number>();
  function valueOf(key: string, depth: number): number | undefined {
    const text = byKey.get(key)?.text;
    if (text === undefined || values.has(key)) return values.get(key);
    values.set(key, NaN); // Stands while the key is being evaluated, so that a circular definition has no value.
    const plain = parseNumber(text);
    values.set(key, Number.isNaN(plain) ? evaluate(text, valueOf, depth) : plain);
    return values.get(key);
  }
  return Array.from(byKey, ([key, {name, text}]) => {
    const value = valueOf(key, 0) ?? NaN;
    return {name, text, value: Number.isNaN(value) ? null : withoutRoundingNoise(value)};
  });
}

/** CST writes 1e5 as 9.99999999999998e+04; runs with the same setting must compare equal. */
export function withoutRoundingNoise(value: number): number {
  return Number(value.toPrecision(12));
}

export function parameterValue(parameters: readonly Parameter[], name: RegExp): number | null {
  return parameters.find((parameter) => name.test(parameter.name) && parameter.value !== null)?.value ?? null;
}
