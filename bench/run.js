// `npm run bench [-- analysis mesh rebuild page]`. Each figure is a ratio to a baseline measured in the same run.
import {mkdtempSync, rmSync} from "node:fs";
import {cpus, tmpdir} from "node:os";
import {join} from "node:path";
import {analysis, mesh, rebuild} from "./commands.js";
import {page} from "./page.js";

const BENCHMARKS = {analysis, mesh, rebuild, page};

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
