/** What a file that is not read holds. It is harmless only if something shows that it is. */
import {hasParticleHeader} from "./particles/particle-header.js";
import {recogniseFormat, SPARK3D_SUMMARY} from "./file-format.js";
import {decode, isBlank, toAsciiCompatible} from "./text/decode.js";
import {isNumberRow} from "./text/fields.js";
import {isSurelyOtherQuantity} from "./text/titles.js";

/** `runs` is any data that may hold a population. An `unknown` file cannot be looked into. */
export type DataKind = "runs" | "unknown" | "other";

interface File {
  name: string;
  bytes: number;
  head(): string;
  read(): Uint8Array;
}

const MOST_BYTES = 64e6;
const FEWEST_ROWS = 3;
/** The lines around a table's first row by which it is judged. */
const WINDOW = {above: 20, below: 80};
/** So many numbers in a repeating pattern are a curve, in whatever notation. */
const FEWEST_IN_SERIES = 40;
const MOST_IN_RECORD = 12;

const OF_THE_SYSTEM =
  /^(?:\.DS_Store|\._.*|\.git\w*|\.directory|\.multipactor-files|\.~lock\..*|~\$.*|(?:eh)?thumbs\.db|desktop\.ini)$|\.(?:lo?ck|lok|done)$/i;
const PACKED_NAME = /\.(?:xls[xmb]?|ods|zip|7z|rar|tar|t?gz|xz|bz2|h5|hdf5|mat|np[yz])$/i;
/** Meshes, fields on meshes, models, pictures, documents and programs. */
const NO_CURVE_NAME =
  /\.(?:stl|ply|obj|ste?p|igs|iges|sa[tb]|p?vt[kupr]|pvd|spkx|f3e|mfe|dsp|m3d|png|jpe?g|gif|bmp|tiff?|webp|ico|svg|eps|pdf|mp4|avi|docx?|pptx?|od[tp]|woff2?|ttf|pyc|wasm)$/i;
/** Logs and scripts are full of numbers that are no curves. */
const LOG_OR_SCRIPT =
  /(?:(?<![a-z])log(?:file)?(?:\.txt)?|^output\.(?:txt|json)|\.(?:[jt]s|css|py|ipynb|m|bas|mcr|sh|ya?ml))$/i;

/** Whether a file is named as another of CST's results. A field or a power in a name is more often the run's level. */
export function namesOtherResult(name: string): boolean {
  const stem = name.replace(/\.[a-z]+$/i, "");
  const isPortSignal = /^[ios]\d+(?:\(\d+\))?,\d+(?:\(\d+\))?$|^i\d+(?:\(\d+\))?$/i.test(stem);
  const isUsual = /emitted|secondaries|collision|energy|current|charge|transfer|signal|voltage|probe/i.test(stem);
  return isPortSignal || (isUsual && isSurelyOtherQuantity(stem));
}

/** Undefined if the file is known to hold no data. */
export function dataKindOf(file: File): DataKind | undefined {
  const {name, bytes} = file;
  if (OF_THE_SYSTEM.test(name) || NO_CURVE_NAME.test(name)) return undefined;
  if (PACKED_NAME.test(name)) return "runs";
  const isLog = LOG_OR_SCRIPT.test(name);
  // An empty file may be an export that failed.
  if (bytes === 0) return isLog || namesOtherResult(name) ? undefined : "unknown";
  const head = file.head();
  if (head.includes("\0")) return /\.cst$/i.test(name) ? undefined : "unknown";
  if (head.startsWith("version https://git-lfs")) return "unknown";
  if (SPARK3D_SUMMARY.test(head)) return undefined;
  if (hasParticleHeader(head)) return "other";
  // Each run folder has large files of this kind, which need not be read to their ends.
  if (bytes > head.length && namesOtherResult(name) && !/[a-df-z]/i.test(head)) return "other";
  if (!isLog && recogniseFormat(name, head).format) return "runs";
  if (bytes > MOST_BYTES) return "unknown";
  const text = bytes === head.length ? head : decode(toAsciiCompatible(file.read()));
  const kinds = kindsOfTables(name, text, isLog);
  if (kinds.length > 0) return kinds.includes("runs") ? "runs" : "other";
  if (isLog || !holdsSeries(text.replace(/<(script|style|svg)\b.*?(?:<\/\1>|$)/gis, ""))) return undefined;
  return namesOtherResult(name) ? "other" : "runs";
}

function kindsOfTables(name: string, text: string, isLog: boolean): DataKind[] {
  const lines = text.split("\n").filter((line) => !isBlank(line));
  const isRow = lines.map(
    (line) => /^\s*[-+]?\d[-+\d.e]*\s+[-+]?\d[-+\d.e\s]*$/i.test(line) || isNumberRow(line.trim()),
  );
  const rowCount = isRow.filter(Boolean).length;
  const isMostlyRows = rowCount >= FEWEST_IN_SERIES && rowCount > 0.9 * lines.length;
  return lines.flatMap((_, first): DataKind | [] => {
    if (!isRow[first] || isRow[first - 1]) return [];
    if (isRow.slice(first, first + FEWEST_ROWS).filter(Boolean).length < FEWEST_ROWS) return [];
    let top = first;
    while (top > Math.max(0, first - WINDOW.above) && !isRow[top - 1]) top--;
    const recognition = recogniseFormat(name, lines.slice(top, first + WINDOW.below).join("\n"));
    if (isLog && !isMostlyRows) return recognition.format && recognition.isTitled ? "runs" : [];
    return recognition.format || (recognition.mayHoldRuns && !namesOtherResult(name)) ? "runs" : "other";
  });
}

/** The text between the numbers repeats, as in a row, in JSON or in XML. */
function holdsSeries(text: string): boolean {
  const gaps = text.split(/[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?/i).map((gap) => gap.trim());
  for (let period = 1; period <= MOST_IN_RECORD; period++) {
    for (let i = period, repeats = 0; i < gaps.length; i++) {
      repeats = gaps[i] === gaps[i - period] ? repeats + 1 : 0;
      if (repeats >= Math.max(FEWEST_IN_SERIES, 10 * period)) return true;
    }
  }
  return false;
}
