import {existsSync, writeFileSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {EXPORTS} from "../test/support/accuracy.js";
import {importSource} from "./source.js";

// Generated exports take minutes to write, so they are kept between runs.
const KEPT = process.env.MULTIPACTOR_BENCH_DATA ?? join(tmpdir(), "multipactor-bench-data");

async function generated(name, makeDevice, options) {
  const [monitor, mesh] = [join(KEPT, name), join(KEPT, `${name}.stl`)];
  const simulator = await importSource(
    "src/examples/cst-writer.ts",
    "src/examples/devices.ts",
    "src/hosts/node/files.ts",
  );
  const device = makeDevice(simulator);
  if (!existsSync(mesh) || !existsSync(monitor)) {
    console.error(`Simulating ${monitor}`);
    simulator.writeFiles(
      KEPT,
      simulator.monitorFiles(name, device, {stepsPerPeriod: 40, stepsPerSnapshot: 2, randomSeed: 1, ...options}),
    );
    writeFileSync(mesh, simulator.binaryStl(device.triangles()));
  }
  return {name, monitor, args: [monitor, "--mesh", mesh, "--frequency", device.frequencyGhz]};
}

const guide = (name, seeds) => generated(name, ({waveguide}) => waveguide(400), {seeds, periods: 13.5});

export const tiny = () => guide("tiny", 5);
export const tenfold = () => guide("tenfold", 42_000);

/** WR75 where the real exports are at hand, else a simulated export of its size. */
export async function standard() {
  if (!EXPORTS) return guide("simulated", 4200);
  const monitor = join(EXPORTS, "wr75", "monitor");
  return {name: "WR75", monitor, args: [monitor, "--mesh", join(EXPORTS, "wr75", "wr75.stl"), "--frequency", 11]};
}

/** The pillbox cavity with a mesh of about this many triangles, all of a like shape. */
export function pillbox(triangles) {
  const rings = 3 * Math.round(Math.sqrt(triangles / 4) / 3);
  const finely = ({cavity}) => cavity(6000, Math.round(triangles / 2 / rings), rings / 3);
  return generated(`pillbox-${triangles}`, finely, {seeds: 3000, periods: 4, stepsPerPeriod: 96, stepsPerSnapshot: 4});
}
