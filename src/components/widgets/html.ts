import {html as markup} from "htl";

/** Hypertext Literal, which keeps interpolated text as text, for templates that have one element at their root. */
export const html = markup as <T extends HTMLElement = HTMLElement>(
  strings: TemplateStringsArray,
  ...values: unknown[]
) => T;
