import {QUANTITY} from "../../results/words/units-in-text.js";
import {html} from "./html.js";
import {worded} from "./wording.js";

/** Text in which no line break parts a number from its unit. It still copies with plain spaces. */
export function prose(content: string | Node): (Node | string)[] {
  if (typeof content !== "string") return [content];
  return worded(content)
    .split(QUANTITY)
    .map((part, i) => (i % 2 === 0 ? part : html`<span style="white-space: nowrap">${part}</span>`))
    .filter(Boolean);
}
