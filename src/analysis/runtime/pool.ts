import {InputError} from "../../formats/input-error.js";
import type {Stash} from "../../formats/particles/snapshot.js";
import type {Tasks} from "./tasks.js";

type Argument<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type Result<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;
type Thread = <Name extends keyof Tasks>(name: Name, argument: Argument<Name>) => Promise<Result<Name>>;

/** The tasks that work as well on copies of their arguments. */
const WITHOUT_SHARED_MEMORY: (keyof Tasks)[] = ["readSnapshot", "setModel", "reproduce", "trackLevel"];

export interface Call {
  name: keyof Tasks;
  argument: unknown;
}
export type Reply = {result: unknown} | {inputProblem: string} | {fault: Error};

/** Another thread, which answers each call with `answer`. */
export interface PoolWorker {
  post(call: Call): void;
  /** `onCrash` is for a thread that will answer no more. */
  listen(onReply: (reply: Reply) => void, onCrash: (fault: Error) => void): void;
  close(): Promise<unknown> | void;
}

export interface Threads {
  /** This thread's own. */
  tasks: Tasks;
  workers: PoolWorker[];
  /** Without shared memory, workers only parse and track. */
  sharesMemory: boolean;
  /** Lets messages and signals through between two tasks. */
  yieldToEvents(): Promise<unknown>;
  /** The one that `tasks` has, if any. */
  stash?: Stash;
  /** Called once the workers have ended. */
  onClose?(): void;
}

/** `explain` tells the errors that are the user's to mend. */
export function answer(
  tasks: Tasks,
  {name, argument}: Call,
  explain: (error: unknown) => InputError | undefined,
): Reply {
  try {
    return {result: tasks[name](argument as never)};
  } catch (error) {
    const problem = explain(error);
    return problem ? {inputProblem: problem.message} : {fault: error as Error};
  }
}

/** Runs tasks on this thread and on its workers. */
export class Pool {
  private readonly inline: Thread;
  private readonly others: Thread[];
  private started = 0;
  private isClosed = false;
  private failure: {error: unknown} | undefined;

  constructor(private readonly threads: Threads) {
    this.others = threads.workers.map(threadOf);
    this.inline = (async (name: keyof Tasks, argument: never): Promise<unknown> => {
      await threads.yieldToEvents();
      if (this.isClosed) throw new Error("The pool has closed."); // After a failure, nothing more may be written.
      return threads.tasks[name](argument);
    }) as Thread;
  }

  /** Results come in the order of the arguments, and the first failure in that order is thrown. */
  async map<Name extends keyof Tasks>(
    name: Name,
    list: readonly Argument<Name>[],
    onProgress?: (done: number, total: number) => void,
    /** Tasks in flight keep a worker busy while this thread is. */
    inFlight = 2,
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
    const workers = Array.from({length: inFlight}, () => this.workersFor(name)).flat();
    await Promise.all([...workers, this.inline].map(work));
    if (this.failure) throw this.failure.error;
    if (failures.length > 0) throw failures.sort((a, b) => a.index - b.index)[0].error;
    return results;
  }

  /** Hands a task to a worker, which gets on with it while this thread is busy with something else. */
  start<Name extends keyof Tasks>(name: Name, argument: Argument<Name>): Promise<Result<Name>> {
    const workers = this.workersFor(name);
    return awaitedLater((workers[this.started++ % workers.length] ?? this.inline)(name, argument));
  }

  startAll<Name extends keyof Tasks>(name: Name, list: readonly Argument<Name>[]): Promise<Result<Name>[]> {
    return awaitedLater(
      this.workersFor(name).length > 0
        ? Promise.all(list.map((argument) => this.start(name, argument)))
        : this.map(name, list),
    );
  }

  /** Each worker takes its calls in order, so later ones need not wait for this. */
  broadcast<Name extends keyof Tasks>(name: Name, argument: Argument<Name>): void {
    this.threads.tasks[name](argument as never);
    for (const worker of this.workersFor(name))
      worker(name, argument).catch((error: unknown) => (this.failure ??= {error}));
  }

  /** Between two steps of a large export, so that their peaks of memory do not add up. */
  release(): void {
    if (this.stash) this.broadcast("release", undefined);
  }

  get stash(): Stash | undefined {
    return this.threads.stash;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.threads.workers.map(async (worker) => worker.close()));
    this.threads.onClose?.();
  }

  private workersFor(name: keyof Tasks): Thread[] {
    return this.threads.sharesMemory || WITHOUT_SHARED_MEMORY.includes(name) ? this.others : [];
  }
}

/** Its failure is no unhandled one, even if something else fails before it is awaited. */
export function awaitedLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

function threadOf(worker: PoolWorker): Thread {
  const waiting: ((reply: Reply) => void)[] = [];
  let crash: Reply | undefined;
  worker.listen(
    (reply) => waiting.shift()?.(reply),
    (fault) => {
      crash = {fault};
      for (const settle of waiting.splice(0)) settle(crash);
    },
  );
  return async <Name extends keyof Tasks>(name: Name, argument: Argument<Name>): Promise<Result<Name>> => {
    worker.post({name, argument});
    const reply = crash ?? (await new Promise<Reply>((settle) => waiting.push(settle)));
    if ("result" in reply) return reply.result as Result<Name>;
    throw "fault" in reply ? reply.fault : new InputError(reply.inputProblem);
  };
}
