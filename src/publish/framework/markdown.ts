// As much of markdown-it, and of the state that Framework keeps in it, as our plugins use.

import type {SyntaxNode} from "./python-habits.js";

interface Token {
  type: string;
  info: string;
  content: string;
  attrSet(name: string, value: string): void;
}

export interface Cell {
  id: string;
  node: {
    input: string;
    body: SyntaxNode;
    declarations: {name: string}[] | null;
    references: {name: string}[];
    imports: {name: string}[];
    files: {name: string; method?: string}[];
  };
}

/** Framework's state while it renders a page. */
interface Page {
  path: string;
  code: Cell[];
}

type Render = (tokens: Token[], options: object, page: Page) => string;
type Rule = (tokens: Token[], index: number, options: object, page: Page, renderer: object) => string;

export interface MarkdownIt {
  parse(source: string, page: Page): Token[];
  renderer: {render: Render; rules: Record<"fence" | "placeholder" | "text", Rule>};
  core: {ruler: {push(name: string, rule: (state: {tokens: Token[]}) => void): void}};
}
