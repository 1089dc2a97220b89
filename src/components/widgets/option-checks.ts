import {quote, suggest} from "../../formats/input-error.js";
import {StudyData} from "../../query/study-data.js";

/** What is wrong with an option's value, to follow its name; undefined if nothing is. */
export type OptionCheck = (value: unknown) => string | undefined;

function kind(wanted: string, holds: (value: unknown) => boolean): OptionCheck {
  return (value) => (holds(value) ? undefined : `must be ${wanted}, not ${describe(value)}.`);
}

function describe(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return `[${value.slice(0, 4).map(describe).join(", ")}]`;
  return value instanceof Object ? "an object" : String(value);
}

const isNumber = (value: unknown): boolean =>
  ["number", "string"].includes(typeof value) && Number.isFinite(Number(value));

export const text = kind("text", (value) => typeof value === "string");
export const number = kind("a number", isNumber);
export const flag = kind("true or false", (value) => typeof value === "boolean" || value === 0 || value === 1);
export const opened = kind("a study, from await openStudy(…)", (value) => value instanceof StudyData);
export const list = kind("a list of names", Array.isArray);
export const range = kind(
  "two numbers, such as [0, 100]",
  (value) => Array.isArray(value) && value.length <= 2 && value.every((end) => isNumber(end ?? 0)),
);

export function choice(names: readonly string[]): OptionCheck {
  return (value) =>
    names.includes(value as string) ? undefined : `cannot be ${describe(value)}. ${suggest(String(value), names)}.`;
}

/** What is wrong with one option of the component `name`. */
export function optionProblem(
  name: string,
  checks: Record<string, OptionCheck>,
  key: string,
  value: unknown,
): string | undefined {
  const known = Object.keys(checks);
  if (!known.includes(key))
    return `${name} has no option ${quote(key)}. ${known.length > 0 ? suggest(key, known) : "It takes none"}.`;
  const problem = value === undefined || value === null ? undefined : checks[key](value);
  return problem && `The option ${quote(key)} of ${name} ${problem}`;
}
