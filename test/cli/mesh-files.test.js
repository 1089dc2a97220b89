import {writeFileSync} from "node:fs";
import {join} from "node:path";
import {beforeAll, describe, expect, test} from "vitest";
import {binaryStl} from "../../src/examples/cst-writer.js";
import {waveguide} from "../../src/examples/devices.js";
import {caseAt} from "../support/cases.js";
import {analyze, multipactor, scratch} from "../support/cli.js";
import {simulate, tinyRun} from "../support/simulated.js";

const fileWith = (name, content) => join(scratch({[name]: content}), name);
const refusal = async (...args) => {
  const {status, stderr} = await multipactor(["analyze", ...args, "--frequency", 1.3, "--out", scratch()]);
  return status === 2 ? stderr : "It was not refused.";
};

test("a mesh in another format is refused by name, whatever its extension", async () => {
  const {monitor} = tinyRun();
  for (const [mesh, format] of [
    [caseAt("mesh-other-format/gap.ply"), "PLY"],
    [fileWith("gap.stl", "# A comment\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"), "OBJ"],
    [fileWith("gap.dat", "ISO-10303-21;\nHEADER;\n"), "STEP"],
  ])
    expect(await refusal(monitor, "--mesh", mesh)).toMatch(new RegExp(`${format} file.*Export the walls as STL`));
});

test.each([
  ["mil", 0.0254],
  ["ft", 304.8],
  ["nm", 1e-6],
  ["in", 25.4],
  ["m", 1000],
])("a mesh in %s is detected", async (unit, mmPerUnit) => {
  const {monitor, mesh} = tinyRun();
  writeFileSync(
    mesh,
    binaryStl(
      waveguide(1)
        .triangles()
        .map((mm) => mm / mmPerUnit),
    ),
  );
  const {summary} = await analyze(monitor, "--mesh", mesh, "--frequency", 10);
  expect([summary.detected.meshUnit, summary.warnings]).toEqual([unit, []]);
});

test("one flat wall through the origin shows no unit, so millimetres are assumed, with a warning", async () => {
  const guide = waveguide(600);
  const plate = {
    ...guide,
    field: (_position, timeNs, electric, magnetic) => [
      electric.set(300 * Math.sin(20 * Math.PI * timeNs), 100, 0),
      magnetic.set(0, 0, 0),
    ],
    clearanceMm: ({y}, normal) => normal.set(0, 1, 0) && y,
    seedPosition: (random) => guide.seedPosition(random).setY(0.01 * random()),
    triangles: () => Float32Array.of(-40, 0, -40, 40, 0, -40, 0, 0, 80),
  };
  const {monitor, flags} = simulate(plate, {seeds: 200, periods: 4});
  const {summary, stderr} = await analyze(monitor, ...flags);
  expect([summary.detected.meshUnit, stderr]).toEqual(["mm", expect.stringContaining("taken as millimetres")]);
});

describe("a mesh that was moved", () => {
  const corners = waveguide(1).triangles();
  const along = (axis) => corners.filter((_, i) => i % 3 === axis);
  let monitor;
  beforeAll(() => void ({monitor} = tinyRun({seeds: 300})));
  const analyzedWith = async (edit) =>
    (await analyze(monitor, "--mesh", fileWith("moved.stl", binaryStl(corners.map(edit))), "--frequency", 10)).summary;

  test.each([
    ["into positive space", [0, 1, 2].map((axis) => -Math.min(...along(axis))), 1],
    ["far away, in inches", [120, -45, 300], 25.4],
    ["by half of the gap", [0, (Math.max(...along(1)) - Math.min(...along(1))) / 2, 0], 1],
  ])("%s gives its shift, and no site", async (_, shift, mmPerUnit) => {
    const {warnings, sites, growth} = await analyzedWith((mm, i) => (mm + shift[i % 3]) / mmPerUnit);
    const found = /No site is given.*moved by about \((.*?)\) mm/
      .exec(warnings.join())?.[1]
      .replaceAll("−", "-")
      .split(", ");
    expect(found?.map(Number), warnings.join()).toEqual(shift.map((mm) => expect.closeTo(mm, mmPerUnit > 1 ? 0 : 1)));
    expect([sites, growth.verdict === "decays"]).toEqual([undefined, false]);
  });

  test("and turned gives no site", async () => {
    const {warnings, sites} = await analyzedWith((_, i) => corners[i - (i % 3) + ((i + 1) % 3)] + 3);
    expect([warnings.join(), sites]).toEqual([expect.stringMatching(/No site is given.*moved or turned/), undefined]);
  });
});
