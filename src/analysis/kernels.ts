// The heavy part of the analysis, which hosts load late. For Node it is a bundle of its own, wrapped in one function,
// because V8 then folds constants into the hot loops. That bundle has its own copy of every class that it uses.
export {analyzeMonitor} from "./analyze-monitor.js";
export {createTasks} from "./runtime/tasks.js";
