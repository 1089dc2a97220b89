import {randomBytes} from "node:crypto";
import {join} from "node:path";
import {zipSync} from "fflate";
import {readTree, ROOT, scratch} from "./cli.js";

const SWEEP = join(ROOT, "test", "fixtures", "format-2", "sweep");

/** A zip of the stored sweep in which the entry `swollen` declares 4 GB. */
export function zipDeclaring(swollen) {
  // Noise does not pack, and a zip reader believes at most 1,032 times the packed size.
  const noise = randomBytes(4e6).toString("latin1");
  const files = Object.entries({...readTree(SWEEP), [swollen]: noise});
  const zip = Buffer.from(
    zipSync(Object.fromEntries(files.map(([path, text]) => [path, Buffer.from(text, "latin1")]))),
  );
  zip.writeUInt32LE(4e9, zip.lastIndexOf(swollen) - 22);
  return join(scratch({"results.zip": zip}), "results.zip");
}

/** A zip of the stored sweep in which the digit after `key` in the file `path` is another. */
export function zipWithChangedDigit(path, key) {
  const files = Object.entries(readTree(SWEEP)).map(([name, text]) => [name, Buffer.from(text, "latin1")]);
  const zip = Buffer.from(zipSync(Object.fromEntries(files), {level: 0}));
  zip[zip.indexOf(key, zip.indexOf(`${path}{`)) + key.length] ^= 1;
  return join(scratch({"results.zip": zip}), "results.zip");
}
