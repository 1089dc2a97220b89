import inputsCss from "@observablehq/inputs/dist/index.css";
import baseCss from "./base.css";
import inputsThemeCss from "./inputs.css";

const waiting = [inputsCss, inputsThemeCss, baseCss];
let sheet: HTMLStyleElement | undefined;

/** Adds a module's rules to the page, after those of the modules that it imports, and before the page's own. */
export function addStyle(css: string): void {
  if (sheet) sheet.append(css);
  else waiting.push(css);
}

/** Importing a component leaves the page alone; making one calls this. */
export function applyStyles(): void {
  if (sheet) return;
  sheet = Object.assign(document.createElement("style"), {textContent: waiting.join("")});
  document.head.prepend(sheet);
}
