// The fixtures were written by earlier releases, from simulated exports.
import {readFileSync} from "node:fs";
import {join} from "node:path";
import {describe, expect, test} from "vitest";
import {studyInNode} from "../../src/data/node-study.js";
import {openResults} from "../../src/hosts/node/result-folder.js";
import {TABLES} from "../../src/results/tables.js";
import {upgrade} from "../../src/results/upgrade.js";
import {analyze, ROOT, scratch, succeed} from "../support/cli.js";
import {openTables} from "../support/sql.js";

const fixture = (format, kind) => join(ROOT, "test", "fixtures", `format-${format}`, kind);
const FIXTURES = [1, 2, 3].flatMap((format) => ["monitor", "sweep"].map((kind) => [kind, format]));

test.each(FIXTURES)("a %s of format %i has every row, and every column of today", async (kind, format) => {
  const results = openResults(fixture(format, kind));
  const [study, native] = [studyInNode(results, "", {}), await openTables(results.folder)];
  for (const {table} of results.summary.files.filter((file) => file.table)) {
    const columns = TABLES[table].map(({name}) => `"${name}"`).join(", ");
    const {n} = await native.one(`SELECT count(*) AS n FROM ${table}`);
    expect(await study.query(`SELECT ${columns} FROM ${table}`), table).toHaveLength(n);
  }
});

test.each(FIXTURES)("a %s of format %i is not changed by a second upgrade", (kind, format) => {
  const {folder, summary, overview} = openResults(fixture(format, kind));
  const asStored = JSON.parse(readFileSync(join(folder, "overview.json")));
  const published = JSON.parse(JSON.stringify(summary));
  for (const each of [asStored, overview])
    expect(upgrade({summary: published, overview: each})).toEqual({summary, overview});
});

test.each([
  ["example:waveguide", "--try-yield", "ecss-silver", "--field-scales", "0.1,0.55,1,4", "--operating", "2MV/m"],
  ["example:sweep", "--required-margin", 3],
])("%s without its codes is given the same codes", async (...args) => {
  const {summary, overview} = openResults((await analyze(...args)).folder);
  const text = JSON.stringify(upgrade({summary: {...summary, formatVersion: 3}, overview}));
  const old = JSON.parse(text, (key, value) => (/^reason_?code$/i.test(key) ? undefined : value));
  expect(text).toMatch(/"reason_code":"[a-z-]+"/);
  expect(upgrade(old)).toEqual(JSON.parse(text));
});

test("a claim of decay from before the checks meets those that its curve allows", () => {
  const folder = fixture(2, "sweep");
  const [stored, overview] = ["summary", "overview"].map((name) =>
    JSON.parse(readFileSync(join(folder, `${name}.json`))),
  );
  expect(stored.counts.decays).toBe(2);
  const opened = upgrade({summary: stored, overview});
  expect(opened.summary).toMatchObject({isPartlyChecked: true, counts: {grows: 1, decays: 0, undetermined: 2}});
  expect(opened.summary.margin.position).toBe("undetermined");
  expect(opened.summary.bands[0].lower.outside).toBeNull();
  expect(opened.summary.checks.map(({check}) => check)).toEqual(["run-length", "enough-seeds"]);
  expect(opened.overview.runs.map((run) => run.reason_code)).toEqual(["check-failed", null, "check-failed"]);
});

test("another working point takes the place of the warning that there was none", async () => {
  const {folder, summary} = await analyze(fixture(3, "sweep"), "--operating", "1MV/m");
  expect(summary.warnings).toEqual([expect.stringContaining("There is no margin")]);
  expect((await analyze(folder, "--operating", "120W")).summary).toMatchObject({
    warnings: [],
    margin: {position: "below"},
  });
});

test("a surface that is tried on old results has each column once", async () => {
  const {folder} = await analyze(fixture(2, "monitor"), "--try-yield", "ecss-silver");
  const [trial] = await studyInNode(openResults(folder), "", {}).query("FROM trials");
  expect(Object.keys(trial)).toEqual(TABLES.trials.map(({name}) => name));
});

describe("results of format 3", () => {
  test.each([
    [
      "monitor",
      [
        "Multipactor grows at one site: two-surface, order 1.",
        "Site 1 is predicted to die out if the secondary yield falls by 17 % or more, but a longer run may show a slower site.",
        "Between 191 and 390 W",
        "With the surface “ecss-silver”, site 1 is predicted to grow, with α = 1.82 ± 0.63 /ns.",
        "11 checks: 10 passed, 1 skipped.",
      ],
    ],
    [
      "sweep",
      [
        "At 120 W: 1.5 to 5.2 dB to the band above",
        "Of the undetermined runs, 1 had fewer than 100 seeds",
        "6 checks: 4 passed, 2 failed.",
      ],
    ],
  ])("a %s gives the answer that it gave then", async (kind, sentences) => {
    const {stdout} = await succeed(["analyze", fixture(3, kind), "--out", join(scratch(), "copy")]);
    for (const sentence of sentences) expect(stdout).toContain(sentence);
    expect(stdout.split("\n")[1]).toContain("place and time were not checked");
  });

  test.each([
    ["monitor", "threshold"],
    ["monitor", "yield"],
    ["monitor", "sites"],
    ["sweep", "alpha"],
  ])("a %s draws %s", async (kind, figure) => {
    const file = join(scratch(), "figure.svg");
    await succeed(["export", fixture(3, kind), "--figure", figure, "--out", file]);
    expect(readFileSync(file, "utf8")).toMatch(/<(rect|circle) |<path [^>]*stroke="#/);
  });
});
