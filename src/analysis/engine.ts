// The heavy part of the analysis, which hosts load late. For Node it is a bundle of its own: see scripts/compile.js.
export {analyzeMonitor} from "./analyze-monitor.js";
export {createTasks} from "./tasks.js";
