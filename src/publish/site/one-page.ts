/**
 * Packs one page of a built website into one file. Every quoted relative path that leads to a file of the website is a
 * reference. Starting from the page, those files are collected, and each reference is replaced by a name. When the file
 * opens, it makes a blob of each, and an import map tells the modules where the others are.
 */

import {readFileSync} from "node:fs";
import {extname, join, posix} from "node:path";
import {filesBelow} from "../../hosts/node/files.js";
import {libPath} from "../../hosts/node/package-files.js";
import {pack} from "../single-file/packing.js";
import {NOTICES_FILE, POLICY} from "../single-file/single-file.js";

const REFERENCE = /(["'])(\.\.?\/[^"'\s]+)\1/g;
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

/** `page` is a path in the website's folder, with forward slashes. */
export async function packPage(folder: string, page: string): Promise<string> {
  const read = (path: string): Buffer => readFileSync(join(folder, path));
  const files = new Set(filesBelow(folder).filter((path) => !path.endsWith(".html")));
  const resolve = (from: string, reference: string): string | undefined => {
    const path = posix.join(posix.dirname(from), reference);
    return [path, decodeURI(path.replace(/%(?![\dA-F]{2})/gi, "%25"))].find((candidate) => files.has(candidate));
  };
  const names = new Map<string, string>();
  const withNames = (source: string, from: string): string =>
    source.replace(REFERENCE, (whole, mark: string, reference: string) => {
      const path = resolve(from, reference);
      if (path === undefined) return whole;
      if (!names.has(path))
        names.set(path, `packed/${names.size}${/^\.\w+$/.test(extname(path)) ? extname(path) : ".bin"}`);
      return mark + names.get(path) + mark;
    });

  let script = "";
  const html = read(page)
    .toString()
    .replace(/<script type="module">([^]*?)<\/script>/, (_, source: string) => ((script = source), ""))
    .replace(/<link rel="(?:module)?preload"[^>]*>\n?/g, "")
    .replace(
      /<link rel="stylesheet"[^>]* href="([^"]+)"[^>]*>/g,
      (_, href: string) => `<style>${read(posix.join(posix.dirname(page), href)).toString()}</style>`,
    )
    .replace(/ (src|href)="(\.\.?\/[^"]+)"/g, (whole, attribute: string, reference: string) => {
      const path = resolve(page, reference);
      if (path === undefined) return whole;
      return ` ${attribute}="data:${TYPES.get(extname(path)) ?? "application/octet-stream"};base64,${read(path).toString("base64")}"`;
    });
  const packed = [await pack(PAGE_SCRIPT, withNames(script, page))];
  // The map grows while it is read, as modules name further files.
  for (const [path, name] of names)
    packed.push(await pack(name, path.endsWith(".js") ? withNames(read(path).toString(), path) : read(path)));
  packed.push(await pack(NOTICES_FILE, readFileSync(libPath("THIRD-PARTY-NOTICES.txt"))));

  const start = `<script>${START}</script>`;
  return html
    .replace("<head>", () => `<head>\n<meta http-equiv="Content-Security-Policy" content="${POLICY}">`)
    .replace(/<\/body>\s*<\/html>\s*$/, (end) => `${packed.join("\n")}\n${start}\n${end}`);
}
