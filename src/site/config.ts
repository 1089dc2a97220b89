import {existsSync, readdirSync} from "node:fs";
import {createRequire} from "node:module";
import {posix, sep} from "node:path";
import {escapeXml} from "../charts/legend.js";
import {dependencyPath} from "../data/package-files.js";
import {ICON} from "../results/icon.js";
import {LIBRARY_FOLDER} from "./libraries.js";
import {offline, type MarkdownIt} from "./offline.js";
import {typography} from "./typography.js";

export const APP_FILE = "multipactor.html";

export interface Link {
  name: string;
  path: string;
}

/** A staged site, as plain data. */
export interface SiteLayout {
  root: string;
  title: string;
  sections: {name: string; pages: Link[]}[];
  /** The study of each generated report page, by the page's path. */
  reports: Record<string, string>;
  /** Whether the analyser stands beside the pages. */
  hasApp: boolean;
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
function appLink(page: string): string {
  const href = "../".repeat(page.split("/").length - 2) + APP_FILE;
  return `<a class="app-link" rel="external" href="${href}">Open the analyser</a>`;
}

function problemNotice(message: string): string {
  return `<p class="preview-problem" role="alert"><strong>This page shows the last good results.</strong> ${escapeXml(message)}</p>`;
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

/** Framework's configuration for a staged site. */
export function siteConfig(layout: SiteLayout): object {
  const {root: nativeRoot, title, sections, reports, hasApp, problems = [], mark} = layout;
  const root = nativeRoot.replaceAll(sep, "/"); // Framework joins paths with forward slashes on every system.
  const hasFile = (page: string, name: string): boolean =>
    mayExist(posix.join(root, name.startsWith("/") ? "" : posix.dirname(page), name));
  const tsx = createRequire(dependencyPath("@observablehq/framework/package.json")).resolve("tsx/cli");
  const told = new Set<string>();
  const onProblem = (page: string, message: string): void => {
    const warning = `warning: ${page.slice(1)}.md: ${message}\n`;
    if (!told.has(warning)) process.stderr.write(warning);
    told.add(warning);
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
    header: ({path}: {path: string}) => (hasApp ? appLink(path) : "") + problems.map(problemNotice).join(""),
    footer: "",
    head: `<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON).replaceAll("%", "%25")}">`,
    style: `${LIBRARY_FOLDER}/style.css`,
    globalStylesheets: [],
    preserveExtension: true, // A plain static host does not add ".html".
    interpreters: {".js": [process.execPath], ".ts": [process.execPath, tsx]},
    markdownIt: (md: MarkdownIt) => marked(typography(offline(md, {reports, hasFile, onProblem})), mark),
  };
}
