import * as Inputs from "@observablehq/inputs";
import type {Counted} from "../query/bins.js";
import type {Selection} from "../query/selection/selection.js";
import type {Study} from "../query/selection/study.js";
import css from "./filters.css";
import {Choices} from "./widgets/choices.js";
import {radios} from "./widgets/fields.js";
import {html} from "./widgets/html.js";
import {mount} from "./widgets/mount.js";
import {addStyle} from "./widgets/style.js";

addStyle(css);

/** Each group takes one name of the entry `filter`. Its first choice stands for none. */
const GROUPS = {Show: ["all", "seed", "emitted"], Fate: ["any", "collision", "no collision"]};

export function countedOf(selection: Selection): Counted {
  return selection.get("count") === "electrons" ? "electrons" : "particles";
}

/** A box whose text joins the selection on Enter, or shows beside it why it cannot. */
function textField(
  selection: Selection,
  key: string,
  label: string,
  placeholder: string,
): {element: HTMLElement; sync: () => void} {
  const form = Inputs.text({label, placeholder, spellcheck: false});
  const input = form.querySelector("input") as HTMLInputElement;
  const error = html`<p class="mp-error" role="alert"></p>`;
  const hint = html`<p class="mp-note" hidden>Press Enter to apply this.</p>`;
  let shown = "";
  input.addEventListener("input", () => (hint.hidden = input.value.trim() === shown));
  input.addEventListener("change", () => void selection.set({[key]: input.value}));
  return {
    element: html`<div class="mp-field ${key === "where" ? "mp-wide" : ""}">${form}${error}${hint}</div>`,
    sync() {
      const problem = selection.problems.get(key);
      const text = problem?.text ?? selection.get(key) ?? "";
      if (text !== shown) input.value = shown = text; // Other changes must not wipe what is being typed.
      hint.hidden = input.value.trim() === shown.trim().replace(/[\r\n]/g, "");
      error.textContent = problem?.message ?? "";
      input.ariaInvalid = String(problem !== undefined);
    },
  };
}

/** The controls of the selection. Under `view(…)`, its value is the selection as a SQL condition. */
export function filters({selection}: Study): HTMLElement & {value: string} {
  const choices = new Choices(selection.prefix);
  const groups = Object.entries(GROUPS).map(([label, offered], index) => {
    const [usual, ...own] = offered;
    const names = (): string[] => selection.get("filter")?.split(",") ?? [];
    const into = (chosen: string): string => {
      const kept = names().filter((name) => !own.includes(name));
      if (chosen !== usual) kept.splice(index, 0, chosen);
      return kept.join();
    };
    return radios(choices, "filter", {
      label,
      usual,
      offered,
      part: {of: () => names().find((name) => own.includes(name)), into},
    });
  });
  const counted = radios<Counted>(choices, "count", {
    label: "Count",
    usual: "particles",
    offered: [["particles", "macro-particles"], "electrons"],
  });
  const fields = [
    textField(selection, "ids", "Particle ids", "1, 5, 10-20"),
    textField(selection, "where", "SQL condition", "first_time_ns >= 1 AND generation > 2"),
  ];

  const rows = [[...groups, counted], fields.map(({element}) => element)].map(
    (controls) => html`<div class="mp-controls">${controls}</div>`,
  );
  for (const row of rows) row.addEventListener("input", (event) => event.stopPropagation());
  let told: string | undefined;
  const element: HTMLElement = mount("mp-card mp-filters mp-unprinted", [...rows, choices.notice], ({signal}) => {
    choices.follow(signal);
    selection.watch(signal, () => {
      for (const field of fields) field.sync();
      // Each event runs the cells that use the value again.
      if (told !== (told = selection.condition + countedOf(selection)))
        element.dispatchEvent(new Event("input", {bubbles: true}));
    });
  });
  return Object.defineProperty(element, "value", {get: () => selection.condition}) as HTMLElement & {value: string};
}
