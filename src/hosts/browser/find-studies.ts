import {sum} from "d3-array";
import {entryBelow, filesIn, foldersIn, stemOf, type Entry} from "../../analysis/inputs/entry.js";
import {filesOf, hasParticles, monitorsIn, recognise, TEXT_NAME} from "../../analysis/inputs/recognise.js";
import {filesOfRun, findRunFolder} from "../../analysis/inputs/run-folder.js";
import {holdsResults} from "../../analysis/inputs/stored.js";
import {EXAMPLE_PREFIX} from "../../examples/catalogue.js";
import {inputError, InputError, quote} from "../../formats/input-error.js";
import {titleAmong} from "../../results/words/title.js";
import {DISPLAY_READERS, type Display} from "../../settings/display.js";
import {ifPath} from "../../settings/materials.js";
import {parseProjectFile} from "../../settings/project-file.js";
import {keysKnownTo, SETTING_READERS, type Settings} from "../../settings/settings.js";
import {sortOtherFiles, type UnusedFile} from "./other-files.js";
import {isMesh, type Picked} from "./picked.js";
import {ROOT_NAME, treeOf} from "./tree.js";

const DEEPEST = 5;
/** A browser gives a page about 4 GB, and the analysis and the report together take half of the export's size. */
const MOST_BYTES = {inAll: 2e9, inOneFile: 1e9};

/** A study among the chosen files. Its paths are among them too. */
export interface Candidate {
  title: string;
  /** A path, or a built-in example. */
  input: string;
  format: string;
  kind: "particles" | "runs" | "results";
  /** One for each file, by which the same export is known when it is chosen again. */
  stamps: string[];
  /** What a project file says of it, if it is from one. */
  study?: string;
  bytes: number;
  settings: Settings;
  display: Display;
  /** For a browser. */
  isTooLarge?: boolean;
}

export interface FoundStudies {
  candidates: Candidate[];
  meshes: string[];
  /** SEY tables. */
  curves: string[];
  runFolders: {path: string; files: string[]}[];
  unused: UnusedFile[];
  /** Why there is no export, unless only meshes and curves were chosen. */
  problem?: string;
}

export function entryAt(root: Entry, path: string): Entry {
  const entry = path === ROOT_NAME ? root : entryBelow(root, path);
  if (entry) return entry;
  throw inputError(path, "this is not among the chosen files", "Choose a folder that holds it too");
}

/** A candidate, and the files that it reads. */
interface Found extends Omit<Candidate, "stamps"> {
  files: Entry[];
}

/** Tells what each of the files is for. */
export function findStudies(picked: Picked[]): FoundStudies {
  const root = treeOf(picked);
  const everything = descendants(root);
  const files = everything.filter((entry) => !entry.children());
  const meshes = files.filter(isMesh);
  const others = root.children()?.filter((entry) => !meshes.includes(entry)) ?? [];
  const start = others.length === 1 ? others[0] : root;
  const projects = files.filter(
    ({name, path}) => /^multipactor\.ya?ml$/i.test(name) || (path === start.path && /\.ya?ml$/i.test(name)),
  );
  const found = projects.length > 0 ? projects.flatMap((file) => studiesOf(root, file)) : search(start, DEEPEST);
  const runFolders = [root, ...everything].flatMap((folder) => {
    const run = findRunFolder(folder);
    return run ? {path: folder.path, files: pathsOf(filesOfRun(run))} : [];
  });
  const used = new Set([
    ...pathsOf([...meshes, ...projects, ...found.flatMap((study) => study.files)]),
    ...found.flatMap(({settings: {mesh = [], tryYield = []}}) => [...mesh, ...tryYield]),
    ...(found.some(({kind}) => kind === "particles") ? runFolders.flatMap((run) => run.files) : []),
  ]);
  const {curves, unused} = sortOtherFiles(files.filter(({path}) => !used.has(path)));
  if (projects.length === 0) {
    // A curve that merely lies in a folder is offered, but may be of anything.
    const tryYield = curves.filter((path) => !path.includes("/"));
    for (const {input, settings} of found) Object.assign(settings, {mesh: likelyMeshes(input, meshes), tryYield});
  }
  const isRicher = ({kind}: Found): number => Number(kind === "particles");
  const hidden = picked.filter(({path}) => /(?:^|\/)\./.test(path));
  const isOnlyParts =
    meshes.length + curves.length > 0 && !unused.some(({path}) => /\/.*\.(?:txt|csv|dat)$/i.test(path));
  return {
    candidates: found
      .sort((a, b) => isRicher(b) - isRicher(a))
      .map(({files: own, ...study}) => ({...study, stamps: own.map(({stamp}) => stamp)})),
    meshes: pathsOf(meshes),
    curves,
    runFolders,
    unused: [...unused, ...hidden.map(({path}) => ({path, reason: "Hidden files are not read."}))],
    problem: found.length > 0 || isOnlyParts ? undefined : whyNoExport(start),
  };
}

function pathsOf(entries: Entry[]): string[] {
  return entries.map(({path}) => path);
}

/** What the command would say. */
function whyNoExport(entry: Entry): string | undefined {
  try {
    recognise(entry);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Each monitor of a folder that has several is a study of its own. */
function monitorsToChoose(entry: Entry): (string | undefined)[] {
  const monitors = [...monitorsIn(entry).keys()];
  return monitors.length > 1 ? monitors : [undefined];
}

function descendants(folder: Entry): Entry[] {
  return folder.children()?.flatMap((child) => [child, ...descendants(child)]) ?? [];
}

function search(entry: Entry, depth: number): Found[] {
  const own = monitorsToChoose(entry).flatMap((monitor) => {
    try {
      return describe(entry, {monitor});
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  if (depth === 0 || own.some(({kind}) => kind !== "runs")) return own;
  // A monitor's folder may stand beside the curves of its run.
  const inner = foldersIn(entry).flatMap((folder) => search(folder, depth - 1));
  if (own.length > 0) return [...own, ...inner.filter(({kind}) => kind !== "runs")];
  const texts = filesIn(entry).filter(({name}) => TEXT_NAME.test(name));
  return [...inner, ...texts.flatMap((file) => search(file, 0))];
}

function describe(entry: Entry, settings: Settings): Found {
  const folders = entry.path === ROOT_NAME ? [] : entry.path.split("/").slice(0, -1).reverse();
  const name =
    entry.path === ROOT_NAME ? "" : entry.children() && !/\.zip$/i.test(entry.name) ? entry.name : stemOf(entry);
  const title = titleAmong([name, ...folders]) + (settings.monitor ? `: ${settings.monitor}` : "");
  const input = holdsResults(entry) ? undefined : recognise(entry, settings.monitor);
  const files = input ? filesOf(input) : descendants(entry).filter((file) => !file.children());
  const bytes = sum(files.map((file) => file.bytes));
  const isTooLarge = bytes > MOST_BYTES.inAll || files.some((file) => file.bytes > MOST_BYTES.inOneFile);
  return {
    title,
    input: entry.path,
    format: input?.format ?? "results of an earlier analysis",
    kind: !input ? "results" : hasParticles(input) ? "particles" : "runs",
    files,
    bytes,
    settings,
    display: {},
    isTooLarge,
  };
}

function studiesOf(root: Entry, file: Entry): Found[] {
  const locate = (path: string): string => {
    const names = file.path.split("/").slice(0, -1);
    for (const name of path.split(/[\\/]/)) {
      if (name === ".." && names.length > 0) names.pop();
      else if (name !== "." && name !== "") names.push(name);
    }
    return names.join("/") || ROOT_NAME;
  };
  return parseProjectFile(file.read(), file.path).studies.flatMap((study): Found | Found[] => {
    const {id, line, input, title = id} = study;
    const given = keysKnownTo(SETTING_READERS, study);
    const settings = {
      ...given,
      mesh: given.mesh?.map(locate),
      tryYield: given.tryYield?.map(ifPath(locate)),
      run: given.run && locate(given.run),
    };
    const display = keysKnownTo(DISPLAY_READERS, study);
    const common = {title, settings, display, study: JSON.stringify({...study, line: undefined})};
    if (input.startsWith(EXAMPLE_PREFIX))
      return {...common, input, format: "a simulated example", kind: "results", files: [], bytes: 0};
    if (locate(input) !== ROOT_NAME && !entryBelow(root, locate(input))) {
      const problem = `the input of the study ${quote(id)} is not among the chosen files`;
      throw inputError({file: file.path, line}, problem, "Choose a folder that holds it too");
    }
    const entry = entryAt(root, locate(input));
    return (settings.monitor ? [undefined] : monitorsToChoose(entry)).map((monitor) => {
      const own = monitor ? {title: `${title}: ${monitor}`, settings: {...settings, monitor}} : {settings};
      return {...describe(entry, own.settings), ...common, ...own};
    });
  });
}

/** Those in the nearest folder that has any, and those chosen by themselves; but not a whole beside its own parts. */
function likelyMeshes(input: string, meshes: Entry[]): string[] {
  const folders = input.split("/");
  const nearness = ({path}: Entry): number => {
    const differs = path.split("/").findIndex((name, i) => name !== folders[i]);
    return path.includes("/") ? differs : Infinity;
  };
  const nearest = meshes.filter((mesh) => nearness(mesh) === Math.max(...meshes.map(nearness)));
  const facetBytes = ({bytes}: Entry): number => bytes - 84;
  const isWhole = (mesh: Entry): boolean => nearest.length > 2 && 2 * facetBytes(mesh) === sum(nearest.map(facetBytes));
  return nearest.filter((mesh) => !isWhole(mesh)).map(({path}) => path);
}
