import {lines, openText} from "../text/decode.js";
import {MAY_MARK_THOUSANDS, parseNumber} from "../text/fields.js";
import {splitValue} from "../units.js";
import {evaluate} from "./expression.js";

export interface Parameter {
  name: string;
  text: string;
  /** Null when the text cannot be evaluated. */
  value: number | null;
  /** The unit that the text ends in. The value is then in V/m or W. */
  unit?: string;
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
  const [values, unitOf] = [new Map<string, number>(), new Map<string, string>()];
  function valueOf(key: string, depth: number): number | undefined {
    const text = byKey.get(key)?.text;
    if (text === undefined || values.has(key)) return values.get(key);
    values.set(key, NaN); // Stands while the key is being evaluated, so that a circular definition has no value.
    const bare = withoutDressing(text);
    const numberIn = (expression: string): number => {
      if (MAY_MARK_THOUSANDS.test(expression.trim())) return NaN;
      const plain = parseNumber(expression);
      return Number.isNaN(plain) ? evaluate(expression, valueOf, depth) : plain;
    };
    const {rest = "", units = []} = splitValue(bare) ?? {};
    if (units.length === 1) unitOf.set(key, units[0].symbol);
    values.set(key, units.length === 1 ? units[0].toSi(numberIn(rest)) : numberIn(bare));
    return values.get(key);
  }
  return Array.from(byKey, ([key, {name, text}]) => {
    const value = valueOf(key, 0) ?? NaN;
    return {
      name,
      text,
      value: Number.isNaN(value) ? null : withoutRoundingNoise(value),
      ...(unitOf.has(key) && {unit: unitOf.get(key)}),
    };
  });
}

/** Without quotes around it, or a comment after it in the style of Visual Basic, Python, C or MATLAB. */
function withoutDressing(text: string): string {
  return (
    /^(["'])(.*?)\1\s*(?:$|['#%!;]|\/\/)/.exec(text)?.[2] ?? text.replace(/(?:'(?!\d{3})|#|\s[%!;]|\/\/).*/, "")
  ).trim();
}

/** CST writes 1e5 as 9.99999999999998e+04; runs with the same setting must compare equal. */
export function withoutRoundingNoise(value: number): number {
  return Number(value.toPrecision(12));
}

/** The parameters in a curve's title or a file's name, as in `Particle vs. Time (power=100, gap=2)`. */
export function assignmentsIn(title: string): string[] {
  return /\(([^()]*=.*)\)/.exec(title)?.[1].split(/[;,](?=\s*[^\d=;,][^=;,]*=)/) ?? [];
}

/** A file's name needs no brackets, as in `E_acc=4e6_gap=2.txt`. */
export function assignmentsInName(name: string): string[] {
  const bracketed = assignmentsIn(name);
  if (bracketed.length > 0) return bracketed;
  const stem = name.replace(/\.[a-z]+$/i, "").replace(/particles?[ _]vs\.?[ _]time/i, "");
  return stem.match(/[a-z]\w*=[^=]*?(?=[;,_ ]+[a-z]\w*=|$)/gi) ?? [];
}
