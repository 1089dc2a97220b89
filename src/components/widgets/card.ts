import {html} from "./html.js";

/** The parts that every view has, around its own content. */
export interface Card {
  nodes: HTMLElement[];
  heading: HTMLElement;
  note: HTMLElement;
  fail: (message: string) => void;
}

export function card(title: string, actions: Node | undefined, controls: Node[], ...content: HTMLElement[]): Card {
  const heading = html`<h3>${title}</h3>`;
  const note = html`<p class="mp-note"></p>`;
  const error = html`<p class="mp-error mp-failure" role="alert"></p>`;
  return {
    nodes: [
      html`<header>${heading}${actions}</header>`,
      html`<div class="mp-controls">${controls}</div>`,
      error,
      ...content,
      note,
    ],
    heading,
    note,
    fail: (message) => void (error.textContent = message),
  };
}
