// The script of the analyser's workers. One finds the studies or analyses them; the others help it to parse and to track.
import {answerWith, type Call} from "../../analysis/runtime/calls.js";
import {createTasks} from "../../analysis/runtime/tasks.js";
import {InputError} from "../../formats/input-error.js";
import {findStudies} from "./find-studies.js";
import {analyzeInMemory, yieldToEvents} from "./host.js";
import type {FromWorker, ToWorker} from "./messages.js";
import {memoryStorage} from "./storage.js";

function send(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, {transfer});
}

function explain(error: unknown): InputError | undefined {
  if (error instanceof InputError) return error;
  if (!/allocation failed|out of memory/i.test(String(error))) return undefined;
  return new InputError(
    "The browser ran out of memory. Close other tabs, or run multipactor analyze on the export, and open its results here.",
  );
}

async function work(message: ToWorker): Promise<void> {
  if ("find" in message) return send({result: findStudies(message.find)});
  if ("help" in message) {
    const [answer, port] = [answerWith(createTasks(memoryStorage()), yieldToEvents, explain), message.help];
    port.onmessage = async ({data}: MessageEvent<Call>) => port.postMessage(await answer(data));
    return;
  }
  const files = await analyzeInMemory(message.analyse, message.workers, {
    progress: (task, done, total) => send({progress: {task, done, total}}),
    note() {},
  });
  send(
    {result: files},
    Array.from(files.values(), ({buffer}) => buffer as ArrayBuffer),
  );
}

onmessage = ({data}: MessageEvent<ToWorker>) =>
  work(data).catch((error: unknown) => {
    const problem = explain(error);
    send(problem ? {inputProblem: problem.message} : {fault: String(error)});
  });
