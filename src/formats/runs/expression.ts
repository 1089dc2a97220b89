import {LIMITS} from "../limits.js";

const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["clight", 299_792_458],
  ["eps0", 8.8541878128e-12],
  ["mu0", 1.25663706212e-6],
]);

const RADIANS_PER_DEGREE = Math.PI / 180;

// CST evaluates parameters as Visual Basic does: Sqr is the root, and Log the natural logarithm.
const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ...(["abs", "sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "min", "max"] as const).map(
    (name) => [name, Math[name].bind(Math)] as const,
  ),
  ["sqr", Math.sqrt],
  ["atn", Math.atan],
  ["int", Math.floor],
  ["fix", Math.trunc],
  ["sgn", Math.sign],
  ["sind", (degrees) => Math.sin(degrees * RADIANS_PER_DEGREE)],
  ["cosd", (degrees) => Math.cos(degrees * RADIANS_PER_DEGREE)],
  ["tand", (degrees) => Math.tan(degrees * RADIANS_PER_DEGREE)],
]);

const TOKEN = /(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|[\p{L}_][\p{L}\d_]*|\S/giu;

/** The value of an arithmetic expression, or NaN. `lookUp` gets names in lower case, and the depth reached. */
export function evaluate(text: string, lookUp: (name: string, depth: number) => number | undefined, depth = 0): number {
  const tokens = text.toLowerCase().match(TOKEN) ?? [];
  let at = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;

  function sum(): number {
    let value = product();
    for (;;) {
      if (take("+")) value += product();
      else if (take("-")) value -= product();
      else return value;
    }
  }

  function product(): number {
    let value = signed(power);
    for (;;) {
      if (take("*")) value *= signed(power);
      else if (take("/")) value /= signed(power);
      else return value;
    }
  }

  function signed(operand: () => number): number {
    let sign = 1;
    while (tokens[at] === "-" || tokens[at] === "+") if (tokens[at++] === "-") sign = -sign;
    return sign * operand();
  }

  function power(): number {
    let value = atom();
    while (take("^")) {
      const exponent = signed(atom);
      value = Number.isNaN(value) ? NaN : value ** exponent;
    }
    return value;
  }

  function bracketed(): number[] {
    if (++depth > LIMITS.nesting) return [NaN];
    const values = [sum()];
    while (values.length < LIMITS.nesting && take(",")) values.push(sum());
    depth--;
    return take(")") ? values : [NaN];
  }

  function atom(): number {
    const token = tokens[at++] ?? "";
    if (/^\.?\d/.test(token)) return Number(token);
    if (token !== "(" && !take("(")) return lookUp(token, depth + 1) ?? CONSTANTS.get(token) ?? NaN;
    const values = bracketed();
    const apply = token === "(" ? (value: number): number => value : FUNCTIONS.get(token);
    return apply?.length === values.length ? apply(...values) : NaN;
  }

  const value = depth > LIMITS.nesting ? NaN : sum();
  return at === tokens.length && Number.isFinite(value) ? value : NaN;
}
