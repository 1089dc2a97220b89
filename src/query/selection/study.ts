import {InputError, quote, suggest} from "../../formats/input-error.js";
import type {Overview} from "../../results/overview.js";
import {ENGINE_FILE, OVERVIEW_FILE, STUDY_FILE, SUMMARY_FILE, type Summary} from "../../results/summary.js";
import {upgrade} from "../../results/upgrade.js";
import {atWorkingPoint} from "../../results/working-point.js";
import type {Display} from "../../settings/display.js";
import {Once} from "../engine/once.js";
import {StudyData, type StudyParts} from "../study-data.js";
import {Coordinator} from "./coordinator.js";
import {Selection} from "./selection.js";
import {readWorkingPoint, WORKING_POINT_KEYS} from "./working-point.js";

/** Lets the first charts be painted before the engine's 18 MB compete with them. */
const ENGINE_DELAY_MS = 150;

const MIME_TYPES: Record<string, string> = {".json": "application/json", ".wasm": "application/wasm"};

type Reader = StudyParts["read"];

/** A study in a page: its results, SQL over them, and the selection that its views share. */
export class Study extends StudyData {
  readonly selection: Selection = new Selection(this);
  /** @internal */
  readonly coordinator = new Coordinator();
  private moved: {key: string; summary: Summary} | undefined;

  /** With the margin of the working point that the reader has chosen, if any. */
  override get summary(): Summary {
    // The selection asks for the summary while it is being made.
    const texts = WORKING_POINT_KEYS.map((key) => (this.selection as Selection | undefined)?.get(key));
    if (texts.every((text) => text === undefined)) return super.summary;
    const key = texts.join("|");
    if (this.moved?.key !== key)
      this.moved = {key, summary: atWorkingPoint(super.summary, this.overview, readWorkingPoint(texts))};
    return this.moved.summary;
  }
}

async function readJson<T>(read: Reader, path: string): Promise<T> {
  return JSON.parse(new TextDecoder().decode(await read(path))) as T;
}

/** `read` gives the files of a result folder, and the engine. */
export async function openFiles(title: string, display: Display, read: Reader): Promise<Study> {
  const [summary, overview] = await Promise.all([
    readJson<Summary>(read, SUMMARY_FILE),
    readJson<Overview>(read, OVERVIEW_FILE),
  ]);
  const startEngine: StudyParts["startEngine"] = async (onOverflow) => {
    await new Promise((resume) => setTimeout(resume, ENGINE_DELAY_MS));
    const wasm = read(ENGINE_FILE);
    return (await import("../engine/worker-engine.js")).startEngine(wasm, onOverflow);
  };
  return new Study({title, display, ...upgrade({summary, overview}), read, startEngine});
}

async function fetchBytes(url: string | undefined, what: string): Promise<Uint8Array> {
  const response = url === undefined ? undefined : await fetch(url);
  const [type] = /\.\w+$/.exec(what) ?? [];
  // The page itself came from this host, so it more likely refuses the file's type than lacks the file.
  if (type && response && [403, 404].includes(response.status))
    throw new Error(
      `The web host answers ${response.status} for ${what}. Some hosts, such as IIS, refuse file types that they do not know. ` +
        `In the host's MIME types, add ${type} as ${MIME_TYPES[type] ?? "application/octet-stream"}. ` +
        "If the website has changed since you opened this page, reload it.",
    );
  if (!response?.ok) throw new Error(`Could not load ${what}. Reload the page, or publish the whole website again.`);
  return new Uint8Array(await response.arrayBuffer());
}

/** Opens the archive that `studyArchive` wrote in a data loader of any Framework app. */
export async function openArchive(file: {href: string}): Promise<Study> {
  const [{unzipSync}, archive] = await Promise.all([import("fflate"), fetchBytes(file.href, "the study")]);
  const read: Reader = (path) => Promise.resolve(unzipSync(archive, {filter: ({name}) => name === path})[path]);
  const {title, display} = await readJson<{title: string; display: Display}>(read, STUDY_FILE);
  return openFiles(title, display, read);
}

/** A study of a website that the command has staged. */
export interface PublishedStudy {
  names: string[];
  load(): Promise<{title: string; display: Display; urls: Record<string, string>}>;
}

/** Makes a website's `openStudy`, which takes a study's name in the project file; without one, it opens the first. */
export function studyOpener(studies: PublishedStudy[]): (name?: string | {href: string}) => Promise<Study> {
  const opened = new Once();
  const known = studies.map(({names}) => names[0]);
  return async (name = known[0]) => {
    if (typeof name !== "string") return openArchive(name);
    const study = studies.find(({names}) => names.includes(name));
    if (!study) throw new InputError(`There is no study ${quote(name)}. ${suggest(name, known)}.`);
    return opened.do(study.names.join(), async () => {
      const {title, display, urls} = await study.load();
      return openFiles(title, display, (path) => fetchBytes(urls[path], path));
    });
  };
}
