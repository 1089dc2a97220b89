import * as Inputs from "@observablehq/inputs";

/** A number box with a slider. Inputs.range names only the box. */
export function slider(label: string, most: number, step: number, value?: number, least = 0): Inputs.Input<number> {
  const input = Inputs.range([least, most], {label, step, value});
  input.querySelector("[type=range]")?.setAttribute("aria-label", label);
  return input;
}
