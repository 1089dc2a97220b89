import {InputError, quote, suggest} from "../../formats/input-error.js";
import {Study} from "../../query/selection/study.js";
import {findColumn} from "../../results/tables.js";
import {html} from "./html.js";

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
export const opened = kind("a study, from await openStudy(…)", (value) => value instanceof Study);
export const list = kind("a list of names", Array.isArray);
export const range = kind(
  "two numbers, such as [0, 100]",
  (value) => Array.isArray(value) && value.length <= 2 && value.every((end) => isNumber(end ?? 0)),
);

export function choice(names: readonly string[]): OptionCheck {
  return (value) =>
    names.includes(value as string) ? undefined : `cannot be ${describe(value)}. ${suggest(String(value), names)}.`;
}

/** How many studies a component's first argument holds. */
type Takes = "one" | "several" | "either";

function checkStudies(name: string, given: unknown, takes: Takes): void {
  const studies = Array.isArray(given) && takes !== "one" ? (given as unknown[]) : [given];
  const wrong = studies.findIndex((study) => !(study instanceof Study));
  if (wrong < 0 && studies.length > 0 && (takes !== "several" || Array.isArray(given))) return;
  const first = studies[wrong];
  const call = `${name}(${takes === "several" ? "[study, other]" : "study"}, …)`;
  const remedy =
    first instanceof Promise
      ? "This one is still opening: put await before openStudy(…)"
      : typeof first === "string" && findColumn("particles", first)
        ? `Write ${call.replace("…", `{x: ${quote(first)}}`)}`
        : `Write ${call}, after const study = await openStudy(${typeof first === "string" ? quote(first) : ""})`;
  throw new InputError(`${name} takes ${takes === "several" ? "a list of studies" : "a study"} first. ${remedy}.`);
}

type Component = (studies: never, options: never) => HTMLElement;
type OptionsOf<Made extends Component> = Exclude<keyof NonNullable<Parameters<Made>[1]>, "clauses">;

/**
 * A component as a notebook gets it. It names a mistaken option above itself and carries on without it, so that a page
 * which was published with one still shows.
 */
export function checked<Made extends Component>(
  name: string,
  make: Made,
  checks: Record<OptionsOf<Made>, OptionCheck>,
  takes: Takes = "one",
): Made {
  const known = new Map<string, OptionCheck>(Object.entries(checks));
  const problemOf = (key: string, value: unknown): string | undefined => {
    const check = known.get(key);
    if (!check)
      return `${name} has no option ${quote(key)}. ${known.size > 0 ? suggest(key, [...known.keys()]) : "It takes none"}.`;
    const problem = value === undefined || value === null ? undefined : check(value);
    return problem && `The option ${quote(key)} of ${name} ${problem}`;
  };
  const component: Component = (studies, given: unknown) => {
    checkStudies(name, studies, takes);
    // As the callback of `map`, a component is given an index here.
    const entries = given instanceof Object ? Object.entries(given) : [];
    const problems = entries.map(([key, value]) => problemOf(key, value));
    const element = make(studies, Object.fromEntries(entries.filter((_, i) => !problems[i])) as never);
    if (typeof given === "string") problems.push(`${name} takes its options in braces, as in {x: ${quote(given)}}.`);
    const notices = problems
      .filter(Boolean)
      .map((problem) => html`<p class="mp-error mp-mistake" role="alert">${problem}</p>`);
    element.prepend(...notices);
    element.hidden &&= notices.length === 0;
    return element;
  };
  return component as Made;
}
