import {basename, join} from "node:path";
import {Vector3} from "three";
import {beforeAll, describe, expect, test} from "vitest";
import {binaryStl} from "../../src/examples/cst-writer.js";
import {cavity, waveguide, yieldCurve} from "../../src/examples/devices.js";
import {findAxis} from "../../src/physics/wall/axis.js";
import {Cylindrical} from "../../src/physics/wall/cylindrical.js";
import {profileOf} from "../../src/physics/wall/profile.js";
import {Wall} from "../../src/physics/wall/wall.js";
import {SHIFT_MM, TURN} from "../support/accuracy.js";
import {analyze, multipactor, scratch, succeed} from "../support/cli.js";
import {simulate} from "../support/simulated.js";
import {openTables} from "../support/sql.js";

const NO_IMPACTS = {method: new Uint8Array(0)};

function turned(corners) {
  const moved = corners.slice();
  for (let at = 0; at < moved.length; at += 3)
    new Vector3().fromArray(corners, at).applyQuaternion(TURN).add(SHIFT_MM).toArray(moved, at);
  return moved;
}

test("an axis is found wherever it points, and a box has none", () => {
  const corners = turned(cavity(0, 48, 2).triangles());
  const cylindrical = new Cylindrical(findAxis(Wall.build(corners), NO_IMPACTS));
  expect(Math.abs(cylindrical.along.dot(new Vector3(0, 0, 1).applyQuaternion(TURN)))).toBeGreaterThan(1 - 1e-6);
  expect(cylindrical.radiusMm(SHIFT_MM)).toBeLessThan(0.05);
  const radiiMm = profileOf(corners, cylindrical, 1).flatMap(([, from, , to]) => [from, to]);
  expect([Math.min(...radiiMm), Math.max(...radiiMm)]).toEqual([expect.closeTo(24, 0), expect.closeTo(88.2, 0)]);
  expect(findAxis(Wall.build(waveguide(1).triangles()), NO_IMPACTS)).toBeNull();
});

describe("a guide of two parts", () => {
  let run, parts;
  beforeAll(() => {
    run = simulate(waveguide(500), {seeds: 200, periods: 9});
    const corners = waveguide(1).triangles();
    const folder = scratch({
      "floor.stl": binaryStl(corners.slice(0, 18)),
      "lid, sides.stl": binaryStl(corners.slice(18)),
    });
    parts = ["floor.stl", "lid, sides.stl"].map((name) => join(folder, name));
  });

  test("has one site on both, and each collision names its part", async () => {
    const {folder, summary} = await analyze(run.monitor, "--mesh", parts[0], "--mesh", parts[1], "--frequency", 10);
    const tables = await openTables(folder);
    expect(await tables.all("FROM sites")).toMatchObject([
      {site: 1, verdict: "grows", resonance: "two-surface", resonance_order: 1},
    ]);
    expect(summary.sites[0].parts.toSorted()).toEqual(["floor", "lid, sides"]);
    expect(await tables.count("collision_part = 'floor'")).toBe(await tables.count("collision_y_mm < -0.05999"));
    expect(
      await tables.count("(collision_part IS NULL) <> (collision_x_mm IS NULL) OR (site > 0 AND kind = 'seed')"),
    ).toBe(0);
    expect(await tables.count("site = 1")).toBeGreaterThan(0.8 * summary.counts.secondaries);
    expect(
      (await tables.one("SELECT max(abs(electrons / population - 1000)) AS off FROM population")).off,
    ).toBeLessThan(0.01);
  });

  test("is listed in a project file, and a part cannot be given twice", async () => {
    const cwd = scratch();
    await succeed(["init", "--input", run.monitor, "--mesh", parts[0], "--mesh", parts[1]], {cwd});
    expect((await analyze(cwd)).summary.inputs.parts).toEqual(["floor", "lid, sides"]);
    expect(
      await multipactor(["analyze", run.monitor, "--mesh", parts[0], "--mesh", parts[0], "--out", scratch()]),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('also named "floor"'),
    });
  });
});

test("a small avalanche is found on a wall whose electrons drain everywhere else", async () => {
  const guide = waveguide(500);
  const [hot, cold] = [yieldCurve(1.8, 165), yieldCurve(1.45, 165)];
  let isHot = false;
  const device = {
    ...guide,
    // The tracker asks for the wall at an impact just before it asks for the yield.
    clearanceMm: (position, normal) => (
      (isHot = Math.hypot(position.x, position.z) < 1),
      guide.clearanceMm(position, normal)
    ),
    secondaryYield: (energyEv) => (isHot ? hot : cold)(energyEv),
    seedPosition: (random) => guide.seedPosition(random).multiply(new Vector3(0.4, 1, 1)),
  };
  const run = simulate(device, {seeds: 6000, periods: 8, stepsPerPeriod: 80});
  const {summary} = await analyze(run.monitor, ...run.flags);
  const growing = summary.sites.filter(({verdict}) => verdict === "grows");
  expect(summary.growth).toMatchObject({verdict: "grows", ofSite: 1});
  expect(growing).toHaveLength(1);
  expect(Math.hypot(...growing[0].pointMm)).toBeLessThan(1);
});

test("a run that shows no multipactor gives its length and its seeds, and a folder called monitor gets a title", async () => {
  const answerTo = async (seeds) => {
    const run = simulate(waveguide(40), {seeds, periods: 16, stepsPerPeriod: 40, stepsPerSnapshot: 4});
    const {stdout} = await succeed(["analyze", run.monitor, ...run.flags, "--out", join(scratch(), "out")]);
    expect(stdout.split("\n")[0]).toBe(basename(run.folder));
    return stdout;
  };
  expect(await answerTo(1000)).toContain("No sustained multipactor from 1,000 seeds in 16 RF periods");
  expect(await answerTo(40)).toMatch(/cannot tell.*only 40 seeds/s);
});
