import type {ResultFile} from "../results/summary.js";
import type {Pool} from "./pool.js";
import type {Reporter} from "./reporter.js";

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
  /** The start of a file as text, to recognise it by. */
  head(): string;
  read(): Uint8Array;
}

/** What each thread that runs tasks is given. */
export interface Storage {
  /** The bytes may be overwritten by the next call. */
  read(handle: unknown): Uint8Array;
  write(path: string, pieces: Uint8Array[]): ResultFile;
  /** Gives back at once the memory that this thread no longer uses. */
  release?(): void;
}

/** All that the analysis knows of where it runs. */
export interface Host {
  write: Storage["write"];
  /** Threads for an export of this size. A host that has no room for it throws an `InputError`. */
  startPool(inputBytes: number): Promise<Pool>;
  reporter: Reporter;
}
