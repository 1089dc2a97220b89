// `npm run bench [-- waits largest mesh rebuild page statistics fields tracking]`. Each figure is a ratio to a baseline measured in the same run.
import {mkdtempSync, rmSync} from "node:fs";
import {cpus, tmpdir} from "node:os";
import {join} from "node:path";
import {largest, mesh, rebuild} from "./commands.js";
import {fields} from "./fields.js";
import {page} from "./page.js";
import {statistics} from "./statistics.js";
import {tracking} from "./tracking.js";
import {waits} from "./waits.js";

const BENCHMARKS = {waits, largest, mesh, rebuild, page, statistics, fields, tracking};

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(BENCHMARKS).join(", ")}.`);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), "multipactor-bench-"));
process.env.MULTIPACTOR_SCRATCH = scratch;
process.env.MULTIPACTOR_CACHE = join(scratch, "cache");
process.on("exit", () => rmSync(scratch, {recursive: true, force: true}));

const report = (work, measured) => console.log(`| ${work} | ${measured} |`);

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log("| Work | Measured |\n|---|---|");
for (const [name, run] of Object.entries(BENCHMARKS))
  if (chosen.length === 0 || chosen.includes(name)) await run(report);
