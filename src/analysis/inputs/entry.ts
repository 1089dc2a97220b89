import {inputError, quote} from "../../formats/input-error.js";

/** A file or a folder of the input, as a host lists it: once, however often it is asked about. */
export interface Entry {
  name: string;
  /** As the user would name it, for messages. */
  path: string;
  bytes: number;
  /** Changes when the file does. */
  stamp: string;
  /** What another thread's `Storage` reads the file by. */
  handle: unknown;
  /** In order of name, without hidden ones. Undefined for a file. */
  children(): Entry[] | undefined;
  /** What `children` leaves out, other than hidden folders: hidden files, and links that lead nowhere, as empty files. */
  passedOver?(): Entry[];
  /** Whether this is a folder that may not be listed. */
  isClosed?(): boolean;
  /** The start of a file as text, to recognise it by. */
  head(): string;
  read(): Uint8Array;
}

export const HEAD_BYTES = 32_768;

export function childNamed(folder: Entry | undefined, name: RegExp): Entry | undefined {
  return folder?.children()?.find((child) => name.test(child.name));
}

export function filesIn(folder: Entry): Entry[] {
  return folder.children()?.filter((child) => !child.children()) ?? [];
}

export function foldersIn(folder: Entry): Entry[] {
  return folder.children()?.filter((child) => child.children()) ?? [];
}

/** `path` is below `folder`, with forward slashes. */
export function entryBelow(folder: Entry, path: string): Entry | undefined {
  return path
    .split("/")
    .reduce<Entry | undefined>((at, name) => at?.children()?.find((child) => child.name === name), folder);
}

export function stemOf({name}: Pick<Entry, "name">): string {
  return name.replace(/(?<=.)\.[^.]*$/, "");
}

/** The name of each part or surface: the stem of its file, or the text that was given. */
export function distinctNames(sources: (Entry | string)[], kind: string, thing: string): string[] {
  const names = sources.map((source) => (typeof source === "string" ? source : stemOf(source)));
  const twin = sources[names.findIndex((name, i) => names.indexOf(name) < i)] as Entry | string | undefined;
  if (twin === undefined) return names;
  const [path, name] = typeof twin === "string" ? [twin, twin] : [twin.path, stemOf(twin)];
  const problem = `an earlier ${kind} is also named ${quote(name)}, and a ${thing} is known by its file's name`;
  throw inputError(path, problem, `Give each ${thing} once, and rename one of the files if they differ`);
}
