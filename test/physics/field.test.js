import {join} from "node:path";
import {range} from "d3";
import {beforeAll, describe, expect, test} from "vitest";
import {waveguide, yieldCurve} from "../../src/examples/devices.js";
import {cosAndSin} from "../../src/physics/portable-math.js";
import {measureErrors, thinned} from "../support/accuracy.js";
import {analyze, scratch} from "../support/cli.js";
import {simulate} from "../support/simulated.js";
import {openTables} from "../support/sql.js";

const OPTIONS = {seeds: 400, periods: 10, stepsPerPeriod: 80, stepsPerSnapshot: 4};
let run;
beforeAll(() => void (run = simulate(waveguide(400), OPTIONS)));

test("our own cosine and sine are the library's", () => {
  for (const radians of range(-400, 400, 0.37)) {
    expect({...cosAndSin(radians)}).toEqual({
      cos: expect.closeTo(Math.cos(radians), 10),
      sin: expect.closeTo(Math.sin(radians), 10),
    });
  }
});

test("the field gives wall energies from 2.2 snapshots a period", async () => {
  const {folder} = await analyze(
    thinned(run.monitor, (i) => i % 9 === 0),
    ...run.flags,
  );
  const errors = await measureErrors(folder, run.truth);
  expect(errors.collisionEnergy[0]).toBeLessThan(3);
  expect(errors.lastEnergy[0]).toBeGreaterThan(30);
  expect(errors.withinTwice).toBeGreaterThan(0.85);
});

describe("the frequency", () => {
  test("is detected, used and said to be, closely enough for phases", async () => {
    const {folder, summary} = await analyze(run.monitor, "--mesh", run.mesh);
    expect(summary.detected).toMatchObject({frequency: expect.closeTo(10, 2), isFrequencyUsed: true});
    expect(summary.sites).toMatchObject([{resonance: "two-surface", order: 1}]);
    const offDeg = "abs((collision_phase_deg - 3600 * collision_time_ns % 360 + 540) % 360 - 180)";
    expect((await (await openTables(folder)).one(`SELECT max(${offDeg}) AS deg FROM particles`)).deg).toBeLessThan(3);
  });

  test("is warned of when it is 10 % off", async () => {
    const {summary} = await analyze(run.monitor, "--frequency", 11);
    expect(summary.warnings).toEqual([expect.stringMatching(/given as 11 GHz, but the electrons move at 10 GHz/)]);
  });

  test("is null where the field is no single wave", async () => {
    const guide = waveguide(400);
    const field = (at, timeNs, ...rest) => guide.field(at, timeNs * (1 + timeNs), ...rest);
    const {summary} = await analyze(simulate({...guide, field}, {...OPTIONS, periods: 6}).monitor);
    expect(summary.detected.frequency).toBeNull();
  });
});

test("a cavity's few, fast electrons give its frequency to 0.1 %, and the right one gets no warning", async () => {
  const {summary} = await analyze("example:cavity");
  expect(summary.warnings).toEqual([]);
  expect(Math.abs(summary.detected.frequency / 1.3 - 1)).toBeLessThan(0.001);
});

describe("another surface", () => {
  const curve = (peak, lastEv) =>
    range(0, lastEv)
      .map((ev) => `${ev} ${yieldCurve(peak, 165)(ev)}\n`)
      .join("");
  const trials = async (monitor, curves) => {
    const folder = scratch(curves);
    const flags = Object.keys(curves).flatMap((name) => ["--try-yield", join(folder, name)]);
    return openTables((await analyze(monitor, ...run.flags, ...flags)).folder);
  };
  const alphaWith = async (peak) => {
    const again = simulate(waveguide(400, peak), {...OPTIONS, seeds: 2000});
    return (await analyze(again.monitor, ...again.flags)).summary.growth.fit.alphaPerNs;
  };

  test("does what is predicted, and the critical yield holds the site steady", async () => {
    const tables = await trials(run.monitor, {
      "coated.txt": curve(1.9, 2000),
      "dull.txt": curve(1.2, 2000),
      "late.txt": "100 2.9\n300 3.2\n1000 2.5\n",
      "short.txt": curve(1.9, 20),
    });
    const [coated, dull, late, short] = await tables.all("FROM trials ORDER BY surface");
    expect(Math.abs(coated.alpha_per_ns - (await alphaWith(1.9)))).toBeLessThan(2 * coated.alpha_error_per_ns);
    expect(dull.verdict).toBe("decays");
    expect(late).toMatchObject({
      verdict: "undetermined",
      alpha_per_ns: null,
      reason: expect.stringContaining("starts"),
    });
    expect(short).toMatchObject({
      verdict: "undetermined",
      alpha_per_ns: null,
      reason: expect.stringContaining("ends below"),
    });
    const {critical_yield_scale: scale, alpha_per_ns: alphaPerNs} = await tables.one("FROM sites");
    expect(Math.abs(await alphaWith(2.2 * scale))).toBeLessThan(0.2 * alphaPerNs);
  });

  test("is undetermined when short flights go unseen", async () => {
    const tables = await trials(
      thinned(run.monitor, (i) => i % 5 === 0),
      {"coated.txt": curve(1.9, 2000)},
    );
    expect(
      await tables.all("FROM trials JOIN (SELECT site, critical_yield_scale FROM sites) USING (site)"),
    ).toMatchObject([
      {
        verdict: "undetermined",
        alpha_per_ns: null,
        critical_yield_scale: null,
        reason: expect.stringContaining("too few snapshots"),
      },
    ]);
  });
});
