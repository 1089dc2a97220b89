import {once} from "node:events";
import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import {join} from "node:path";
import {beforeAll, describe, expect, test} from "vitest";
import {analyze, BIN, multipactor, OWN_PROCESS, readTree, ROOT, scratch, start, succeed} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";
import {openTables} from "../support/sql.js";

let run;
beforeAll(() => (run = tinyRun({seeds: 300})));
const into = (out, ...flags) => ["analyze", run.monitor, "--out", out, ...flags];

describe("an output folder", () => {
  test("keeps files that are not ours, and loses our old ones", async () => {
    const out = scratch({"notes.txt": "mine", "particles/mine.csv": "mine"});
    await succeed(into(out, ...run.flags));
    await succeed(into(out));
    expect(readTree(out)).toMatchObject({"notes.txt": "mine", "particles/mine.csv": "mine"});
    expect(existsSync(join(out, "mesh"))).toBe(false);
  });

  test.each([
    ["analyze", "summary.json"],
    ["analyze", "runs/part-0000.parquet"],
    ["build", "index.html"],
  ])("%s does not replace a stranger's %s", async (command, path) => {
    const out = scratch({[path]: "mine"});
    expect(await multipactor([command, run.monitor, "--out", out])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("did not write this file"),
    });
    expect(readTree(out)).toEqual({[path]: "mine"});
  });

  test("is never inside the input", async () => {
    const before = readTree(run.monitor);
    expect((await multipactor(into(join(run.monitor, "out")))).status).toBe(2);
    expect(readTree(run.monitor)).toEqual(before);
  });

  test.each(["SIGINT", "SIGKILL"])("survives %s, and the next run cleans up", async (signal) => {
    const parent = scratch();
    const out = join(parent, "out");
    await succeed(into(out));
    const before = readTree(out);
    const interrupted = start(into(out, ...run.flags));
    while (!interrupted.stderr.includes("Reading snapshots")) await once(interrupted.child.stderr, "data");
    interrupted.child.kill(signal);
    expect((await interrupted.done).status).not.toBe(0);
    expect(readTree(out)).toEqual(before);
    await succeed(into(out, ...run.flags));
    expect(readdirSync(parent)).toEqual(["out"]);
  });

  // Only a POSIX shell can limit the size of files, which fails a write as a full disk does.
  test.runIf(process.platform !== "win32")("survives a disk that takes no more", async () => {
    const out = join(scratch(), "out");
    await succeed(into(out));
    const before = readTree(out);
    const command = ["sh", "-c", 'ulimit -f 40; trap "" XFSZ; exec "$@"', "sh", process.execPath, BIN];
    expect(await multipactor(into(out, ...run.flags), {command})).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("earlier results are intact"),
    });
    expect(readTree(out)).toEqual(before);
  });

  test("is redone only when the input, the settings or its own files have changed", async () => {
    const {monitor} = tinyRun();
    const out = join(scratch(), "out");
    const isRedone = async (...flags) =>
      (await succeed(["analyze", monitor, "--out", out, ...flags])).stderr.includes("Analysing");
    expect([await isRedone(), await isRedone(), await isRedone("--first", 9)]).toEqual([true, false, true]);

    const file = join(monitor, "position monitor 1_0.txt");
    const {atime, mtime} = statSync(file);
    writeFileSync(file, readFileSync(file, "utf8").replace("e-3", "e-4"));
    utimesSync(file, atime, mtime);
    expect(await isRedone("--first", 9)).toBe(true);
    rmSync(join(out, "runs"), {recursive: true});
    expect([await isRedone("--first", 9), await isRedone("--first", 9)]).toEqual([true, false]);
  });
});

test("analyses that run at once share no state, and one query reads them all", async () => {
  const [parent, env] = [scratch(), {MULTIPACTOR_CACHE: scratch()}];
  await Promise.all(
    [10, 20, 30].map((first) =>
      succeed(into(join(parent, `s${first}`), "--first", first), {env, command: OWN_PROCESS}),
    ),
  );
  expect(readdirSync(env.MULTIPACTOR_CACHE)).toEqual([]);
  const counts = await Promise.all(
    readdirSync(parent).map(async (name) => (await openTables(join(parent, name))).count()),
  );
  expect(counts).toEqual([10, 20, 30]);
});

test("the cache is used, and rebuilt when damaged", async () => {
  const env = {MULTIPACTOR_CACHE: scratch()};
  const isAnalysed = async () => {
    const args = ["export", run.monitor, "--figure", "population", "--out", join(scratch(), "a.svg")];
    return (await succeed(args, {env})).stderr.includes("Analysing");
  };
  expect([await isAnalysed(), await isAnalysed()]).toEqual([true, false]);
  const [entry] = readdirSync(join(env.MULTIPACTOR_CACHE, "results"));
  for (const path of ["particles/part-0000.parquet", "summary.json"]) {
    appendFileSync(join(env.MULTIPACTOR_CACHE, "results", entry, path), "x");
    expect(await isAnalysed()).toBe(true);
  }
});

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

  test.each(["monitor", "sweep"])("a %s of format 2 opens, and is not called safe without its checks", async (kind) => {
    const stored = join(fixture, "..", "format-2", kind);
    const {stdout} = await succeed(["analyze", stored, "--out", join(scratch(), "copy")]);
    expect(stdout).toMatch(
      kind === "monitor" ? /two-surface, order 1.*earlier release/s : /0 decaying.*earlier release/s,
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

test("init replaces nothing", async () => {
  const folder = scratch({"pages/notebook.md": "mine"});
  expect((await multipactor(["init", folder])).status).toBe(2);
  expect(readTree(folder)).toEqual({"pages/notebook.md": "mine"});
});

test("an old Node is told so", async () => {
  const pretend = join(
    scratch({"old.cjs": 'Object.defineProperty(process.versions, "node", {value: "18.19.0"})'}),
    "old.cjs",
  );
  expect(await multipactor(["--help"], {command: [process.execPath, "-r", pretend, BIN]})).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("needs Node 20"),
  });
});
