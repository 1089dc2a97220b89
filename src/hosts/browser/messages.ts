import type {Settings} from "../../settings/settings.js";
import type {FoundStudies} from "./find-studies.js";
import type {Picked} from "./picked.js";

export interface Order {
  picked: Picked[];
  /** A path among those files, or a built-in example. */
  input: string;
  settings: Settings;
}

/** A result folder, by path. */
export type ResultFiles = Map<string, Uint8Array>;

export type ToWorker = {find: Picked[]} | {analyse: Order; workers: MessagePort[]} | {help: MessagePort};

export interface Progress {
  task: string;
  done: number;
  total: number;
}

export type FromWorker =
  {progress: Progress} | {result: FoundStudies | ResultFiles} | {inputProblem: string} | {fault: string};
