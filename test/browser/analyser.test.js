// The analyser and the report as single files, opened from disk.
import {copyFileSync, readFileSync, statSync, truncateSync} from "node:fs";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {beforeAll, expect, test} from "vitest";
import {waveguide} from "../../src/examples/devices.js";
import {uniformOf} from "../../src/physics/random.js";
import {analyseIn, choose, saved, writeApp} from "../support/app.js";
import {violations} from "../support/axe.js";
import {settled} from "../support/browser.js";
import {analyze, multipactor, ROOT, scratch, succeed} from "../support/cli.js";
import {simulate, tinyRun} from "../support/simulated.js";
import {card, download, dropFile, selectedCount, useBrowser} from "../support/site.js";
import {differences, openTables} from "../support/sql.js";
import {zipDeclaring, zipWithChangedDigit} from "../support/zips.js";

const open = useBrowser();
const CASES = join(ROOT, "test", "fixtures", "cases");
const requestsOf = (page) => page.requested.filter((url) => !/^(?:blob|data):/.test(url));
let app, run;
beforeAll(async () => ([app, run] = [await writeApp(), tinyRun({seeds: 150, periods: 6})]));

test("a chosen folder gives the command's tables, a zip that it opens, and a report in one file", async () => {
  const page = await open(app);
  await choose(page, run.folder);
  expect(await page.textContent("form")).toMatch(/CST position monitor, 121 files.*walls\.stl/s);
  await analyseIn(page, [], "10 GHz");
  expect(await page.textContent(".mp-answer")).toContain("two-surface, order 1");
  const [zip, own] = [await saved(page, "Save results"), await analyze(run.monitor, ...run.flags)];
  expect(await differences(own.folder, (await analyze(zip)).folder)).toEqual([]);

  const report = await open(`${pathToFileURL(await saved(page, "Save report"))}?filter=seed`);
  expect([await selectedCount(report), requestsOf(page).length, requestsOf(report).length]).toEqual([150, 1, 1]);
  await page.getByRole("button", {name: "Change the input"}).click();
  await analyseIn(page, [zip]);
  expect(await selectedCount(page)).toBe(own.summary.counts.particles);
});

test("it takes a drop, says what the command says of bad input, and refuses what is too large", async () => {
  const page = await open(app);
  const error = () => page.textContent(".mp-error");
  const drop = (path) => dropFile(page.locator(".mp-drop"), join(CASES, path), "curve.txt");
  await drop("plot-not-a-population/Energy.txt");
  expect(await error()).toMatch(/^curve\.txt: this is not an export that can be read.*"Field Energy"/);
  await drop("plot-dashed-header/three-curves.txt");
  await analyseIn(page, [], "fast");
  expect(await error()).toContain('Frequency: "fast" is not a frequency');

  const huge = join(scratch({"t.txt": readFileSync(join(CASES, "trajectory-source-id/Trajectories.txt"))}), "t.txt");
  truncateSync(huge, 1.5e9);
  await choose(page, huge);
  expect([await error(), await page.getByRole("button", {name: "Analyse"}).isDisabled()]).toEqual([
    expect.stringMatching(/1\.5 GB.*multipactor preview "t\.txt"/),
    true,
  ]);
});

test("a zip that would unpack to 4 GB is refused, with the limit", async () => {
  const page = await open(app);
  await choose(page, zipDeclaring("runs/part-0000.parquet"));
  if (!(await page.textContent(".mp-error"))) await analyseIn(page, []);
  expect(await page.textContent(".mp-error")).toMatch(/would unpack to 4,000 MB, above the limit of \d+ MB/);
});

test("a zip with one changed digit is refused", async () => {
  const page = await open(app);
  await choose(page, zipWithChangedDigit("summary.json", '"runs": '));
  if (!(await page.textContent(".mp-error"))) await analyseIn(page, []);
  expect(await page.textContent(".mp-error")).toContain('"summary.json" does not match its checksum');
});

test("SPARK3D's runs sort by their numbers", async () => {
  const names = Array.from({length: 11}, (_, i) => String(i + 1));
  const rows = Array.from({length: 40}, (_, i) => [i / 1e9, ...names.map(() => 1000 - 20 * i)].join(" "));
  const page = await open(app);
  await analyseIn(page, [join(scratch({"time_results.csv": rows.join("\n")}), "time_results.csv")]);
  const table = page.locator(".mp-runs form table");
  await table.locator("th", {hasText: "Run"}).first().click();
  expect(await table.locator("tbody td:nth-child(2)").allTextContents()).toEqual(names);
});

test("an SEY table that is dropped anywhere on a report is tried, and is no new input", async () => {
  const page = await open(app);
  await analyseIn(page, [run.folder], "10 GHz");
  const view = card(page, "Try another surface");
  await dropFile(page.locator(".mp-answer"), join(CASES, "yield-count-line/wall.dat"));
  await expect.poll(() => view.locator(".mp-note").textContent()).toContain("normal incidence only");
  await dropFile(view, join(CASES, "yield-kev-untitled/metal.txt"));
  await expect.poll(() => view.locator(".mp-error:visible").textContent()).toContain("seem to be in keV");
  expect([await view.getByRole("combobox").inputValue(), await page.isVisible(".mp-answer")]).toEqual([
    "wall.dat",
    true,
  ]);

  // A saved report opens with the curve, and with the other choices.
  await page.getByRole("radio", {name: "emitted"}).check();
  const stateOf = async (shown) => [await selectedCount(shown), await shown.textContent(".mp-predictions")];
  const copy = await open(pathToFileURL(await saved(page, "Save report")).href);
  expect(await stateOf(copy)).toEqual(await stateOf(page));
  expect(await card(copy, "Try another surface").getByRole("combobox").inputValue()).toBe("wall.dat");
});

test("a prediction shows its progress, can be cancelled, and ends in the figure", async () => {
  const page = await open(app);
  await choose(page, simulate(waveguide(400), {seeds: 500, periods: 10, stepsPerSnapshot: 16}).folder);
  await page.getByLabel("Frequency").fill("10 GHz");
  await page.getByLabel("Predict the threshold").check();
  await page.getByRole("button", {name: "Analyse"}).click();
  await page.getByText(/Tracking field levels: \d+ of \d+/).waitFor();
  await page.getByRole("button", {name: "Cancel"}).click();
  await settled(page);
  expect([await page.locator(".mp-answer, progress:visible").count(), await page.textContent(".mp-error")]).toEqual([
    0,
    "",
  ]);

  await page.getByText("More settings").click();
  expect(await violations(page)).toEqual([]);
  await page.getByLabel("Field levels to predict").fill("0.5,1,1.2");
  await analyseIn(page, []);
  expect(await page.textContent(".mp-answer")).toMatch(/Predicted band starts.*times the run's field/s);
  await card(page, "Predicted threshold").getByText("RF field ÷ the run's field").waitFor();
});

test("an example can be cancelled and opened, and so can a project and stored results", async () => {
  const page = await open(app);
  page.on("dialog", (dialog) => dialog.accept());
  await page.getByRole("button", {name: "Pillbox"}).click();
  await page.getByRole("button", {name: "Cancel"}).click();
  await settled(page);
  expect([await page.locator(".mp-answer, progress:visible").count(), await page.textContent(".mp-error")]).toEqual([
    0,
    "",
  ]);
  await page.getByRole("button", {name: "Power sweep"}).click();
  await page.getByText("Multipactor grows at 400").waitFor();

  const curves = readFileSync(join(CASES, "plot-dashed-header/three-curves.txt"));
  const project = scratch({
    "in/a.txt": curves,
    "multipactor.yaml": "studies:\n  a:\n    input: in/a.txt\n    frequency: 2 GHz\n    operating: 50 W\n",
  });
  for (const [folder, words] of [
    [project, "3.0 to 6.0 dB"],
    [join(ROOT, "test", "fixtures", "format-1", "monitor"), "did not search for sites"],
  ]) {
    await page.getByRole("button", {name: "Change the input"}).click();
    await analyseIn(page, [folder]);
    expect(await page.textContent(".mp-answer")).toContain(words);
  }
});

test("a report in one file keeps every particle, and a sample of trajectories that favours the site", async () => {
  const {folder, summary} = await analyze("example:waveguide", "--no-predict");
  const file = join(scratch(), "report.html");
  await succeed(["build", folder, "--single-file", "--out", file]);
  expect(statSync(file).size).toBeLessThan(15e6);
  const page = await open(`${pathToFileURL(file)}?where=generation%3D3`);
  const count = await (await openTables(folder)).count("generation = 3");
  expect([await selectedCount(page), requestsOf(page).length]).toEqual([count, 1]);
  expect(await page.textContent(".mp-answer")).toMatch(
    /trajectories of only a sample of [\d,]+, which favours the sites/,
  );
  expect(await card(page, "Trajectories").locator(".mp-note").textContent()).toMatch(
    new RegExp(`^Drawing \\d+ of ${count}`),
  );
  expect(
    String(await download(card(page, "Selected particles"), "CSV"))
      .trim()
      .split("\n"),
  ).toHaveLength(count + 1);
  await page
    .getByLabel("SQL query")
    .fill(
      "SELECT count(*) AS n, count(*) FILTER (uid IN (SELECT uid FROM trajectories)) > 5000 AS kept FROM particles",
    );
  await page.keyboard.press("Control+Enter");
  await settled(page);
  expect(String(await download(card(page, "SQL console"), "CSV"))).toBe(`n,kept\n${summary.counts.particles},true\n`);
});

test("a project of several pages is refused as one file, with the way out", async () =>
  expect(
    await multipactor(["build", join(ROOT, "docs"), "--single-file", "--out", join(scratch(), "a.html")]),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/several studies.*--study \(waveguide/),
  }));

test("a zip that is saved straight after typing has the page's working point", async () => {
  const page = await open(app);
  await analyseIn(page, [(await analyze("example:sweep")).folder]);
  await page.getByLabel("Working point (W)").fill("500");
  const {summary} = await analyze(await saved(page, "Save results"));
  expect([summary.settings.operating.value, summary.margin.position]).toEqual([500, "inside"]);
});

const field = (page, label) => page.getByRole("textbox", {name: label, exact: true});
const press = (page, name) => page.getByRole("button", {name}).click();
const remarkOf = (input) =>
  input.evaluate((own) => document.getElementById(own.getAttribute("aria-describedby")).textContent);
const ticked = (page) =>
  page
    .locator("fieldset fieldset :checked[type=checkbox]")
    .evaluateAll((boxes) => boxes.map((box) => box.parentNode.querySelector("span").firstChild.data.trim()));
const FLAG = /(?<![\w-])--[a-z][\w-]*/g;

/** A file of its own, with the content of another. */
function copyOf(path, name) {
  const copy = join(scratch(), name);
  copyFileSync(path, copy);
  return copy;
}

test("a wrong frequency fails its check, advice names fields, and a report is never dropped unasked", async () => {
  const page = await open(app);
  const questions = [];
  page.on("dialog", (dialog) => (questions.push(dialog.message() || dialog.type()), dialog.dismiss()));
  await choose(page, run.monitor);
  await page.getByText("More settings").click();
  await field(page, "Working point").fill("300 W");
  await analyseIn(page, [], "2 GHz");
  expect(await page.locator(".mp-check[data-status=failed]").allTextContents()).toContainEqual(
    expect.stringMatching(/given as 2 GHz, but the electrons move at (about )?10/),
  );
  await press(page, "Summary on one page");
  await settled(page);
  const copy = await open(pathToFileURL(await saved(page, "Save report")).href);
  for (const shown of [page, copy]) {
    const text = await shown.textContent(".mp-report");
    expect([text.match(FLAG), text.includes("with the setting “Predict the threshold”")]).toEqual([null, true]);
  }

  await page.evaluate(() => history.pushState(null, "", `${location.search}&filter=seed`));
  await press(page, "Change the input");
  await press(page, "Analyse");
  await settled(page);
  await press(page, "Back to the report");
  expect([await page.isVisible(".mp-answer"), page.url()]).toEqual([true, expect.stringContaining("filter=seed")]);
  await page.evaluate(() => history.back());
  await page.getByText("Drop a CST").waitFor();
  await page.evaluate(() => setTimeout(() => location.reload()));
  await expect.poll(() => questions).toEqual([expect.stringMatching(/is not saved. Replace it/), "beforeunload"]);
  expect(await field(page, "Frequency").inputValue()).toBe("2 GHz");
});

test("every file that is not used is named, and every value that is not used says why", async () => {
  const page = await open(app);
  const folder = scratch({
    "curves.txt": readFileSync(join(CASES, "plot-dashed-header/three-curves.txt")),
    "Energy.txt": readFileSync(join(CASES, "plot-not-a-population/Energy.txt")),
    "metal.txt": readFileSync(join(CASES, "yield-kev-untitled/metal.txt")),
    "walls.stl": readFileSync(run.mesh),
    "model.step": "ISO-10303-21;",
  });
  await choose(page, folder);
  const reasons = await page.locator(".mp-left-out li").allTextContents();
  expect(reasons.sort()).toEqual(
    [/Energy\.txt .*Field Energy/, /metal\.txt .*keV/, /model\.step .*STL.*“Meshes”/, /walls\.stl .*particles/].map(
      (words) => expect.stringMatching(words),
    ),
  );

  await choose(page, run.mesh);
  expect(await page.textContent(".mp-left-out")).toContain("walls.stl Kept for the next export with particles");
  await choose(page, run.monitor);
  expect([await ticked(page), await page.locator(".mp-left-out").count()]).toEqual([["walls.stl"], 0]);
  await page.getByText("More settings").click();
  for (const [label, text, remark] of [
    ["Frequency", "1300", /^Read in GHz/],
    ["Parts that are not metal", "wall", /Did you mean "walls"/],
    ["Field levels to predict", "0.5..1", /^$/],
  ]) {
    await field(page, label).fill(text);
    expect(await remarkOf(field(page, label))).toMatch(remark);
  }
  await page.getByText("More settings (2 given)").click();
  await analyseIn(page, []);
  expect(await page.textContent(".mp-error")).toMatch(/^Parts that are not metal: "wall" is not known/);
  await page.getByLabel("Predict the threshold").click();
  await page.getByLabel("walls.stl").uncheck();
  expect(await remarkOf(field(page, "Field levels to predict"))).toMatch(/^Not used.*is not ticked/);
  expect(await remarkOf(field(page, "Parts that are not metal"))).toMatch(/^Not used.*no mesh/);
});

test("a project's mesh that is missing is an error, and a run folder can come later", async () => {
  const page = await open(app);
  const project = scratch({
    "t.txt": readFileSync(join(CASES, "trajectory-source-id/Trajectories.txt")),
    "multipactor.yaml": "studies:\n  a:\n    input: t.txt\n    mesh: gone.stl\n",
  });
  await analyseIn(page, [project]);
  expect(await page.textContent(".mp-error")).toMatch(/gone\.stl: this is not among the chosen files/);
  await choose(page, run.monitor);
  await choose(page, join(scratch({"7/Parameters.txt": "power=600W\n"}), "7"));
  await page.getByRole("radio", {name: /position monitor/}).check();
  await page.getByText("More settings").click();
  await page.getByRole("combobox", {name: "Run folder"}).selectOption("7");
  await analyseIn(page, []);
  expect((await analyze(await saved(page, "Save results"))).summary.inputs.run).toBe("7");
});

test("after any sequence of actions, each export has its own settings, and the analysis uses them", async () => {
  const page = await open(app);
  let draws = 0;
  const any = (items) => items[Math.floor(uniformOf(draws++, 30) * items.length)];
  const project = scratch({
    "t.txt": readFileSync(join(CASES, "trajectory-source-id/Trajectories.txt")),
    "own.stl": readFileSync(run.mesh),
    "multipactor.yaml": "studies:\n  a:\n    input: t.txt\n    mesh: own.stl\n    frequency: 2 GHz\n",
  });
  const inFolder = (folder, name) => `${folder.split(/[\\/]/).at(-1)}/${name}`;
  // The last two have the same name.
  const exports = [
    {path: run.folder, frequency: "", meshes: new Map([[inFolder(run.folder, "walls.stl"), true]])},
    {path: project, frequency: "2 GHz", meshes: new Map([[inFolder(project, "own.stl"), true]])},
    ...[20, 30].map((seeds) => ({path: tinyRun({seeds, periods: 1}).monitor, frequency: "", meshes: new Map()})),
  ];
  const listed = [];
  let chosen;
  const add = async (own = any(exports)) => {
    await choose(page, (chosen = own).path);
    if (!listed.includes(own)) listed.push(own);
  };
  const actions = [
    add,
    () =>
      page
        .getByRole("radio")
        .nth(listed.indexOf((chosen = any(listed))))
        .check(),
    () => field(page, "Frequency").fill((chosen.frequency = any(["10 GHz", "1300 MHz", "fast", ""]))),
    async () => {
      const name = any(["a.stl", "b.stl"]);
      await choose(page, copyOf(run.mesh, name));
      chosen.meshes.set(name, true);
    },
    async () => {
      const [name, isTicked] = any([...chosen.meshes]) ?? [];
      if (!name) return;
      await page.getByRole("checkbox", {name}).click();
      chosen.meshes.set(name, !isTicked);
    },
  ];
  const meshesOf = ({meshes}) => [...meshes].filter(([, isTicked]) => isTicked).map(([name]) => name);
  await add(exports[0]);
  for (let step = 0; step < 40; step++) {
    await (step % 10 === 0 ? add(exports[step / 10]) : any(actions)());
    const shown = [
      await field(page, "Frequency").inputValue(),
      await ticked(page),
      await page.getByRole("radio").count(),
    ];
    expect(shown, `step ${step}`).toEqual([chosen.frequency, meshesOf(chosen), listed.length]);
  }
  await add(exports[0]);
  await analyseIn(page, [], "10 GHz");
  const {inputs} = (await analyze(await saved(page, "Save results"))).summary;
  expect(inputs.mesh ?? "").toBe(
    meshesOf(chosen)
      .map((path) => path.split("/").at(-1))
      .join(", "),
  );
});
