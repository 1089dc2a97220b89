import {join} from "node:path";
import {afterAll, beforeAll, expect, test} from "vitest";
import {VERDICT_COLORS} from "../../src/components/charts/palette.js";
import {settled} from "../support/browser.js";
import {analyze, ROOT, scratch, succeed} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";
import {card, download, drag, paramOf, selectedCount, useBrowser} from "../support/site.js";
import {openTables} from "../support/sql.js";
import {serve} from "../support/static-host.js";

const HOSTILE = "=1+`${window.ran = 1}`</script><img src=x onerror=window.ran=1>'\"*x*";
const TWO_STUDIES = `import {openStudy, filters, selectionBar, sweepPlot} from "multipactor-notebook";
for (const study of [await openStudy("old"), await openStudy("odd-name")]) [filters(study), selectionBar(study)].forEach((view) => display(view));
display(sweepPlot([await openStudy("scan"), await openStudy("fields")], {x: "power"}));`;
const open = useBrowser();
let host, sweep;

beforeAll(async () => {
  const run = tinyRun();
  sweep = await analyze("example:sweep");
  const curve = (power, counts = [20, 40, 80, 160]) =>
    `#Parameters = {power=${power}; <b>=${power / 7}; ${HOSTILE.slice(1).replace(/[={}]/g, "")}=${power + 1}}\n#"Time / ns"\t"N"\n${counts.map((count, ns) => `${ns}\t${count}\n`).join("")}`;
  const studies = {
    old: {input: join(ROOT, "test", "fixtures", "format-1", "monitor")},
    "../<odd> name": {title: HOSTILE, description: HOSTILE, input: run.monitor, mesh: run.mesh, maxTrajectories: 7},
    scan: {input: sweep.folder},
    plot: {title: "Plot data", input: "plot.txt"},
    twin: {title: "Plot data", input: "plot.txt"},
    fields: {input: join(ROOT, "test", "fixtures", "cases", "sweep-units", "accelerating-field")},
  };
  const cwd = scratch({
    "multipactor.yaml": JSON.stringify({title: HOSTILE, studies}),
    "pages/two.md": `# Two\n\n~~~js\n${TWO_STUDIES}\n~~~\n`,
    "plot.txt": curve(50, [80, 60, 45, 34]) + curve(100) + curve(900),
  });
  await succeed(["build"], {cwd});
  host = await serve(join(cwd, "dist"));
});
afterAll(() => host.close());

test("the first page has a card per study, a search, and titles that stay text", async () => {
  const page = await open(host.url);
  expect(await page.locator(".mp-cards > a svg").count()).toBe(6);
  expect([await page.title(), await page.textContent("h1")]).toEqual([HOSTILE, HOSTILE]);
  await page.getByPlaceholder("Title or verdict").fill("plot");
  expect(await page.locator(".mp-cards > a:visible h3").allInnerTexts()).toEqual(["Plot data", "Plot data"]);
  await expect.poll(() => paramOf(page, "search")).toBe("plot");
  await page.goBack();
  await expect.poll(() => page.locator(".mp-cards > a:visible").count()).toBe(6);
  await page.locator("#observablehq-search input").fill("scan");
  await page.locator("#observablehq-search-results a", {hasText: "scan"}).waitFor();
  await page.locator("#observablehq-search input").fill("onerror");
  await page.locator("#observablehq-search-results a", {hasText: "onerror"}).first().waitFor();
  expect(await page.evaluate(() => [window.ran, document.querySelectorAll("img").length])).toEqual([undefined, 0]);
});

test("a sweep's card colours each run by its verdict, whatever the sign of its rate", async () => {
  const page = await open(host.url);
  const dots = page.locator(".mp-cards > a", {hasText: "Plot data"}).first().locator("circle");
  expect(await dots.evaluateAll((all) => all.map((dot) => dot.getAttribute("fill")))).toEqual([
    VERDICT_COLORS.undetermined,
    VERDICT_COLORS.grows,
    VERDICT_COLORS.grows,
  ]);
});

test("a study with fewer trajectories says so", async () => {
  const page = await open(`${host.url}studies/odd-name.html`);
  expect([await page.textContent("h1"), await page.evaluate(() => window.ran)]).toEqual([HOSTILE, undefined]);
  expect(await page.textContent(".mp-answer")).toContain("the trajectories of only the first 7");
  expect(await card(page, "Trajectories").textContent()).toMatch(/Drawing 7 of .* are not published/);
  expect(await card(page, "Data quality").textContent()).toMatch(/RF frequency\s*[\d.]+ GHz \(detected\)/);
});

test("results of format 1 open as a report", async () => {
  const page = await open(`${host.url}studies/old.html?filter=seed`);
  expect([await selectedCount(page), await page.locator(".mp-error:not(:empty)").count()]).toEqual([20, 0]);
  expect(await page.locator(".mp-threshold, .mp-prediction").count()).toBe(0);
});

test("the comparison overlays two studies, and several sweeps", async () => {
  const page = await open(`${host.url}compare.html`);
  await card(page, "Histograms").locator("rect").first().waitFor();
  expect(await card(page, "Histograms").locator('[aria-label="rect"]').count()).toBe(2);
  expect(String(await download(card(page, "Histograms"), "SVG"))).toContain("&lt;img src=x");
  await expect
    .poll(() => page.locator(".mp-sweep").first().locator('[aria-label="legend"] text').allTextContents())
    .toEqual(["scan", "Plot data (plot)", "Plot data (twin)"]);
  expect(await card(page, "fields").locator(".mp-frame svg").textContent()).toContain("MV/m");
  await page.getByLabel("Second study").selectOption({label: "old"});
  expect(paramOf(page, "studies")).toBe("old,old");
});

test("each study of a page has its own selection, and a sweep that cannot be drawn is named", async () => {
  const page = await open(`${host.url}two.html?filter=seed`);
  await expect.poll(() => page.locator(".mp-sweep .mp-note").textContent()).toMatch(/Left out.*: fields\./);
  const chips = () =>
    page.locator(".mp-bar").evaluateAll((bars) => bars.map((bar) => bar.querySelector(".mp-chip")?.title));
  expect(await chips()).toEqual(["seed", undefined]);
  await page.getByRole("radio", {name: "emitted"}).last().check();
  expect([await chips(), new URL(page.url()).search]).toEqual([
    ["seed", "emitted"],
    "?filter=seed&odd-name:filter=emitted",
  ]);
});

test("in a sweep, selecting runs in one view selects them in the others", async () => {
  const page = await open(`${host.url}studies/scan.html`);
  const {all} = await openTables(sweep.folder);
  expect(await page.textContent(".mp-answer")).toMatch(/grows at 400 to 2,000 W.*Between 300 and 400 W/s);
  const [scan, curves, table] = ["Growth across the scan", "Population of each run", "Runs and parameters"].map(
    (title) => card(page, title),
  );
  const forward = async () => (await curves.locator("path title").allTextContents()).map((text) => text.slice(4));

  await drag(scan.locator(".mp-frame"), [0.93, 0.4], [0.999, 0.4]);
  const strongest = (await all("SELECT run FROM runs WHERE power_w = 2000 ORDER BY run")).map(({run}) => run);
  expect([await selectedCount(page), await forward(), await table.locator("tbody input:checked").count()]).toEqual([
    4,
    strongest,
    4,
  ]);
  expect(
    String(await download(table, "CSV"))
      .trim()
      .split("\n"),
  ).toHaveLength(5);

  await table.locator("tbody input").first().uncheck();
  await expect.poll(forward).toEqual(strongest.slice(1));
  const samples = String(await download(curves, "CSV"))
    .split("\n")
    .filter((row) => row.includes("Simulated"));
  const stored = await all(`FROM population WHERE run IN ('${strongest.slice(1).join("', '")}') ORDER BY run, time_ns`);
  expect(samples).toEqual(stored.map(({run, time_ns, population}) => `2000,${run},Simulated,${time_ns},${population}`));
  expect(await curves.locator('[aria-label="legend"] text').allTextContents()).toEqual([
    ...strongest.slice(1).map((run) => `Run ${run}, 2,000 W`),
    "Growth fit",
  ]);
  await drag(curves.locator(".mp-frame"), [0.6, 0.07], [0.99, 0.2]);
  const chosen = await all(
    `SELECT DISTINCT verdict FROM runs WHERE list_contains(string_split('${paramOf(page, "runs")}', ','), run)`,
  );
  expect(chosen).toEqual([{verdict: "grows"}]);
  expect(await scan.locator('[aria-label="dot"] circle[opacity="1"]').count()).toBe(await selectedCount(page));

  // The axes stay still under a drag, and fit the new selection when it ends.
  const ticks = () => curves.locator('[aria-label="y-axis tick label"]').textContent();
  const [before, box] = [await ticks(), await curves.locator(".mp-frame").boundingBox()];
  await page.mouse.move(box.x + 0.02 * box.width, box.y + 0.02 * box.height);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.99 * box.width, box.y + 0.02 * box.height, {steps: 3});
  await expect.poll(async () => (await forward()).length).toBe(sweep.summary.counts.runs);
  expect(await ticks()).toBe(before);
  await page.mouse.up();
  await expect.poll(ticks).not.toBe(before);

  for (const [label, choice] of Object.entries({
    Show: "Gain per RF period",
    "Colour by": "peak_yield",
    "Rows by": "peak_yield",
  })) {
    await scan.getByLabel(label).selectOption({label: choice});
  }
  await settled(page);
  expect(await scan.locator("svg").textContent()).toMatch(/Gain per RF period.*peak_yield = 1\.9.*peak_yield = 2\.2/s);
  expect(await card(page, "Susceptibility map").locator('[aria-label="cell"] rect').count()).toBe(24);
});

test("parameters' names stay text", async () => {
  const page = await open(`${host.url}studies/plot.html`);
  expect(await card(page, "Runs and parameters").locator("th").allTextContents()).toContain("<b>");
  expect(await page.evaluate(() => document.querySelectorAll("main img, main b").length)).toBe(0);
});
