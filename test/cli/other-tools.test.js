// Files that other solvers, other versions of CST and CAD programs write.
import {readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {expect, test} from "vitest";
import {binaryStl} from "../../src/examples/cst-writer.js";
import {waveguide} from "../../src/examples/devices.js";
import {analyze, multipactor, ROOT, scratch, succeed} from "../support/cli.js";
import {simulate, tinyRun} from "../support/simulated.js";

const caseAt = (path) => join(ROOT, "test", "fixtures", "cases", path);
const fileWith = (name, content) => join(scratch({[name]: content}), name);
const refusal = async (...args) => {
  const {status, stderr} = await multipactor(["analyze", ...args, "--frequency", 1.3, "--out", scratch()]);
  return status === 2 ? stderr : "It was not refused.";
};

test("CST 2026 keeps the population under Solver Statistics", async () => {
  const {bands} = (await analyze(caseAt("solver-statistics-folder/Export_Parametric"), "--frequency", 1.3)).summary;
  expect(bands.map(({lower, upper}) => [lower.inside.level, upper.inside.level])).toEqual([[4e6, 4e6]]);
});

test("WarpX's counts are one run of electrons, without the ions", async () => {
  const rate = async (input) => {
    const {folder, stderr} = await analyze(input, "--frequency", 1.3);
    return [
      JSON.parse(readFileSync(join(folder, "overview.json"))).runs.map((run) => run.alpha_per_ns),
      /not ions/.test(stderr),
    ];
  };
  expect(await rate(caseAt("warpx-particle-number"))).toEqual([[expect.closeTo(0.3, 2)], false]);

  const titles = ["total", "ions", "electrons"].flatMap((name) => `${name}_macroparticles()`);
  const header = ["step()", "time(s)", ...titles, ...titles.map((title) => title.replace("macroparticles", "weight"))];
  const rows = Array.from({length: 130}, (_, i) =>
    [i, i * 1e-10, 10_500, 1e4, 500, 0, 1e9, 500 * Math.exp(0.02 * i)].join(),
  );
  const merged = fileWith("counts.csv", [`#${header.map((title, i) => `[${i}]${title}`).join()}`, ...rows].join("\n"));
  expect(await rate(merged)).toEqual([[expect.closeTo(0.2, 2)], true]);
});

test.each([[[]], [["--scan", "material"]]])("a sweep over a text parameter names its runs, with %j", async (flags) => {
  const [input, cwd] = [[caseAt("text-parameter"), "--frequency", 1.5, ...flags], scratch()];
  const {stdout} = await succeed(["analyze", ...input, "--out", "out"], {cwd});
  expect(stdout).toMatch(/grows with material = Cu and Ag\.\n.*\nIt decays with TiN\./);
  for (const figure of ["alpha", "population"]) {
    await succeed(["export", "out", "--figure", figure, "--out", "figure.svg"], {cwd});
    expect(readFileSync(join(cwd, "figure.svg"), "utf8")).toMatch(/>Cu<.*>TiN<.*>Ag</s);
  }
});

test.each([
  ["count-against-parameter/Export", /against the swept parameter, with no time axis/],
  ["other-solver-table/PartAnalyze.csv", /PICLas table, whose columns are densities of species/],
  ["retyped/pvt-nan-value.txt", /pvt-nan-value\.txt: .*line 1 has "NaN" in place of a number/],
])("%s is refused by name", async (path, message) => expect(await refusal(caseAt(path))).toMatch(message));

test.each([
  ["Particle vs. Time.txt", readFileSync(caseAt("retyped/pvt-nan-value.txt")), /line 1: the time is "NaN"/],
  ["PartAnalyze.csv", "001-TIME,002-nPart-Spec-001\n0,100\n1e-9,90\n", /PICLas/],
  ["impacts.txt", "InitialID ImpactNum Initial_x\n1 2 0.5\n2 2 0.7\n", /Track3P/],
  ["counter.txt", "# fieldlevel EnhancementCounter\n1e-3 2\n2e-3 4\n", /Track3P/],
  ["energy.txt", "#[0]step() [1]time(s) [2]total(J)\n0 0 1\n1 1e-9 2\n", /WarpX diagnostic that counts no/],
])("%s is refused by name", async (name, text, message) =>
  expect(await refusal(fileWith(name, text))).toMatch(message),
);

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

test.each(["#", "?"].slice(0, process.platform === "win32" ? 1 : 2))(
  "a page named with %s is refused",
  async (character) => {
    const cwd = scratch({
      "multipactor.yaml": `studies: {a: {input: ${JSON.stringify(caseAt("text-parameter"))}}}`,
      [`pages/run ${character}2.md`]: "# Run",
    });
    expect(await multipactor(["build"], {cwd})).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`the character "${character}"`),
    });
  },
);
