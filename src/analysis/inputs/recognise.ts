import {groups, sort} from "d3-array";
import {POPULATION_NAME, recogniseFormat, SINGLE_VALUE_NAME} from "../../formats/file-format.js";
import {inputError, suggest} from "../../formats/input-error.js";
import {LIMITS} from "../../formats/limits.js";
import {parseSnapshotName} from "../../formats/particles/monitor.js";
import {hasParticleHeader} from "../../formats/particles/particle-header.js";
import {WARPX_COUNTS} from "../../formats/runs/warpx.js";
import {refuseLfsPointer} from "../../formats/text/decode.js";
import {childNamed, filesIn, foldersIn, type Entry} from "./entry.js";
import {filesOfRun, findRunFolder, PARAMETERS_NAME, type RunFolder} from "./run-folder.js";

export interface ParticleInput {
  format: "CST position monitor" | "CST trajectory export";
  files: Entry[];
}

export type SweepInput =
  | {format: "CST parametric export" | "CST run folder"; runs: RunFolder[]; strays: string[]}
  | {format: "CST plot data"; files: Entry[]; parameters?: Entry}
  | {format: "WarpX particle counts"; files: Entry[]}
  | {format: "SPARK3D time results"; files: Entry[]; /** Each file's region and signal. */ places?: string[]};

export type Input = ParticleInput | SweepInput;

export const TEXT_NAME = /\.(?:txt|csv|dat|tsv|asc|prn)$/i;
export const EXPECTED =
  "What can be read: a CST position monitor folder, trajectory export, run folder or parametric export; CST's plot " +
  "\"Particle vs. Time\"; SPARK3D's time results or Results folder; WarpX's particle counts; a folder written by analyze; a project file";
/** From a SPARK3D project to a signal's folder. */
const SPARK3D_DEPTH = 4;

/** Tells what an export is, from its listing and its files' first lines. `monitor` chooses among a folder's monitors. */
export function recognise(entry: Entry, monitor?: string): Input {
  return entry.children() ? recogniseFolder(entry, monitor) : recogniseFile(entry);
}

export function hasParticles(input: Input): input is ParticleInput {
  return input.format === "CST position monitor" || input.format === "CST trajectory export";
}

export function filesOf(input: Input): Entry[] {
  if ("runs" in input) return input.runs.flatMap(filesOfRun);
  return "parameters" in input && input.parameters ? [...input.files, input.parameters] : input.files;
}

function recogniseFile(file: Entry): Input {
  refuseLfsPointer(new TextEncoder().encode(file.head()), file.path);
  if (file.head().trim() === "") throw inputError(file.path, "the file is empty", "Export it again");
  const recognition = recogniseFormat(file.name, file.head());
  if (recognition.format) return {format: recognition.format, files: [file]};
  const seems = recognition.seems ? `: it seems to be ${recognition.seems}` : "";
  throw inputError(file.path, `this is not an export that can be read${seems}`, recognition.remedy ?? EXPECTED);
}

function recogniseFolder(folder: Entry, monitor: string | undefined): Input {
  const monitors = monitorsIn(folder);
  if (monitors.size > 0) return {format: "CST position monitor", files: chooseMonitor(folder.path, monitors, monitor)};

  const texts = inCountingOrder(
    filesIn(folder).filter(({name}) => TEXT_NAME.test(name) && !PARAMETERS_NAME.test(name)),
  );
  const single = findRunFolder(folder);
  const named = texts.filter(({name}) => POPULATION_NAME.test(name) && !SINGLE_VALUE_NAME.test(name));
  // A sweep may be split over files of any name.
  const plots = texts.filter((file) => named.includes(file) || isTitledPopulation(file));
  const isFlat =
    named.length > 0 &&
    plots.some((file) => file !== single?.population || /#\s*parameters\s*=|\(.*=/i.test(file.head()));
  if (isFlat) return {format: "CST plot data", files: plots, parameters: childNamed(folder, PARAMETERS_NAME)};
  if (single?.population) return {format: "CST run folder", runs: [single], strays: []};

  const folders = inCountingOrder(foldersIn(folder));
  const found = folders.map(findRunFolder);
  const runs = found.filter((run) => run !== undefined);
  if (runs.length > 0)
    return {format: "CST parametric export", runs, strays: folders.filter((_, i) => !found[i]).map(({name}) => name)};

  const signals = new Map(signalsIn(folder, []));
  if (signals.size > 0)
    return {format: "SPARK3D time results", files: [...signals.keys()], places: [...signals.values()]};

  if (plots.length > 0) return {format: "CST plot data", files: plots, parameters: single?.parameters};
  const inner = [...folders, ...folders.flatMap(foldersIn)].find((candidate) =>
    filesIn(candidate).some(({name}) => parseSnapshotName(name)),
  );
  if (inner) throw inputError(folder.path, "the folder holds no snapshots itself", `Try ${inner.path}`);
  const counts = texts.filter((file) => WARPX_COUNTS.test(file.head()));
  if (counts.length > 0) return {format: "WarpX particle counts", files: counts};
  // This is refused with its own reason, whatever else the folder holds.
  const known = texts.find(({name}) => SINGLE_VALUE_NAME.test(name));
  if (known) return recogniseFile(known);
  if (single) return {format: "CST run folder", runs: [single], strays: []};
  if (texts.length === 1) return recogniseFile(texts[0]);
  const readable = texts.find((file) => recogniseFormat(file.name, file.head()).format);
  if (readable) throw inputError(folder.path, "the folder is not an export itself", `Try ${readable.path}`);
  throw inputError(
    folder.path,
    folder.children()?.length ? "this folder is not an export that can be read" : "the folder is empty",
    EXPECTED,
  );
}

function isTitledPopulation(file: Entry): boolean {
  return recogniseFormat(file.name, file.head()).format === "CST plot data";
}

/** With run2 before run10, since a list of levels is assigned in this order. */
function inCountingOrder(entries: Entry[]): Entry[] {
  const padded = (_: string, whole: string, fraction = ""): string => whole.padStart(20, "0") + fraction;
  return sort(entries, ({name}) => name.replace(/\.[a-z]+$/i, "").replace(/(\d+)(\.\d+)?/g, padded));
}

/** SPARK3D keeps a folder per region, and in it one per signal. */
function signalsIn(folder: Entry, names: string[]): [file: Entry, place: string][] {
  const file = childNamed(folder, /^time_results\.txt$/i) ?? childNamed(folder, /^time_results\.csv$/i);
  if (file) return [[file, names.slice(-2).join("/")]];
  return names.length < SPARK3D_DEPTH
    ? inCountingOrder(foldersIn(folder)).flatMap((inner) => signalsIn(inner, [...names, inner.name]))
    : [];
}

export function monitorsIn(folder: Entry): Map<string, Entry[]> {
  const snapshots = filesIn(folder).filter(({name}) => parseSnapshotName(name));
  const all = groups(snapshots, ({name}) => parseSnapshotName(name)?.monitor ?? "");
  const monitors = all.filter(([, files]) => files.some((file) => hasParticleHeader(file.head())));
  // Files that are named as a monitor's but lack its header go to the parser, which says what is wrong with them.
  return new Map(monitors.length > 0 ? monitors : all.filter(([name]) => /monitor/i.test(name)));
}

function chooseMonitor(folder: string, monitors: Map<string, Entry[]>, wanted: string | undefined): Entry[] {
  const names = [...monitors.keys()];
  if (wanted === undefined && names.length > 1) {
    const problem = `the folder holds several monitors (${names.map((name) => `"${name}"`).join(", ")})`;
    throw inputError(folder, problem, `Choose one with --monitor "${names[0]}", or with monitor: in the project file`);
  }
  // CST's names can hold two spaces in a row, which nobody types.
  const plain = (name: string): string => name.replace(/\s+/g, " ").toLowerCase();
  const name = wanted ?? names[0];
  const files = monitors.get(name) ?? [...monitors].find(([other]) => plain(other) === plain(name))?.[1];
  if (!files) throw inputError(folder, `the folder has no monitor "${name}"`, suggest(name, names));
  if (files.length > LIMITS.snapshots) {
    throw inputError(folder, `more than the limit of ${LIMITS.snapshots} snapshots`, "Export fewer");
  }
  return files;
}
