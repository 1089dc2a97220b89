import {analyze} from "../../analysis/analyze.js";
import type {Entry} from "../../analysis/inputs/entry.js";
import {refuseExportBeside} from "../../analysis/inputs/hidden-export.js";
import {planOf} from "../../analysis/inputs/plan.js";
import {checkResults, holdsResults, readSummary} from "../../analysis/inputs/stored.js";
import type {Reply} from "../../analysis/runtime/calls.js";
import type {Host} from "../../analysis/runtime/host.js";
import {Pool, type PoolWorker} from "../../analysis/runtime/pool.js";
import type {Reporter} from "../../analysis/runtime/reporter.js";
import {createTasks} from "../../analysis/runtime/tasks.js";
import {exampleOf, exampleSettings} from "../../examples/catalogue.js";
import {GENERATORS} from "../../examples/generate.js";
import {SUMMARY_FILE} from "../../results/summary.js";
import {entryAt} from "./find-studies.js";
import type {Order, ResultFiles} from "./messages.js";
import {memoryStorage, sha256} from "./storage.js";
import {treeOf} from "./tree.js";

/** What the command's `analyze` would write, in memory. */
export async function analyzeInMemory(order: Order, workers: MessagePort[], reporter: Reporter): Promise<ResultFiles> {
  const example = exampleOf(order.input);
  if (example) {
    reporter.progress("Simulating the example", 0, 0);
    const picked = Array.from(GENERATORS[example](), ([path, content]) => ({
      path,
      blob: new Blob([content as BlobPart]),
    }));
    order = {picked, input: example, settings: exampleSettings(example, order.settings)};
  }
  const root = treeOf(order.picked);
  const input = entryAt(root, order.input);
  if (holdsResults(input)) return storedIn(input);

  const source = {path: order.input, settings: order.settings, simulated: example !== undefined};
  const plan = planOf(source, (path) => entryAt(root, path));
  const files: ResultFiles = new Map();
  const storage = memoryStorage(files);
  const threads = {tasks: createTasks(storage), workers: workers.map(workerAt), sharesMemory: false, yieldToEvents};
  const host: Host = {reporter, write: storage.write, startPool: () => Promise.resolve(new Pool(threads))};
  await analyze(plan, sha256(new TextEncoder().encode(JSON.stringify(plan.identity))).slice(0, 24), host);
  return files;
}

function storedIn(folder: Entry): ResultFiles {
  refuseExportBeside(folder, SUMMARY_FILE);
  const summary = readSummary(folder);
  checkResults(folder, summary, sha256);
  return new Map(
    [SUMMARY_FILE, ...summary.files.map(({path}) => path)].map((path) => [path, entryAt(folder, path).read()]),
  );
}

function workerAt(port: MessagePort): PoolWorker {
  return {
    post: (call) => port.postMessage(call),
    listen: (onReply) => void (port.onmessage = ({data}: MessageEvent<Reply>) => onReply(data)),
    close: () => port.close(),
  };
}

/** A timer would wait 4 ms each time. */
export function yieldToEvents(): Promise<unknown> {
  return new Promise((resume) => {
    const {port1, port2} = new MessageChannel();
    port1.onmessage = () => resume(port1.close());
    port2.postMessage(null);
  });
}
