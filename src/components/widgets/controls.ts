import {html} from "./html.js";

export type Control<T> = HTMLElement & {value: T};

/** A box for a number that may be left empty, which Inputs.number does not report. */
export function numberBox(
  label: string,
  value: number | undefined,
  attributes: object = {},
): Control<number | undefined> {
  const input = html<HTMLInputElement>`<input
    type="number"
    step="any"
    placeholder="auto"
    ${attributes}
    value=${value ?? ""}
  />`;
  const box = html`<label class="mp-number">${label} ${input}</label>`;
  return Object.defineProperty(box, "value", {
    get: () => (Number.isNaN(input.valueAsNumber) ? undefined : input.valueAsNumber),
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
