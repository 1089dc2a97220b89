/** Resolves the links, pictures and scripts in a page's HTML to the names of `references.ts`. */
import {posix} from "node:path";
import {relativeAddress} from "./assets.js";
import {importedName, isModule, pathFrom, stagedFile, stagedPage} from "./references.js";

/** What the source root holds, or can make with a loader. */
export interface Contents {
  hasFile(path: string): boolean;
  hasPage(path: string): boolean;
}

const TAG = /<(a|audio|img|link|script|source|video)\s(?:[^>"']|"[^"]*"|'[^']*')*>/gi;
const ADDRESS = /(\s(?:href|src)\s*=\s*)(?:"([^"]*)"|'([^']*)'|([^\s>]+))/i;
/** Framework leaves such an element alone. */
const EXTERNAL = /\srel=["']?[\w ]*\bexternal\b/i;
/** Framework decodes an address and encodes it again, which escapes these twice. */
const RESERVED_ESCAPE = /%(?:2[346BCF]|3[ABDF]|40)/i;

export function decoded(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

export function resolveLinks(html: string, page: string, contents: Contents): string {
  return html.replace(TAG, (tag, element: string) =>
    EXTERNAL.test(tag)
      ? tag
      : tag.replace(ADDRESS, (_, lead: string, ...values: (string | undefined)[]) => {
          const written = (values[0] ?? values[1] ?? values[2] ?? "").replaceAll("&amp;", "&");
          const {address, ...others} = resolveLink(written, element.toLowerCase(), page, contents);
          const quoted = (text: string): string =>
            `"${text.replace(/&(?!#?\w+;)/g, "&amp;").replaceAll('"', "&quot;")}"`;
          const added = Object.entries(others).filter(([name]) => !new RegExp(`\\s${name}[\\s=>]`, "i").test(tag));
          return lead + quoted(address) + added.map(([name, value]) => ` ${name}=${quoted(value)}`).join("");
        }),
  );
}

/** The address, and any attributes that the element needs with it. */
function resolveLink(written: string, element: string, page: string, contents: Contents): Record<string, string> {
  const escaped = (text: string): string => text.replace(/%(?![\dA-F]{2})/gi, "%25");
  if (/^(?:\w+:|\/\/)/.test(written))
    return element === "a" && RESERVED_ESCAPE.test(written)
      ? {address: written, rel: "external noopener noreferrer", target: "_blank"}
      : {address: escaped(written)};
  // A "#" may belong to the name, or start an anchor.
  const ends = [written.length, ...Array.from(written.matchAll(/[#?]/g), ({index}) => index).reverse()];
  for (const end of ends) {
    const [name, rest] = [written.slice(0, end), escaped(written.slice(end))];
    for (const path of name ? [decoded(name), name].map((candidate) => pathFrom(page, candidate)) : [page]) {
      if (path === undefined) continue;
      const target = stagedPage(path.replace(/\.(?:md|html)$/, "").replace(/\/$/, "/index"));
      if (element === "a" && contents.hasPage(target)) {
        if (RESERVED_ESCAPE.test(rest))
          return {address: encodeURI(relativeAddress(page, `${target}.html`)) + rest, rel: "external"};
        return {address: (name && encodeURI(target)) + rest};
      }
      const file = stagedFile(path);
      if (!name || !contents.hasFile(file)) continue;
      if (element === "script") return {address: isModule(file) ? importedName(file) : file};
      // Framework publishes a linked file only if the link downloads it.
      return {address: encodeURI(file), ...(element === "a" && {download: posix.basename(path)})};
    }
  }
  return {address: escaped(written).replace(/\.md(?=#|$)/, "")};
}
