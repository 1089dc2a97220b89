// `npm run accuracy [-- examples waveguide devices predictions verdicts alarms scope thresholds]`: the error tables of the manual.
import {mkdtempSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {groups} from "d3";
import {EXPORTS, measureErrors, REFERENCE, thinned, turned} from "../test/support/accuracy.js";
import {analyze} from "../test/support/cli.js";
import {
  cases,
  coax,
  comparePrediction,
  compareTrials,
  isClose,
  isWrong,
  draw,
  lastingRate,
  ORDINARY,
  runDevice,
  scopeChecksOf,
  TRIALS,
} from "../test/support/devices.js";
import {importSource} from "./source.js";

const scratch = (process.env.MULTIPACTOR_SCRATCH = mkdtempSync(join(tmpdir(), "multipactor-accuracy-")));
process.on("exit", () => rmSync(scratch, {recursive: true, force: true}));

const short = (value) => Number(value.toPrecision(2));
const pair = (values) => values.map(short).join(" / ");
const percent = (share) => `${(100 * share).toFixed(2)} %`;
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const head = (...names) => console.log(`\n| ${names.join(" | ")} |\n|${"---|".repeat(names.length)}`);

/** The built-in tracker knows every true event, so these tables need no outside data. */
async function examples() {
  const {simulate, cavity, waveguide} = await importSource("test/support/simulated.js", "src/examples/devices.ts");
  head(
    "Built-in, simulated",
    "Snapshots per period",
    "Collision energy, %",
    "Last sample, %",
    "Emission energy, %",
    "Within 2 estimates",
    "Parents right",
  );
  for (const [name, device, options] of [
    ["Waveguide", waveguide(400), {seeds: 500, periods: 10}],
    ["Pillbox cavity", cavity(6000), {seeds: 1500, periods: 10}],
  ]) {
    const {monitor, flags, truth} = simulate(device, options);
    for (const stride of [1, 2, 4]) {
      const {folder, summary} = await analyze(
        thinned(monitor, (i) => i % stride === 0),
        ...flags,
      );
      const errors = await measureErrors(folder, truth);
      const pairs = [errors.collisionEnergy, errors.lastEnergy, errors.emissionEnergy].map(pair);
      row(
        name,
        short(summary.quality.snapshotsPerPeriod),
        ...pairs,
        percent(errors.withinTwice),
        percent(errors.parentsRight),
      );
    }
  }
  console.log("\nPairs are the median and the 95th percentile of the error.");
}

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

/** A true rate within this much of zero, per RF period, has no clear sign. */
const NEUTRAL_RATE = 0.02;

async function verdicts() {
  const results = [];
  for (let number = 1; number <= 100; number++) {
    const {at, run} = draw(number);
    const rate = lastingRate(at());
    const length = run.periods >= 15 ? "15 periods or more" : "under 15 periods";
    const truth = rate > NEUTRAL_RATE ? "Grows" : rate < -NEUTRAL_RATE ? `Decays, run for ${length}` : "Near zero";
    results.push({truth, verdict: (await runDevice(at(), run)).summary.growth.verdict});
  }
  const names = ["grows", "decays", "undetermined"];
  head("Truth of 100 random devices", ...names.map((name) => `Called \`${name}\``));
  for (const [truth, own] of groups(results, ({truth}) => truth).sort())
    row(truth, ...names.map((name) => own.filter(({verdict}) => verdict === name).length));
}

/** Every one of these devices has a steady and exact field, so a failure is a false alarm. */
async function alarms() {
  const checks = [];
  for (let number = 1; number <= 24; number++) {
    const {at, run, kind} = draw(number);
    const dielectric = kind === "window" ? ["--dielectric", "window"] : [];
    checks.push(...(await runDevice(at(), {...run, mergeAbove: 1500}, ...dielectric)).summary.checks);
  }
  const statuses = ["passed", "skipped", "failed"];
  head("24 random devices", ...statuses);
  for (const name of ["steady-field", "frequency", "wall-field"])
    row(
      name,
      ...statuses.map((wanted) => checks.filter(({check, status}) => check === name && status === wanted).length),
    );
}

/** Their seeds fill the volume, and their field is steady, so a failure is a false alarm here too. */
async function scope() {
  const names = ["coverage", "steady-field"];
  const statuses = [];
  for (const number of ORDINARY) statuses.push(await scopeChecksOf(number));
  head(`${ORDINARY.length} random devices`, "Passed");
  for (const name of names) row(name, statuses.filter((each) => each[name] === "passed").length);
  row("Both", statuses.filter((each) => names.every((name) => each[name] === "passed")).length);
}

async function thresholds() {
  const levels = [];
  for (let number = 101; number <= 136; number++) levels.push(...(await comparePrediction(number)));
  const share = (among, holds) => `${among.filter(holds).length} of ${among.length}`;
  const isOpen = ({verdict}) => verdict === "undetermined";
  head(
    "Kind",
    "Wrong verdicts",
    "Growth over 0.1 found",
    "Decay below −0.1 cleared",
    "Rates that agree",
    "No verdict",
    "The same, away from an edge",
  );
  for (const [kind, own] of [...groups(levels, ({kind}) => kind), ["All", levels]]) {
    row(
      kind,
      share(own, isWrong),
      share(
        own.filter(({truth}) => truth > 0.1),
        ({verdict}) => verdict === "grows",
      ),
      share(
        own.filter(({truth}) => truth < -0.1),
        ({verdict}) => verdict === "decays",
      ),
      share(
        own.filter(({truth}) => truth > -0.15),
        isClose,
      ),
      share(own, isOpen),
      share(
        own.filter(({isAtEdge}) => !isAtEdge),
        isOpen,
      ),
    );
  }
}

const NEEDS = new Map([
  [examples, []],
  [waveguide, ["MULTIPACTOR_EXPORTS", "MULTIPACTOR_REFERENCE"]],
  ...[devices, predictions, verdicts, alarms, scope, thresholds].map((table) => [table, ["MULTIPACTOR_DEVICES"]]),
]);

const chosen = process.argv.slice(2);
for (const [table, variables] of NEEDS) {
  if (chosen.length > 0 && !chosen.includes(table.name)) continue;
  const unset = variables.filter((name) => !process.env[name]);
  if (unset.length === 0) await table();
  else console.error(`Skipped "${table.name}": it needs ${unset.join(" and ")}. See docs/method.md.`);
}
