// `npm run accuracy`: the errors on the real WR75 export, as docs/method.md gives them.
import {mkdtempSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {EXPORTS, measureErrors, REFERENCE, thinned, turned} from "../test/support/accuracy.js";
import {analyze} from "../test/support/cli.js";

if (!EXPORTS || !REFERENCE) {
  console.error("Set MULTIPACTOR_EXPORTS and MULTIPACTOR_REFERENCE. docs/method.md says to what.");
  process.exit(2);
}
const scratch = (process.env.MULTIPACTOR_SCRATCH = mkdtempSync(join(tmpdir(), "multipactor-accuracy-")));
process.on("exit", () => rmSync(scratch, {recursive: true, force: true}));

const [monitor, mesh] = [join(EXPORTS, "wr75", "monitor"), join(EXPORTS, "wr75", "wr75.stl")];
const cases = [
  ["As exported", () => ({monitor, mesh})],
  ["Turned, moved, other units", () => turned(monitor, mesh)],
  ...[2, 3, 4, 5, 9].map((stride) => [
    `1 snapshot in ${stride}`,
    () => ({monitor: thinned(monitor, (i) => i % stride === 0), mesh}),
  ]),
];
const short = (value) => Number(value.toPrecision(2));
const percent = (share) => `${(100 * share).toFixed(2)} %`;

console.log(
  "| WR75 | Per period | Collision energy, % | Last sample, % | Collision angle, ° | Emission energy, % | Emission angle, ° | Within 2 estimates | Estimate / error | Parents right |",
);
console.log(`|${"---|".repeat(10)}`);
for (const [name, make] of cases) {
  const input = make();
  const {folder, summary} = await analyze(input.monitor, "--mesh", input.mesh, "--frequency", 11);
  const errors = await measureErrors(folder, join(REFERENCE, "wr75-wall-events.csv"));
  const pairs = ["collisionEnergy", "lastEnergy", "collisionAngle", "emissionEnergy", "emissionAngle"].map((key) =>
    errors[key].map(short).join(" / "),
  );
  const cells = [
    name,
    short(summary.quality.snapshotsPerPeriod),
    ...pairs,
    percent(errors.withinTwice),
    short(errors.estimateOverError),
    percent(errors.parentsRight),
  ];
  console.log(`| ${cells.join(" | ")} |`);
}
