import type {Pool} from "./pool.js";
import type {Reporter} from "./reporter.js";
import type {Storage} from "./storage.js";

/** All that the analysis knows of where it runs. */
export interface Host {
  write: Storage["write"];
  /** Threads for an export of this size. A host that has no room for it throws an `InputError`. */
  startPool(inputBytes: number): Promise<Pool>;
  reporter: Reporter;
}
