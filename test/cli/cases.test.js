// Small inputs of the kinds that other people's CST and SPARK3D write.
import {cpSync, readdirSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {describe, expect, test} from "vitest";
import {snapshotText} from "../../src/examples/cst-writer.js";
import {waveguide} from "../../src/examples/devices.js";
import {analyze, multipactor, ROOT, scratch, succeed} from "../support/cli.js";
import {simulate} from "../support/simulated.js";
import {openTables} from "../support/sql.js";

const at = (path) => join(ROOT, "test", "fixtures", "cases", path);
const near = (value) => expect.closeTo(value, 1);

async function run(input, ...flags) {
  const out = join(scratch(), "out");
  const {stdout, stderr} = await succeed(["analyze", input, "--out", out, ...flags]);
  const tables = await openTables(out);
  return {
    stdout,
    stderr,
    out,
    ...tables,
    runs: await tables.all("FROM runs"),
    summary: JSON.parse(readFileSync(join(out, "summary.json"))),
  };
}

const curve = (alphaPerNs, format = String, seeds = 500) =>
  Array.from(
    {length: 81},
    (_, i) => `${(i / 8).toFixed(3)}\t${format(Math.round(seeds * Math.exp((alphaPerNs * i) / 8)))}`,
  ).join("\n");
const sweepOf = (...assignments) =>
  scratch(
    Object.fromEntries(
      assignments.flatMap((text, i) => [
        [`r${i}/Parameters.txt`, text],
        [`r${i}/Particle vs. Time.txt`, curve(i === 1 ? 0.3 : -0.2)],
      ]),
    ),
  );

test.each([
  ["saturates", [], [0.8], /grows at 400 W, and saturates/],
  ["plot-dashed-header/one-curve.txt", [], [0.3], /Multipactor grows\./],
  ["plot-dashed-header/three-curves.txt", [], [-0.2, 0.3, -0.1], /3 runs at 100 to 300 W/],
  ["plot-without-parameters/Particles.txt", [], [0.3], /grows/],
  ["run-time-unit/us-alone.txt", [], [0.3], /grows/],
  ["run-time-unit/ps", [], [0.3], /grows at 200 W/],
  ["sweep-units/power-kw-suffix", [], [-0.2, 0.3, -0.1], /grows at 20 kW.*read in kW, as the name power_kW says/s],
  ["sweep-units/power-in-kw", [], [-0.2, 0.3, -0.1], /grows at 20 kW/],
  ["sweep-units/e-acc-in-mv", ["--scan", "e_acc=MV/m"], [-0.2, 0.3, -0.1], /grows at 10 MV\/m.*as --scan says/s],
  ["sweep-units/typed-field", [], [-0.2, 0.3, -0.1], /grows at 3 MV\/m.*3 runs at 1 to 5 MV\/m/s],
  ["sweep-units/accelerating-field", [], [-0.2, 0.3, -0.1], /grows at 10 MV\/m/],
  ["flat-export/Export", [], [-0.2, 0.3, -0.1], /grows at field_factor = 1\./],
  ["spark3d-results/Results", [], [-0.2, 0.3, 0.1, -0.1], /Between 125 and 150 W/],
  ["spark3d-results/Results/region1/signalCW 1", [], [-0.2, 0.3, 0.1, -0.1], /Between 125 and 150 W/],
  [
    "spark3d-csv-powers/time_results.csv",
    ["--power", "100W,200W,150W,125W"],
    [-0.2, 0.3, 0.1, -0.1],
    /Between 125 and 150 W.*Unknown: the scan has no level above it/s,
  ],
  ["thousands-marks/commas.csv", [], [-0.2, 0.3], /1,400 seeds/],
])("%s", async (input, flags, alphas, words) => {
  const {runs, stdout} = await run(at(input), "--frequency", 2, ...flags);
  expect(runs.map((row) => row.alpha_per_ns).sort()).toEqual(alphas.sort().map(near));
  expect(stdout).toMatch(words);
});

test.each([
  ["plane-monitor/no-charge.txt", /a 2D \(plane\) monitor/],
  ["plot-not-a-population/Energy.txt", /"Field Energy"/],
  ["spark3d-results/Results/general_results.txt", /SPARK3D's summary.*time_results\.txt/],
  ["thousands-marks/points.csv", /line 1: the point in the count "1\.400" may mark thousands/],
  ["other-tables/impedance.txt", /a curve against frequency/],
  ["other-tables/e-field.txt", /not an export that can be read.*a field on a grid.*What can be read/],
  ["other-tables/sey.txt", /not an export that can be read.*a yield curve/],
])("%s is refused", async (input, message) =>
  expect(await multipactor(["analyze", at(input), "--out", scratch()])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  }),
);

test.each(["de-DE", "fr-FR", "de-CH", "en-US"])("20,000 seeds are never 20, in %s", async (locale) => {
  const text = curve(0.5, (count) => count.toLocaleString(locale), 20_000);
  const file = join(
    scratch({"Particle vs. Time.txt": locale === "de-DE" ? text.replace(/^(\d+)\./gm, "$1,") : text}),
    "Particle vs. Time.txt",
  );
  expect((await run(file)).runs).toMatchObject([{seeds: 20_000, alpha_per_ns: near(0.5)}]);
});

test("a range of fields is for each region of SPARK3D", async () => {
  const table = (...rates) =>
    Array.from({length: 81}, (_, i) =>
      [i / 8e9, ...rates.map((rate) => Math.round(500 * Math.exp((rate * i) / 8)))].join("\t"),
    ).join("\n");
  const results = scratch({
    "region1/signalCW 1/time_results.txt": table(-0.3, -0.2, -0.1),
    "region2/signalCW 1/time_results.txt": table(-0.3, 0.2, 0.3),
  });
  const {runs} = await run(results, "--e-acc", "1MV/m..3MV/m");
  expect(runs.map((row) => row.e_acc_v_per_m / 1e6)).toEqual([1, 2, 3, 1, 2, 3]);
});

describe("the unit of a scan", () => {
  test.each([
    [["Power_MW=1", "Power_MW=2"], [], "power_w", 2e6],
    [["POWER_KW=1", "POWER_KW=2"], [], "power_w", 2e3],
    [["power=1 mW", "power='2 mW' # low"], [], "power_w", 2e-3],
    [["Eacc_kV_per_m=1", "Eacc_kV_per_m=750"], [], "e_acc_v_per_m", 75e4],
    [["power_kW=1", "power_kW=2"], ["--scan", "power_kW=W"], "power_w", 2],
    [["drive=1\npower=5", "drive=2\npower=5"], ["--scan", "drive=kW"], "power_w", 2e3],
    [["slot_w=1", "slot_w=2"], [], "power_w", null],
  ])("%j %j", async (assignments, flags, column, value) =>
    expect((await run(sweepOf(...assignments), ...flags)).runs[1][column]).toBe(value),
  );

  test("what cannot be read is warned of, with its file and its text", async () => {
    const {stderr, runs} = await run(sweepOf("power_mw=1", "E_acc=high"));
    expect(stderr).toMatch(
      /r0\/Parameters\.txt: the power "power_mw=1" may be in mW or in MW.*r1\/Parameters\.txt: the field "E_acc=high" cannot/s,
    );
    expect(runs.map((row) => row.power_w ?? row.e_acc_v_per_m)).toEqual([null, null]);
  });
});

test.each([
  [
    "5kW",
    {position: "below", leastDb: near(3.01), mostDb: near(6.02), isCovered: false},
    /margin of 3\.0 to 6\.0 dB.*may be another band/s,
  ],
  ["15kW", {position: "edge", leastDb: 0, mostDb: near(1.25)}, /may be inside a band/],
  ["20000 W", {position: "inside"}, /is inside a band/],
  ["0.06MW", {position: "above", leastDb: near(3.01), mostDb: near(4.77)}, /3\.0 to 4\.8 dB to the band below/],
])("the margin at %s", async (operating, margin, words) => {
  const {summary, stdout, out} = await run(
    at("sweep-units/power-kw-suffix"),
    "--frequency",
    2,
    "--operating",
    operating,
  );
  expect([summary.margin, stdout]).toEqual([expect.objectContaining(margin), expect.stringMatching(words)]);
  if (margin.position !== "below") return;
  await succeed(["export", out, "--figure", "alpha", "--out", join(out, "..", "a.svg")]);
  expect(readFileSync(join(out, "..", "a.svg"), "utf8")).toMatch(/Power \(kW\).*Working point/s);
});

describe("trajectory exports", () => {
  test("particles keep their own times", async () => {
    const {all, runs, summary} = await run(at("trajectory-own-times/steady.txt"), "--frequency", 2);
    expect([
      await all("SELECT DISTINCT population FROM population"),
      runs[0].alpha_per_ns,
      summary.counts.alive,
    ]).toEqual([[{population: 60}], expect.closeTo(0, 9), 60]);
  });

  test("a last row on the wall is the collision", async () => {
    const {count} = await run(
      at("trajectory-ends-on-wall/Trajectories.txt"),
      "--mesh",
      at("trajectory-ends-on-wall/plates.stl"),
      "--mesh-unit",
      "mm",
    );
    expect(await count("collision_z_mm = 10 AND collision_time_ns = last_time_ns AND collision_normal_z = -1")).toBe(
      12,
    );
  });

  test("seeds are found by generation, or by the sources at the start", async () => {
    const {summary, count} = await run(at("trajectory-no-charge/Trajectories.txt"));
    expect([summary.counts.seeds, summary.counts.secondaries, await count("abs(weight - 1000) < 0.01")]).toEqual([
      3, 2, 5,
    ]);
    expect((await run(at("trajectory-source-id/Trajectories.txt"))).summary.counts.seeds).toBe(4);
  });

  test("an avalanche with rows at the walls has its parents and its site", async () => {
    const rows = new Map();
    const device = waveguide(450);
    const simulated = simulate(
      device,
      {seeds: 150, periods: 8, stepsPerSnapshot: 1, stepsPerPeriod: 64},
      (electrons, timeNs, step) => {
        // Each particle is written at every fourth step of its own.
        for (const electron of electrons.filter(({particleId}) => step === 0 || (step + particleId) % 4 === 0)) {
          rows.set(electron, [...(rows.get(electron) ?? []), snapshotText([electron], timeNs).split("\n")[3]]);
        }
      },
    );
    const atWall = (electron, event, direction) => {
      if (!(event?.timeNs <= 0.8)) return [];
      const momentum = electron.momentum
        .clone()
        .set(0, direction * Math.sign(event.position.y), 0)
        .setLength(Math.sqrt((2 * event.energyEv) / 510999));
      return snapshotText([{...electron, position: event.position, momentum}], event.timeNs).split("\n")[3];
    };
    const lines = [...simulated.electrons].flatMap((electron) =>
      [
        atWall(electron, electron.emission, -1),
        rows.get(electron) ?? [],
        atWall(electron, electron.collision, 1),
      ].flat(),
    );
    const file = join(scratch({"t.txt": snapshotText([], 0) + lines.join("\n") + "\n"}), "t.txt");
    const [own, {summary}] = [
      (await analyze(file, ...simulated.flags)).summary,
      await analyze(simulated.monitor, ...simulated.flags),
    ];
    expect(own.quality.linkedShare).toBeGreaterThan(0.97);
    expect(own.sites).toMatchObject([{verdict: "grows", resonance: "two-surface", order: 1}]);
    expect(own.sites[0].fit.alphaPerNs / summary.sites[0].fit.alphaPerNs).toBeCloseTo(1, 1);
    expect(own.counts.alive / summary.counts.alive).toBeCloseTo(1, 1);
  });
});

describe("the last snapshot", () => {
  test("is left out when it is cut between two rows", async () => {
    const whole = simulate(waveguide(450), {seeds: 200, periods: 3});
    const monitor = scratch();
    cpSync(whole.monitor, monitor, {recursive: true});
    const last = join(monitor, "position monitor 1_0.3.txt");
    const lines = readFileSync(last, "utf8").split("\n");
    writeFileSync(last, `${lines.slice(0, 0.7 * lines.length).join("\n")}\n`);
    for (const flags of [whole.flags, []]) {
      const {summary} = await analyze(monitor, ...flags);
      expect([summary.counts.snapshots, summary.warnings]).toEqual([
        readdirSync(monitor).length - 1,
        [expect.stringMatching(/seems cut off: .*1_0\.3\.txt lacks/)],
      ]);
    }
  });

  test("is kept when a bunch has reached a wall together", async () => {
    const bunch = (step) =>
      Array.from({length: step < 9 ? 80 : 0}, (_, i) => ({
        particleId: i,
        sourceId: 0,
        position: {x: i % 9, y: i % 7, z: 0.29978 * step},
        momentum: {x: 0, y: 0, z: 0.01},
      }));
    const monitor = scratch(
      Object.fromEntries(
        [...Array(10).keys()].map((step) => [`m_${step / 10}.txt`, snapshotText(bunch(step), step / 10)]),
      ),
    );
    expect((await analyze(monitor)).summary).toMatchObject({warnings: [], counts: {collided: 80}});
  });
});
