import {existsSync, mkdirSync, readFileSync, writeFileSync} from "node:fs";
import {dirname, join, resolve} from "node:path";
import {inputError} from "../../formats/input-error.js";
import {cacheEntry} from "./cache.js";
import {rename} from "./disk.js";
import {statOrUndefined} from "./files.js";
import {sha256} from "./fingerprint.js";
import {withPngChunk} from "./png-chunk.js";
import {withStaging} from "./scratch.js";

/** Marks a figure or a page as ours to replace. */
export const SIGNATURE = "Written by multipactor-notebook";

/** A table stays unsigned, since every reader of CSV would take the mark for a row. The cache holds its hash instead. */
const TABLE = /\.csv$/i;

/** Whether this succeeds with the cache's record of a table. A cache that cannot be used must not stop an export. */
function withRecordOf(table: string | Uint8Array, use: (record: string) => boolean): boolean {
  try {
    return use(cacheEntry("tables", sha256(table)));
  } catch {
    return false;
  }
}

function isOurs(file: string): boolean {
  const content = readFileSync(file);
  return TABLE.test(file) ? withRecordOf(content, existsSync) : content.includes(SIGNATURE);
}

export function refuseForeignFile(file: string): void {
  const stats = statOrUndefined(file);
  if (!stats || (stats.isFile() && (stats.size === 0 || isOurs(file)))) return;
  const why = TABLE.test(file)
    ? "multipactor has no record of writing this table as it is now"
    : "multipactor did not write this file";
  throw inputError(file, `${why}, and will not replace it`, "Choose another name, or add --force");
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
    writeFileSync(join(staging, "figure"), TABLE.test(file) ? content : signed(content));
    rename(join(staging, "figure"), file);
    if (TABLE.test(file))
      withRecordOf(content, (record) => {
        mkdirSync(dirname(record), {recursive: true});
        writeFileSync(record, "");
        return true;
      });
  });
}
