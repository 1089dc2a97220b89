import {html} from "./html.js";

/** Passes on a file that is dropped on an element. The analyser would otherwise take it as a new input. */
export function onFileDropped(element: HTMLElement, take: (file: File) => void): void {
  for (const type of ["dragover", "drop"] as const) {
    element.addEventListener(type, (event) => {
      event.preventDefault();
      event.stopPropagation();
      const file = event.dataTransfer?.files[0];
      if (file) take(file);
    });
  }
}

export function fileChooser(label: string, take: (file: File) => void): HTMLElement {
  const input = html<HTMLInputElement>`<input type="file" />`;
  input.addEventListener("change", () => input.files?.[0] && take(input.files[0]));
  return html`<label class="mp-number">${label} ${input}</label>`;
}
