import {existsSync, readdirSync} from "node:fs";
import {createRequire} from "node:module";
import {posix, sep} from "node:path";
import {escapeXml} from "../charts/legend.js";
import {dependencyPath} from "../data/package-files.js";
import {LIBRARY_FOLDER} from "./libraries.js";
import {offline, type MarkdownIt} from "./offline.js";

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M1 2h14M1 14h14" stroke="#888" stroke-width="2"/><path d="M2 13l4-10 4 10 4-10" fill="none" stroke="#d9730d" stroke-width="2"/></svg>`;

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
}

/** Whether a file is there, or a data loader or an archive that could give it: those are named with a further extension. */
function mayExist(path: string): boolean {
  const folder = posix.dirname(path);
  if (!existsSync(folder)) return mayExist(folder);
  return readdirSync(folder).some((name) => `${name}.`.startsWith(`${posix.basename(path)}.`) || name.includes("["));
}

/** Framework's configuration for a staged site. */
export function siteConfig({root: nativeRoot, title, sections, reports}: SiteLayout): object {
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
    footer: "",
    head: `<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON).replaceAll("%", "%25")}">`,
    style: `${LIBRARY_FOLDER}/style.css`,
    globalStylesheets: [],
    preserveExtension: true, // A plain static host does not add ".html".
    interpreters: {".js": [process.execPath], ".ts": [process.execPath, tsx]},
    markdownIt: (md: MarkdownIt) => offline(md, {reports, hasFile, onProblem}),
  };
}
