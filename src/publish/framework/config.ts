import {existsSync, readdirSync, readFileSync} from "node:fs";
import {createRequire} from "node:module";
import {posix, sep} from "node:path";
import {escapeXml} from "../../components/charts/legend.js";
import {dependencyPath} from "../../hosts/node/package-files.js";
import {ICON} from "../../results/icon.js";
import {preloadLinks, relativeAddress} from "./assets.js";
import {reportCellProblems, type CellProblem} from "./cell-problems.js";
import {LIBRARY_FOLDER} from "./libraries.js";
import type {MarkdownIt} from "./markdown.js";
import {offline} from "./offline.js";
import {extendResolver} from "./resolver.js";
import {typography} from "./typography.js";

export const APP_FILE = "multipactor.html";

/** Python's installer for Windows provides no `python3`. */
const PYTHON = process.env.MULTIPACTOR_PYTHON || (process.platform === "win32" ? "python" : "python3");

/** Adds what Framework's own markup lacks for a screen reader, and allows zooming, which it forbids. */
const READER_AIDS = `<script>
document.documentElement.lang = "en";
document.querySelector("meta[name=viewport]").content = "width=device-width, initial-scale=1";
addEventListener("DOMContentLoaded", () => {
  document.querySelector("#observablehq-sidebar-toggle")?.setAttribute("aria-label", "Show the menu");
  document.querySelector("#observablehq-sidebar-close")?.setAttribute("aria-hidden", "true");
});
</script>`;
// Framework decodes the escapes of an address, which base64 does not have.
const ICON_LINK = `<link rel="icon" href="data:image/svg+xml;base64,${btoa(ICON)}">`;

export interface Link {
  name: string;
  path: string;
}

/** A staged website, as plain data. */
export interface WebsiteLayout {
  root: string;
  title: string;
  sections: {name: string; pages: Link[]}[];
  /** The study of each generated report page, by the page's path. */
  reports: Record<string, string>;
  /** Whether the analyser stands beside the pages. */
  hasApp: boolean;
  /** Where it is, if not at `APP_FILE`. */
  appPath?: string;
  /** What keeps a preview from following its files. Every page shows it. */
  problems?: string[];
  /** Tells one layout of a preview from another. */
  mark?: string;
}

/** Whether a file is there, or a data loader or an archive that could give it: those are named with a further extension. */
function mayExist(path: string): boolean {
  const folder = posix.dirname(path);
  if (!existsSync(folder)) return mayExist(folder);
  return readdirSync(folder).some((name) => `${name}.`.startsWith(`${posix.basename(path)}.`) || name.includes("["));
}

/** Framework checks and rewrites the links of its own pages, and this file is not one of them. */
function appLink(page: string, appPath: string): string {
  return `<a class="app-link" rel="external" href="${relativeAddress(page, `/${appPath}`)}">Open the analyser</a>`;
}

function problemNotice(problems: string[]): string {
  if (problems.length === 0) return "";
  return `<p class="preview-problem" role="alert"><strong>This page shows the last good results.</strong> ${problems.map(escapeXml).join("<br>")}</p>`;
}

/** Framework knows an outdated page by its body alone, so the body must change with the layout around it. */
function marked(md: MarkdownIt, mark: string | undefined): MarkdownIt {
  if (mark === undefined) return md;
  const render = md.renderer.render.bind(md.renderer);
  md.renderer.render = (...page) => {
    const body = render(...page);
    return body && `${body}<!--${mark}-->`; // Framework waits out an empty page: its file may be half saved.
  };
  return md;
}

function printProblem(place: string, {message}: CellProblem): void {
  process.stderr.write(`warning: ${place}: ${message}\n`);
}

/** As in ", line 12". Framework's own line numbers leave out the front matter, so the cell is looked up by its text. */
function lineIn(file: string, {source = "", line = 1}: CellProblem): string {
  const text = existsSync(file) ? readFileSync(file, "utf8").replaceAll("\r\n", "\n") : "";
  const at = [`\n${source}`, source]
    .map((wanted, i) => (text.includes(wanted) ? text.indexOf(wanted) + 1 - i : -1))
    .find((found) => found >= 0);
  return at === undefined || source === "" ? "" : `, line ${text.slice(0, at).split("\n").length + line - 1}`;
}

/** Framework's configuration for a staged website, with the resolver that it needs. */
export function frameworkConfig(layout: WebsiteLayout, report = printProblem): object {
  extendResolver();
  const {root: nativeRoot, title, sections, reports, hasApp, appPath = APP_FILE, problems = [], mark} = layout;
  const root = nativeRoot.replaceAll(sep, "/"); // Framework joins paths with forward slashes on every system.
  const hasFile = (page: string, name: string): boolean =>
    mayExist(posix.join(root, name.startsWith("/") ? "" : posix.dirname(page), name));
  const tsx = createRequire(dependencyPath("@observablehq/framework/package.json")).resolve("tsx/cli");
  const told = new Set<string>();
  const onProblem = (page: string, problem: CellProblem): void => {
    const place = `${page.slice(1)}.md${lineIn(posix.join(root, `${page}.md`), problem)}`;
    // Framework renders a page more than once.
    if (!told.has(place + problem.message)) report(place, problem);
    told.add(place + problem.message);
  };
  return {
    root,
    title,
    home: escapeXml(title),
    pages: sections,
    sidebar: sections.length > 0,
    search: sections.length > 0,
    toc: false,
    pager: false,
    header: ({path}: {path: string}) => (hasApp ? appLink(path, appPath) : "") + problemNotice(problems),
    footer: "",
    head: ({path}: {path: string}) => ICON_LINK + READER_AIDS + (path in reports ? preloadLinks(path) : ""),
    style: `${LIBRARY_FOLDER}/style.css`,
    globalStylesheets: [],
    preserveExtension: true, // A plain static host does not add ".html".
    interpreters: {".js": [process.execPath], ".ts": [process.execPath, tsx], ".py": [PYTHON]},
    markdownIt: (md: MarkdownIt) =>
      marked(typography(reportCellProblems(offline(md, {reports, hasFile, onProblem}), onProblem)), mark),
  };
}
