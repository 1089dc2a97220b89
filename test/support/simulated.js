import {writeFileSync} from "node:fs";
import {join} from "node:path";
import {binaryStl, monitorFiles} from "../../src/examples/cst-writer.js";
import {waveguide} from "../../src/examples/devices.js";
import {writeFiles} from "../../src/hosts/node/files.js";
import {scratch} from "./cli.js";
import {truthCsv} from "./truth.js";

/** A run of the built-in tracker as CST would export it, with what truly happened. */
export function simulate(device, options, onSnapshot) {
  const folder = scratch();
  const electrons = new Set();
  const settings = {stepsPerPeriod: 160, stepsPerSnapshot: 8, randomSeed: 7, ...options};
  const files = monitorFiles("monitor", device, settings, (live, ...when) => {
    live.forEach((electron) => electrons.add(electron));
    onSnapshot?.(live, ...when);
  });
  writeFiles(folder, files);
  writeFileSync(join(folder, "walls.stl"), binaryStl(device.triangles()));
  const [monitor, mesh] = [join(folder, "monitor"), join(folder, "walls.stl")];
  return {
    folder,
    monitor,
    mesh,
    electrons,
    truth: truthCsv(electrons),
    flags: ["--mesh", mesh, "--frequency", device.frequencyGhz],
  };
}

export const tinyRun = (options) => simulate(waveguide(600), {seeds: 40, periods: 3, ...options});
