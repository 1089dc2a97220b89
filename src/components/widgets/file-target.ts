import {button} from "./controls.js";
import {html} from "./html.js";

/** Passes on the files that are dropped on an element. The analyser would otherwise take them as a new input. */
export function onFileDropped(element: HTMLElement, take: (files: File[]) => void): void {
  for (const type of ["dragover", "drop"] as const) {
    element.addEventListener(type, (event) => {
      event.preventDefault();
      event.stopPropagation();
      const files = Array.from(event.dataTransfer?.files ?? []);
      if (files.length > 0) take(files);
    });
  }
}

export function fileInput(take: (input: HTMLInputElement) => unknown, attributes: object): HTMLInputElement {
  const input = html<HTMLInputElement>`<input type="file" ${attributes} />`;
  input.addEventListener("change", () => {
    take(input);
    input.value = ""; // So that the same file can be chosen again, once it is corrected.
  });
  return input;
}

export function fileChooser(label: string, take: (file: File) => void): HTMLElement {
  const input = fileInput(({files}) => files?.[0] && take(files[0]), {hidden: true});
  return html`<span class="mp-number">${button(label, () => input.click())} or drop it here${input}</span>`;
}
