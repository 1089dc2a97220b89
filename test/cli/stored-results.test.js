import {cpSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {beforeAll, describe, expect, test} from "vitest";
import {analyze, multipactor, ROOT, scratch, succeed} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";
import {openTables} from "../support/sql.js";

let run;
beforeAll(() => (run = tinyRun({seeds: 300})));

describe("stored results", () => {
  const fixture = join(ROOT, "test", "fixtures", "format-1");

  test.each([
    ["monitor", "collision_energy_ev"],
    ["monitor", "trajectories"],
    ["monitor", "population"],
    ["monitor", "wall-map"],
    ["sweep", "alpha"],
  ])("a %s of format 1 opens and draws %s", async (kind, figure) => {
    expect((await analyze(join(fixture, kind))).summary).toMatchObject({formatVersion: 1, kind});
    const file = join(scratch(), "figure.svg");
    await succeed(["export", join(fixture, kind), "--figure", figure, "--out", file]);
    expect(readFileSync(file, "utf8")).toMatch(/<(rect|circle) |<path [^>]*stroke="#/);
  });

  test.each([
    ["sweep", "copy", "sweep"],
    ["monitor", "r2", "coupler"],
    ["monitor", "coated", "coated"],
  ])("of the export %s, in coupler/%s, have the title %s", async (kind, name, title) => {
    const folder = join(scratch(), "coupler", name);
    cpSync(join(fixture, kind), folder, {recursive: true});
    const {stdout} = await succeed(["analyze", folder, "--out", join(scratch(), "out")]);
    expect(stdout.split("\n")[0]).toMatch(new RegExp(`^${title}\\b`));
  });

  test.each(["monitor", "sweep"])("a %s of format 2 opens, and is not called safe without its checks", async (kind) => {
    const stored = join(fixture, "..", "format-2", kind);
    const {stdout} = await succeed(["analyze", stored, "--out", join(scratch(), "copy")]);
    expect(stdout).toMatch(
      kind === "monitor" ? /two-surface, order 1.*earlier release/s : /earlier release.*0 decaying/s,
    );
    const file = join(scratch(), "figure.svg");
    await succeed(["export", stored, "--figure", kind === "monitor" ? "sites" : "alpha", "--out", file]);
    expect(readFileSync(file, "utf8")).toMatch(/<(rect|circle) |<path [^>]*stroke="#/);
  });

  test("they keep their settings, and say so", async () => {
    expect((await analyze(join(fixture, "monitor"), "--frequency", 3)).stderr).toContain(
      "stored results keep their own frequency",
    );
    expect((await analyze(join(fixture, "monitor"), "--frequency", 10)).stderr).toBe("");
  });

  test.each(["format-1", "format-2"])("every column of %s is still written", async (format) => {
    const [old, fresh] = await Promise.all(
      [join(fixture, "..", format, "monitor"), (await analyze(run.monitor, ...run.flags)).folder].map(openTables),
    );
    const columns = "SELECT table_name, column_name, data_type FROM information_schema.columns";
    expect(await fresh.all(columns)).toEqual(expect.arrayContaining(await old.all(columns)));
  });

  test.each([
    ['"formatVersion": 1', '"formatVersion": 99', /format version 99, newer .* Update/],
    ["runs/part-0000.parquet", "../secret.parquet", /summary\.json: the file is damaged/],
  ])("with %s changed to %s, they are refused", async (from, to, message) => {
    const folder = scratch();
    cpSync(join(fixture, "monitor"), folder, {recursive: true});
    writeFileSync(join(folder, "summary.json"), readFileSync(join(folder, "summary.json"), "utf8").replace(from, to));
    expect(await multipactor(["build", folder, "--out", scratch()])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
