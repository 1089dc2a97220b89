import type {ExampleName} from "./catalogue.js";
import {binaryStl, type GeneratedFile, monitorFiles, runFiles} from "./cst-writer.js";
import {cavity, waveguide} from "./devices.js";

const SWEEP_POWERS_W = [40, 80, 120, 170, 230, 300, 400, 550, 750, 1000, 1400, 2000];

/** Each gives `<name>/` and, where it has one, `<name>.stl`. */
export const GENERATORS: Record<ExampleName, () => Iterable<GeneratedFile>> = {
  *waveguide() {
    const device = waveguide(400);
    yield* monitorFiles("waveguide", device, {
      seeds: 500,
      periods: 14,
      stepsPerPeriod: 160,
      stepsPerSnapshot: 8,
      randomSeed: 1,
    });
    yield ["waveguide.stl", binaryStl(device.triangles())];
  },

  *cavity() {
    const device = cavity(6000);
    yield* monitorFiles("cavity", device, {
      seeds: 1500,
      periods: 16,
      stepsPerPeriod: 240,
      stepsPerSnapshot: 10,
      randomSeed: 2,
    });
    yield ["cavity.stl", binaryStl(device.triangles())];
  },

  *sweep() {
    const runs = SWEEP_POWERS_W.flatMap((power) =>
      [1.9, 2.2].flatMap((peak_yield) => [1, 2].map(() => ({power, peak_yield}))),
    );
    for (const [index, parameters] of runs.entries()) {
      // Growth shows with few seeds, but a claim of decay needs a smooth curve.
      const seeds = parameters.power < 400 ? 5000 : 400;
      const options = {seeds, periods: 20, stepsPerPeriod: 24, randomSeed: 10 + index, mostElectrons: 12 * seeds};
      const name = `run-${String(index + 1).padStart(2, "0")}`;
      yield* runFiles(`sweep/${name}`, waveguide(parameters.power, parameters.peak_yield), options, parameters);
    }
  },
};
