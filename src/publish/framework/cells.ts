/**
 * Our part of rendering a page. It resolves what the cells and links refer to, adds the imports that a page may leave
 * out, and tells of each cell that cannot run: Framework shows a syntax error in the page, and tells nobody.
 */
import {existsSync, readFileSync} from "node:fs";
import {posix} from "node:path";
import {escapeXml} from "../../components/charts/legend.js";
import {IMPLICIT_IMPORTS} from "./libraries.js";
import {type Contents, resolveLinks} from "./links.js";
import type {Cell, MarkdownIt, Page, Token} from "./markdown.js";
import {downloadedName, modulesOf} from "./offline.js";
import {type Call, callsOf} from "./page-calls.js";
import {type CellScript, mistakenNames} from "./page-names.js";
import {hintForHiddenChart, hintForSyntaxError, pythonMistakeIn} from "./python-habits.js";
import {resolveCode, writtenName} from "./references.js";
import {type Finding, lineOf, type Script} from "./script.js";

export interface CellProblem {
  /** As in "notes.md, line 12". */
  place: string;
  /** The same for all problems of one cell. */
  cell: string;
  message: string;
  /** Whether the cell fails. If not, it only does less than its author meant. */
  isError: boolean;
}

export interface CellOptions {
  root: string;
  contents: Contents;
  /** The study that a generated report page opens, by the page's path. Other pages can open any. */
  reports: Record<string, string>;
  onProblem(problem: CellProblem): void;
  onCalls?(page: string, calls: Call[]): void;
}

type Written = Pick<Script, "path" | "text" | "firstLine">;

const SYNTAX_ERROR = /(observablehq--error"[^>]*>)(SyntaxError: [^<]*)/;

function problemAt({path, firstLine}: Written, line: number, message: string, isError = true): CellProblem {
  return {place: `${writtenName(path.slice(1))}.md, line ${line}`, cell: `${path} ${firstLine}`, message, isError};
}

/** What is found in a module is told at the cell that imports it. */
export function problemOf(finding: Finding): CellProblem {
  const {script, message} = finding;
  if (!script.importer) return problemAt(script, lineOf(finding), message);
  let {importer} = script;
  while (importer.script.importer) importer = importer.script.importer;
  const place = `${writtenName(script.path.slice(1))}, line ${lineOf(finding)}`;
  return problemOf({script: importer.script, word: importer.name, message: `${place}: ${message}`});
}

/** A page while it is rendered. Framework's own line numbers leave out the front matter, and inline cells have none. */
class PageSource {
  readonly text: string;
  readonly cells = new Map<Cell, CellScript>();
  /** The text of each cell that could not be parsed. */
  readonly unparsed: string[] = [];
  private readonly frontLines: number;
  private searchedTo = 0;

  constructor(file: string) {
    this.text = existsSync(file) ? readFileSync(file, "utf8").replaceAll("\r\n", "\n") : "";
    this.frontLines = (/^---\n(?:[^]*?\n)??---.*\n/.exec(this.text)?.[0] ?? "").split("\n").length - 1;
  }

  /** Call this for each cell in turn. */
  firstLineOf({map, content}: Token): number {
    if (map) {
      this.searchedTo = this.text.split("\n", this.frontLines + map[1]).join("\n").length;
      return this.frontLines + map[0] + 2;
    }
    this.searchedTo = Math.max(this.searchedTo, this.text.indexOf(`\${${content.split("\n")[0]}`, this.searchedTo) + 1);
    return this.text.slice(0, this.searchedTo).split("\n").length;
  }

  /** A script element, or an element's id, gives the page a global name. */
  mayDefine(name: string): boolean {
    const word = name.replaceAll("$", "\\$");
    return (
      new RegExp(`<script\\b|\\b(?:window|globalThis)\\.${word}\\s*=|<[^>]*\\sid=["']?${word}\\b`).test(this.text) ||
      this.unparsed.some((cell) =>
        new RegExp(`\\b(?:const|let|var|function|class|import)\\b[^=\\n]*\\b${word}\\b|^${word}\\s*=`, "m").test(cell),
      )
    );
  }
}

export function pageCells(md: MarkdownIt, options: CellOptions): MarkdownIt {
  const {root, contents, reports} = options;
  const {renderer, utils} = md;
  const render = renderer.render.bind(renderer);
  let source: PageSource; // Rendering is synchronous, so there is one at a time.

  for (const name of ["fence", "placeholder"] as const) {
    const renderCell = renderer.rules[name];
    renderer.rules[name] = (tokens, index, settings, page, self) => {
      const token = tokens[index];
      const {content: authored, info} = token;
      const text = (token.content = resolveCode(authored, page.path, reports[page.path]));
      const written = {path: page.path, text, firstLine: source.firstLineOf(token)};
      const before = page.code.length;
      // Echoed code shows what the author wrote.
      const html = renderCell(tokens, index, settings, page, self).replace(utils.escapeHtml(text), () =>
        utils.escapeHtml(authored),
      );
      const cell = page.code.at(before);
      if (cell) source.cells.set(cell, {...written, code: cell.node});
      else if (SYNTAX_ERROR.test(html)) source.unparsed.push(text);
      return withHint(html, written, cell, name === "placeholder" || /^(?:js|ts)\b/.test(info), options);
    };
  }

  renderer.render = (tokens, settings, page) => {
    source = new PageSource(posix.join(root, `${page.path}.md`));
    const add = (code: string): string => render(md.parse(`\`\`\`js\n${code}\n\`\`\``, page), settings, page);
    let html = resolveLinks(render(tokens, settings, page), page.path, contents);
    const authored = [...source.cells.values()];
    const declared = new Set(authored.flatMap(declaredBy));
    const modules = new Map<string, Script>();
    const refusals = new Map<Script, string>();
    for (const [cell, script] of source.cells) {
      const found =
        pythonMistakeIn(script, declared) ?? downloadedName(script, declared) ?? modulesOf(script, root, contents);
      if (Array.isArray(found)) {
        for (const module of found) if (!modules.has(module.path)) modules.set(module.path, module);
        continue;
      }
      const problem = problemOf(found);
      options.onProblem(problem);
      refusals.set(script, problem.message);
      html = withoutCell(html, page, cell, problem.message);
    }

    const running = authored.filter((script) => !refusals.has(script));
    const used = new Set(running.flatMap(({code}) => code.references.map(({name}) => name)));
    for (const [name, statement] of IMPLICIT_IMPORTS) if (used.has(name) && !declared.has(name)) html += add(statement);
    const cells = [...source.cells.values()].filter((script) => !refusals.has(script));
    const refusedNames = authored.filter((script) => refusals.has(script)).flatMap(declaredBy);
    const {calls, findings} = callsOf(cells, [...modules.values()]);
    const names = mistakenNames(
      cells,
      [...modules.values()],
      (name) => refusedNames.includes(name) || source.mayDefine(name),
    );
    for (const finding of [...names, ...findings]) options.onProblem(problemOf(finding));
    options.onCalls?.(page.path, calls);

    // The cells that need a refused one fail with it. Else Framework would supply some of its names from the network.
    for (const script of authored) {
      const needed = refusals.has(script) ? declaredBy(script).filter((name) => used.has(name)) : [];
      if (needed.length > 0)
        html += `<div hidden>${add(`let ${needed.join()}; throw new Error(${JSON.stringify(refusals.get(script))});`)}</div>`;
    }
    return html;
  };
  return md;
}

function declaredBy({code}: CellScript): string[] {
  return code.declarations?.map(({name}) => name) ?? [];
}

function withoutCell(html: string, page: Page, cell: Cell, message: string): string {
  page.code.splice(page.code.indexOf(cell), 1);
  return html.replace(
    new RegExp(`(?:<observablehq-loading></observablehq-loading>)?<!--:${cell.id}:-->`),
    () =>
      `<span class="observablehq--inspect observablehq--error" style="display: block; white-space: normal">${escapeXml(message)}</span>`,
  );
}

/** Tells of a syntax error, or of a chart that is not shown, and adds the hint to the cell's HTML. */
function withHint(
  html: string,
  written: Written,
  cell: Cell | undefined,
  isScript: boolean,
  options: CellOptions,
): string {
  const [, , error] = SYNTAX_ERROR.exec(html) ?? [];
  if (error) {
    const hint = isScript ? hintForSyntaxError(written.text) : undefined;
    const text = error.replace(/&#x([\dA-F]+);/g, (_, code: string) => String.fromCodePoint(parseInt(code, 16)));
    const [place = "", line = 1] = / \((\d+):\d+\)$/.exec(text) ?? [];
    const message = [`${text.replace(place, "")}.`, hint].filter(Boolean).join(" ");
    options.onProblem(problemAt(written, written.firstLine + (isScript ? Number(line) - 1 : 0), message));
    return hint ? html.replace(SYNTAX_ERROR, (whole) => `${whole}. ${escapeXml(hint)}`) : html;
  }
  const hint = isScript && cell ? hintForHiddenChart(cell.node.body) : undefined;
  if (!hint) return html;
  options.onProblem(problemAt(written, written.firstLine, hint, false));
  return `${html}<p class="cell-hint" role="note">${escapeXml(hint)}</p>\n`;
}
