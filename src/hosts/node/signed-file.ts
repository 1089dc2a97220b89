import {readFileSync, writeFileSync} from "node:fs";
import {basename, dirname, join, resolve} from "node:path";
import {inputError} from "../../formats/input-error.js";
import {rename} from "./disk.js";
import {asInputError, statOrUndefined} from "./files.js";
import {makeScratch, removeScratch} from "./scratch.js";

/** Marks a figure or a page as ours to replace. */
const SIGNATURE = "Written by multipactor-notebook";
const PNG_HEADER_BYTES = 33;
/** A PNG text chunk: its length, its type, the keyword and text, and their CRC. */
const PNG_SIGNATURE = Buffer.from(`\0\0\0\x27tEXtComment\0${SIGNATURE}\x4f\x1a\x05\xea`, "latin1");

export function refuseForeignFile(file: string): void {
  const stats = statOrUndefined(file);
  if (!stats || (stats.isFile() && (stats.size === 0 || readFileSync(file).includes(SIGNATURE)))) return;
  throw inputError(
    file,
    "multipactor did not write this file, and will not replace it",
    "Choose another name, or add --force",
  );
}

/** Writes the file whole or not at all. */
export function saveSigned(file: string, content: string | Uint8Array): void {
  const signed =
    typeof content === "string"
      ? `${content}\n<!-- ${SIGNATURE} -->\n`
      : Buffer.concat([content.subarray(0, PNG_HEADER_BYTES), PNG_SIGNATURE, content.subarray(PNG_HEADER_BYTES)]);
  const staging = makeScratch(dirname(resolve(file)), `.${basename(file)}.partial`);
  try {
    writeFileSync(join(staging, "figure"), signed);
    rename(join(staging, "figure"), file);
  } catch (error) {
    throw asInputError(error, file) ?? error;
  } finally {
    removeScratch(staging);
  }
}
