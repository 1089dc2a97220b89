import {statSync} from "node:fs";
import {join} from "node:path";
import {isNumberRow} from "../formats/fields.js";
import {inputError, suggest} from "../formats/input-error.js";
import {LIMITS} from "../formats/limits.js";
import {parseSnapshotName} from "../formats/monitor.js";
import {hasParticleHeader} from "../formats/particle-header.js";
import {isPlotData} from "../formats/plot-data.js";
import {refuseLfsPointer} from "../formats/text.js";
import {SUMMARY_FILE} from "../results/summary.js";
import {readHead, statOrUndefined, visibleNames} from "./files.js";
import {findRunFolder, type RunFolder} from "./run-folder.js";

export type ParticleInput =
  {format: "CST position monitor"; files: string[]} | {format: "CST trajectory export"; files: [string]};

export type SweepInput =
  | {format: "CST parametric export" | "CST run folder"; runs: RunFolder[]; strays: string[]}
  | {format: "CST plot data" | "SPARK3D time results"; files: [string]};

export type Input = ParticleInput | SweepInput;

const EXPECTED =
  "Give a CST position monitor folder, run folder or parametric export, a CST plot data or trajectory file, " +
  "SPARK3D time results, a folder written by analyze, or a project file";

export function isResultFolder(path: string): boolean {
  return (
    statOrUndefined(join(path, SUMMARY_FILE)) !== undefined &&
    readHead(join(path, SUMMARY_FILE)).includes("formatVersion")
  );
}

/** Tells what an export is by its content. `monitor` chooses among several monitors in one folder. */
export function recognise(path: string, monitor?: string): Input {
  return statSync(path).isDirectory() ? recogniseFolder(path, monitor) : recogniseFile(path);
}

export function hasParticles(input: Input): input is ParticleInput {
  return input.format === "CST position monitor" || input.format === "CST trajectory export";
}

export function filesOf(input: Input): string[] {
  return "files" in input ? input.files : input.runs.flatMap(filesOfRun);
}

export function filesOfRun({population, parameters, field}: RunFolder): string[] {
  return [population, parameters, field].filter((file) => file !== undefined);
}

function recogniseFile(file: string): Input {
  const head = readHead(file);
  refuseLfsPointer(new TextEncoder().encode(head), file);
  if (isPlotData(head)) return {format: "CST plot data", files: [file]};
  if (hasParticleHeader(head)) return {format: "CST trajectory export", files: [file]};
  if (/^\s*solid\b/.test(head) || /\.stl$/i.test(file)) {
    throw inputError(file, "this is a mesh", "Give it with --mesh, and the monitor folder as the input");
  }
  if (head.split("\n", 50).some(isNumberRow)) return {format: "SPARK3D time results", files: [file]};
  throw inputError({file, line: 1}, head ? "this is not an export that can be read" : "the file is empty", EXPECTED);
}

function recogniseFolder(folder: string, monitor: string | undefined): Input {
  const names = visibleNames(folder);
  const monitors = monitorsIn(folder, names);
  if (monitors.size > 0) return {format: "CST position monitor", files: chooseMonitor(folder, monitors, monitor)};

  const single = findRunFolder(folder);
  if (single) return {format: "CST run folder", runs: [single], strays: []};

  const folders = names.filter((name) => statOrUndefined(join(folder, name))?.isDirectory());
  const found = folders.map((name) => findRunFolder(join(folder, name)));
  const runs = found.filter((run) => run !== undefined);
  if (runs.length > 0) return {format: "CST parametric export", runs, strays: folders.filter((_, i) => !found[i])};

  const inner = folders.find((name) => visibleNames(join(folder, name)).some(parseSnapshotName));
  if (inner) throw inputError(folder, "the folder holds no snapshots itself", `Try ${join(folder, inner)}`);
  throw inputError(
    folder,
    names.length > 0 ? "the folder holds no export that can be read" : "the folder is empty",
    EXPECTED,
  );
}

function monitorsIn(folder: string, names: string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const name of names) {
    const monitor = parseSnapshotName(name)?.monitor;
    if (monitor === undefined) continue;
    if (!groups.has(monitor)) groups.set(monitor, []);
    groups.get(monitor)?.push(join(folder, name));
  }
  const isSnapshot = (file: string): boolean => statSync(file).isFile() && hasParticleHeader(readHead(file));
  const monitors = new Map([...groups].filter(([, files]) => files.some(isSnapshot)));
  // Files that are named as a monitor's but lack its header go to the parser, which says what is wrong with them.
  return monitors.size > 0 ? monitors : new Map([...groups].filter(([name]) => /monitor/i.test(name)));
}

function chooseMonitor(folder: string, monitors: Map<string, string[]>, wanted: string | undefined): string[] {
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
