// As much of markdown-it, and of the state that Framework keeps in it, as our plugins use.

import type {CellScript} from "./page-names.js";

export interface Token {
  type: string;
  info: string;
  content: string;
  /** Of a block: its first line and the one after it, counted from 0. */
  map: [number, number] | null;
  attrSet(name: string, value: string): void;
}

export interface Cell {
  id: string;
  node: CellScript["code"];
}

/** Framework's state while it renders a page. */
export interface Page {
  path: string;
  code: Cell[];
}

type Render = (tokens: Token[], options: object, page: Page) => string;
type Rule = (tokens: Token[], index: number, options: object, page: Page, renderer: object) => string;

export interface MarkdownIt {
  parse(source: string, page: Page): Token[];
  renderer: {render: Render; rules: Record<"fence" | "placeholder" | "text", Rule>};
  core: {ruler: {push(name: string, rule: (state: {tokens: Token[]}) => void): void}};
  utils: {escapeHtml(text: string): string};
}
