import {parentPort, workerData} from "node:worker_threads";
import {answer, type Call} from "../../analysis/pool.js";
import {createTasks} from "../../analysis/engine.js";
import {DiskStash} from "./disk-stash.js";
import {asInputError} from "./files.js";
import {diskStorage} from "./storage.js";

const {folder, stashFolder} = workerData as {folder: string; stashFolder?: string};
const tasks = createTasks(diskStorage(folder), stashFolder === undefined ? undefined : new DiskStash(stashFolder));
parentPort?.on("message", (call: Call) => parentPort?.postMessage(answer(tasks, call, asInputError)));
