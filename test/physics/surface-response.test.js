import {join} from "node:path";
import {range} from "d3";
import {beforeAll, describe, expect, test} from "vitest";
import {waveguide, yieldCurve} from "../../src/examples/devices.js";
import {thinned} from "../support/accuracy.js";
import {analyze, scratch} from "../support/cli.js";
import {simulate} from "../support/simulated.js";
import {openTables} from "../support/sql.js";

const OPTIONS = {seeds: 400, periods: 10, stepsPerPeriod: 80, stepsPerSnapshot: 4};
let run;
beforeAll(() => void (run = simulate(waveguide(400), OPTIONS)));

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
      reason: expect.stringMatching(/starts above.*must reach down to 10 eV/),
    });
    expect(short).toMatchObject({
      verdict: "undetermined",
      alpha_per_ns: null,
      reason: expect.stringMatching(/ends below.*must reach up to \d+ eV/),
    });
    const {critical_yield_scale: scale, alpha_per_ns: alphaPerNs} = await tables.one("FROM sites");
    expect(Math.abs(await alphaWith(2.2 * scale))).toBeLessThan(0.2 * alphaPerNs);
  });

  test("gets a verdict from a part of its curve only if that holds whatever the rest is", async () => {
    const tables = await trials(run.monitor, {
      "a.txt": "10 0.42\n50 0.58\n200 0.9\n400 1.02\n1000 0.93\n",
      "b.txt": "0 0\n10 1\n20 2\n45 3\n",
      "c.txt": "0 0.3\n20 0.4\n30 0.5\n",
      "d.txt": "40 0.9\n80 0.6\n500 0.4\n",
    });
    expect((await tables.all("FROM trials ORDER BY surface")).map((row) => [row.verdict, row.reason_code])).toEqual([
      ["decays", "yield-below-one"],
      ["grows", null],
      ["undetermined", "curve-ends-below"],
      ["undetermined", "curve-starts-above"],
    ]);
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
