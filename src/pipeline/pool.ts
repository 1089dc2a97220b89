import {availableParallelism} from "node:os";
import {Worker} from "node:worker_threads";
import {InputError} from "../formats/input-error.js";
import type {Tasks} from "./tasks.js";

type Argument<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type Result<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;
type Thread = <Name extends keyof Tasks>(name: Name, argument: Argument<Name>) => Promise<Result<Name>>;

export interface Request {
  name: keyof Tasks;
  argument: unknown;
}
export type Reply = {result: unknown} | {inputProblem: string} | {fault: Error};

/** A thread takes about as long to start as this much text takes to analyse. */
const BYTES_PER_THREAD = 24e6;
const MOST_THREADS = 16;

export function threadsFor(inputBytes: number): number {
  return Math.max(1, Math.min(availableParallelism(), MOST_THREADS, Math.floor(inputBytes / BYTES_PER_THREAD)));
}

/** Runs tasks on this thread and on workers. */
export class Pool {
  private constructor(
    private readonly inline: Thread,
    private readonly threads: Thread[],
    private readonly workers: Worker[],
  ) {}

  static async start(size: number): Promise<Pool> {
    const workers = Array.from({length: size - 1}, () => new Worker(new URL("worker.js", import.meta.url)));
    const threads = workers.map(threadOf);
    const tasks = (await import("./tasks.js")).createTasks();
    const inline = async (name: keyof Tasks, argument: never): Promise<unknown> => {
      await new Promise(setImmediate); // Lets workers' replies, Ctrl-C and a preview's requests through.
      return tasks[name](argument);
    };
    return new Pool(inline as Thread, threads, workers);
  }

  /** Results come in the order of the arguments, and the first failure in that order is thrown. */
  async map<Name extends keyof Tasks>(
    name: Name,
    list: readonly Argument<Name>[],
    onProgress?: (done: number, total: number) => void,
  ): Promise<Result<Name>[]> {
    const results: Result<Name>[] = [];
    const failures: {index: number; error: unknown}[] = [];
    let [next, done] = [0, 0];
    const work = async (thread: Thread): Promise<void> => {
      while (next < list.length && failures.length === 0) {
        const index = next++;
        try {
          results[index] = await thread(name, list[index]);
          onProgress?.(++done, list.length);
        } catch (error) {
          failures.push({index, error});
        }
      }
    };
    // Two tasks in flight keep a worker busy while this thread is.
    await Promise.all([...this.threads, ...this.threads, this.inline].map(work));
    if (failures.length > 0) throw failures.sort((a, b) => a.index - b.index)[0].error;
    return results;
  }

  async broadcast<Name extends keyof Tasks>(name: Name, argument: Argument<Name>): Promise<void> {
    await Promise.all([...this.threads, this.inline].map((thread) => thread(name, argument)));
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}

function threadOf(worker: Worker): Thread {
  const waiting: ((reply: Reply) => void)[] = [];
  let crash: Reply | undefined;
  worker.on("message", (reply: Reply) => waiting.shift()?.(reply));
  worker.on("error", (fault: Error) => {
    crash = {fault};
    for (const settle of waiting.splice(0)) settle(crash);
  });
  return async <Name extends keyof Tasks>(name: Name, argument: Argument<Name>): Promise<Result<Name>> => {
    worker.postMessage({name, argument} satisfies Request);
    const reply = crash ?? (await new Promise<Reply>((settle) => waiting.push(settle)));
    if ("result" in reply) return reply.result as Result<Name>;
    throw "fault" in reply ? reply.fault : new InputError(reply.inputProblem);
  };
}
