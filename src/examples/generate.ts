import {writeFileSync} from "node:fs";
import {join} from "node:path";
import type {ExampleName} from "./catalogue.js";
import {binaryStl, writeMonitor, writeRun} from "./cst-writer.js";
import {cavity, waveguide} from "./devices.js";

const SWEEP_POWERS_W = [40, 80, 120, 170, 230, 300, 400, 550, 750, 1000, 1400, 2000];

/** Each writes `<name>/` and, where it has one, `<name>.stl`. */
export const GENERATORS: Record<ExampleName, (folder: string) => void> = {
  waveguide(folder) {
    const device = waveguide(400);
    writeMonitor(join(folder, "waveguide"), device, {
      seeds: 500,
      periods: 14,
      stepsPerPeriod: 160,
      stepsPerSnapshot: 8,
      randomSeed: 1,
    });
    writeFileSync(join(folder, "waveguide.stl"), binaryStl(device.triangles()));
  },

  cavity(folder) {
    const device = cavity(6000);
    writeMonitor(join(folder, "cavity"), device, {
      seeds: 1500,
      periods: 10,
      stepsPerPeriod: 240,
      stepsPerSnapshot: 10,
      randomSeed: 2,
    });
    writeFileSync(join(folder, "cavity.stl"), binaryStl(device.triangles()));
  },

  sweep(folder) {
    const runs = SWEEP_POWERS_W.flatMap((power) =>
      [1.9, 2.2].flatMap((peak_yield) => [1, 2].map(() => ({power, peak_yield}))),
    );
    runs.forEach((parameters, index) => {
      const options = {seeds: 400, periods: 20, stepsPerPeriod: 24, randomSeed: 10 + index, mostElectrons: 3000};
      const name = `run-${String(index + 1).padStart(2, "0")}`;
      writeRun(join(folder, "sweep", name), waveguide(parameters.power, parameters.peak_yield), options, parameters);
    });
  },
};
