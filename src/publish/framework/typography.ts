import {QUANTITY} from "../../results/words/units-in-text.js";
import type {MarkdownIt} from "./markdown.js";

/** Keeps each number of a page's text on one line with its unit, and names each cell's column for a narrow screen. */
export function typography(md: MarkdownIt): MarkdownIt {
  const {rules} = md.renderer;
  const {text} = rules;
  rules.text = (...token) => text(...token).replace(QUANTITY, (quantity) => quantity.replaceAll(" ", "\u00a0"));
  md.core.ruler.push("column-labels", ({tokens}) => {
    let [labels, column] = [[] as string[], 0];
    tokens.forEach((token, i) => {
      if (token.type === "table_open") labels = [];
      if (token.type === "tr_open") column = 0;
      if (token.type === "th_open") labels.push(tokens[i + 1].content.replace(/[`*]/g, ""));
      if (token.type === "td_open") token.attrSet("data-label", labels[column++]);
    });
  });
  return md;
}
