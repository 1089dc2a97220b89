import {once} from "node:events";
import {readFileSync} from "node:fs";
import {createServer} from "node:http";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {afterAll, beforeAll, describe, expect, test} from "vitest";
import {curePercent} from "../../src/results/words/cure-words.js";
import {settled} from "../support/browser.js";
import {analyze, readTree, ROOT, scratch, succeed} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";
import {card, download, drag, dropFile, paramOf, selectedCount, typeInto, useBrowser} from "../support/site.js";
import {openTables} from "../support/sql.js";
import {serve} from "../support/static-host.js";
import {watchWebGl} from "../support/webgl.js";

const open = useBrowser();
const CASES = join(ROOT, "test", "fixtures", "cases");
let folder, site, host, tables, summary, total;

beforeAll(async () => {
  const results = await analyze("example:waveguide");
  [folder, site] = [results.folder, join(scratch(), "site")];
  await succeed(["build", results.folder, "--out", site]);
  [host, tables, summary] = [await serve(site), await openTables(results.folder), results.summary];
  total = summary.counts.particles;
});
afterAll(() => host.close());

const number = (text) => Number(text.replaceAll(",", ""));
const barSum = async (view) =>
  (await view.locator("rect title").allTextContents()).reduce((sum, text) => sum + number(text.split(": ")[1]), 0);
const picture = (view) =>
  view
    .locator("canvas")
    .evaluate((canvas) => new Promise((done) => requestAnimationFrame(() => done(canvas.toDataURL()))));
const withWhere = (where) => `${host.url}?${new URLSearchParams({where})}`;

test("the answer, the counts and the first charts come before the engine, from under 1 MB", async () => {
  const sizes = new Map();
  const prepare = async (page) => {
    await page.route(/engine/, () => {});
    page.on("response", async (response) => sizes.set(response.url(), (await response.body()).length));
  };
  const page = await open(host.url, {
    prepare,
    wait: (opened) => card(opened, "Collision angle").locator("rect").first().waitFor(),
  });
  expect(await page.textContent(".mp-answer")).toMatch(/grows at one site: two-surface, order 1.*Simulated/s);
  expect((await page.locator(".mp-counts dd").allTextContents()).map(number)).toEqual(
    ["particles", "seeds", "secondaries", "collided", "escaped", "alive"].map((name) => summary.counts[name]),
  );
  expect(await barSum(card(page, "Collision energy"))).toBe(summary.counts.collided);
  expect(await card(page, "Population").locator("svg").textContent()).toContain("Time (ns)");
  expect([...sizes.values()].reduce((sum, size) => sum + size)).toBeLessThan(1e6);
});

test("the prediction follows the sites, which give their gap", async () => {
  const page = await open.report(host.url, ["Sites", "Predicted threshold"]);
  expect(await page.textContent(".mp-answer")).toMatch(/Predicted band starts.*near\s3\d\d\sW/s);
  expect(await page.textContent('.mp-sites [data-label="Gap"]')).toMatch(/0\.12\smm, 6\d\.?\d?\sV.*1\.2\sGHz·mm/);
  const view = page.locator(".mp-sites ~ .mp-threshold");
  await view.getByText("Predicted growth rate").waitFor();
  const rows = String(await download(view, "CSV")).split("\n");
  expect(rows.filter((row) => row.includes("prediction,"))).toHaveLength(
    JSON.parse(readFileSync(join(folder, "overview.json"), "utf8")).predictions.length,
  );
});

test("the site holds no path of this machine, and ships its notices", () => {
  const files = readTree(site);
  for (const path of [ROOT, process.env.MULTIPACTOR_SCRATCH, "multipactor-tests-"]) {
    expect(Object.keys(files).filter((name) => files[name].includes(path))).toEqual([]);
  }
  expect(files["THIRD-PARTY-NOTICES.txt"]).toMatch(/@duckdb\/duckdb-wasm[^]*@observablehq\/plot[^]*three /);
});

test("each filter drives the count, the charts and the 3D view", async () => {
  const page = await open.report(host.url);
  const expectSelected = async (where) => {
    const count = await tables.count(where);
    await expect.poll(() => selectedCount(page)).toBe(count);
    expect(await barSum(card(page, "Collision angle"))).toBe(
      await tables.count(`(${where}) AND collision_angle_deg IS NOT NULL`),
    );
    expect(await card(page, "Trajectories").locator(".mp-note").textContent()).toContain(
      `${count.toLocaleString("en-US")} selected`,
    );
  };
  for (const [name, where] of Object.entries({
    seed: "kind = 'seed'",
    emitted: "kind = 'emitted'",
    collision: "fate = 'collided'",
    "no collision": "fate <> 'collided'",
  })) {
    if (name === "collision") {
      await page.getByRole("radio", {name, exact: true}).check();
      await expectSelected(`kind = 'emitted' AND ${where}`);
      expect(paramOf(page, "filter")).toBe("emitted,collision");
      await page.getByRole("radio", {name: "all", exact: true}).check();
    }
    await page.getByRole("radio", {name, exact: true}).check();
    await expectSelected(where);
  }
  expect(await card(page, "Trajectories").textContent()).toMatch(
    /Drawing 200 of .* 200 have no collision point: 200 alive at the end/,
  );
  await page.getByRole("radio", {name: "any", exact: true}).check();
  await typeInto(page, "Particle ids", "3, 490-520");
  await expectSelected("particle_id = 3 OR particle_id BETWEEN 490 AND 520");
  await page.getByLabel("Remove ids").click();
  await typeInto(page, "SQL condition", "first_time_ns >= 1");
  await expectSelected("first_time_ns >= 1");

  await typeInto(page, "SQL condition", "frist_time_ns >= 1");
  await expect.poll(() => page.textContent(".mp-wide .mp-error")).toMatch(/"frist_time_ns" not found/);
  await expectSelected("true");
  expect(await page.textContent(".mp-bar")).toContain("Not applied: frist_time_ns");
  await typeInto(page, "SQL condition", "false");
  await expect.poll(() => page.textContent(".mp-bar output")).toContain("the selection is empty");
  await settled(page);
  expect(await card(page, "Collision angle").locator("svg").textContent()).toContain("No particle is selected.");
  await page.goBack();
  await page.goBack();
  await expectSelected("first_time_ns >= 1");
  expect(await page.getByLabel("SQL condition").inputValue()).toBe("first_time_ns >= 1");
});

test("choosing a site selects it in every view, and a link does too", async () => {
  const page = await open.report(host.url);
  expect(await card(page, "Trajectories").locator(".mp-note").textContent()).toContain("the avalanche's latest");
  expect(await page.locator('.mp-viewport [aria-label="Site 1"]').count()).toBe(2);
  await page.getByRole("button", {name: "Site 1"}).press("Enter");
  await expect.poll(() => paramOf(page, "site")).toBe("1");
  expect(await selectedCount(page)).toBe(await tables.count("site = 1"));
  expect(await barSum(card(page, "Collision angle"))).toBe(await tables.count("site = 1 AND collision_angle_deg >= 0"));
  await page.reload();
  expect(await selectedCount(page)).toBe(await tables.count("site = 1"));
  expect(await page.getByRole("button", {name: "Site 1", pressed: true}).count()).toBe(1);
});

describe("Try another surface", () => {
  const TITLE = "Try another surface";
  const openCard = async () => card(await open.report(host.url, [TITLE]), TITLE);
  const predicted = async (view) => {
    await settled(view.page());
    return view.locator(".mp-predictions").textContent();
  };
  const rateIn = (text) => /α\s=\s.*?\/ns/.exec(text)[0].replace(/\s/g, " ");

  test("untouched, it shows the run's own surface and agrees with the headline", async () => {
    const view = await openCard();
    const headline = await view.page().textContent(".mp-answer");
    expect(await view.getByRole("combobox").inputValue()).toBe("own");
    expect(await predicted(view)).toContain("Site 1 grows as simulated");
    expect(rateIn(await predicted(view))).toBe(rateIn(headline));
    const [cure] = /predicted to die out if the secondary yield falls by \d+\s% or more/.exec(headline);
    expect(await view.locator(".mp-note").textContent()).toContain(cure);
    expect(await view.locator(".mp-frame svg").textContent()).not.toContain("Tried");
  });

  test("the run's own curve, lowered by the cure, makes the site decay, and one per cent less does not", async () => {
    const view = await openCard();
    const percent = curePercent(summary.sites[0].safeYieldScale);
    const lowerBy = async (value) => {
      await view.getByRole("spinbutton", {name: "Lower the run's own"}).fill(String(value));
      return predicted(view);
    };
    await view.getByRole("combobox").selectOption("ecss-silver");
    expect(await lowerBy(percent - 1)).toContain("may or may not grow");
    expect(await view.getByRole("combobox").inputValue()).toBe("own");
    expect(await lowerBy(percent)).toContain("predicted to decay");

    // A file that is asked for in the same instant has the new curve.
    const saving = view.page().waitForEvent("download");
    await view.getByRole("spinbutton", {name: "Lower the run's own"}).evaluate((box) => {
      box.value = "50";
      box.dispatchEvent(new Event("input", {bubbles: true}));
      box.closest(".mp-card").querySelector("[aria-label='Download as CSV']").click();
    });
    const csv = readFileSync(await (await saving).path(), "utf8");
    const [own, tried] = ["Site 1", "Tried"].map((curve) => Number(new RegExp(`^${curve},.*,(.*)$`, "m").exec(csv)[1]));
    expect(tried / own).toBeCloseTo(0.5, 4);
  });

  test("a named material sets the sliders, and gives the command's prediction", async () => {
    const view = await openCard();
    await view.getByRole("combobox").selectOption("ecss-silver");
    const {stdout} = await succeed(["analyze", folder, "--try-yield", "ecss-silver", "--out", scratch()]);
    expect(rateIn(await predicted(view))).toBe(rateIn(stdout.split("surface “ecss-silver”")[1]));
    const values = await view.getByRole("spinbutton").evaluateAll((boxes) => boxes.map((box) => Number(box.value)));
    expect(values).toEqual([0, 2.34, 315, 20]);
    expect(String(await download(view, "CSV"))).toMatch(/^curve,energy_ev,yield\nSite 1,.*\nTried,/s);
  });

  test.each([
    ["peak", 0, "3", "1"],
    ["first crossover", 2, "18", "45"],
  ])("the slider of the %s redraws the curve and predicts the site's growth", async (_, index, high, low) => {
    const view = await openCard();
    const slideTo = async (value) => {
      await view.locator(".mp-sliders").getByRole("slider").nth(index).fill(value);
      return [await predicted(view), await view.locator(".mp-frame svg").innerHTML()];
    };
    const [bright, dull] = [await slideTo(high), await slideTo(low)];
    expect([bright[0], dull[0]]).toEqual([
      expect.stringContaining("predicted to grow"),
      expect.stringContaining("predicted to decay"),
    ]);
    expect(bright[1]).not.toBe(dull[1]);
    expect(await view.getByRole("combobox").inputValue()).toBe("vaughan");
  });

  test("a value out of range is refused beside its box, with no result and no download", async () => {
    const view = await openCard();
    const box = view.getByRole("spinbutton", {name: "Peak yield"});
    const parts = [".mp-predictions", ".mp-frame svg", ".mp-downloads"];
    const areShown = () => Promise.all(parts.map((part) => view.locator(part).first().isVisible()));
    await box.fill("1.2");
    await settled(view.page());
    expect(await areShown()).toEqual([true, true, true]);
    await box.fill("6");
    expect(await view.locator(".mp-refusal").textContent()).toBe("“Peak yield” must be a number from 0.5 to 5.");
    expect([await box.getAttribute("aria-invalid"), ...(await areShown())]).toEqual(["true", false, false, false]);
  });

  test("a dropped file stays out of the address, lasts through a reload, and is all that is printed", async () => {
    const rows = Array.from({length: 900}, (_, i) => `${i + 1} ${(2 * Math.sin((i + 1) / 400)).toFixed(5)}\n`);
    const view = await openCard();
    const page = view.page();
    await view.getByRole("spinbutton", {name: "Peak yield"}).fill("1.23");
    await dropFile(view, join(scratch({"long.txt": rows.join("")}), "long.txt"));
    const before = await predicted(view);
    expect(page.url().length).toBeLessThan(200);
    await page.reload();
    await view.waitFor();
    expect(await predicted(view)).toBe(before);
    await page.emulateMedia({media: "print"});
    const printed = await view.innerText();
    await page.emulateMedia({media: null});
    expect([printed.includes("Surface: long.txt."), /Peak|Vaughan's curve/.test(printed)]).toEqual([true, false]);

    await open.report(`${host.url}?trial.surface=long.txt&trial.file=in-tab-other`, [TITLE]);
    expect(await view.locator(".mp-refusal").textContent()).toContain("cannot hold a dropped file");
  });

  test("a dropped curve is tried, and a spectrum is refused until another surface is chosen", async () => {
    const view = await openCard();
    await dropFile(view, join(CASES, "yield-by-angle/three-angles.csv"));
    expect(await predicted(view)).toMatch(/predicted to grow, with α\s=\s2\.\d/);
    expect(await view.locator(".mp-note").textContent()).toContain("the table gives 0° to 55°");

    await dropFile(view, join(CASES, "yield-is-spectrum/spectrum.csv"));
    expect(await view.locator(".mp-error:visible").textContent()).toMatch(/^spectrum\.csv: .*emission spectrum/);
    await dropFile(view, join(CASES, "yield-by-angle/three-angles.csv"), ["a.csv", "b.csv"]);
    expect(await view.locator(".mp-error:visible").textContent()).toMatch(/^None of these 2 files was used/);
    expect(await view.getByRole("combobox").inputValue()).toBe("three-angles.csv");
    await view.getByRole("combobox").selectOption("ecss-copper");
    expect(await view.locator(".mp-error:visible").count()).toBe(0);

    await view.locator("input[type=file]").setInputFiles(join(CASES, "yield-starts-late/from-60eV.txt"));
    await expect.poll(() => predicted(view)).toContain("the curve starts above");
  });
});

test("each chart's CSV holds what it draws, under plain names with units", async () => {
  const headers = {
    Population: "curve,time_ns,population",
    "Collision energy": "from_collision_energy_ev,to_collision_energy_ev,particles",
    "Any two columns":
      "from_collision_phase_deg,to_collision_phase_deg,from_collision_energy_ev,to_collision_energy_ev,particles",
  };
  const page = await open.report(host.url, Object.keys(headers));
  for (const [title, header] of Object.entries(headers)) {
    const [first, ...rows] = String(await download(card(page, title), "CSV"))
      .trim()
      .split("\n");
    expect(first).toBe(header);
    const samples = await tables.all("FROM population ORDER BY time_ns");
    if (title === "Population")
      expect(rows.filter((row) => row.startsWith("Whole run"))).toEqual(
        samples.map((row) => `Whole run,${row.time_ns},${row.population}`),
      );
    else expect(rows.reduce((sum, row) => sum + Number(row.split(",").at(-1)), 0)).toBe(summary.counts.collided);
  }
});

/** The report of an export, in a page of its own. */
async function openReportOf(...input) {
  const file = join(scratch(), "report.html");
  await succeed(["build", ...input, "--single-file", "--out", file]);
  return open(pathToFileURL(file).href);
}

test("a part named like a formula stays text in the CSV of the particles and of the console", async () => {
  const {monitor, mesh} = tinyRun();
  const part = join(scratch({"=1+1.stl": readFileSync(mesh)}), "=1+1.stl");
  const page = await openReportOf(monitor, "--mesh", part, "--frequency", 10);
  await page.getByLabel("SQL query").fill("SELECT DISTINCT collision_part FROM particles");
  await page.keyboard.press("Control+Enter");
  await settled(page);
  for (const title of ["Selected particles", "SQL console"]) {
    const cells = String(await download(card(page, title), "CSV")).split(/[,\n]/);
    expect([...new Set(cells.filter((cell) => cell.includes("=1+1")))]).toEqual(["'=1+1"]);
  }
});

test("a sweep over a text parameter names its runs in the answer, the table and the chart", async () => {
  const page = await openReportOf(join(CASES, "text-parameter"), "--frequency", 1.5);
  expect(await page.textContent(".mp-answer")).toMatch(/material\s=\sCu and Ag/);
  const table = card(page, "Runs and parameters");
  const rows = await table.locator("tbody tr:visible").evaluateAll((all) =>
    all.map((row) =>
      [...row.cells]
        .slice(1, 4)
        .map((cell) => cell.textContent)
        .join(),
    ),
  );
  const runs = ["r0,Cu,grows", "r1,TiN,decays", "r2,Ag,grows"];
  expect(rows).toEqual(runs);
  expect(String(await download(table, "CSV"))).toMatch(new RegExp(runs.join(".*\n")));
  const chart = page.locator(".mp-chart").first();
  expect(await chart.locator(".mp-frame svg").textContent()).toMatch(/Cu.*TiN.*Ag/s);
  expect(String(await download(chart, "CSV"))).toMatch(/^material,run,alpha_per_ns,alpha_error_per_ns,verdict\nCu,r0,/);
});

test("brushes select, show as chips, live in the address, and Back undoes each at once", async () => {
  const page = await open.report(host.url, ["Collision energy", "Emission energy", "Population", "Any two columns"]);
  const between = (column, key = `range.${column}`) =>
    `${column} BETWEEN ${paramOf(page, key)
      .split("..")
      .map((end) => `${end}::DOUBLE`)
      .join(" AND ")}`;
  await drag(card(page, "Collision energy").locator(".mp-frame"), [0.4, 0.5], [0.7, 0.5]);
  const energy = between("collision_energy_ev");
  expect(await selectedCount(page)).toBe(await tables.count(energy));
  expect(await barSum(card(page, "Collision energy"))).toBe(summary.counts.collided);
  expect(await barSum(card(page, "Emission energy"))).toBe(await tables.count(energy));

  await drag(card(page, "Population").locator(".mp-frame"), [0.5, 0.5], [0.8, 0.5]);
  const [fromNs, toNs] = paramOf(page, "time").split("..");
  const both = await tables.count(`${energy} AND last_time_ns >= ${fromNs} AND first_time_ns <= ${toNs}`);
  expect([await selectedCount(page), await page.locator(".mp-chip").count()]).toEqual([both, 2]);
  expect(await selectedCount(await open(page.url()))).toBe(both);
  await page.goBack();
  await expect.poll(() => selectedCount(page)).toBe(await tables.count(energy));

  await drag(card(page, "Any two columns").locator(".mp-frame"), [0.3, 0.2], [0.6, 0.5]);
  expect(await selectedCount(page)).toBe(
    await tables.count(`${between("collision_phase_deg")} AND ${between("collision_energy_ev")}`),
  );
  await page.getByRole("button", {name: "Clear all"}).press("Enter");
  await expect.poll(() => selectedCount(page)).toBe(total);
});

test("each step of a drag shows the counts of its SQL, without a query", async () => {
  const page = await open.report(`${host.url}?filter=emitted`);
  await page.evaluate(async () => {
    const study = await window.multipactor.openStudy();
    const table = study.table.bind(study);
    Object.assign(window, {study, queries: 0});
    study.table = (...given) => (window.queries++, table(...given));
  });
  const followed = () =>
    page.waitForFunction(
      () =>
        !document.querySelector(":is(.mp-histogram, .mp-population, .mp-yield, .mp-density, .mp-bar)[aria-busy=true]"),
    );
  await card(page, "Emission energy").getByText("Bins and range").click();
  for (const [title, isLog] of [
    ["Emission energy", false],
    ["Emission energy", true],
    ["Population", true],
  ]) {
    await card(page, title).getByRole("checkbox").setChecked(isLog);
    await settled(page);
    const frame = card(page, title).locator(".mp-frame");
    await frame.evaluate((node) => node.scrollIntoView({block: "center"}));
    const {x, y, width, height} = await frame.boundingBox();
    await page.mouse.move(x + 0.3 * width, y + height / 2);
    await page.mouse.down();
    const queries = [];
    for (const share of [0.5, 0.63, 0.85]) {
      await page.mouse.move(x + share * width, y + height / 2);
      await page.evaluate(() => new Promise(requestAnimationFrame));
      await followed();
      const [where, count] = await page.evaluate(() => [window.study.selection.condition, window.queries]);
      expect(await barSum(card(page, "Collision angle"))).toBe(
        await tables.count(`${where} AND collision_angle_deg >= 0`),
      );
      expect(number((await page.textContent(".mp-bar output")).split(" ")[0])).toBe(await tables.count(where));
      queries.push(count);
    }
    expect([title, isLog, new Set(queries).size]).toEqual([title, isLog, 1]);
    await page.mouse.up();
    await page.locator(".mp-chip").last().click();
  }
});

test("whole numbers get a bin each", async () => {
  const view = card(await open.report(host.url, ["Generation"]), "Generation");
  const rows = await tables.all(
    "SELECT generation, count(*) AS n FROM particles WHERE generation >= 0 GROUP BY 1 ORDER BY 1",
  );
  expect(await view.locator("rect title").allTextContents()).toEqual(
    rows.map(({generation, n}) => `${generation}: ${n.toLocaleString("en-US")}`),
  );
});

test("histograms take bins, a range, a log axis, any column, and electrons", async () => {
  const page = await open.report(host.url, ["Any column"]);
  const view = card(page, "Any column");
  await view.getByLabel("Column", {exact: true}).selectOption({label: "Collision energy (eV)"});
  await view.getByText("Bins and range").click();
  for (const [label, value] of Object.entries({Bins: "2", From: "1", To: "100"}))
    await view.getByLabel(label, {exact: true}).fill(value);
  await view.getByLabel("Log x").check();
  await page.getByRole("radio", {name: "electrons"}).check();
  const electrons = async (range) =>
    (1000 * (await tables.count(`collision_energy_ev BETWEEN ${range}`))).toLocaleString("en-US");
  await expect
    .poll(() => view.locator("rect title").allTextContents())
    .toEqual([`1 to 10 eV: ${await electrons("1 AND 10")}`, `10 to 100 eV: ${await electrons("10 AND 100")}`]);
});

test("the table sorts the whole selection, and a row shows the particle and its family", async () => {
  const page = await open.report(withWhere("secondaries > 1 AND generation > 0"), [
    "Selected particles",
    "One particle",
  ]);
  const table = card(page, "Selected particles");
  for (let click = 0; click < 2; click++) await table.getByTitle("collision_energy_ev", {exact: true}).click();
  await settled(page);
  const hardest = await tables.one(
    "FROM particles WHERE secondaries > 1 AND generation > 0 ORDER BY collision_energy_ev DESC LIMIT 1",
  );
  await table.locator("tbody tr button").first().press("Enter");
  await page.getByText(`Particle ${hardest.particle_id} of source 1`).waitFor();
  await settled(page);
  const family = await tables.all(
    `SELECT particle_id FROM particles WHERE uid = ${hardest.parent_uid} OR parent_uid = ${hardest.uid} ORDER BY uid`,
  );
  expect(await page.locator(".mp-particle dd .mp-link").allTextContents()).toEqual(
    family.map((row) => `particle ${row.particle_id}`),
  );
  expect(await card(page, "Energy").locator("circle").count()).toBe(hardest.samples + 4);
  expect(await card(page, "Path").locator("canvas").count()).toBe(1);
});

test("downloads hold what the page shows", async () => {
  const page = await open.report(withWhere("generation = 3"), [
    "Selected particles",
    "Population",
    "Collision energy",
    "Trajectories",
    "The wall",
  ]);
  const count = await tables.count("generation = 3");
  const table = card(page, "Selected particles");
  expect(
    String(await download(table, "CSV"))
      .trim()
      .split("\n"),
  ).toHaveLength(count + 1);
  const saved = await openTables(scratch({"particles/a.parquet": await download(table, "Parquet")}));
  expect(await saved.all("FROM particles")).toEqual(
    await tables.all("FROM particles WHERE generation = 3 ORDER BY uid"),
  );
  expect(String(await download(card(page, "Population"), "SVG"))).toMatch(/^<svg .*xmlns.*Growth fit/s);
  for (const title of ["Collision energy", "Trajectories", "The wall"]) {
    const png = await download(card(page, title), "PNG");
    expect([png.toString("latin1", 1, 4), png.length > 10_000]).toEqual(["PNG", true]);
  }
});

test("the SQL console runs each starter, reaches every table, and shows mistakes", async () => {
  const page = await open.report(host.url, ["SQL console"]);
  const view = card(page, "SQL console");
  for (const name of ["Count by fate", "Hardest impacts", "Orders", "One trajectory"]) {
    await view.getByRole("button", {name}).click();
    await settled(page);
    expect([await view.locator(".mp-failure").textContent(), await view.locator(".mp-note").textContent()]).toEqual([
      "",
      expect.stringMatching(/^[1-9]\d* rows/),
    ]);
  }
  const run = async (sql) => {
    await view.getByLabel("SQL query").fill(sql);
    await page.keyboard.press("Control+Enter");
    await settled(page);
  };
  await run(
    "SELECT (SELECT count(*) FROM trajectories) AS a, (SELECT sum(samples) FROM particles) AS b, (SELECT count(*) FROM mesh, runs) AS c",
  );
  expect(String(await download(view, "CSV"))).toBe(`a,b,c\n${summary.counts.samples},${summary.counts.samples},8\n`);
  await run(`SELECT length('${"é".repeat(200_000)}') + count(*) AS n FROM trajectories`); // Longer than the engine's stack.
  expect(String(await download(view, "CSV"))).toBe(`n\n${200_000 + summary.counts.samples}\n`);
  await run("SELEC 1");
  expect(await view.locator(".mp-failure").textContent()).toContain("syntax error");
  await run("UPDATE particles SET kind = 'seed'");
  expect(await view.locator(".mp-failure").textContent()).toContain("particles is read-only");
});

test("a link's query runs only if it reads, and is printed with its result, without the controls", async () => {
  const linkTo = (sql) => `${host.url}?${new URLSearchParams({"console.sql": sql, filter: "seed", site: 1})}`;
  const page = await open.report(linkTo("CREATE TABLE linked AS SELECT 1"), ["SQL console"]);
  const view = card(page, "SQL console");
  expect(await view.locator(".mp-note").textContent()).toContain("has not been run");
  const sql = "SELECT range + 7000 AS n FROM range(150)";
  await open.report(linkTo(sql), ["SQL console"]);
  await view.getByLabel("SQL query").fill("SELECT 'not run'");
  expect(await view.locator(".mp-asked").isVisible()).toBe(true);
  await page.emulateMedia({media: "print"});
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  const printed = await page.locator(".mp-report").innerText();
  await page.emulateMedia({media: null});
  expect([sql, "7149", "site 1"].filter((text) => !printed.includes(text))).toEqual([]);
  expect(printed).not.toMatch(/Clear all|not run|or start from/);
});

test("a link to a heading goes there, and the first screen says that a selection is active", async () => {
  const page = await open.report(`${host.url}?site=1#where`);
  // It stands below its own margin, and the padding that Framework gives the window.
  expect((await page.locator("#where").boundingBox()).y).toBeCloseTo(64 + 40, -1);
  expect(await page.locator(".mp-contents").getByText("A selection is active").isVisible()).toBe(true);
  await page.getByLabel("Remove site 1").click();
  expect(await page.getByText("A selection is active").isVisible()).toBe(false);
});

test("the console shows exact values, and answers again after a Stop and after an overflow", async () => {
  const page = await open.report(host.url, ["SQL console", "Collision energy"]);
  const view = card(page, "SQL console");
  const start = async (sql) => {
    await view.getByLabel("SQL query").fill(sql);
    await page.keyboard.press("Control+Enter");
  };
  const expectAnswer = async () => {
    await start("SELECT 9007199254740993 AS n, [1.50, NULL] AS n, {'a': count(*)} AS s -- it's\nFROM particles");
    await settled(page);
    const cells = ["9007199254740993", "[1.50, NULL]", `{'a': ${total}}`];
    expect((await view.locator("tbody td").allTextContents()).slice(-3)).toEqual(cells);
    expect(String(await download(view, "CSV"))).toBe(`n,n,s\n${cells[0]},"${cells[1]}",${cells[2]}\n`);
  };
  await start("SELECT sum(a.range * b.range) FROM range(1000000000) a, range(1000000) b");
  await page.getByRole("radio", {name: "seed", exact: true}).check();
  await view.getByRole("button", {name: "Stop"}).click();
  await expect.poll(() => view.locator(".mp-failure").textContent()).toContain("was stopped");
  expect(await selectedCount(page)).toBe(summary.counts.seeds);
  await expectAnswer();

  await start("SELECT length(string_agg(repeat('x', 1000000))) FROM range(5000)");
  await expect.poll(() => view.locator(".mp-failure").textContent()).toContain("more than the 2 GB");
  await expectAnswer();
});

describe("the 3D views", () => {
  test("draw again after the browser has taken their context", async () => {
    const page = await open.report(host.url, ["Trajectories", "The wall"]);
    const view = card(page, "Trajectories");
    const look = async (name) => {
      await view.getByRole("button", {name, exact: true}).click();
      await settled(page);
      return picture(view);
    };
    const [along, across] = [await look("X"), await look("Z")];
    await page.evaluate(() => window.lastContext.getExtension("WEBGL_lose_context").loseContext());
    expect([(await picture(view)) === across, (await look("X")) === along]).toEqual([true, true]);
  });

  test("follow each control, and play through time", async () => {
    const page = await open.report(host.url, ["Trajectories"]);
    const view = card(page, "Trajectories");
    const actions = {
      opacity: () => view.getByRole("spinbutton", {name: "Mesh opacity"}).fill("0.6"),
      width: () => view.getByRole("spinbutton", {name: "Line width"}).fill("4"),
      points: () => view.getByRole("spinbutton", {name: "Point size"}).fill("12"),
      colour: () => view.getByLabel("Colour by").selectOption({label: "generation"}),
      stretch: () => view.getByLabel("Stretch gap").selectOption({label: "×100"}),
      clip: () => view.getByLabel("Clip", {exact: true}).selectOption({label: "x"}),
      frame: () => view.getByLabel("Frame", {exact: true}).selectOption({label: "the whole mesh"}),
      view: () => view.getByRole("button", {name: "Z", exact: true}).click(),
      keyboard: () => view.locator("canvas").press("ArrowLeft"),
      count: () => view.getByLabel("Trajectories to draw").fill("20"),
    };
    for (const [name, act] of Object.entries(actions)) {
      const before = await picture(view);
      await act();
      await settled(page);
      expect([name, (await picture(view)) === before]).toEqual([name, false]);
    }
    expect(await view.locator(".mp-viewport svg").textContent()).toMatch(/y \(mm\), ×100.*Generation/);
    await view.getByRole("button", {name: "Play"}).click();
    await expect
      .poll(() => view.locator(".mp-viewport svg").textContent())
      .toMatch(/t = 0\.[1-9]\d* ns · RF phase \d+°/);
  });

  test("keep the camera, the clipping plane and the clock in the address", async () => {
    const page = await open.report(host.url, ["Trajectories"]);
    const view = card(page, "Trajectories");
    const labels = async () => {
      await settled(page);
      return view.locator(".mp-viewport svg text").evaluateAll((all) =>
        all.map((text) => {
          const {x, y} = text.getBBox();
          return {text: text.textContent, x, y};
        }),
      );
    };
    const first = await labels();
    await drag(view.locator("canvas"), [0.5, 0.5], [0.55, 0.53], 1);
    await view.locator("canvas").press("-");
    await view.getByLabel("Clip", {exact: true}).selectOption("x");
    const [moved, link] = [await labels(), page.url()];
    await page.evaluate(() => new Promise((done) => (addEventListener("popstate", done), history.go(-2))));
    expect([await labels(), await view.getByLabel("Clip", {exact: true}).inputValue()]).toEqual([first, "off"]);
    await open.report(link, ["Trajectories"]);
    expect(await labels()).toEqual(
      moved.map(({text, x, y}) => ({text, x: expect.closeTo(x, -0.5), y: expect.closeTo(y, -0.5)})),
    );
    await typeInto(page, "t (ns)", "1.2");
    await expect.poll(() => paramOf(page, "paths.time")).toBe("1.2");
    await open.report(page.url(), ["Trajectories"]);
    await expect.poll(() => view.locator(".mp-viewport svg").textContent()).toContain("in flight · t = 1.2 ns");
  });

  test("select by a click on a trajectory, or on the wall", async () => {
    const page = await open.report(withWhere("uid = 900"), ["Trajectories", "One particle", "The wall"]);
    const dot = (view, isWanted) =>
      view.locator("canvas").evaluate((canvas, source) => {
        const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        context.drawImage(canvas, 0, 0);
        const {data} = context.getImageData(0, 0, canvas.width, canvas.height);
        const hits = [...Array(data.length / 4).keys()].filter((i) => eval(source)(...data.subarray(4 * i, 4 * i + 4)));
        const middle = hits[hits.length >> 1];
        return {x: middle % canvas.width, y: Math.floor(middle / canvas.width)};
      }, String(isWanted));
    const paths = card(page, "Trajectories");
    await paths.locator("canvas").click({position: await dot(paths, (r, g, b) => r > 200 && g < 80 && b < 80)});
    await expect.poll(() => paramOf(page, "uid")).toBe("900");
    await settled(page);
    const {particle_id: id} = await tables.one("FROM particles WHERE uid = 900");
    const detail = page.locator(".mp-report > .mp-trajectories + .mp-particle");
    expect(await detail.locator("h3").first().textContent()).toContain(`Particle ${id} of`);
    expect((await detail.locator("dl").boundingBox()).y).toBeLessThan(900);
    expect(await page.locator(".mp-chip").last().textContent()).toContain(`particle ${id}`);

    await page.getByRole("button", {name: "Clear all"}).click();
    const wall = card(page, "The wall");
    await wall.getByLabel("Cell (mm)").fill("3");
    for (const [name, label] of Object.entries({
      yield: "Secondaries per impact",
      "mean impact energy": "Mean impact energy (eV)",
      "impact density": "Impacts per mm²",
    })) {
      await wall.getByRole("radio", {name}).check();
      await expect.poll(() => wall.locator(".mp-viewport svg").textContent()).toContain(label);
    }
    await wall.locator("canvas").click({position: await dot(wall, (r, g, b, alpha) => alpha === 255 && b > g + 30)});
    await expect.poll(() => paramOf(page, "near")).toBeTruthy();
    const [x, y, z, radius] = paramOf(page, "near").split(",");
    expect(await selectedCount(page)).toBe(
      await tables.count(
        `pow(collision_x_mm - ${x}, 2) + pow(collision_y_mm - ${y}, 2) + pow(collision_z_mm - ${z}, 2) <= pow(${radius}, 2)`,
      ),
    );
  });

  test("fetch only the parts that they draw, draw in few calls and only on change, and free their buffers", async () => {
    const page = await open(withWhere(`uid > ${total - 5}`), {prepare: watchWebGl});
    expect(page.requested.filter((url) => url.includes("/trajectories/"))).toEqual([
      expect.stringContaining("part-0002"),
    ]);
    const gl = () => page.evaluate(() => window.gl);
    const {buffers} = await gl();
    for (const limit of [10, 20, 30]) {
      await typeInto(page, "SQL condition", `uid < ${limit}`);
      await expect.poll(() => selectedCount(page)).toBe(limit);
    }
    await page.getByLabel("Remove uid").click();
    const view = card(page, "Trajectories");
    await expect.poll(() => selectedCount(page)).toBe(total);
    const {draws} = await gl();
    await view.getByLabel("Trajectories to draw").fill("10000");
    await expect.poll(() => view.textContent()).toContain("Drawing 10,000 of");
    for (let idle = 0; idle < 2; idle++) {
      await settled(page);
      expect(await gl()).toEqual({draws: draws + 5, buffers});
    }
  });

  test("say so without WebGL, while the charts work", async () => {
    const page = await open(withWhere("kind = 'seed'"), {
      prepare: (opened) => opened.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null)),
    });
    expect(await card(page, "Trajectories").textContent()).toContain("needs WebGL");
    expect(await barSum(card(page, "Emission energy"))).toBe(summary.counts.seeds);
  });
});

test("a condition from a link can neither change the tables nor reach another host", async () => {
  const reached = [];
  const other = createServer((request, response) => {
    reached.push(request.url);
    response.writeHead(200, {"Access-Control-Allow-Origin": "*"}).end("a\n1\n");
  });
  await once(other.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${other.address().port}`;
  const conditions = [
    "true); DELETE FROM particles; SELECT (1",
    "true) AS x; DROP TABLE particles; --",
    `uid IN (SELECT a FROM read_csv_auto('${url}/a.csv'))`,
    `uid IN (SELECT * FROM '${url}/a.parquet')`,
    `uid IN (SELECT * FROM read_parquet('ht' || 'tp' || '${url.slice(4)}/b'))`,
    `uid IN (SELECT a FROM read_json_auto('${url}/a.json'))`,
    "<img src=x onerror=alert(1)>",
  ];
  const page = await open(withWhere(conditions[0]));
  for (const where of conditions) {
    await page.evaluate((address) => {
      history.pushState(null, "", address);
      dispatchEvent(new PopStateEvent("popstate"));
    }, withWhere(where));
    await expect.poll(() => page.textContent(".mp-bar")).toContain(`Not applied: ${where.slice(0, 80)}`);
  }
  await typeInto(page, "SQL condition", "uid >= 0");
  await page.getByLabel("Remove uid >= 0").waitFor();
  expect(await selectedCount(page)).toBe(total);
  await page.evaluate((address) => fetch(address), `${url}/control`); // Shows that the page could have reached it.
  other.close().closeAllConnections();
  expect(reached).toEqual(["/control"]);
});

test("the page fits a narrow screen in the dark, and prints without its controls", async () => {
  const page = await open(host.url, {viewport: {width: 380, height: 800}, colorScheme: "dark"});
  const background = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
  const tooWide = await page
    .locator("main table")
    .evaluateAll((all) => all.filter((table) => table.getBoundingClientRect().right > 380).length);
  expect(tooWide).toBe(0);
  expect(await background()).not.toBe("rgb(255, 255, 255)");
  await page.emulateMedia({media: "print"});
  expect([
    await background(),
    await page.locator('input:visible:not([role="spinbutton"])').count(),
    await page.locator(".mp-frame svg:visible").count(),
  ]).toEqual(["rgb(255, 255, 255)", 0, 16]);
});
