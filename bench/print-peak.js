// Imported into a measured process, which then ends by printing its peak memory in kB.
import {readFileSync} from "node:fs";

/** On Linux `maxRSS` starts at the parent's size, which would hide a smaller child's. */
const peakKb = () =>
  process.platform === "linux"
    ? /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]
    : process.resourceUsage().maxRSS;

process.on("exit", () => process.stderr.write(`peak ${peakKb()}`));
