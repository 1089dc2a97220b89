import {parentPort, workerData} from "node:worker_threads";
import {answer, type Call} from "../../analysis/pool.js";
import {createTasks} from "../../analysis/tasks.js";
import {asInputError} from "./files.js";
import {diskStorage} from "./storage.js";

const tasks = createTasks(diskStorage(workerData as string));
parentPort?.on("message", (call: Call) => parentPort?.postMessage(answer(tasks, call, asInputError)));
