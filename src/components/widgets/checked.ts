import {InputError, quote} from "../../formats/input-error.js";
import {Study} from "../../query/selection/study.js";
import {findColumn} from "../../results/tables.js";
import {html} from "./html.js";
import {type OptionCheck, optionProblem} from "./option-checks.js";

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
  const component: Component = (studies, given: unknown) => {
    checkStudies(name, studies, takes);
    // As the callback of `map`, a component is given an index here.
    const entries = given instanceof Object ? Object.entries(given) : [];
    const problems = entries.map(([key, value]) => optionProblem(name, checks, key, value));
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
