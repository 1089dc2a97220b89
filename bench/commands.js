import {spawnSync} from "node:child_process";
import {readdirSync, readFileSync, rmSync, statSync} from "node:fs";
import {join} from "node:path";
import {median} from "d3";
import {BIN, scratch, succeed} from "../test/support/cli.js";
import {pillbox, standard, tenfold, tiny} from "./inputs.js";

const PRINT_PEAK = new URL("print-peak.js", import.meta.url).href;

export const times = (ratio) => `${ratio.toFixed(2)}×`;
const sizesIn = (folder) =>
  readdirSync(folder, {recursive: true})
    .map((path) => statSync(join(folder, path)))
    .filter((stats) => stats.isFile())
    .map(({size}) => size);

/** Runs a command into a new folder, as a whole process. */
export async function measure(command, args, env) {
  const out = join(scratch(), "out");
  const startMs = performance.now();
  const {stderr} = await succeed([command, ...args, "--out", out], {
    command: [process.execPath, "--import", PRINT_PEAK, BIN],
    env,
  });
  const seconds = (performance.now() - startMs) / 1000;
  const sizes = sizesIn(out);
  const counts = command === "analyze" && JSON.parse(readFileSync(join(out, "summary.json"), "utf8")).counts;
  rmSync(out, {recursive: true});
  const peakMb = Math.round((Number([...stderr.matchAll(/peak (\d+)/g)].at(-1)[1]) * 1024) / 1e6);
  return {
    seconds,
    peakMb,
    counts,
    outputMb: sizes.reduce((sum, size) => sum + size) / 1e6,
    largestMib: Math.max(...sizes) / 2 ** 20,
    hasAnalysed: stderr.includes("Analysing"),
  };
}

export function wordCountSeconds(folder) {
  const startMs = performance.now();
  const {status} = spawnSync("wc", ["-w", ...readdirSync(folder)], {cwd: folder, env: {...process.env, LC_ALL: "C"}});
  if (status !== 0) throw new Error("The baseline needs wc.");
  return (performance.now() - startMs) / 1000;
}

/** Runs the steps in turn, several times over, so that a slow spell of the machine falls on all of them. */
export async function inTurn(rounds, ...steps) {
  const results = steps.map(() => []);
  for (let round = 0; round < rounds; round++) for (const [i, step] of steps.entries()) results[i].push(await step());
  return results.map((runs) => ({
    ...runs[0],
    seconds: median(runs, (run) => run.seconds),
    eachSeconds: runs.map((run) => run.seconds),
    peakMb: median(runs, (run) => run.peakMb),
  }));
}

export async function largest(report) {
  const large = await tenfold();
  wordCountSeconds(large.monitor); // Puts it in the file cache.
  const baseline = wordCountSeconds(large.monitor);
  const {counts, seconds, peakMb} = await measure("analyze", large.args);
  const work = `${(counts.samples / 1e6).toFixed(0)} million simulated samples`;
  report(`\`analyze\` of ${work}`, `${times(seconds / baseline)} \`wc -w\` (${seconds.toFixed(0)} s)`);
  report("Its peak memory", `${peakMb} MB`);
}

export async function mesh(report) {
  const inputs = [await pillbox(1000), await pillbox(250_000), await pillbox(1_000_000)];
  const [none, quarter, whole] = await inTurn(5, ...inputs.map((input) => () => measure("analyze", input.args)));
  const [time, memory] = ["seconds", "peakMb"].map((key) => (whole[key] - none[key]) / (quarter[key] - none[key]));
  const measured = `${times(time)} the added time, ${times(memory)} the added memory (${whole.seconds.toFixed(1)} s, ${whole.peakMb} MB in all)`;
  report("A million triangles, against a quarter of that", measured);
}

export async function rebuild(report) {
  const inputs = [await tiny(), await standard()];
  for (const input of inputs) await measure("build", input.args);
  const [small, again] = await inTurn(3, ...inputs.map((input) => () => measure("build", input.args)));
  const ratio = again.seconds / small.seconds;
  report(
    `\`build\` of unchanged ${inputs[1].name}`,
    `${times(ratio)} a tiny input (${again.seconds.toFixed(1)} s), ${again.hasAnalysed ? "with" : "without"} a new analysis`,
  );
  report("The largest file of that website", `${again.largestMib.toFixed(1)} MiB`);
}
