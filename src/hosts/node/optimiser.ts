import {setFlagsFromString} from "node:v8";

/** Each with the setting that undoes it. The first holds only for threads that start after it. */
const FLAGS = [
  ["--no-concurrent-recompilation", "--concurrent-recompilation"],
  ["--no-turbo-loop-peeling", "--turbo-loop-peeling"],
];
/** Later releases have a quick compiler between the slow code and the optimised, and gain nothing. */
const LAST_NODE_TO_GAIN = 22;

/**
 * V8 optimises a function in the background, and meanwhile runs it ten times slower. When every core is at work, that
 * slow code only takes the core from the optimiser. So workers wait for it instead, and it is given less to do.
 * Returns a function that undoes this.
 */
export function optimiseForBusyCores(): () => void {
  const flags = parseInt(process.versions.node) <= LAST_NODE_TO_GAIN ? FLAGS : [];
  for (const [flag] of flags) setFlagsFromString(flag);
  return () => flags.forEach(([, undone]) => setFlagsFromString(undone));
}
