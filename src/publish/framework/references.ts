/**
 * Where a user's file stands in the source root, and how code names it there. Cells, modules and links all go by
 * these names, so Framework meets only what it can serve, in a preview and in a build alike.
 */
import {posix} from "node:path";
import {BUNDLED, LIBRARY_FOLDER, PACKAGE_NAME} from "./libraries.js";

/** From a printable ASCII character to its full-width form, which reads the same and means nothing in an address. */
const FULL_WIDTH_OFFSET = 0xfee0;
/** A module may also be a data loader, or part of one, so pages get a copy of it. */
const COPY_MARK = ".in-page";
const MODULE_EXTENSION = /\.(?:m?js|ts|[jt]sx)$/;
const REFERENCE =
  /(\b(?:from\s*|import\s*\(?\s*|import\.meta\.resolve\s*\(\s*|FileAttachment\s*\(\s*))(["'`])((?:\\.|(?!\2|\$\{)[^\\\n])+)\2/g;
const RESOLVED_FILE = /import\.meta\.resolve\s*\(\s*((["'`])\.{0,2}\/(?:(?!\2|\$\{).)+\.\w+\2)\s*\)/g;

function widened(text: string): string {
  return text.replace(/\W/g, (character) => String.fromCharCode(character.charCodeAt(0) + FULL_WIDTH_OFFSET));
}

/** Framework does not escape `%`, `#` or `?` in a file's address, and takes `[name]` for a parameter. */
export function stagedFile(path: string): string {
  return path.replace(/[%#?]|\[[a-z_]\w*\]/gi, widened);
}

/** Without ".md". A page's path is its address, so it changes only where Framework could not serve it. */
export function stagedPage(path: string): string {
  return path.replace(/[#?]|\.(?=(?:html)?$)/g, widened);
}

/** As the user named the file, for a message. */
export function writtenName(staged: string): string {
  return staged
    .replace(COPY_MARK, "")
    .replace(/[％＃？［］．]/g, (character) => String.fromCharCode(character.charCodeAt(0) - FULL_WIDTH_OFFSET));
}

export function isModule(path: string): boolean {
  return MODULE_EXTENSION.test(path);
}

/** The name by which a page imports a module. Framework finds a TypeScript module under ".js" too. */
export function importedName(path: string): string {
  return `${path.replace(MODULE_EXTENSION, "")}${COPY_MARK}.js`;
}

/** The path from the source root, or undefined if the name leads out of it. */
export function pathFrom(file: string, name: string): string | undefined {
  const path = posix.join(".", name.startsWith("/") ? "" : posix.dirname(file), name);
  return path.startsWith("../") ? undefined : posix.join("/", path);
}

/** What to write into the source root for a user's file that is not a page. Loaders still find it under its own name. */
export function stagedCopies(path: string, bytes: Buffer): [path: string, content: string | Uint8Array][] {
  const copies = [path, stagedFile(path)].map((name): [string, Uint8Array] => [name, bytes]);
  if (!isModule(path)) return copies;
  const code = resolveCode(withAttachedAddresses(bytes.toString()), `/${path}`);
  const extension = posix.extname(path).replace(".mjs", ".js");
  return [
    ...copies,
    ...copies.map(([name]): [string, string] => [importedName(name).replace(/\.js$/, extension), code]),
  ];
}

/** In a module, Framework resolves a file from the root of the host. An attachment's address works under any path. */
function withAttachedAddresses(source: string): string {
  const code = source.replace(RESOLVED_FILE, (whole, literal: string) =>
    isModule(literal.slice(1, -1)) ? whole : `$FileAttachment(${literal}).href`,
  );
  return code === source ? code : `${code}\nimport {FileAttachment as $FileAttachment} from "observablehq:stdlib";`;
}

/** Rewrites the imports and attachments of a cell or a module at `file`. `report` is the one study that it may open. */
export function resolveCode(source: string, file: string, report?: string): string {
  return source.replace(REFERENCE, (whole, lead: string, mark: string, written: string) => {
    const name = written.replace(/\\(['`])/g, "$1");
    const isAttachment = lead.startsWith("FileAttachment");
    const resolved =
      isAttachment || /^\.{0,2}\//.test(name)
        ? localFile(name, file, !isAttachment && (isModule(name) || !posix.extname(name)))
        : packageModule(name, report);
    return resolved === name ? whole : lead + mark + resolved.replaceAll(mark, `\\${mark}`) + mark;
  });
}

function localFile(name: string, from: string, isImported: boolean): string {
  const path = pathFrom(from, name);
  if (path === undefined || /^\w+:/.test(name) || path.startsWith(`/${LIBRARY_FOLDER}/`)) return name;
  const staged = stagedFile(isImported ? importedName(path) : path);
  return staged === path ? name : staged;
}

/** Nothing is downloaded, so `npm:` names a bundled library, or else an installed package. */
function packageModule(specifier: string, report: string | undefined): string {
  const name = specifier.replace(/^npm:(.*?)(?:\/\+esm)?$/, "$1");
  if (/^@observablehq\/(?:stdlib|runtime)$/.test(name)) return name.replace("@observablehq/", "observablehq:");
  const module = name === PACKAGE_NAME ? (report ? `studies/${report}` : "notebook") : BUNDLED.get(name);
  return module ? `/${LIBRARY_FOLDER}/${module}.js` : name;
}
