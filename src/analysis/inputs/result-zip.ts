import {sum} from "d3-array";
import {unzipSync} from "fflate";
import {crc32} from "../../formats/crc32.js";
import {inputError, quote} from "../../formats/input-error.js";
import {LIMITS} from "../../formats/limits.js";
import {formatCount} from "../../formats/text/format.js";
import {SUMMARY_FILE} from "../../results/summary.js";
import {parseSummary} from "./stored.js";

/** Tables that are mostly null pack very well, so a small zip may exceed the ratio. */
const ALWAYS_ALLOWED_BYTES = 100e6;
const SIGNATURES = {end: 0x06054b50, zip64Locator: 0x07064b50};

/**
 * The files of a zipped result folder, which may be zipped with the folder itself or without. Only those that its
 * summary lists are unpacked, and only after their declared sizes have been checked.
 */
export function unzipResults(bytes: Uint8Array, file: string): [path: string, content: Uint8Array][] {
  const damaged = (what = ""): Error =>
    inputError(file, `the zip is damaged${what}`, "Copy it again, or save the results again");
  const unzip = (wanted: (name: string, size: number) => boolean): [string, Uint8Array][] => {
    const slashed = (name: string): string => name.replaceAll("\\", "/");
    const names: string[] = [];
    let files: Record<string, Uint8Array>, checksums: number[];
    try {
      files = unzipSync(bytes, {
        filter: ({name, originalSize}) => names.push(name) > 0 && wanted(slashed(name), originalSize),
      });
      checksums = checksumsIn(bytes, names.length);
    } catch {
      throw damaged();
    }
    return Object.entries(files).map(([name, content]) => {
      if (crc32(content) === checksums[names.lastIndexOf(name)]) return [slashed(name), content];
      throw damaged(`: ${quote(slashed(name))} does not match its checksum`);
    });
  };
  const declared: {name: string; size: number}[] = [];
  unzip((name, size) => declared.push({name, size}) < 0);
  const summaries = declared.filter(
    ({name}) => `/${name}`.endsWith(`/${SUMMARY_FILE}`) && !name.startsWith("__MACOSX"),
  );
  if (summaries.length !== 1)
    throw inputError(file, "the zip does not hold one folder of results", "Unpack it, and give what it holds");
  const [{name: summaryName, size: summaryBytes}] = summaries;
  const prefix = summaryName.slice(0, -SUMMARY_FILE.length);

  refuseAbove(summaryBytes, LIMITS.summaryBytes, `its ${SUMMARY_FILE}`, file);
  const [[, summary]] = unzip((name) => name === summaryName);
  const listed = new Set(parseSummary(summary, `${file}/${summaryName}`).files.map(({path}) => prefix + path));
  const allowedBytes = Math.max(ALWAYS_ALLOWED_BYTES, LIMITS.unzipped.ratio * bytes.length);
  const listedBytes = sum(declared, ({name, size}) => (listed.has(name) ? size : 0));
  refuseAbove(listedBytes, Math.min(LIMITS.unzipped.bytes, allowedBytes), "the zip", file);
  const tables = unzip((name) => listed.has(name));
  return [
    [SUMMARY_FILE, summary],
    ...tables.map(([name, content]): [string, Uint8Array] => [name.slice(prefix.length), content]),
  ];
}

/** The CRC-32 of each file, in the order of the zip's directory. fflate neither checks nor gives them. */
function checksumsIn(bytes: Uint8Array, count: number): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [short, word] = [(at: number) => view.getUint16(at, true), (at: number) => view.getUint32(at, true)];
  let end = bytes.length - 22;
  while (word(end) !== SIGNATURES.end) end--;
  const isZip64 = end >= 20 && word(end - 20) === SIGNATURES.zip64Locator;
  let next = isZip64 ? word(word(end - 12) + 48) : word(end + 16);
  return Array.from({length: count}, () => {
    const at = next;
    next += 46 + short(at + 28) + short(at + 30) + short(at + 32);
    return word(at + 16);
  });
}

function refuseAbove(bytes: number, limitBytes: number, what: string, file: string): void {
  if (bytes <= limitBytes) return;
  const [size, limit] = [bytes, limitBytes].map((count) => `${formatCount(count / 1e6)} MB`);
  const rule = `A zip may unpack to ${LIMITS.unzipped.ratio} times its own size, and to ${LIMITS.unzipped.bytes / 1e9} GB at most`;
  throw inputError(
    file,
    `${what} would unpack to ${size}, above the limit of ${limit}`,
    `${rule}. If you trust it, unpack it yourself and give the folder`,
  );
}
