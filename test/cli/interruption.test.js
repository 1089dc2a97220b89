import {cpSync, existsSync, readdirSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {describe, expect, test} from "vitest";
import {BIN, multipactor, readTree, ROOT, scratch, startPreview, succeed} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";

const sabotaged = (args, SABOTAGE) =>
  multipactor(args, {
    command: [process.execPath, "-r", join(ROOT, "test", "support", "sabotage.cjs"), BIN],
    env: {SABOTAGE},
  });
const resultsIn = (folder) => Object.entries(readTree(folder)).filter(([path]) => !/^\.|^notes/.test(path));

describe("results that replace others", () => {
  // Stored results are copied, which takes the steps that an analysis takes, and sooner.
  const [older, newer] = ["monitor", "sweep"].map((kind) => join(ROOT, "test", "fixtures", "format-1", kind));
  const holding = (files) => {
    const out = join(scratch(), "out");
    cpSync(older, out, {recursive: true});
    for (const [path, text] of Object.entries(files)) writeFileSync(join(out, path), text);
    return out;
  };

  test.each([
    ["kill", {"notes.txt": "mine"}],
    ["fail", {"notes.txt": "mine"}],
    ["kill", {}],
  ])("are old, new or absent after a %s at each step, beside %j", async (how, own) => {
    let step = 1;
    for (; ; step++) {
      const out = holding(own);
      const args = ["analyze", newer, "--out", out];
      const {stderr} = await sabotaged(args, `${how} ${step}`);
      if (!stderr.includes("sabotaged")) break;
      expect(stderr).not.toContain("fault");
      if (existsSync(join(out, "summary.json")))
        expect([resultsIn(older), resultsIn(newer)]).toContainEqual(resultsIn(out));
      await succeed(args);
      expect([resultsIn(out), readdirSync(join(out, ".."))]).toEqual([resultsIn(newer), ["out"]]);
      expect(readTree(out)).toMatchObject(own);
    }
    expect(step).toBeGreaterThan(10);
  });

  test("get past renames that fail for a moment, and past an empty list of files", async () => {
    const out = holding({"notes.txt": "mine", ".multipactor-files": ""});
    expect((await sabotaged(["analyze", newer, "--out", out], "busy 0")).status).toBe(0);
    expect(resultsIn(out)).toEqual(resultsIn(newer));
  });
});

test.each(["kill", "fail"])("init leaves no half of a project after a %s at each step", async (how) => {
  const whole = scratch();
  await succeed(["init", whole]);
  // Each of its seven files is written, and then moved.
  for (const step of [1, 7, 8, 11, 14]) {
    const folder = scratch();
    expect((await sabotaged(["init", folder], `${how} ${step}`)).status).not.toBe(0);
    expect(existsSync(join(folder, "multipactor.yaml"))).toBe(false);
    await succeed(["init", folder]);
    expect(Object.keys(readTree(folder))).toEqual(Object.keys(readTree(whole)));
  }
});

test.each(["SIGHUP", "SIGKILL"])("a preview that ends by %s leaves no scratch folder", async (signal) => {
  const env = {TMPDIR: scratch()};
  env.TEMP = env.TMPDIR;
  const preview = await startPreview([tinyRun().monitor], {env});
  expect(readdirSync(env.TMPDIR)).toHaveLength(1);
  preview.child.kill(process.platform === "win32" ? "SIGKILL" : signal);
  await preview.done;
  await expect.poll(() => readdirSync(env.TMPDIR)).toEqual([]);
});
