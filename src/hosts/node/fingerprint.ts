import {createHash} from "node:crypto";
import {readFileSync, statSync} from "node:fs";
import {basename, join} from "node:path";
import {fileURLToPath} from "node:url";
import {filesBelow} from "./files.js";

let codeHash: string | undefined;

export function hashOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 24);
}

/** Changes whenever the code that makes results does, whatever the version number says. */
export function codeVersion(): string {
  if (codeHash) return codeHash;
  const hash = createHash("sha256");
  const bundle = fileURLToPath(new URL(".", import.meta.url));
  for (const path of filesBelow(bundle)) hash.update(readFileSync(join(bundle, path)));
  return (codeHash = hash.digest("hex").slice(0, 24));
}

/** Tells that a file has changed without reading it. The change time catches edits that restore the modified time. */
export function stamp(file: string): string {
  const {size, mtimeNs, ctimeNs} = statSync(file, {bigint: true});
  return `${basename(file)} ${size} ${mtimeNs} ${ctimeNs}`;
}
