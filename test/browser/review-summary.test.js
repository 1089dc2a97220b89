// The design review: the first screen, the working point, the summary, printing, and accessibility.
import {readFileSync} from "node:fs";
import {join} from "node:path";
import {randomLcg} from "d3";
import {afterAll, beforeAll, expect, test} from "vitest";
import {PRODUCT} from "../../src/results/version.js";
import {tallyChecks} from "../../src/results/words/check-words.js";
import {violations} from "../support/axe.js";
import {settled} from "../support/browser.js";
import {analyze, ROOT, scratch, succeed} from "../support/cli.js";
import {card, download, paramOf, selectedCount, typeInto, useBrowser} from "../support/site.js";
import {serve} from "../support/static-host.js";
import {actAtRandom, downloadsOf, screenOf} from "../support/walk.js";

const open = useBrowser();
let host, guide, sweep;

beforeAll(async () => {
  guide = await analyze("example:waveguide", "--field-scales", "0.5,0.6,0.75,0.85,1,1.2");
  sweep = await analyze("example:sweep");
  const studies = {guide: {input: guide.folder}, sweep: {input: sweep.folder, operating: "100W", requiredMargin: 3}};
  const cwd = scratch({"multipactor.yaml": JSON.stringify({app: true, studies})});
  await succeed(["build"], {cwd});
  host = await serve(join(cwd, "dist"));
});
afterAll(() => host.close());

const textOf = (svg) =>
  String(svg)
    .replace(/<[^>]*>/g, "")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, " ");

test("the first screen has the answer, the site and the contents, and the summary follows the working point", async () => {
  const page = await open(`${host.url}studies/guide.html`);
  for (const part of [".mp-answer strong", ".mp-still svg", ".mp-contents nav", ".mp-working-point"]) {
    const {y, height} = await page.locator(part).first().boundingBox();
    expect([part, y + height < 900]).toEqual([part, true]);
  }
  const links = await page
    .locator(".mp-contents nav a")
    .evaluateAll((all) => all.map(({hash}) => document.querySelector(hash)?.textContent));
  expect(links).toEqual(await page.locator(".mp-report > h2").allTextContents());
  expect(await violations(page)).toEqual([]);

  await page.getByLabel("Working point (W)").fill("120");
  await page.getByLabel("Required margin").fill("3");
  await expect
    .poll(() => page.textContent(".mp-answer strong"))
    .toMatch(/At 120.W, the required margin of 3.dB is predicted to be met/);
  expect(await page.locator(".mp-answer td [data-outcome=met]").allTextContents()).toEqual(["Met"]);
  await page.getByRole("button", {name: "Summary on one page"}).click();
  await settled(page);
  expect(textOf(await download(card(page, "Summary on one page"), "SVG"))).toMatch(
    /At 120 W: .*; 3 dB is met.*Export: /,
  );

  await page.emulateMedia({media: "print"});
  expect(await card(page, "Try another surface").innerText()).toContain("Surface: the run's own.");
  expect([
    await page.locator(".app-link").isVisible(),
    (await page.locator(".mp-viewport").first().boundingBox()).height < 400,
  ]).toEqual([false, true]);
});

test("a sweep's answer is a table of bands with a live margin, and it prints every run with charts of paper size", async () => {
  const page = await open(`${host.url}studies/sweep.html?operating=100W&required-margin=3`, {colorScheme: "dark"});
  expect((await page.locator(".mp-answer tbody :is(th, td)").allTextContents()).slice(0, 3)).toEqual([
    "1.9",
    "400 to 2,000 W",
    expect.stringMatching(/^Between 300 and 400 W, near 3\d\d W/),
  ]);
  expect(await page.textContent(".mp-answer strong")).toContain("is met");
  await page.getByRole("slider", {name: "Working point"}).fill("500");
  await expect.poll(() => page.textContent(".mp-answer strong")).toContain("is not met");
  await expect.poll(() => paramOf(page, "operating")).toBe("500W");
  expect(await violations(page)).toEqual([]);

  await page.emulateMedia({media: "print"});
  const widths = await page.evaluate(() => {
    dispatchEvent(new Event("beforeprint"));
    return Array.from(document.querySelectorAll(".mp-chart .mp-frame > svg"), (svg) => svg.width.baseVal.value);
  });
  expect([Math.max(...widths) < 700, await page.locator(".mp-runs tbody tr:visible").count()]).toEqual([
    true,
    sweep.summary.counts.runs,
  ]);
});

test.each([
  ["guide", "350"],
  ["sweep", "500"],
])("what is saved or printed of the %s straight after typing has the new working point", async (name, watts) => {
  const page = await open(`${host.url}studies/${name}.html?operating=100W&required-margin=3`);
  await page.getByRole("button", {name: "Summary on one page"}).click();
  await settled(page);
  const sheet = card(page, "Summary on one page");
  const headline = async () =>
    textOf(await page.textContent(".mp-answer strong"))
      .replace("Simulated example", "")
      .trim();
  /** Types with no Enter, and presses a button in the same instant. */
  const typeAndPress = async (value, button) =>
    page.getByLabel("Working point (W)").evaluate(
      (box, [text, pressed]) => {
        box.value = text;
        box.dispatchEvent(new Event("input", {bubbles: true}));
        pressed?.click();
      },
      [value, await button?.elementHandle()],
    );
  const saved = async (value, view, type) => {
    const saving = page.waitForEvent("download");
    await typeAndPress(value, view.getByLabel(`Download as ${type}`));
    return readFileSync(await (await saving).path(), "utf8");
  };

  for (const [value, type] of [
    [watts, "SVG"],
    ["110", "HTML"],
  ]) {
    const text = textOf(await saved(value, sheet, type));
    expect(await headline()).toContain(`t ${value} W, `);
    expect(text).toContain(await headline());
  }

  await typeAndPress(watts, sheet.getByRole("button", {name: "Print"}));
  const printed = textOf(await page.locator(".mp-printer").getAttribute("srcdoc"));
  expect([printed, await headline()]).toEqual([
    expect.stringContaining(await headline()),
    expect.stringContaining(`t ${watts} W, `),
  ]);

  const chart = card(page, name === "guide" ? "Predicted threshold" : "Growth across the scan");
  const [before, atOnce] = [String(await download(chart, "SVG")), await saved("250", chart, "SVG")];
  await settled(page);
  expect([atOnce === before, atOnce === String(await download(chart, "SVG"))]).toEqual([false, true]);

  // The browser's own printing takes the page as it stands.
  await typeAndPress("130");
  expect(textOf(await sheet.locator(".mp-frame").textContent())).toContain("At 130 W:");
});

test("the boxes of the working point agree with the headline after Back, when emptied, and when refused", async () => {
  const page = await open(`${host.url}studies/sweep.html`);
  const [level, margin] = ["Working point (W)", "Required margin"].map((label) => page.getByLabel(label));
  const headline = () => page.textContent(".mp-answer strong");
  for (const watts of ["10", "13"]) await typeInto(page, "Working point (W)", watts);
  await page.goBack();
  await expect.poll(() => level.inputValue()).toBe("10");
  expect(await headline()).toMatch(/At 10.W.*3.dB/);
  await margin.fill("");
  expect([await headline(), await margin.inputValue()]).toEqual([expect.not.stringContaining("required"), ""]);
  await margin.fill("3");
  await margin.fill("-3");
  expect(await page.textContent(".mp-working-point .mp-refusal")).toContain("must be a number from 0 to 100");
  expect(await headline()).not.toContain("required");
  await typeInto(page, "Required margin", "1,5");
  expect(await headline()).toMatch(/1\.5.dB/);
  for (const [typed, reason] of [
    ["1,500", "comma may mark"],
    ["4.5kV", "must be a number"],
  ]) {
    await typeInto(page, "Working point (W)", typed);
    await page.reload();
    expect(await page.textContent(".mp-working-point .mp-refusal:not(:empty)")).toContain(reason);
    expect([await level.inputValue(), await headline()]).toEqual([typed, expect.not.stringContaining(" met")]);
  }
  await page.goto(`${host.url}studies/sweep.html?operating=0.12kW&required-margin=4dB`);
  expect([await level.inputValue(), await margin.inputValue()]).toEqual(["120", "4"]);
});

const SEEDS = (process.env.MULTIPACTOR_WALKS ?? "1").split(",").map(Number);

test.each(SEEDS.flatMap((seed) => ["guide", "sweep"].map((name) => [name, seed])))(
  "after random actions on the %s (seed %i), Back, a reload and the downloads agree with the page",
  async (name, seed) => {
    const random = randomLcg(seed);
    const page = await open(`${host.url}studies/${name}.html`, {viewport: {width: 900, height: 560}});
    const [seen, done] = [new Map([[page.url(), await screenOf(page)]]), []];
    for (let step = 0; step < 24; step++) {
      done.push(await actAtRandom(page, random));
      const screen = await screenOf(page);
      expect(screen, done.join("\n")).toEqual(seen.get(page.url()) ?? screen);
      seen.set(page.url(), screen);
    }
    expect(seen.size).toBeGreaterThan(10);

    const [screen, files] = [seen.get(page.url()), await downloadsOf(page)];
    const rowsOf = (title) => files[title].trim().split("\n").slice(1);
    const count = await selectedCount(page);
    if (name === "guide") expect(rowsOf("Selected particles")).toHaveLength(count);
    else {
      const runs = new Set(rowsOf("Population of each run").map((row) => row.split(",")[1]));
      expect([rowsOf("Runs and parameters").length, runs.size]).toEqual([count, count]);
    }
    await page.reload();
    await page.waitForSelector(".mp-report");
    expect(await screenOf(page), done.join("\n")).toEqual(screen);
    expect(await downloadsOf(page)).toEqual(files);
  },
);

test("the gallery shows the part with its site, and the comparison opens with a table", async () => {
  const gallery = await open(host.url);
  expect(await gallery.getByRole("img", {name: "The part, with site 1 marked"}).count()).toBe(1);
  const compared = await open(`${host.url}compare.html`);
  expect(await compared.locator(".mp-compared tbody tr").allInnerTexts()).toEqual([
    expect.stringMatching(/Grows\s+400 W \(mean power\)\s+2\.9\d+ ± .*\d+ to \d+ W \(predicted\)/),
    expect.stringContaining("Multipactor grows at one site"),
    expect.stringMatching(/Grows.*300 to 400 W\s+.*met/is),
    expect.stringContaining("Multipactor grows at 400 to 2,000 W"),
  ]);
  const analyser = await open(`${host.url}multipactor.html`);
  for (const page of [gallery, compared, analyser])
    expect([await violations(page), await page.getAttribute("html", "lang")]).toEqual([[], "en"]);
});

test("export writes the summary of a monitor and of a sweep on one A4 page", async () => {
  const cwd = scratch();
  const exported = async (folder, out, ...flags) => {
    await succeed(["export", folder, "--figure", "summary", "--out", out, ...flags], {cwd});
    return readFileSync(join(cwd, out), out.endsWith("pdf") ? "latin1" : "utf8");
  };
  const {version} = JSON.parse(readFileSync(join(ROOT, "package.json")));
  expect(PRODUCT.version).toBe(version);
  const ofGuide = textOf(await exported(guide.folder, "a.svg"));
  for (const text of [
    "Multipactor grows at one site",
    "400 W",
    "10 GHz",
    "SEY lower by 18 %",
    `Checks: ${tallyChecks(guide.summary.checks)}`,
    "waveguide.stl",
    version,
  ])
    expect(ofGuide).toContain(text);
  expect(textOf(await exported(sweep.folder, "b.svg", "--operating", "100W", "--required-margin", "3dB"))).toMatch(
    /At 100 W: 4\.7 to 6\.0 dB to the band above.*; 3 dB is met/,
  );
  expect((await exported(guide.folder, "a.pdf")).match(/MediaBox \[0 0 595\.\d+ 841\.\d+\]|MediaBox/g)).toEqual([
    expect.stringContaining("841"),
  ]);
});
