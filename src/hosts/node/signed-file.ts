import {readFileSync, writeFileSync} from "node:fs";
import {dirname, join, resolve} from "node:path";
import {inputError} from "../../formats/input-error.js";
import {rename} from "./disk.js";
import {statOrUndefined} from "./files.js";
import {withPngChunk} from "./png-chunk.js";
import {withStaging} from "./scratch.js";

/** Marks a figure or a page as ours to replace. */
export const SIGNATURE = "Written by multipactor-notebook";

export function refuseForeignFile(file: string): void {
  const stats = statOrUndefined(file);
  if (!stats || (stats.isFile() && (stats.size === 0 || readFileSync(file).includes(SIGNATURE)))) return;
  throw inputError(
    file,
    "multipactor did not write this file, and will not replace it",
    "Choose another name, or add --force",
  );
}

/** A PDF comes signed, as its creator. */
function signed(content: string | Uint8Array): string | Uint8Array {
  if (typeof content === "string") return `${content}\n<!-- ${SIGNATURE} -->\n`;
  const isPng = String.fromCharCode(...content.subarray(1, 4)) === "PNG";
  return isPng ? withPngChunk(content, "tEXt", Buffer.from(`Comment\0${SIGNATURE}`)) : content;
}

/** Writes the file whole or not at all. */
export function saveSigned(file: string, content: string | Uint8Array): Promise<void> {
  return withStaging(dirname(resolve(file)), file, (staging) => {
    // A table stays unsigned, since every reader of CSV would take the mark for a row.
    writeFileSync(join(staging, "figure"), /\.csv$/i.test(file) ? content : signed(content));
    rename(join(staging, "figure"), file);
  });
}
