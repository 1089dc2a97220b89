import {appendFileSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {crc32} from "node:zlib";
import {JSDOM} from "jsdom";
import {beforeAll, expect, test} from "vitest";
import {analyze, multipactor, scratch, succeed} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";
import {openTables} from "../support/sql.js";

let results, tables;
beforeAll(async () => {
  const run = tinyRun({seeds: 300});
  results = (await analyze(run.monitor, ...run.flags)).folder;
  tables = await openTables(results);
});

async function figure(input, name, type, ...flags) {
  const file = join(scratch(), `figure.${type}`);
  await succeed(["export", input, "--figure", name, "--out", file, ...flags]);
  return type === "svg" ? new JSDOM(readFileSync(file), {contentType: "image/svg+xml"}).window.document : file;
}

const texts = (svg, selector) => Array.from(svg.querySelectorAll(selector), (node) => node.textContent);

test("a histogram's bars are the SQL counts, at the size asked for", async () => {
  const svg = await figure(
    results,
    "collision_energy_ev",
    "svg",
    "--bins",
    2,
    "--range",
    "0..40",
    "--where",
    "kind = 'emitted'",
    "--size",
    "500x300",
  );
  const counts = await Promise.all(
    ["< 20", "BETWEEN 20 AND 40"].map((range) => tables.count(`kind = 'emitted' AND collision_energy_ev ${range}`)),
  );
  expect(texts(svg, "rect title")).toEqual([`0 to 20 eV: ${counts[0]}`, `20 to 40 eV: ${counts[1]}`]);
  expect(texts(svg, "text")).toContain("Collision energy (eV)");
  expect(svg.documentElement.getAttribute("viewBox")).toBe("0 0 500 300");
});

test("the counts made ahead of the engine equal the engine's", async () => {
  const [ready, queried] = await Promise.all(
    [[], ["--where", "true"]].map((flags) => figure(results, "emission_energy_ev", "svg", ...flags)),
  );
  expect(texts(ready, "rect title")).toEqual(texts(queried, "rect title"));
  expect(texts(ready, "rect title").length).toBeGreaterThan(10);
});

test("the 3D view has blue emission points, none for seeds, and red collision points", async () => {
  const where = "particle_id BETWEEN 290 AND 320";
  const svg = await figure(
    results,
    "trajectories",
    "svg",
    "--where",
    where,
    "--point-size",
    12,
    "--line-width",
    3,
    "--opacity",
    0.5,
  );
  expect(svg.querySelectorAll('g[fill="#2f6bff"] circle[r="6"]')).toHaveLength(
    await tables.count(`${where} AND kind = 'emitted'`),
  );
  expect(svg.querySelectorAll('g[fill="#e5322d"] circle[r="6"]')).toHaveLength(
    await tables.count(`${where} AND fate = 'collided'`),
  );
  // A see-through wall is built up from coats of ink: 0.06 each, at an opacity of 0.5.
  expect(svg.querySelector('[stroke-width="3"]') && svg.querySelector('g[fill-opacity="0.0600"]')).not.toBeNull();
});

test.each(["trajectories", "wall-map", "yield", "density", "population"])("%s as PNG", async (name) => {
  const png = readFileSync(await figure(results, name, "png", "--size", "640x400"));
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(["PNG", 640, 400]);
  expect(png.length).toBeGreaterThan(8000);
  const textEnd = 41 + png.readUInt32BE(33);
  expect(png.readUInt32BE(textEnd)).toBe(crc32(png.subarray(37, textEnd)));
});

test.each([
  ["alpha", "Growth rate α (1/ns)"],
  ["gain", "Gain per RF period"],
  ["final-population", "Final population"],
  ["susceptibility", "peak_yield"],
  ["population", "Time (ns)"],
])("the sweep chart %s", async (name, label) =>
  expect(texts(await figure("example:sweep", name, "svg"), "text")).toEqual(
    expect.arrayContaining([label, expect.stringMatching(/^Power \(W\)/)]),
  ),
);

test("the sites' curves, and the r–z view to scale", async () => {
  expect(texts(await figure("example:waveguide", "sites", "svg", "--no-predict"), "text")).toContain("Site 1: grows");
  const svg = await figure("example:cavity", "rz", "svg");
  const pixelsPerMm = (axis, index) => {
    const [a, b] = svg.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`);
    const [px, mm] = [
      (node) => node.getAttribute("transform").match(/[\d.]+/g)[index],
      (node) => node.textContent.replace("−", "-"),
    ];
    return Math.abs((px(b) - px(a)) / (mm(b) - mm(a)));
  };
  expect(pixelsPerMm("x", 0)).toBeCloseTo(pixelsPerMm("y", 1), 3);
  expect(texts(svg, "text")).toEqual(expect.arrayContaining(["z (mm)", "r (mm)"]));
});

test("a PNG has the dots that were asked for, and records them", async () => {
  const png = readFileSync(await figure(results, "population", "png", "--size", "480x320", "--dpi", 300));
  const at = png.indexOf("pHYs");
  expect([png.readUInt32BE(16), png.readUInt32BE(20), png.readUInt32BE(at + 4), png[at + 12]]).toEqual([
    1500, 1000, 11811, 1,
  ]);
  expect(png.readUInt32BE(at + 13)).toBe(crc32(png.subarray(at, at + 13)));
});

test("a PDF is as wide as a journal's column, all vectors, with its font, and can be written again", async () => {
  const file = await figure(results, "population", "pdf", "--column", "single");
  await succeed(["export", results, "--figure", "population", "--column", "single", "--out", file]);
  const pdf = readFileSync(file, "latin1");
  expect((Number(/MediaBox \[0 0 ([\d.]+)/.exec(pdf)[1]) / 72) * 25.4).toBeCloseTo(86, 1);
  expect([/^%PDF/, /FontFile2/, /ToUnicode/, /Subtype \/Image/].map((pattern) => pattern.test(pdf))).toEqual([
    true,
    true,
    true,
    false,
  ]);
});

test("energies that span decades get the page's logarithmic axis, and on a linear one keV", async () => {
  const axisOf = async (...flags) =>
    texts(await figure("example:cavity", "collision_energy_ev", "svg", ...flags), '[aria-label^="x-axis"] text');
  expect(await axisOf()).toEqual(expect.arrayContaining(["10⁴", "Collision energy (eV)"]));
  expect(await axisOf("--no-log")).toEqual(expect.arrayContaining(["100", "Collision energy (keV)"]));
});

test("walls dim the paths behind them by their opacity, and at 1 hide them", async () => {
  const sharesAt = async (opacity) => {
    const svg = await figure("example:cavity", "trajectories", "svg", "--opacity", opacity, "--limit", 50);
    return Array.from(svg.querySelectorAll('g[stroke-width="1.5"] > path'), (path) =>
      Number(path.getAttribute("stroke-opacity") ?? 1),
    );
  };
  const [half, opaque] = [await sharesAt(0.5), await sharesAt(1)];
  expect(half.filter((share) => share === 0.5).length).toBeGreaterThan(half.length / 2);
  expect([new Set(opaque), opaque.length < half.length / 3]).toEqual([new Set([1]), true]);
});

test("a query longer than the engine's stack is answered", async () => {
  const file = join(scratch(), "all.html");
  const flags = ["--figure", "trajectories", "--limit", 15_000, "--whole-run", "--out", file];
  expect((await succeed(["export", "example:waveguide", "--no-predict", ...flags])).stdout).toContain(
    "Drawing 15,000 of",
  );
});

test("the table of a sweep's populations has every sample of the chosen runs", async () => {
  const sweep = (await analyze("example:sweep")).folder;
  const file = await figure(sweep, "population", "csv", "--where", "power_w = 400");
  const stored = await (await openTables(sweep)).all("FROM population JOIN runs USING (run) WHERE power_w = 400");
  expect(readFileSync(file, "utf8").match(/,Simulated,/g)).toHaveLength(stored.length);
});

test("the table of a monitor's population has every snapshot", async () => {
  const file = await figure(results, "population", "csv");
  const stored = await (await openTables(results)).all("FROM population");
  expect(readFileSync(file, "utf8").match(/^Whole run,/gm)).toHaveLength(stored.length);
});

test("a table of its own is replaced, but not once it is edited, nor a stranger's", async () => {
  const cwd = scratch({"mine.csv": "time_ns,population\n0,1\n"});
  const attempt = (out, name = "population") => multipactor(["export", results, "--figure", name, "--out", out], {cwd});
  expect([(await attempt("a.csv", "emission_energy_ev")).status, (await attempt("a.csv")).status]).toEqual([0, 0]);
  const [header, ...rows] = readFileSync(join(cwd, "a.csv"), "utf8").trimEnd().split("\n");
  expect([header, rows.filter((row) => !/^[\w ]+,[-+.e\d]+,[-+.e\d]+$/.test(row))]).toEqual([
    "curve,time_ns,population",
    [],
  ]);
  appendFileSync(join(cwd, "a.csv"), "Measured,1,2\n");
  for (const out of ["a.csv", "mine.csv"])
    expect(await attempt(out)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/will not replace it.*--force/s),
    });
  expect(readFileSync(join(cwd, "a.csv"), "utf8")).toContain("Measured");
});

test("mistakes are named, and a stranger's file is kept", async () => {
  const cwd = scratch({"mine.svg": "<svg/>"});
  const attempt = (...flags) =>
    multipactor(["export", results, "--figure", "population", "--out", "a.svg", ...flags], {cwd});
  for (const [flags, message] of [
    [["--figure", "colision_energy_ev"], /Did you mean "collision_energy_ev"/],
    [["--where", "enrgy > 1"], /--where: .*"enrgy" not found/],
    [["--site", "9"], /there is no site 9/],
    [["--figure", "rz"], /no axis of symmetry/],
    [["--where", "false"], /selects none/],
    [["--out", "a.eps"], /\.pdf, \.svg, \.png, \.html or \.csv/],
    [["--out", "a.png", "--size", "8000x8000", "--dpi", "300"], /too many to draw/],
    [["--column", "wide"], /single, double/],
    [["--out", "mine.svg"], /did not write this file/],
  ]) {
    expect(await attempt(...flags)).toMatchObject({status: 2, stderr: expect.stringMatching(message)});
  }
  expect([(await attempt()).status, (await attempt()).status, readFileSync(join(cwd, "mine.svg"), "utf8")]).toEqual([
    0,
    0,
    "<svg/>",
  ]);
});
