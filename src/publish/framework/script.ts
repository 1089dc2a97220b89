/** A page's code, as Framework has parsed it: its cells, and the user's modules that they import. */
import {readFileSync} from "node:fs";
import {posix} from "node:path";
import {findFiles} from "@observablehq/framework/dist/javascript/files.js";
import {findImports} from "@observablehq/framework/dist/javascript/imports.js";
import {findModule, readJavaScriptSync} from "@observablehq/framework/dist/javascript/module.js";
import {parseProgram} from "@observablehq/framework/dist/javascript/parse.js";
import {findReferences} from "@observablehq/framework/dist/javascript/references.js";
import type {SyntaxNode} from "./syntax.js";

export interface Code {
  /** As JavaScript. */
  input: string;
  body: SyntaxNode;
  /** The names that it uses and does not declare. */
  references: (SyntaxNode & {name: string})[];
  imports: {name: string; type: "local" | "global"; method: string}[];
  files: {name: string; method?: string; node: SyntaxNode}[];
}

export interface Script {
  /** Of the page or the module, in the source root. */
  path: string;
  code: Code;
  /** As it was written, and the line of its file at which that starts. */
  text: string;
  firstLine: number;
  /** Of a module: the script through which the page reaches it, and the name of the import there. */
  importer?: {script: Script; name: string};
}

/** Where something stands in a script: at or after `node`, the first place that reads `word`. */
export interface Spot {
  script: Script;
  node?: SyntaxNode;
  word?: string;
}

export interface Finding extends Spot {
  message: string;
}

export function lineOf({script: {code, text, firstLine}, node, word = node?.name ?? ""}: Spot): number {
  // Offsets do not hold in code that was translated from TypeScript or SQL.
  const from = code.input === text ? (node?.start ?? 0) : 0;
  return firstLine + text.slice(0, Math.max(from, text.indexOf(word, from))).split("\n").length - 1;
}

/** `file` is the module's own path, whose extension may differ from the imported one. */
export type Module = {file: string; text: string} & ({code: Code} | {error: string; line: number});

/** A preview renders a page at each edit, and its modules may be whole libraries. */
const parsed = new Map<string, Module>();

export function readModule(root: string, path: string): Module | undefined {
  const found = findModule(root, path);
  if (!found) return undefined;
  const [file, source] = [`/${found.path}`, posix.join(root, found.path)];
  const text = readFileSync(source, "utf8");
  if (parsed.get(source)?.text !== text) parsed.set(source, {file, text, ...parseModule(source, file)});
  return parsed.get(source);
}

function parseModule(source: string, file: string): {code: Code} | {error: string; line: number} {
  try {
    const input = readJavaScriptSync(source);
    const body = parseProgram(input);
    const [imports, files] = [findImports(body, file, input), findFiles(body, file, input)];
    return {code: {input, body, imports, files, references: findReferences(body)}};
  } catch (error) {
    const {message, errors} = error as Error & {errors?: {text: string; location?: {line: number}}[]};
    const [ofTypeScript] = errors ?? [];
    const [place = "", line = 1] = / \((\d+):\d+\)$/.exec(message) ?? [];
    return {
      error: `SyntaxError: ${ofTypeScript?.text ?? message.replace(place, "")}.`,
      line: ofTypeScript?.location?.line ?? Number(line),
    };
  }
}
