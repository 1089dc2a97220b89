/** Analyses a study in another process, so that the preview's own stays free to answer the browser. */
import {fork} from "node:child_process";
import type {LoadedStudy} from "../../data/load-study.js";
import {InputError, inputError} from "../../formats/input-error.js";
import type {HostOptions} from "../../hosts/node/host.js";
import {libPath} from "../../hosts/node/package-files.js";
import type {Study} from "../../project/project.js";

export interface Order {
  study: Study;
  threads: number | undefined;
  /** Whether to leave the picture of its card in the cache. */
  hasCard: boolean;
}

export type Message =
  | {progress: [task: string, done: number, total: number]}
  | {note: string}
  | {loaded: LoadedStudy}
  | {inputProblem: string}
  | {fault: unknown};

export function loadInBackground(
  study: Study,
  {reporter, threads}: HostOptions,
  hasCard: boolean,
): Promise<LoadedStudy> {
  const child = fork(libPath("node/background-process.js"), {serialization: "advanced", execArgv: []});
  child.send({study, threads, hasCard} satisfies Order);
  return new Promise((resolve, reject) => {
    child.on("message", (message: Message) => {
      if ("progress" in message) reporter.progress(...message.progress);
      else if ("note" in message) reporter.note(message.note);
      else if ("loaded" in message) resolve(message.loaded);
      else if ("inputProblem" in message) reject(new InputError(message.inputProblem));
      else reject(new Error("The analysis failed.", {cause: message.fault}));
    });
    child.on("error", reject).on("close", () => {
      const problem = "the analysis was ended from outside, perhaps for lack of memory";
      reject(inputError(study.input, problem, "Close other programs, and start the preview again"));
    });
  });
}
