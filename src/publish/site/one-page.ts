/**
 * Packs one page of a built website into one file. Every quoted relative path that leads to a file of the website is a
 * reference. Starting from the page, those files are collected, and each reference is replaced by a name. When the file
 * opens, it makes a blob of each, and an import map tells the modules where the others are.
 */

import {readFileSync} from "node:fs";
import {extname, join, posix} from "node:path";
import {JSDOM, VirtualConsole} from "jsdom";
import {quote} from "../../formats/input-error.js";
import {filesBelow} from "../../hosts/node/files.js";
import {libPath} from "../../hosts/node/package-files.js";
import {decoded} from "../framework/links.js";
import {stagedPage} from "../framework/references.js";
import {pack} from "../single-file/packing.js";
import {NOTICES_FILE, POLICY} from "../single-file/single-file.js";

const REFERENCE = /(["'])(\.\.?\/(?:(?!\1).)+)\1/g;
const PAGE_SCRIPT = "page.js";
const TYPES = new Map(
  Object.entries({
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    ".gif": "image/gif",
    ".webp": "image/webp",
  }),
);

/** Runs in the page. Data comes first, because the modules' text holds its addresses. */
const START = `(async () => {
  const unpack = (element) => new Response(new Blob([Uint8Array.from(atob(element.textContent), (c) => c.charCodeAt(0))]).stream().pipeThrough(new DecompressionStream("gzip")));
  const packed = [...document.querySelectorAll('script[type="application/gzip"]')];
  const [imports, types] = [{}, ${JSON.stringify(Object.fromEntries(TYPES))}];
  const keep = (element, content) => (imports[element.id] = URL.createObjectURL(new Blob([content], {type: types[/\\.\\w+$/.exec(element.id)] ?? ""})));
  for (const element of packed) if (!element.id.endsWith(".js")) keep(element, await unpack(element).blob());
  const addresses = {...imports};
  for (const element of packed) if (element.id.endsWith(".js")) keep(element, (await unpack(element).text()).replace(/packed\\/\\d+\\.\\w+/g, (name) => addresses[name] ?? name));
  document.head.append(Object.assign(document.createElement("script"), {type: "importmap", text: JSON.stringify({imports})}));
  document.head.append(Object.assign(document.createElement("script"), {type: "module", src: imports["${PAGE_SCRIPT}"]}));
})();`;

/** `name` is the page's, as its author wrote it. `warn` is told of each link to another page, which becomes plain text. */
export async function packPage(folder: string, name: string, warn: (message: string) => void): Promise<string> {
  const page = `${stagedPage(name)}.html`;
  const read = (path: string): Buffer => readFileSync(join(folder, path));
  const files = new Set(filesBelow(folder).filter((path) => path !== page));
  const candidates = (from: string, reference: string): string[] =>
    [reference, decoded(reference)].map((path) => posix.join(posix.dirname(from), path));
  const resolve = (from: string, reference: string): string | undefined =>
    candidates(from, reference).find((path) => files.has(path));
  const names = new Map<string, string>();
  const nameOf = (path: string): string => {
    if (!names.has(path))
      names.set(path, `packed/${names.size}${/^\.\w+$/.test(extname(path)) ? extname(path) : ".bin"}`);
    return names.get(path) ?? path;
  };
  const withNames = (source: string, from: string): string =>
    source
      .replace(REFERENCE, (whole, mark: string, reference: string) => {
        const path = resolve(from, reference);
        return path === undefined ? whole : mark + nameOf(path) + mark;
      })
      // A module names its attachments relative to itself, and nothing is relative to a blob.
      .replace(/(?<="size":\d+\}, )import\.meta\.url/g, () => JSON.stringify(`file:///${encodeURI(from)}`));
  const inline = (reference: string): string => {
    const path = resolve(page, reference);
    if (path === undefined) return reference;
    return `data:${TYPES.get(extname(path).toLowerCase()) ?? "application/octet-stream"};base64,${read(path).toString("base64")}`;
  };

  const dom = new JSDOM(read(page), {virtualConsole: new VirtualConsole()}); // It would complain of modern CSS.
  const {document} = dom.window;
  const all = (selector: string): Element[] => [...document.querySelectorAll(selector)];
  const [ofFramework] = all("head > script[type=module]").slice(-1);
  const imports = all("script[type=module][src^='.']").map((script) => {
    script.remove();
    return `import ${JSON.stringify(script.getAttribute("src"))};\n`;
  });
  for (const element of [ofFramework, ...all("link[rel~=preload], link[rel~=modulepreload]")]) element.remove();
  for (const link of all("link[rel=stylesheet]")) {
    const path = resolve(page, link.getAttribute("href") ?? "");
    if (path) link.replaceWith(Object.assign(document.createElement("style"), {textContent: read(path).toString()}));
  }
  for (const link of all("a:is([href^='.'], [href^='/']):not([download], [href^='//'])")) {
    const [, target, rest] = /^([^?#]*)(.*)/.exec(link.getAttribute("href") ?? "") ?? [];
    if (candidates(page, target.replace(/\/$/, "/index.html")).includes(page)) link.setAttribute("href", rest || "#");
    else {
      warn(`warning: the link ${quote(link.textContent ?? "")} leads out of this page, so the file has only its text.`);
      link.replaceWith(...link.childNodes);
    }
  }
  for (const attribute of ["src", "href", "srcset"]) {
    for (const element of all(`[${attribute}^='.']`))
      element.setAttribute(
        attribute,
        element.getAttribute(attribute)?.replace(/(?<=^|, )\S+?(?=,? |$)/g, inline) ?? "",
      );
  }

  const packed = [await pack(PAGE_SCRIPT, withNames(imports.join("") + ofFramework.textContent, page))];
  // The map grows while it is read, as modules name further files.
  for (const [path, name] of names)
    packed.push(await pack(name, path.endsWith(".js") ? withNames(read(path).toString(), path) : read(path)));
  packed.push(await pack(NOTICES_FILE, readFileSync(libPath("THIRD-PARTY-NOTICES.txt"))));

  const start = `<script>${START}</script>`;
  return dom
    .serialize()
    .replace("<head>", () => `<head>\n<meta http-equiv="Content-Security-Policy" content="${POLICY}">`)
    .replace(/<\/body>\s*<\/html>\s*$/, (end) => `${packed.join("\n")}\n${start}\n${end}`);
}
