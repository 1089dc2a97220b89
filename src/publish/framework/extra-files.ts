import {readFileSync} from "node:fs";
import {libPath} from "../../hosts/node/package-files.js";
import {APP_FILE, type WebsiteLayout} from "./config.js";

const NOTICES = "THIRD-PARTY-NOTICES.txt";

/** The files of a website that no page refers to as an attachment, so that Framework does not find them. */
export async function extraFiles({hasApp}: WebsiteLayout): Promise<Map<string, Uint8Array>> {
  const files = new Map([
    [NOTICES, readFileSync(libPath(NOTICES))],
    // Without it, GitHub Pages hides folders such as _file.
    [".nojekyll", Buffer.alloc(0)],
  ]);
  if (hasApp) files.set(APP_FILE, Buffer.from(await (await import("../single-file/assemble.js")).analyserHtml()));
  return files;
}

/** For `dynamicPaths`. Framework drops a final ".html" twice, and would then look for a page. */
export function asDynamicPath(path: string): string {
  return `/${path}${path.endsWith(".html") ? ".html.html" : ""}`;
}
