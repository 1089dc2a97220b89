// `npm run accuracy [-- waveguide devices predictions]`: the tables of docs/method.md and docs/predictions.md.
import {mkdtempSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {EXPORTS, measureErrors, REFERENCE, thinned, turned} from "../test/support/accuracy.js";
import {analyze} from "../test/support/cli.js";
import {cases, coax, compareTrials, DEVICES, runDevice, TRIALS} from "../test/support/devices.js";

if (!EXPORTS || !REFERENCE || !DEVICES) {
  console.error("Set MULTIPACTOR_EXPORTS, MULTIPACTOR_REFERENCE and MULTIPACTOR_DEVICES. docs/method.md says to what.");
  process.exit(2);
}
const scratch = (process.env.MULTIPACTOR_SCRATCH = mkdtempSync(join(tmpdir(), "multipactor-accuracy-")));
process.on("exit", () => rmSync(scratch, {recursive: true, force: true}));

const short = (value) => Number(value.toPrecision(2));
const pair = (values) => values.map(short).join(" / ");
const percent = (share) => `${(100 * share).toFixed(2)} %`;
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const head = (...names) => console.log(`\n| ${names.join(" | ")} |\n|${"---|".repeat(names.length)}`);

async function waveguide() {
  const [monitor, mesh] = [join(EXPORTS, "wr75", "monitor"), join(EXPORTS, "wr75", "wr75.stl")];
  const inputs = [
    ["As exported", () => ({monitor, mesh})],
    ["Turned, moved, other units", () => turned(monitor, mesh)],
    ...[2, 3, 4, 5, 9].map((stride) => [
      `1 snapshot in ${stride}`,
      () => ({monitor: thinned(monitor, (i) => i % stride === 0), mesh}),
    ]),
  ];
  head(
    "WR75",
    "Per period",
    "Collision energy, %",
    "Last sample, %",
    "Collision angle, °",
    "Emission energy, %",
    "Emission angle, °",
    "Within 2 estimates",
    "Estimate / error",
    "Parents right",
  );
  for (const [name, make] of inputs) {
    const input = make();
    const {folder, summary} = await analyze(input.monitor, "--mesh", input.mesh, "--frequency", 11);
    const errors = await measureErrors(folder, join(REFERENCE, "wr75-wall-events.csv"));
    const pairs = ["collisionEnergy", "lastEnergy", "collisionAngle", "emissionEnergy", "emissionAngle"].map((key) =>
      pair(errors[key]),
    );
    row(
      name,
      short(summary.quality.snapshotsPerPeriod),
      ...pairs,
      percent(errors.withinTwice),
      short(errors.estimateOverError),
      percent(errors.parentsRight),
    );
  }
}

async function devices() {
  head(
    "Simulated, 20 snapshots a period",
    "Collision energy, %",
    "Last sample, %",
    "Within 2 estimates",
    "Frequency found, GHz",
  );
  for (const [name, [device, options]] of Object.entries({
    "Coax, 1.3 GHz": cases.coax,
    "A smaller coax, 2 GHz": [
      coax({volts: 10_500, frequencyHz: 2e9, inner: 0.0057, outer: 0.013}),
      {seeds: 200, periods: 16, seed: 5},
    ],
    "Charged window, 2.856 GHz": cases.window,
  })) {
    const {folder, summary, truth} = await runDevice(device, options);
    const errors = await measureErrors(folder, truth());
    row(
      name,
      pair(errors.collisionEnergy),
      pair(errors.lastEnergy),
      percent(errors.withinTwice),
      summary.detected.frequency,
    );
  }
}

async function predictions() {
  head("Simulated device", "Site", "Peak yield, and its eV", "Predicted", "Simulated again");
  for (const [name, trial] of Object.entries(TRIALS)) {
    const {trials, scales} = await compareTrials(trial);
    for (const {parts, surface, alpha_per_ns: alpha, alpha_error_per_ns: error, reason, truth} of trials) {
      const predicted = alpha === null ? reason : `${alpha.toFixed(2)} ± ${error.toFixed(2)} /ns`;
      row(name, parts, surface.replace("-", ", "), predicted, `${truth.toFixed(2)} /ns`);
    }
    for (const {parts, predicted, truth} of scales)
      row(name, parts, "Critical scale", predicted.toFixed(3), truth.toFixed(3));
  }
}

const chosen = process.argv.slice(2);
for (const table of [waveguide, devices, predictions])
  if (chosen.length === 0 || chosen.includes(table.name)) await table();
