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
  readonly selection: Selection;
  /** @internal */
  readonly coordinator = new Coordinator();
  private moved: {key: string; summary: Summary} | undefined;

  /** @internal */
  constructor(parts: StudyParts, prefix: string) {
    super(parts);
    this.selection = new Selection(this, prefix);
  }

  /** With the margin of the working point that the reader has chosen, if any. */
  override get summary(): Summary {
    // The selection may start the engine, which asks for the summary, while it is being made.
    const texts = WORKING_POINT_KEYS.map((key) => (this.selection as Selection | undefined)?.get(key));
    if (texts.every((text) => text === undefined)) return super.summary;
    const key = texts.join("|");
    if (this.moved?.key !== key)
      this.moved = {key, summary: atWorkingPoint(super.summary, this.overview, readWorkingPoint(texts))};
    return this.moved.summary;
  }
}

/** A study among the others of its page. */
interface Place {
  name?: string;
  /** What the keys of its entries in the address start with. */
  prefix: string;
}

let firstOpened: string | undefined;

/** The first study that a page asks for has the plain keys, as `site`. Each other has its own, as `cavity:site`. */
function placeOf(name: string): Place {
  return {name, prefix: name === (firstOpened ??= name) ? "" : `${name}:`};
}

async function readJson<T>(read: Reader, path: string): Promise<T> {
  return JSON.parse(new TextDecoder().decode(await read(path))) as T;
}

/** `read` gives the files of a result folder, and the engine. */
export async function openFiles(
  title: string,
  display: Display,
  read: Reader,
  {name, prefix}: Place = {prefix: ""},
): Promise<Study> {
  const [summary, overview] = await Promise.all([
    readJson<Summary>(read, SUMMARY_FILE),
    readJson<Overview>(read, OVERVIEW_FILE),
  ]);
  const startEngine: StudyParts["startEngine"] = async (onOverflow) => {
    await new Promise((resume) => setTimeout(resume, ENGINE_DELAY_MS));
    const wasm = read(ENGINE_FILE);
    return (await import("../engine/worker-engine.js")).startEngine(wasm, onOverflow);
  };
  return new Study({title, name, display, ...upgrade({summary, overview}), read, startEngine}, prefix);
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
export async function openArchive(file: {href: string; name?: string}): Promise<Study> {
  const place = placeOf((file.name ?? file.href).replace(/\.zip$/, ""));
  const [{unzipSync}, archive] = await Promise.all([import("fflate"), fetchBytes(file.href, "the study")]);
  const read: Reader = (path) => Promise.resolve(unzipSync(archive, {filter: ({name}) => name === path})[path]);
  const {title, display} = await readJson<{title: string; display: Display}>(read, STUDY_FILE);
  return openFiles(title, display, read, place);
}

/** A study of a website that the command has staged. */
export interface PublishedStudy {
  names: string[];
  load(): Promise<{title: string; display: Display; urls: Record<string, string>}>;
}

/** With `isShared`, the study takes the plain keys of the address, as do all those that a page compares. */
type Opener = (name?: string | {href: string}, options?: {isShared?: boolean}) => Promise<Study>;

/** Makes a website's `openStudy`, which takes a study's name in the project file; without one, it opens the first. */
export function studyOpener(studies: PublishedStudy[]): Opener {
  const opened = new Once();
  const known = studies.map(({names}) => names[0]);
  return async (name = known[0], {isShared} = {}) => {
    if (typeof name !== "string") return openArchive(name);
    const study = studies.find(({names}) => names.includes(name));
    if (!study) throw new InputError(`There is no study ${quote(name)}. ${suggest(name, known)}.`);
    const id = study.names[study.names.length - 1];
    const place = isShared ? {name: id, prefix: ""} : placeOf(id);
    return opened.do(study.names.join(), async () => {
      const {title, display, urls} = await study.load();
      return openFiles(title, display, (path) => fetchBytes(urls[path], path), place);
    });
  };
}
