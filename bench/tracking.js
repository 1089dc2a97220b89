// The prediction of other field levels: its tracker against an independent plain one, and the whole command.
import {join} from "node:path";
import {median, range, sum} from "d3";
import {scratch} from "../test/support/cli.js";
import {DEVICES, draw, simulate} from "../test/support/devices.js";
import {inTurn, measure, times, wordCountSeconds} from "./commands.js";
import {standard} from "./inputs.js";
import {importSource} from "./source.js";

/** Random devices of each kind, and a level at which each grows. */
const GROWING = [
  [12, 1],
  [25, 1],
  [8, 1],
  [3, 1],
  [22, 1.4],
  [23, 1],
];
const [STEPS_PER_PERIOD, MOST_ELECTRONS] = [60, 1800];

/** By processor time, so that other work on the machine does not count. */
function stepsPerSecond(work) {
  const start = process.cpuUsage();
  const steps = work();
  const {user, system} = process.cpuUsage(start);
  return (1e6 * steps) / (user + system);
}

async function trackers(report) {
  const tracking = ["src/physics/tracking/tracker.ts", "src/physics/prediction/seeding.ts"];
  const {measureModel, Tracker, evenSeeds} = await importSource("test/support/tracking-model.js", ...tracking);
  for (const [number, scale] of GROWING) {
    const [{at, run, kind}, out] = [draw(number), scratch()];
    simulate(at(), {...run, out});
    const model = await measureModel(join(out, "monitor"), join(out, "walls.stl"), at().frequencyHz / 1e9);
    const [tracker, seeds] = [new Tracker(model.device), evenSeeds(model, 4000)];
    const options = {seeds: 1500, periods: 12, steps: STEPS_PER_PERIOD, snapshots: 10, mergeAbove: MOST_ELECTRONS};
    const rounds = range(5).map(() => [
      stepsPerSecond(
        () =>
          tracker.track({
            scale,
            surfaces: model.parts,
            seeds,
            periods: 30,
            mostElectrons: MOST_ELECTRONS,
          }).particleSteps,
      ),
      stepsPerSecond(
        () => (sum(simulate(at(scale), options).curve, ([, count]) => count) * STEPS_PER_PERIOD) / options.snapshots,
      ),
    ]);
    const millions = (median(rounds, ([ours]) => ours) / 1e6).toFixed(1);
    report(
      `Particle steps on one core: ${kind}`,
      `${times(median(rounds, ([ours, plain]) => ours / plain))} the plain tracker's (${millions} million a second)`,
    );
  }
}

export async function tracking(report) {
  if (DEVICES) await trackers(report);
  const input = await standard();
  wordCountSeconds(input.monitor); // Puts it in the file cache.
  const [baseline, predicted] = await inTurn(
    3,
    () => ({seconds: wordCountSeconds(input.monitor)}),
    () => measure("analyze", [...input.args, "--predict"]),
  );
  report(
    `\`analyze --predict\` of ${input.name}, whole process`,
    `${times(predicted.seconds / baseline.seconds)} \`wc -w\` (${predicted.seconds.toFixed(1)} s)`,
  );
  report("Its peak memory", `${predicted.peakMb} MB`);
}
