import {withoutRoundingNoise} from "../../formats/runs/parameters.js";
import {MAY_MARK_THOUSANDS, parseNumber} from "../../formats/text/fields.js";
import {html} from "./html.js";

const ARROW_STEPS = new Map(Object.entries({ArrowUp: 1, ArrowDown: -1}));

export type Control<T> = HTMLElement & {value: T};

/** NaN for a text that is no number, or whose comma may mark thousands. */
export function typedNumber(text: string): number {
  return MAY_MARK_THOUSANDS.test(text.trim()) ? NaN : parseNumber(text);
}

/** A box for a number, which may be left empty. The browser's own drops a typed comma, and so turns 4,5 into 45. */
export function numberBox(label: string, placeholder: string): Control<number | undefined> {
  const input = html<HTMLInputElement>`<input
    type="text"
    role="spinbutton"
    inputmode="decimal"
    autocomplete="off"
    placeholder=${placeholder}
  />`;
  input.addEventListener("keydown", (event) => {
    const stepped = typedNumber(input.value || "0") + (ARROW_STEPS.get(event.key) ?? NaN);
    if (Number.isNaN(stepped)) return;
    event.preventDefault();
    input.value = String(withoutRoundingNoise(stepped));
    for (const type of ["input", "change"]) input.dispatchEvent(new Event(type, {bubbles: true}));
  });
  const box = html`<label class="mp-number">${label} ${input}</label>`;
  return Object.defineProperty(box, "value", {
    get: () => (Number.isNaN(typedNumber(input.value)) ? undefined : typedNumber(input.value)),
    set: (number: number | undefined) => void (input.value = String(number ?? "")),
  }) as Control<number | undefined>;
}

export function button(label: string, onclick: (event: Event) => unknown, title?: string): HTMLButtonElement {
  return html<HTMLButtonElement>`<button type="button" title=${title} onclick=${onclick}>${label}</button>`;
}

export function linkButton(label: string, onclick: () => unknown): HTMLButtonElement {
  return Object.assign(button(label, onclick), {className: "mp-link"});
}

/** Controls that are seldom needed, behind a word that unfolds them. */
export function folded(label: string, controls: HTMLElement[]): HTMLDetailsElement {
  return html<HTMLDetailsElement>`<details class="mp-fold">
    <summary>${label}</summary>
    <div>${controls}</div>
  </details>`;
}
