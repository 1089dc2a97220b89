import {basename, dirname, extname, isAbsolute, join, resolve} from "node:path";
import {refuseExportBeside} from "../analysis/inputs/hidden-export.js";
import type {Source} from "../analysis/inputs/plan.js";
import type {Reporter} from "../analysis/runtime/reporter.js";
import {EXAMPLE_NAMES, EXAMPLE_PREFIX, exampleOf, EXAMPLES} from "../examples/catalogue.js";
import {inputError, InputError, quote, suggest} from "../formats/input-error.js";
import {LIMITS} from "../formats/limits.js";
import {entryAt} from "../hosts/node/disk-entry.js";
import {readHead, readInput, statOrUndefined} from "../hosts/node/files.js";
import {isResultFolder} from "../hosts/node/result-folder.js";
import {SUMMARY_FILE} from "../results/summary.js";
import {DISPLAY_READERS, type Display} from "../settings/display.js";
import {ifPath} from "../settings/materials.js";
import type {StudyKeys} from "../settings/project-file.js";
import {keysKnownTo, SETTING_READERS, type Settings} from "../settings/settings.js";
import {readCampaign} from "./campaign.js";
import {exampleSource} from "./example-source.js";
import {titleAt, titleOfResults} from "./title.js";
import {unpacked} from "./unpacked.js";

export const PROJECT_FILE = "multipactor.yaml";
export const PAGES_FOLDER = "pages";

export interface Study {
  /** As the user wrote it: the key in the project file, or the input's name. */
  name: string;
  /** The same, made safe for an address and a file name. */
  id: string;
  title: string;
  description?: string;
  /** A path, or a built-in example. */
  input: string;
  settings: Settings;
  display: Display;
}

export interface Project {
  title: string;
  description?: string;
  studies: Study[];
  /** The studies of a campaign that have no results. */
  missing?: string[];
  /** The project file, when there is one, and the folder of its notebook pages. */
  file?: string;
  pages?: string;
  /** Whether its website carries the analyser. */
  app?: boolean;
}

export type Flags = Settings & Display;

/** What a command's INPUT stands for. Flags go before the project file's keys. Undefined when there is neither. */
export async function findProject(input: string | undefined, flags: Flags, home = "."): Promise<Project | undefined> {
  const path = input ?? join(home, PROJECT_FILE);
  const stats = path.startsWith(EXAMPLE_PREFIX) ? undefined : statOrUndefined(path);
  if (input === undefined && !stats) return undefined;
  if (stats?.isFile() && (/\.ya?ml$/i.test(path) || /^studies\s*:/m.test(readHead(path))))
    return readProject(path, flags);
  if (stats?.isDirectory() && !isResultFolder(path)) {
    if (statOrUndefined(join(path, PROJECT_FILE))) return readProject(join(path, PROJECT_FILE), flags);
    const campaign = await campaignAt(path, flags);
    if (campaign) return campaign;
  }
  const name = exampleOf(path) ?? basename(resolve(path), stats?.isFile() ? extname(path) : "");
  const title = stats?.isDirectory() && isResultFolder(path) ? titleOfResults(path) : undefined;
  const study = await withResultsUnpacked(studyOf(name, {input: path, title, ...flags}));
  return {title: study.title, studies: [study]};
}

/** Undefined if the folder holds no result folder. */
async function campaignAt(path: string, flags: Flags): Promise<Project | undefined> {
  const {finished, missing, zips} = readCampaign(path);
  if (finished.length === 0) return undefined;
  refuseExportBeside(entryAt(path), finished[0]);
  const studyIn = (file: string, name: string): Promise<Study> =>
    withResultsUnpacked(studyOf(name, {input: join(path, file), ...flags}));
  const studies = await Promise.all(finished.map((name) => studyIn(name, name)));
  for (const zip of zips) {
    const stem = basename(zip, extname(zip));
    try {
      studies.push(await studyIn(zip, finished.includes(stem) ? zip : stem));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      missing.push(zip);
    }
  }
  return {title: basename(resolve(path)), studies: withDistinctIds(studies), missing};
}

export function exampleProject(flags: Flags): Project {
  const studies = EXAMPLE_NAMES.map((name) => studyOf(name, {...flags, input: EXAMPLE_PREFIX + name}));
  const description =
    "No input was given, so these come from the built-in tracker. For your own export, run multipactor preview with its folder.";
  return {title: "Simulated examples", description, studies};
}

/** For Framework's own command, which passes us no arguments. */
export async function projectOfEnvironment(): Promise<Project> {
  return (await findProject(process.env.MULTIPACTOR_INPUT, {})) ?? exampleProject({});
}

export function chooseStudy({studies}: Project, name: string): Study {
  const study = studies.find((candidate) => candidate.name === name || candidate.id === name);
  if (study) return study;
  const names = studies.map((known) => known.name);
  throw new InputError(`There is no study ${quote(name)}. ${suggest(name, names)}.`);
}

/** The study of this name, or without a name all of them. */
export function chooseStudies(project: Project, name: string | undefined): Study[] {
  return name === undefined ? project.studies : [chooseStudy(project, name)];
}

export async function sourceOf({input, settings}: Study, reporter: Reporter): Promise<Source> {
  const example = exampleOf(input);
  return example ? exampleSource(example, settings, reporter) : {path: input, settings};
}

async function readProject(file: string, flags: Flags): Promise<Project> {
  const {parseProjectFile} = await import("../settings/project-file.js");
  const parsed = parseProjectFile(readInput(file, LIMITS.projectBytes), file);
  // A project written on Windows must open on a Linux cluster.
  const locate = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path.replaceAll("\\", "/")));
  const studies = parsed.studies.map(({id, line, ...keys}) => {
    const existing = (key: string, path: string): string => {
      if (key in flags || path.startsWith(EXAMPLE_PREFIX)) return path;
      if (statOrUndefined(locate(path))) return locate(path);
      const problem = `the ${key} of the study ${quote(id)}, ${locate(path)}, does not exist`;
      throw inputError({file, line}, problem, "Paths are relative to the project file");
    };
    keys.input = existing("input", keys.input);
    keys.mesh &&= keys.mesh.map((path) => existing("mesh", path));
    keys.tryYield &&= keys.tryYield.map(ifPath((path) => existing("tryYield", path)));
    keys.run &&= existing("run", keys.run);
    return studyOf(id, {...keys, ...flags});
  });
  const title = parsed.title ?? (studies.length === 1 ? studies[0].title : basename(resolve(dirname(file))));
  return {
    title,
    description: parsed.description,
    app: parsed.app,
    studies: withDistinctIds(await Promise.all(studies.map(withResultsUnpacked))),
    file,
    pages: locate(parsed.pages ?? PAGES_FOLDER),
  };
}

function studyOf(name: string, keys: StudyKeys & {input: string}): Study {
  const example = exampleOf(keys.input);
  const id = name
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[^\w-]+/g, "-")
    .replace(/^-+|-+$/g, "");
  return {
    name,
    // "index" is the address of a folder, and Windows reserves the others.
    id: /^(?:|index|con|prn|aux|nul|com\d|lpt\d)$/i.test(id) ? `study${id && "-"}${id}` : id.slice(0, 80),
    title: keys.title ?? (example ? EXAMPLES[example].title : titleAt(name, keys.input, keys.mesh)),
    description: keys.description,
    input: keys.input,
    settings: keysKnownTo(SETTING_READERS, keys),
    display: keysKnownTo(DISPLAY_READERS, keys),
  };
}

async function withResultsUnpacked(study: Study): Promise<Study> {
  if (isResultFolder(study.input)) refuseExportBeside(entryAt(study.input), SUMMARY_FILE);
  return {...study, input: await unpacked(study.input)};
}

function withDistinctIds(studies: Study[]): Study[] {
  const taken = new Set<string>();
  return studies.map((study) => {
    let id = study.id;
    for (let copy = 2; taken.has(id.toLowerCase()); copy++) id = `${study.id}-${copy}`;
    taken.add(id.toLowerCase());
    return {...study, id};
  });
}
