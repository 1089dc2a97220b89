import {createRequire} from "node:module";
import {posix, sep} from "node:path";
import {pathToFileURL} from "node:url";
import {normalizeConfig} from "@observablehq/framework/dist/config.js";
import {LoaderResolver} from "@observablehq/framework/dist/loader.js";
import {escapeXml} from "../../components/charts/legend.js";
import {dependencyPath, libPath} from "../../hosts/node/package-files.js";
import {FILE_ROUTE, preloadLinks, relativeAddress} from "./assets.js";
import {type CellOptions, type CellProblem, pageCells} from "./cells.js";
import {HOST_PROBLEMS, ICON_LINK, LOADER_PROBLEMS, READER_AIDS} from "./head.js";
import {LIBRARY_FOLDER} from "./libraries.js";
import {type Contents, resolveLinks} from "./links.js";
import type {MarkdownIt} from "./markdown.js";
import {extendResolver} from "./resolver.js";
import {typography} from "./typography.js";

export const APP_FILE = "multipactor.html";

/** Python's installer for Windows provides no `python3`. */
const PYTHON = process.env.MULTIPACTOR_PYTHON || (process.platform === "win32" ? "python" : "python3");

export interface Link {
  name: string;
  path: string;
}

/** The HTML that a page's front matter puts around it. In Framework's hands, that would replace ours. */
export type PageFrame = Partial<Record<"head" | "header" | "footer", string>>;

/** A staged website, as plain data. */
export interface WebsiteLayout {
  root: string;
  title: string;
  sections: {name: string; pages: Link[]}[];
  /** The study of each generated report page, by the page's path. */
  reports: Record<string, string>;
  /** By the page's path. */
  frames: Record<string, PageFrame | undefined>;
  /** Whether the analyser stands beside the pages. */
  hasApp: boolean;
  /** Where it is, if not at `APP_FILE`. */
  appPath?: string;
  /** What keeps a preview from following its files. Every page shows it. */
  problems?: string[];
  /** Tells one layout of a preview from another. */
  mark?: string;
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

export interface ConfigOptions extends Partial<Pick<CellOptions, "onProblem" | "onCalls">> {
  /** Further keys of Framework's configuration. */
  more?: object;
  /** A preview reloads its pages when this file changes. */
  configFile?: string;
}

function printProblem({place, message}: CellProblem): void {
  process.stderr.write(`warning: ${place}: ${message}\n`);
}

export function contentsOf(root: string): Contents {
  const loaders = new LoaderResolver({root});
  return {
    hasFile: (path) => loaders.find(path) !== undefined,
    hasPage: (path) => loaders.find(`${path}.md`) !== undefined,
  };
}

/** Framework's configuration for a staged website, with the resolver that it needs. Pass it on as it is, and not a copy. */
export function frameworkConfig(
  layout: WebsiteLayout,
  {onProblem = printProblem, onCalls, more, configFile}: ConfigOptions = {},
): object {
  extendResolver();
  const {root: nativeRoot, title, sections, reports, frames, hasApp, appPath = APP_FILE, problems = [], mark} = layout;
  const root = nativeRoot.replaceAll(sep, "/"); // Framework joins paths with forward slashes on every system.
  const contents = contentsOf(root);
  const tsx = createRequire(dependencyPath("@observablehq/framework/package.json")).resolve("tsx/cli");
  const imports = `--import=${pathToFileURL(libPath("node/loader-imports.js")).href}`;
  const told = new Set<string>();
  const tellOnce = (problem: CellProblem): void => {
    // Framework renders a page more than once.
    if (!told.has(problem.place + problem.message)) onProblem(problem);
    told.add(problem.place + problem.message);
  };
  const own = (path: string, part: keyof PageFrame): string | undefined => {
    const html = frames[path]?.[part];
    return html && resolveLinks(html, path, contents);
  };
  const scripts = READER_AIDS + HOST_PROBLEMS + (mark === undefined ? "" : LOADER_PROBLEMS);
  const spec = {
    root,
    title,
    home: escapeXml(title),
    pages: sections,
    sidebar: sections.length > 0,
    search: sections.length > 0,
    toc: false,
    pager: false,
    header: ({path}: {path: string}) =>
      (own(path, "header") ?? (hasApp ? appLink(path, appPath) : "")) + problemNotice(problems),
    footer: ({path}: {path: string}) => own(path, "footer") ?? null,
    head: ({path}: {path: string}) =>
      ICON_LINK + scripts + (path in reports ? preloadLinks(path) : "") + (own(path, "head") ?? ""),
    style: `${LIBRARY_FOLDER}/style.css`,
    globalStylesheets: [],
    preserveExtension: true, // A plain static host does not add ".html".
    interpreters: {".js": [process.execPath, imports], ".ts": [process.execPath, tsx, imports], ".py": [PYTHON]},
    markdownIt: (md: MarkdownIt) =>
      marked(typography(pageCells(md, {root, contents, reports, onProblem: tellOnce, onCalls})), mark),
    ...more,
  };
  // Framework keeps what it has made of a configuration, and so uses this change to it.
  const config = normalizeConfig(spec, undefined, configFile);
  const {normalizePath} = config;
  config.normalizePath = (path) => {
    const usual = normalizePath(path); // It adds no ".html" to a name with a dot.
    // Looking for a page takes long, and a build asks this of each of its assets.
    const mayBePage = !["", ".html"].includes(posix.extname(usual)) && !usual.startsWith(`${FILE_ROUTE}/`);
    return mayBePage && contents.hasPage(usual) ? `${usual}.html` : usual;
  };
  return spec;
}
