import {readFileSync} from "node:fs";
import {join} from "node:path";
import {beforeAll, describe, expect, test} from "vitest";
import {waveguide} from "../../src/examples/devices.js";
import {track} from "../../src/examples/tracker.js";
import {parseYieldTable} from "../../src/formats/yield-curve.js";
import {analyze, multipactor, OWN_PROCESS, readTree, scratch, succeed} from "../support/cli.js";
import {simulate, tinyRun} from "../support/simulated.js";
import {openTables} from "../support/sql.js";

/** The seeds do not reach the ends of the guide. */
const SEEDED = ["--region", "-12..12,-1..1,-9..9"];
let safe;

beforeAll(() => {
  safe = simulate(waveguide(250), {seeds: 3000, periods: 16, stepsPerPeriod: 80, stepsPerSnapshot: 4});
});

function grows(powerW) {
  const counts = Array.from(
    track(waveguide(powerW), {seeds: 1500, periods: 25, stepsPerPeriod: 80, randomSeed: 5}),
    ({electrons}) => electrons.length,
  );
  return counts.at(-1) > counts.at(-800);
}

test("a run that decays gives the threshold above it, which the true tracker confirms, and its margin", async () => {
  const out = join(scratch(), "out");
  const flags = ["--power", "250W", "--field-scales", "0.7..1.45", "--try-yield", "vaughan:1.6,300,70", "--out", out];
  const {stdout} = await succeed(["analyze", safe.monitor, ...safe.flags, ...SEEDED, ...flags]);
  expect(stdout).toMatch(
    /No sustained multipactor.*dB to the band above.*\(predicted\).*As simulated +Between .*, near 3\d\d W.*simulate .* in CST/s,
  );

  const {all} = await openTables(out);
  const own = await all("FROM predictions WHERE surface IS NULL ORDER BY field_scale");
  const [below, above] = [
    own.findLast(({verdict}) => verdict === "decays"),
    own.find(({verdict}) => verdict === "grows"),
  ];
  expect([grows(below.power_w), grows(above.power_w), above.power_w / below.power_w < 1.3]).toEqual([
    false,
    true,
    true,
  ]);
  expect(own.at(-1)).toMatchObject({
    power_w: 250 * 1.45 ** 2,
    resonance: "two-surface",
    resonance_order: 1,
    impact_energy_ev: expect.closeTo(40, -1.2),
  });
  expect(await all("SELECT DISTINCT verdict FROM predictions WHERE surface IS NOT NULL")).toEqual([
    {verdict: "decays"},
  ]);

  const csv = join(scratch(), "recovered.csv");
  await succeed(["export", out, "--figure", "yield", "--out", csv]);
  expect(readFileSync(csv, "utf8")).toMatch(/^energy_ev,yield,yield_error,impacts,as_tracked,/);
  expect(parseYieldTable(readFileSync(csv), csv)).toHaveLength(1);

  const isMet = async (...point) => (await analyze(out, ...point)).summary.prediction.surfaces[0].margin.isMet;
  expect([await isMet("--operating", "130W", "--required-margin", 3), await isMet("--required-margin", 3)]).toEqual([
    true,
    false,
  ]);
});

describe("the results are the same", () => {
  async function tables(threads, command) {
    const out = join(scratch(), "out");
    const flags = ["--field-scales", "0.5,1.2,1.3", "--threads", threads, "--out", out];
    await succeed(["analyze", safe.monitor, ...safe.flags, ...flags], {command});
    return readTree(join(out, "predictions"));
  }
  let expected;
  beforeAll(async () => void (expected = await tables(1)));

  test("on more threads", async () => expect(await tables(3)).toEqual(expected));

  test.runIf(process.arch === "x64")("on a processor that gives WebAssembly no SIMD", async () =>
    expect(await tables(2, OWN_PROCESS.toSpliced(1, 0, "--no-enable-sse4-1"))).toEqual(expected),
  );

  // The second limit has room for the WebAssembly of some threads, and then for little else.
  test.runIf(process.platform === "linux").each([
    [8, 2],
    [24, 4],
  ])("under a limit of %i GB on addresses", async (gb, threads) =>
    expect(await tables(threads, ["sh", "-c", `ulimit -v ${gb}000000; exec "$@"`, "sh", ...OWN_PROCESS])).toEqual(
      expected,
    ),
  );
});

test("a run that cannot support a prediction says why, and predicts nothing", async () => {
  const few = tinyRun({seeds: 10});
  for (const [args, reason, code] of [
    [[safe.monitor], /--mesh/, /^no-walls$/],
    [[few.monitor, ...few.flags], /more seeds|seeds or more/, /^few-(flights|run-impacts)$/],
  ])
    expect((await analyze(...args, "--predict")).summary.prediction).toEqual({
      reason: expect.stringMatching(reason),
      reasonCode: expect.stringMatching(code),
      surfaces: [],
    });
});

test("a run that fails a check clears no level, but still shows growth", async () => {
  const short = simulate(waveguide(400), {seeds: 1000, periods: 6});
  const {folder} = await analyze(short.monitor, ...short.flags, "--field-scales", "0.5,1.1");
  expect(await (await openTables(folder)).all("SELECT verdict, reason FROM predictions")).toEqual([
    {verdict: "undetermined", reason: expect.stringContaining("run-length")},
    {verdict: "grows", reason: null},
  ]);
});

test("a gap's height, voltage and f·d need no prediction", async () => {
  const {folder} = await analyze("example:waveguide", "--no-predict");
  const site = await (await openTables(folder)).one("FROM sites");
  // The TE10 wave of 400 W has 539 V/mm on the middle line.
  expect([site.gap_mm / 0.12, site.fd_ghz_mm / 1.2, site.gap_voltage_v / 64.7, site.rf_field_v_per_m / 539e3]).toEqual(
    Array(4).fill(expect.closeTo(1, 1.6)),
  );
});

test.each(["0", "2..1", "1,x", "0.5..1..2"])("--field-scales %s is refused", async (scales) => {
  const result = await multipactor(["analyze", "example:waveguide", "--field-scales", scales, "--out", scratch()]);
  expect(result).toMatchObject({status: 2, stderr: expect.stringContaining("multiples of the run's field")});
});
