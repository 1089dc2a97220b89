import {lstatSync, readFileSync} from "node:fs";
import {join, resolve} from "node:path";
import {groups} from "d3-array";
import {inputError} from "../../formats/input-error.js";
import {decode, toAsciiCompatible} from "../../formats/text/decode.js";
import {filesBelow, statOrUndefined} from "../../hosts/node/files.js";
import type {Project} from "../../project/project.js";
import type {Link, WebsiteLayout} from "../framework/config.js";
import {LIBRARY_FOLDER} from "../framework/libraries.js";
import {stagedCopies, stagedPage} from "../framework/references.js";
import {readFrontMatter} from "./front-matter.js";

/** The menu's heading for pages whose front matter names no `section`. */
const DEFAULT_SECTION = "Pages";

export interface UserPages {
  /** Each file's content, by its path in the website's source root. */
  files: Map<string, string | Uint8Array>;
  sections: WebsiteLayout["sections"];
  frames: WebsiteLayout["frames"];
}

interface MenuEntry extends Link {
  order: number;
  section: string;
}

/** The files in a project's folder of pages. Links are left out: they could lead anywhere on the machine. */
export function userFiles({pages}: Project): string[] {
  if (pages === undefined || !statOrUndefined(pages)?.isDirectory()) return [];
  const keep = (name: string): boolean => !name.startsWith(".") && name !== "node_modules" && name !== "dist";
  return filesBelow(pages, keep).filter((path) => lstatSync(join(pages, path), {throwIfNoEntry: false})?.isFile());
}

/** With `onlyPage`, which is a name without ".md", the other pages are left out. */
export function readUserPages(project: Project, onlyPage?: string): UserPages {
  const files: UserPages["files"] = new Map();
  const frames: UserPages["frames"] = {};
  const entries: MenuEntry[] = [];
  const owners = new Map<string, string>();
  for (const path of userFiles(project)) {
    const file = join(project.pages ?? "", path);
    if (path.startsWith(`${LIBRARY_FOLDER}/`))
      throw inputError(file, `the website needs the folder name "${LIBRARY_FOLDER}"`, "Rename the folder");
    // The extension, if any, is that of a loader which makes the page.
    const [, name, extension] = /^(.*)\.md(\.\w+)?$/.exec(path) ?? [];
    if (resolve(file) === resolve(project.file ?? "") || (name && name !== (onlyPage ?? name))) continue;
    const add = (staged: string, content: string | Uint8Array): void => {
      if ((owners.get(staged) ?? path) !== path)
        throw inputError(file, `in the website, this file would take the place of ${owners.get(staged)}`, "Rename one");
      owners.set(staged, path);
      files.set(staged, content);
    };
    const bytes = readFileSync(file);
    if (!name) for (const copy of stagedCopies(path, bytes)) add(...copy);
    else if (extension) add(`${stagedPage(name)}.md${extension}`, bytes);
    else {
      const address = `/${stagedPage(name)}`;
      const {text, frame, data} = readFrontMatter(decode(toAsciiCompatible(bytes)), file, address, name === onlyPage);
      const heading = /^# +(.+?)\s*$/m.exec(text.replace(/^```[^]*?^```/gm, ""))?.[1];
      add(`${address.slice(1)}.md`, text);
      if (Object.keys(frame).length > 0) frames[address] = frame;
      if (name !== "index" && name !== "404" && !data.draft)
        entries.push({
          name: textOf(data.title) || (heading ?? name),
          path: address,
          order: Number(data.order ?? Infinity),
          section: textOf(data.section) || DEFAULT_SECTION,
        });
    }
  }
  return {files, frames, sections: menuOf(entries)};
}

/** YAML reads a name such as 2026 as a number. */
function textOf(value: unknown): string {
  return typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
}

/** Pages are sorted by `order`, and sections by their first page. */
function menuOf(entries: MenuEntry[]): UserPages["sections"] {
  const sorted = entries.toSorted((a, b) => a.order - b.order || 0);
  return groups(sorted, ({section}) => section).map(([name, own]) => ({
    name,
    pages: own.map(({name, path}) => ({name, path})),
  }));
}

export function isPage(path: string): boolean {
  return path.endsWith(".md");
}
