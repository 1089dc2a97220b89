// Exports that hide multipactor in their seeds' phase or in their mesh, each beside a sound one that must be cleared.
import {join} from "node:path";
import {describe, expect, test} from "vitest";
import {analyze, scratch} from "../support/cli.js";
import {coax, DEVICES, gaps, narrow, ORDINARY, post, runDevice, scopeChecksOf, simulate} from "../support/devices.js";

const checkOf = ({checks}, name) => checks.find(({check}) => check === name);
const RUN = {periods: 16, snapshots: 10, steps: 100, untilEnd: true};

describe.skipIf(!DEVICES)("seeds that start together", () => {
  test("on the walls of a line that multipacts do not clear it", async () => {
    const line = coax();
    const device = {
      ...line,
      field: (point, seconds) => line.field(point, seconds + 0.15 / line.frequencyHz),
      seed(random) {
        const [angle, radius] = [2 * Math.PI * random(), random() < 0.7 ? 0.01999 : 0.00871];
        return [radius * Math.cos(angle), radius * Math.sin(angle), 0.1 * (random() - 0.5)];
      },
    };
    const {summary} = await runDevice(device, {...RUN, seeds: 1500, periods: 20});
    expect([summary.growth.verdict, checkOf(summary, "seed-phases").status]).toEqual(["undetermined", "failed"]);
  });

  test.each([
    ["in the volume", (random) => random(), 0, "decays"],
    ["on a wall", () => 1e-3, 0, "undetermined"],
    ["on the middle plane", () => 0.5, 0, "undetermined"],
    ["on a wall, but over one period", () => 1e-3, 1, "decays"],
  ])("%s of a safe gap", async (_, height, seedPeriods, verdict) => {
    const seed = (random) => [0.05 * (random() - 0.5), narrow.height * height(random), 0.05 * (random() - 0.5)];
    const {summary} = await runDevice({...gaps([{...narrow, volts: 55}]), seed}, {...RUN, seeds: 600, seedPeriods});
    expect([summary.growth.verdict, checkOf(summary, "seed-phases").status]).toEqual([
      verdict,
      verdict === "decays" ? "passed" : "failed",
    ]);
  });
});

describe.skipIf(!DEVICES)("tracks that end away from the mesh", () => {
  async function meshFitOf(device, options, ...meshes) {
    const out = scratch();
    simulate(device, {...RUN, seeds: 1000, ...options, out});
    const checks = [];
    for (const mesh of meshes) {
      const {summary} = await analyze(join(out, "monitor"), "--mesh", join(out, `${mesh}.stl`), "--frequency", 2);
      checks.push(checkOf(summary, "mesh-fit"));
    }
    return checks;
  }

  test("show a missing post that frees no secondaries, and say where it is", async () => {
    const device = {...post({volts: 20, frequencyHz: 2e9}), yield: () => 0};
    const [whole, lacking] = await meshFitOf(device, {}, "walls", "plates");
    expect([whole.status, lacking.status]).toEqual(["passed", "failed"]);
    const [x, , z] = /lack a part.* at \((.*)\) mm/.exec(lacking.detail)[1].replaceAll("−", "-").split(", ");
    expect(Math.hypot(x, z)).toBeLessThan(3.2);
  });

  // Three storeys. The middle one is short, so its ports lie well within the hull of all the electrons.
  const floor = (y, [from, to]) => {
    const [a, b, c, d] = [[from, y, -0.03], [to, y, -0.03], [to, y, 0.03], [from, y, 0.03]]; // prettier-ignore
    return [[a, b, c], [a, c, d]]; // prettier-ignore
  };
  const heights = [0, 0.004, 0.008, 0.012];
  const isShort = (y) => y > heights[1] && y < heights[2];
  const storeys = () => ({
    ...gaps([{name: "floors", height: 0.012, volts: 1}], {material: () => 0}),
    wall: ([, y]) => ({clearance: Math.min(...heights.map((at) => Math.abs(y - at))) - 2e-5, normal: [0, 1, 0]}),
    isOpen: ([x, y, z]) => Math.max(Math.abs(x), Math.abs(z)) > (isShort(y) ? 0.005 : 0.02),
    seed(random) {
      const y = 0.004 * (Math.floor(3 * random()) + 0.1 + 0.8 * random());
      const width = isShort(y) ? 0.01 : 0.04;
      return [width * (random() - 0.5), y, width * (random() - 0.5)];
    },
    parts: () => ({floors: heights.flatMap((y) => floor(y, [-0.03, 0.03]))}),
  });

  test.each([
    ["at a port that is set back", storeys, {}],
    ["in merges", () => gaps([{name: "gap", height: 0.003, volts: 1}]), {mergeAbove: 700, seedPeriods: 1}],
  ])("%s are no fault", async (_, device, options) =>
    expect(await meshFitOf(device(), options, "walls")).toMatchObject([{status: "passed"}]),
  );
});

test.skipIf(!DEVICES)("nine in ten ordinary devices pass coverage and steady-field", async () => {
  const sample = ORDINARY.slice(0, 10);
  let passes = 0;
  for (const number of sample) {
    const statuses = await scopeChecksOf(number, {mergeAbove: 1000, periods: 8, snapshots: 10});
    if (statuses.coverage === "passed" && statuses["steady-field"] === "passed") passes++;
  }
  expect(passes).toBeGreaterThanOrEqual(0.9 * sample.length);
});
