// The preview, while CST still writes the export.
import {mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {sort} from "d3";
import {afterAll, beforeAll, expect, test} from "vitest";
import {multipactor, scratch, startPreview} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";

let cwd, preview, snapshots, temporary;
const served = async (path) => (await fetch(preview.url + path)).text();
const put = (path, content) => writeFileSync(join(cwd, path), content);
const putSnapshot = (index, bytes) => put(`export/${snapshots[index].name}`, snapshots[index].text.subarray(0, bytes));
const project = (title, frequency = 11) =>
  `title: ${title}\nstudies:\n  run: {input: export, frequency: ${frequency}}\n`;

/** The summary that the report would fetch now. */
async function summary() {
  const [, path] = /(data\/\w+\/run\/summary\.json)/.exec(await served("_import/multipactor/studies/run.js"));
  return JSON.parse(await served(`_file/_multipactor/${path}`));
}
const snapshotCount = async () => (await summary()).counts.snapshots;

beforeAll(async () => {
  const {monitor} = tinyRun();
  const names = sort(readdirSync(monitor), (name) => Number(/_(.*)\.txt/.exec(name)[1]));
  snapshots = names.map((name) => ({name, text: readFileSync(join(monitor, name))}));
  [cwd, temporary] = [scratch({"multipactor.yaml": project("First"), "pages/own.md": "# One"}), scratch()];
  mkdirSync(join(cwd, "export"));
  for (let index = 0; index < 20; index++) putSnapshot(index);
  putSnapshot(20, snapshots[20].text.length - 40);
  preview = await startPreview([], {cwd, env: {TMPDIR: temporary, TEMP: temporary}});
});
afterAll(() => preview.stop());

test("a last snapshot that is still being written is left out with a warning, but analyze refuses it", async () => {
  expect(await summary()).toMatchObject({
    counts: {snapshots: 20},
    warnings: expect.arrayContaining([`Left out ${snapshots[20].name}: this last snapshot is not complete yet.`]),
  });
  expect((await multipactor(["analyze", "--out", scratch()], {cwd})).stderr).toMatch(/error: .*seems cut off/);
});

test("it follows snapshots that are cut anywhere, with no error, and keeps only the last few results", async () => {
  for (const [index, bytes] of [
    [21, 30],
    [22, 0],
    [23, 700],
    [24, undefined],
  ]) {
    putSnapshot(index - 1);
    putSnapshot(index, bytes);
    await expect.poll(snapshotCount).toBe(bytes === undefined ? index + 1 : index);
  }
  expect([preview.stderr.match(/error.*/), (await summary()).warnings.join()]).toEqual([
    null,
    expect.not.stringContaining("Left out"),
  ]);
  const files = readdirSync(temporary, {recursive: true});
  expect(files.filter((path) => path.endsWith("summary.json"))).toHaveLength(3);
});

test.skipIf(process.platform !== "linux")(
  "edits and the last results are served while the analysis stands still",
  async () => {
    const {pid} = preview.child;
    const analyses = () =>
      readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8")
        .split(" ")
        .filter((child) => child && readFileSync(`/proc/${child}/cmdline`, "utf8").includes("background"));
    await expect.poll(analyses).toEqual([]);
    putSnapshot(25);
    await expect.poll(analyses, {interval: 1}).toHaveLength(1);
    const analysis = Number(analyses()[0]);
    process.kill(analysis, "SIGSTOP");
    try {
      put("pages/own.md", "# Two");
      put("multipactor.yaml", project("Second"));
      await expect.poll(() => served("own.html")).toMatch(/<title>Two \| Second/);
      expect(await snapshotCount()).toBe(25);
    } finally {
      process.kill(analysis, "SIGCONT");
    }
    await expect.poll(snapshotCount).toBe(26);
  },
);

test("a damaged snapshot in the middle and a mistaken project file share one notice, and edits still appear", async () => {
  const before = await snapshotCount();
  putSnapshot(5, snapshots[5].text.length - 40);
  await expect.poll(() => served("own.html")).toContain("seems cut off");
  put("multipactor.yaml", project("Third", "fast"));
  put("pages/own.md", "# Three");
  await expect.poll(() => served("own.html")).toMatch(/Three[^]*seems cut off.*<br>.*multipactor\.yaml/);
  expect([(await served("own.html")).match(/class="preview-problem"/g).length, await snapshotCount()]).toEqual([
    1,
    before,
  ]);

  put("multipactor.yaml", project("Third"));
  rmSync(join(cwd, "export", snapshots[5].name));
  await expect.poll(snapshotCount).toBe(before - 1);
  await expect.poll(() => served("own.html")).not.toContain("preview-problem");
});
