// `npm run bench [-- waits largest mesh rebuild page suite]`. Each figure is a ratio to a baseline measured in the same run.
import {mkdtempSync, rmSync} from "node:fs";
import {cpus, tmpdir} from "node:os";
import {join} from "node:path";
import {largest, mesh, rebuild} from "./commands.js";
import {page} from "./page.js";
import {suite} from "./suite.js";
import {waits} from "./waits.js";

const BENCHMARKS = {waits, largest, mesh, rebuild, page, suite};

const scratch = mkdtempSync(join(tmpdir(), "multipactor-bench-"));
process.env.MULTIPACTOR_SCRATCH = scratch;
process.env.MULTIPACTOR_CACHE = join(scratch, "cache");
process.on("exit", () => rmSync(scratch, {recursive: true, force: true}));

function report(work, measured, target, isMet) {
  console.log(`| ${work} | ${measured} | ${target ?? ""} | ${isMet === undefined ? "" : isMet ? "met" : "MISSED"} |`);
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log("| Work | Measured | Target | |\n|---|---|---|---|");
const chosen = process.argv.slice(2);
for (const [name, run] of Object.entries(BENCHMARKS))
  if (chosen.length === 0 || chosen.includes(name)) await run(report);
