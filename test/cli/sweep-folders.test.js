import {cpSync, symlinkSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {zipSync} from "fflate";
import {describe, expect, test} from "vitest";
import {parseYieldTable} from "../../src/formats/yield-curve.js";
import {filesBelow, readInput} from "../../src/hosts/node/files.js";
import {analyzeAndOpen} from "../support/cases.js";
import {multipactor, scratch} from "../support/cli.js";

const countAt = (alphaPerNs, i, seeds = 1000) => Math.round(seeds * Math.exp((alphaPerNs * i) / 10));
/** 20 ns, which are 26 periods. */
const rows = (alphaPerNs, {cells = (count) => [count], perNs = 1, seeds} = {}) =>
  Array.from({length: 201}, (_, i) => [(i / 10) * perNs, ...cells(countAt(alphaPerNs, i, seeds))].join("\t")).join(
    "\r\n",
  );
const RATES = {2: -0.1, 4: -0.05, 6: 0.1, 8: 0.2, 10: -0.1};
const TITLES = ["Time / ns", "Particle vs. Time [Real]"];
const table = (field, titles, cells) =>
  `#Parameters = {E_acc=${field}e6}\r\n#${titles.map((title) => `"${title}"`).join("\t")}\r\n#------\r\n${rows(RATES[field], {cells})}\r\n`;
const plot = (fields, titles = TITLES, cells) => fields.map((field) => table(field, titles, cells)).join("");
const runFolders = (runs, prefix = "") =>
  Object.fromEntries(
    runs.flatMap(([parameters, text], i) => [
      [`${prefix}run${i + 1}/Parameters.txt`, parameters],
      [`${prefix}run${i + 1}/ParticleInfo [PIC]/Particle vs. Time.txt`, text],
    ]),
  );
const fieldRuns = (fields, options) => fields.map((field) => [`E_acc=${field}e6`, rows(RATES[field], options)]);
const analyzed = (files, ...flags) => analyzeAndOpen(scratch(files), "--frequency", 1.3, ...flags);
const ratesOf = ({runs}) => Object.fromEntries(runs.map((run) => [run.e_acc_v_per_m / 1e6, run.alpha_per_ns]));
const ALL = Object.keys(RATES);

function expectAllRuns(result) {
  expect(result.runs).toHaveLength(5);
  expect(ratesOf(result)).toEqual(Object.fromEntries(ALL.map((field) => [field, expect.closeTo(RATES[field], 2)])));
  expect(result.summary.warnings).toEqual([]);
}

describe("a sweep in several files", () => {
  test.each([
    [{"Particle vs. Time.txt": plot([2, 4]), "remaining runs.txt": plot([6, 8, 10])}],
    [{"a.txt": plot([2]), "a.dat": plot([4]), "high field.tsv": plot([6, 8]), "b.TXT": plot([10])}],
    [{"Particle vs. Time.txt": plot([2, 4]), "Rest.txt": plot([6, 8, 10], ["Zeit / ns", "Teilchenzahl"])}],
  ])("is read whole: %#", async (files) => expectAllRuns(await analyzed(files)));

  const quiet = {"Particle vs. Time.txt": plot([2, 4])};
  test.each([
    ["rest.txt", {...quiet, "rest.txt": rows(0.1)}],
    ["current runs.txt", {...quiet, "current runs.txt": rows(0.1)}],
    ["rest.txt", {...quiet, "rest.txt": plot([6], ["Aika / ns", "Hiukkaset"])}],
    ["rest.bak", {...quiet, "rest.bak": plot([6])}],
    ["rest.xlsx", {...quiet, "rest.xlsx": "PK".padEnd(99, "\0")}],
    ["more/rest.txt", {...quiet, "more/rest.txt": plot([6])}],
    ["run1/ParticleInfo [PIC]/Particle vs. Time.txt", {...quiet, ...runFolders(fieldRuns([6]))}],
    ["rest.txt", {...runFolders(fieldRuns([2, 4])), "rest.txt": plot([6])}],
    ["day 2/run1/ParticleInfo", {...runFolders(fieldRuns([2, 4])), ...runFolders(fieldRuns([6]), "day 2/")}],
    ["run2/Particle vs. Time (2).txt", {...runFolders(fieldRuns([2, 4])), "run2/Particle vs. Time (2).txt": rows(0.1)}],
  ])("is not called safe while %s is not read: %#", async (name, files) => {
    const {summary, stdout, stderr} = await analyzed(files, "--operating", "2MV/m", "--required-margin", 0);
    expect(summary.assessment).toMatchObject({verdict: "undetermined", limits: [{code: "all-files"}]});
    expect(summary.assessment.surfaces[0].outcome).toBe("unconfirmed");
    expect(stderr).toContain(`were not read: "${name}`);
    expect(stdout).toContain("multipactor is not ruled out");
  });

  test("other results are named, and leave the verdict", async () => {
    const {summary} = await analyzed({
      ...runFolders(fieldRuns([2, 4])),
      "run1/ParticleInfo [PIC]/Emitted Secondaries.txt": rows(0.1),
      "W.txt": plot([6], ["Time / ns", "Field Energy / J"]),
      "notes.txt": "Meshed again on 3 May, with 20 cells per wavelength.",
    });
    expect(summary.assessment.verdict).toBe("decays");
    expect(summary.warnings).toEqual(['These files hold other data, and were not used: "W.txt".']);
    expect(summary.checks.find(({check}) => check === "all-files").detail).toContain("Emitted Secondaries.txt");
  });

  test("each of WarpX's files is a run", async () => {
    const counts = (rate) =>
      "#[0]step() [1]time(s) [2]total_macroparticles() [3]electrons_macroparticles()\n" +
      Array.from({length: 201}, (_, i) => `${i} ${i / 1e10} ${countAt(rate, i)} ${countAt(rate, i)}\n`).join("");
    expect((await analyzed({"a.txt": counts(-0.1), "b.txt": counts(0.1)})).runs).toMatchObject([
      {run: "a", verdict: "decays"},
      {run: "b", verdict: "grows"},
    ]);
  });

  test("run10 comes after run9, and takes the tenth power of a list", async () => {
    const runs = Array.from({length: 11}, (_, i) => ["gap=1", rows(i === 9 ? 0.1 : -0.1)]);
    expect((await analyzed(runFolders(runs), "--power", "1W..11W")).stdout).toContain("grows at 10 W.");
  });
});

const QUIET = {"sweep.txt": plot([2, 4])};
const MARGIN = ["--operating", "2MV/m", "--required-margin", 0];
const COUNTS = Array.from({length: 201}, (_, i) => countAt(0.1, i));
const filesCheckOf = ({summary}) => summary.checks.find(({check}) => check === "all-files");

describe("a file is harmless only if that is known", () => {
  test("each that may hold a run is named", async () => {
    const files = {
      "comments.txt": "# A note.\n".repeat(150) + plot([6]),
      "notes.txt": "A long note on this run.\n".repeat(2000) + plot([6]),
      "a.log": plot([6]),
      "a.json": plot([6]),
      "a.html": plot([6]),
      "second.txt": plot([6], ["Time / ns", "Energy / J"]) + plot([8]),
      "across.csv": `t,${[...COUNTS.keys()]}\nN,${COUNTS}\n`,
      "arrays.json": JSON.stringify({particles: COUNTS}),
      "records.json": JSON.stringify(COUNTS.map((n, t) => ({t, n}))),
      "1/2/3/4/5/6/deep.txt": plot([6]),
      "utf32.txt": [...plot([6])].join("\0\0\0"),
      ".hidden.txt": plot([6]),
      "empty.txt": "",
      "power.txt": plot([6], ["Time / ns", "Electrons at high power"]),
      "copper.txt": plot([6], ["Time / ns", "Copper, high field"]),
      "high energy.txt": rows(0.1),
      "wide.txt": plot([2], [...TITLES, "rerun (E_acc=6e6)"], (count) => [count, 2 * count]),
    };
    const folder = scratch({...QUIET, ...files});
    symlinkSync(join(folder, "nowhere"), join(folder, "link"), "junction");
    const result = await analyzeAndOpen(folder, "--frequency", 1.3, ...MARGIN);
    const {status, detail} = filesCheckOf(result);
    expect([...Object.keys(files), "link"].filter((name) => !detail.includes(`"${name}"`))).toEqual([]);
    expect([status, result.summary.assessment.surfaces[0].outcome]).toEqual(["failed", "unconfirmed"]);
  });

  test("a run folder's third column may be a run, unless it is all zeros", async () => {
    const runs = [
      ...fieldRuns([2], {cells: (count) => [count, 0]}),
      ...fieldRuns([4], {cells: (count) => [count, 1e6 - count]}),
    ];
    expect(filesCheckOf(await analyzed(runFolders(runs))).detail).toContain(
      'not read: "run2/Particle vs. Time.txt" (column 3).',
    );
  });

  test("the usual files of CST and of the system raise no alarm", async () => {
    const binary = "\0\0\0\x01".repeat(20);
    const {summary} = await analyzed(
      {
        ...runFolders(fieldRuns([2, 4])),
        ...Object.fromEntries(
          [".DS_Store", "Thumbs.db", ".git/index", "model.cst", "plot.png"].map((name) => [name, binary]),
        ),
        ".archive/old.txt": plot([6]),
        "run1/Model.log":
          COUNTS.map((_, i) => `Step ${i} took 0.5 s\n`).join("") + "Pass  Residual\n1 0.1\n2 0.01\n3 0.001\n",
        "run1/TD Total solver time.txt": "+3.37E+02\r\n",
        "run1/Wave-Particle Power Transfer.txt": rows(0.1),
        "run1/Port signals/o1,1.txt": rows(0.1),
      },
      ...MARGIN,
    );
    expect([summary.warnings, summary.assessment.surfaces[0].outcome]).toEqual([[], "met"]);
  });

  test("a title with particles and another quantity is refused as such", async () => {
    const text = plot([2]) + plot([6], ["Time / ns", "Particle vs. Time (high energy)"]);
    const {stderr} = await multipactor(["analyze", scratch({"a.txt": text}), "--out", scratch()]);
    expect(stderr).toContain("names both particles and another quantity");
  });
});

describe("the level of a run", () => {
  test.each([
    ["grows", rows(0.1), ["run3"]],
    ["did not finish", "", []],
  ])("no margin is confirmed while a run without one %s", async (_, text, runs) => {
    const {summary, stdout} = await analyzed(runFolders([...fieldRuns([2, 4]), ["E_acc=foo*2", text]]), ...MARGIN);
    expect(summary.assessment).toMatchObject({
      limits: [{code: "run-without-level", runs}],
      surfaces: [{outcome: "unconfirmed"}],
    });
    expect(summary.checks.find(({check}) => check === "within-data").detail).toContain("“run3” has no level");
    expect(stdout).toContain(text ? "Unknown: a run without a level grows" : "not confirmed");
  });

  test("has no sign", async () => {
    const {summary} = await analyzed(
      runFolders([...fieldRuns([2, 4]), ["E_acc=-2.2e6", rows(0.1)]]),
      "--operating",
      "2MV/m",
      "--required-margin",
      2,
    );
    expect(summary.assessment.surfaces[0].outcome).toBe("not-met");
  });

  test("may be in its file's name", async () => {
    const names = [
      "E_acc=2e6",
      "Particle vs. Time_E_acc=4e6",
      "gap=1_E_acc=6e6",
      "a (E_acc=8e6)",
      "run E_acc=10e6, gap=1",
    ];
    const files = ALL.map((field, i) => [`${names[i]}.txt`, plot([field]).replace(/.*\r\n/, "")]);
    expectAllRuns(await analyzed(Object.fromEntries(files)));
  });
});

test("earlier results hide neither an export nor a zip of other results", async () => {
  const old = scratch();
  const again = (folder) => multipactor(["analyze", folder, "--out", scratch()]);
  await multipactor(["analyze", scratch(QUIET), "--out", old]);
  for (const [files, inner] of [
    [QUIET, ""],
    [QUIET, "old"],
    [runFolders(fieldRuns([6])), "old"],
  ]) {
    const folder = scratch(files);
    cpSync(old, join(folder, inner), {recursive: true});
    expect(await again(folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/both an export \(.*\.txt\) and the results/),
    });
  }
  const campaign = scratch({"a/notes.txt": "Meshed again.", "c.zip": "damaged"});
  cpSync(old, join(campaign, "a"), {recursive: true});
  writeFileSync(
    join(campaign, "b.zip"),
    zipSync(Object.fromEntries(filesBelow(old).map((path) => [path, readInput(join(old, path))]))),
  );
  const {stdout, stderr} = await multipactor(["analyze", campaign, "--out", scratch(), "--json"]);
  expect([Object.keys(JSON.parse(stdout)), stderr]).toEqual([
    ["a", "b"],
    expect.stringContaining("“c.zip” has no results"),
  ]);
});

test("a column of an SEY table that may be another surface is named", () => {
  const warnings = [];
  const text = "Energy (eV),SEY as received,after bake,error\n10,0.6,0.3,0.1\n50,1.3,0.7,0.2\n300,2.1,1.1,0.2\n";
  parseYieldTable(Buffer.from(text), "two.csv", (warning) => warnings.push(warning));
  expect(warnings).toEqual([expect.stringContaining('were not used: "after bake".')]);
});

describe("a complex curve", () => {
  const named = (...parts) => ["Time / ns", ...parts.map((part) => `Particle vs. Time ${part}`)];
  const withZero = (count) => [count, 0];
  test.each([
    [named("[Re]", "[Im]"), withZero],
    [named("[Real Part]", "[Imaginary Part]"), withZero],
    [named("[Magnitude]", "[Phase in degrees]"), (count) => [count, 360]],
    [named("(Phase)", "(Mag)"), (count) => [0, count]],
    [named("[Re]", "[Im]", "[Abs]", "[Arg]"), (count) => [count, 0, count, 0]],
    [named("[reaaliosa]", "[vaihe]"), withZero],
    [["Time / ns", "Re(Particles)", "Im(Particles)"], withZero],
    [["Zeit / ns", "Teilchen [Realteil]", "Teilchen [Imaginärteil]"], withZero],
    [["Temps / ns", "Particules [Module]", "Particules [Phase]"], withZero],
    [["Время / нс", "Частицы"], undefined],
  ])("is one run: %j", async (titles, cells) => expectAllRuns(await analyzed({"a.txt": plot(ALL, titles, cells)})));

  test("is one run if its parts are tables of their own", async () => {
    const text = ALL.map((field) => table(field, named("[Re]")) + table(field, named("[Im]"), () => [0])).join("");
    expectAllRuns(await analyzed({"a.txt": text}));
  });

  test("is refused if one run has only its imaginary part", async () => {
    const text = plot([2, 4], named("[Re]", "[Im]"), withZero) + table(6, named("[Im]"), () => [0]);
    const {stderr} = await multipactor(["analyze", scratch({"a.txt": text}), "--out", scratch()]);
    expect(stderr).toMatch(/error: .*a\.txt, line \d+: the curve is "Particle vs\. Time \[Im\]"/);
  });

  test.each(["[Magnitude in dB]", "/ dB", "(log10)"])("is refused if it is titled %s", async (scale) => {
    const text = plot(ALL, named(scale), (count) => [20 * Math.log10(count)]);
    expect(await multipactor(["analyze", join(scratch({"a.txt": text}), "a.txt"), "--out", scratch()])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/a\.txt, line 2: .* is in dB.*linear magnitude/),
    });
  });

  test("a column that is left out is named", async () => {
    const text = plot([2], [...TITLES, "Rerun"], (count) => [count, count]);
    expect((await analyzed({"a.txt": text})).stderr).toContain('were not used: "Rerun"');
  });
});

test.each([
  ["us", 1e-3],
  ["ps", 1e3],
  ["s", 1e-9],
])("times in %s without a title get no verdict of decay until --time-unit is given", async (unit, perNs) => {
  const files = runFolders(fieldRuns(ALL, {perNs}));
  const {stderr, summary} = await analyzed(files);
  expect([stderr, summary.counts.decays]).toEqual([expect.stringContaining(`--time-unit ${unit}.`), 0]);
  expectAllRuns(await analyzed(files, "--time-unit", unit));
});

describe("a sweep of power and bias", () => {
  const POWERS = [100, 150, 200, 300];
  const GROWING = {"-500": [], 0: [100, 200, 300], 3000: [300]};
  const sweep = (parametersOf, isKept = () => true) =>
    runFolders(
      Object.entries(GROWING).flatMap(([bias, growing]) =>
        POWERS.filter((power) => isKept(power, bias)).map((power) => [
          `power=${power}\n${parametersOf(power, bias)}`,
          rows(growing.includes(power) ? 0.1 : -0.1),
        ]),
      ),
    );
  const bandsOf = ({bands}) => bands.map(({lower, upper}) => [lower.inside.level, upper.inside.level].join());

  test("has the bands and the margin of each bias", async () => {
    const files = sweep((power, bias) => `bias_V=${bias}\nratio=bias_V/power\nsteps=${power > 160 ? 9 : 5}`);
    const {summary, stdout} = await analyzed(files, "--operating", "100W", "--required-margin", 2);
    expect(summary.assessment.series.map((one) => [one.parameters, one.verdict, bandsOf(one), one.outcome])).toEqual([
      [{bias_V: -500}, "decays", [], "met"],
      [{bias_V: 0}, "grows", ["100,100", "200,300"], "not-met"],
      [{bias_V: 3000}, "grows", ["300,300"], "met"],
    ]);
    expect(stdout).toMatch(/depending on bias_V.*\n +3,000 +300 W +Between 200 and 300 W.* 1 of 4 .* Met\n/s);
    expect(stdout).toContain("Each run decays with bias_V = −500.");
  });

  test("a text is a setting too, and the settings need not share their levels", async () => {
    const isKept = (power, bias) => bias !== "0" && [100, 200].includes(power) === (bias === "-500");
    const {summary} = await analyzed(sweep((_, bias) => `coating="${bias < 0 ? "TiN" : "Cu"}"`, isKept));
    expect(summary.assessment.series.map(({parameters, verdict}) => [parameters.coating, verdict])).toEqual([
      ["Cu", "grows"],
      ["TiN", "decays"],
    ]);
  });

  test("the levels of one bias confirm no margin for another", async () => {
    const files = sweep(
      (_, bias) => `bias=${bias}`,
      (power, bias) => bias === "-500" || (bias === "3000" && power < 200),
    );
    const {summary} = await analyzed(files, "--operating", "100W", "--required-margin", 4);
    expect(summary.assessment.surfaces[0].outcome).toBe("unconfirmed");
  });

  test("runs that differ in their seeds are repeats", async () => {
    const runs = [1000, 5000].flatMap((seeds) =>
      [0, 1].flatMap((i) =>
        POWERS.map((power) => [`power=${power}\nn=${seeds}\nrandom_seed=${i}`, rows(-0.1, {seeds})]),
      ),
    );
    expect((await analyzed(runFolders(runs))).summary.assessment.series).toBeUndefined();
  });
});
