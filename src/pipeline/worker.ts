import {parentPort} from "node:worker_threads";
import {asInputError} from "./files.js";
import type {Reply, Request} from "./pool.js";
import {createTasks} from "./tasks.js";

const tasks = createTasks();

function run({name, argument}: Request): Reply {
  try {
    return {result: tasks[name](argument as never)};
  } catch (error) {
    const problem = asInputError(error);
    return problem ? {inputProblem: problem.message} : {fault: error as Error};
  }
}

parentPort?.on("message", (request: Request) => parentPort?.postMessage(run(request)));
