import {setFlagsFromString} from "node:v8";

/**
 * Each with the setting that undoes it, and the last release of Node that gains by it. Later ones have a quick compiler
 * between the slow code and the optimised. The first flag holds only for threads that start after it.
 */
const FLAGS: [flag: string, undone: string, lastNode: number][] = [
  ["--no-concurrent-recompilation", "--concurrent-recompilation", 22],
  ["--no-turbo-loop-peeling", "--turbo-loop-peeling", 22],
  // Many steps are too short to repay their optimisation.
  ["--interrupt-budget=160000", "--interrupt-budget=67584", 20],
];

/**
 * V8 optimises a function in the background, and meanwhile runs it ten times slower. When every core is at work, that
 * slow code only takes the core from the optimiser. So workers wait for it instead, and it is given less to do.
 * Returns a function that undoes this.
 */
export function optimiseForBusyCores(): () => void {
  const flags = FLAGS.filter(([, , lastNode]) => parseInt(process.versions.node) <= lastNode);
  for (const [flag] of flags) setFlagsFromString(flag);
  return () => flags.forEach(([, undone]) => setFlagsFromString(undone));
}
