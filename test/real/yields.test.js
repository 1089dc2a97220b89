import {readdirSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {sum} from "d3";
import {describe, expect, test} from "vitest";
import {parseYieldTable} from "../../src/formats/yield-curve.js";
import {surfaceOf} from "../../src/physics/sey/surfaces.js";
import {materialOf} from "../../src/settings/materials.js";
import {EXPORTS} from "../support/accuracy.js";
import {analyze} from "../support/cli.js";
import {coax, DEVICES, runDevice, vaughan, window} from "../support/devices.js";

// Published by Adrien Plaçais with EEmiLib.
const {MULTIPACTOR_YIELDS: YIELDS} = process.env;
const read = (name) => parseYieldTable(readFileSync(join(YIELDS, name)), name);

describe.skipIf(!YIELDS)("real yield curves", () => {
  test("each is read, with its angles", () => {
    const names = readdirSync(YIELDS).filter((name) => name.endsWith(".csv"));
    for (const name of names)
      expect([name, read(name).map(({angleDeg}) => angleDeg)]).toEqual([
        name,
        name.startsWith("measured") ? [0, 20, 40, 60] : [0],
      ]);
    expect(names.length).toBeGreaterThan(5);
  });

  test.each(["silver", "copper", "aluminium"])("ecss-%s is within 1 %% of SPARK3D's curve", (metal) => {
    const [{energiesEv, yields}] = read(`spark3d-export-on-${metal}-ecss-2020.csv`);
    const surface = surfaceOf(materialOf(`ecss-${metal}`));
    const errors = energiesEv.flatMap((energyEv, i) =>
      energyEv >= 10 ? Math.abs(surface(energyEv) / yields[i] - 1) : [],
    );
    expect([errors.length > 400, Math.max(...errors) < 0.01]).toEqual([true, true]);
  });

  test.skipIf(!EXPORTS)("TESLA grows with each, though most end at 1 keV, below a tenth of its impacts", async () => {
    const files = readdirSync(YIELDS).filter((name) => name.endsWith(".csv"));
    const flags = [
      "--mesh",
      join(EXPORTS, "tesla/tesla.stl"),
      "--frequency",
      1.3,
      ...files.flatMap((name) => ["--try-yield", join(YIELDS, name)]),
    ];
    const {trials} = (await analyze(join(EXPORTS, "tesla/monitor"), ...flags)).summary;
    expect(trials.filter(({site}) => site === 1).map(({verdict}) => verdict)).toEqual(files.map(() => "grows"));
  });

  test.skipIf(!EXPORTS)("WR75's own surface gives its own rate, and its first crossover is recovered", async () => {
    const file = "measured_TEEY_Cu_2_as-received.csv";
    const flags = ["--mesh", join(EXPORTS, "wr75/wr75.stl"), "--frequency", 11, "--try-yield", join(YIELDS, file)];
    const {sites, trials, recoveredYield} = (await analyze(join(EXPORTS, "wr75/monitor"), ...flags)).summary;
    expect(Math.abs(trials[0].alphaPerNs - sites[0].fit.alphaPerNs)).toBeLessThan(0.5);
    expect(surfaceOf(read(file))(recoveredYield.firstCrossoverEv)).toBeCloseTo(1, 1);
  });
});

describe.skipIf(!DEVICES)("the yield that is recovered from a simulated device", () => {
  test("is right for a window whose macro-particles are merged", async () => {
    const device = window({rfVPerM: 15e5, material: vaughan(2.6, 420)});
    const {summary} = await runDevice(device, {seeds: 300, periods: 6, mergeAbove: 2000});
    const {firstCrossoverEv, peak, peakEnergyEv} = summary.recoveredYield;
    const errors = [firstCrossoverEv / 30.1, peak / 2.6, peakEnergyEv / 420].map((ratio) => Math.abs(ratio - 1));
    expect(Math.max(...errors)).toBeLessThan(0.12);
  });

  test("is right for a coaxial line, where many flights are too short to be seen, and is the one that is tracked", async () => {
    const device = coax({volts: 11_000});
    const {folder} = await runDevice(device, {seeds: 1000, periods: 10, mergeAbove: 3000}, "--field-scales", "1");
    const {yieldPoints, trackedYield} = JSON.parse(readFileSync(join(folder, "overview.json")));
    const totalOf = (valueOf) => sum(yieldPoints, (point, i) => point.impacts * valueOf(point, i));
    const shown = totalOf(({value}) => value);
    expect(shown / totalOf(({energyEv}) => device.yield({energyEv, angleDeg: 0}))).toBeCloseTo(1, 1);
    expect(shown / totalOf((_, i) => trackedYield[i])).toBeCloseTo(1, 1);
  });
});
