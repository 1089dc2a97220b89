import {analyze} from "../../analysis/analyze.js";
import type {Entry, Host} from "../../analysis/host.js";
import {planOf} from "../../analysis/plan.js";
import {Pool, type Helper, type Reply} from "../../analysis/pool.js";
import type {Reporter} from "../../analysis/reporter.js";
import {checkResults, holdsResults, readSummary} from "../../analysis/stored.js";
import {createTasks} from "../../analysis/tasks.js";
import {EXAMPLES, exampleOf} from "../../examples/catalogue.js";
import {GENERATORS} from "../../examples/generate.js";
import {SUMMARY_FILE} from "../../results/summary.js";
import type {Order, ResultFiles} from "./messages.js";
import {memoryStorage, sha256} from "./storage.js";
import {entryAt} from "./survey.js";
import {treeOf} from "./tree.js";

/** What the command's `analyze` would write, in memory. */
export async function resultsOf(order: Order, helpers: MessagePort[], reporter: Reporter): Promise<ResultFiles> {
  const example = exampleOf(order.input);
  if (example) {
    reporter.progress("Simulating the example", 0, 0);
    const picked = Array.from(GENERATORS[example](), ([path, content]) => ({
      path,
      blob: new Blob([content as BlobPart]),
    }));
    const {frequency, hasMesh} = EXAMPLES[example];
    order = {picked, input: example, settings: {...order.settings, frequency, mesh: hasMesh ? [`${example}.stl`] : []}};
  }
  const root = treeOf(order.picked);
  const input = entryAt(root, order.input);
  if (holdsResults(input)) return storedIn(input);

  const {mesh = [], run, tryYield = [], ...settings} = order.settings;
  const plan = planOf({
    input,
    companions: () => ({meshes: mesh.map((path) => entryAt(root, path)), run: run ? entryAt(root, run) : undefined}),
    yieldCurves: tryYield.map((path) => entryAt(root, path)),
    settings,
    simulated: example !== undefined,
  });
  const files: ResultFiles = new Map();
  const storage = memoryStorage(files);
  const threads = {tasks: createTasks(storage), helpers: helpers.map(helperAt), sharesMemory: false, breathe};
  const host: Host = {
    reporter,
    write: (path, pieces) => storage.write(path, pieces),
    startPool: () => Promise.resolve(new Pool(threads)),
  };
  await analyze(plan, sha256(new TextEncoder().encode(JSON.stringify(plan.identity))).slice(0, 24), host);
  return files;
}

function storedIn(folder: Entry): ResultFiles {
  const summary = readSummary(folder);
  checkResults(folder, summary, sha256);
  return new Map(
    [SUMMARY_FILE, ...summary.files.map(({path}) => path)].map((path) => [path, entryAt(folder, path).read()]),
  );
}

function helperAt(port: MessagePort): Helper {
  return {
    post: (call) => port.postMessage(call),
    listen: (onReply) => void (port.onmessage = ({data}: MessageEvent<Reply>) => onReply(data)),
    close: () => port.close(),
  };
}

/** A timer would wait 4 ms each time. */
function breathe(): Promise<unknown> {
  return new Promise((resume) => {
    const {port1, port2} = new MessageChannel();
    port1.onmessage = () => resume(port1.close());
    port2.postMessage(null);
  });
}
