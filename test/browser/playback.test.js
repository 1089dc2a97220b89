import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {afterAll, beforeAll, expect, test} from "vitest";
import {settled} from "../support/browser.js";
import {analyze, scratch, succeed} from "../support/cli.js";
import {card, useBrowser} from "../support/site.js";
import {openTables} from "../support/sql.js";
import {serve} from "../support/static-host.js";

const open = useBrowser();
let folder, summary, host, tables;

beforeAll(async () => {
  ({folder, summary} = await analyze("example:waveguide"));
  const site = join(scratch(), "site");
  await succeed(["build", folder, "--out", site]);
  [host, tables] = [await serve(site), await openTables(folder)];
});
afterAll(() => host.close());

const captionOf = (view) => view.locator(".mp-viewport svg text").last().textContent();
const timeOf = async (view) => Number(await view.getByRole("slider", {name: "Time"}).inputValue());
const press = (view, name) => view.getByRole("button", {name, exact: true}).click();

async function goTo(view, timeNs) {
  await view.getByLabel("t (ns)").fill(String(timeNs));
  await view.page().keyboard.press("Enter");
  await settled(view.page());
}

test("the first press of Play starts at the beginning, however long the wait", async () => {
  const view = card(await open.report(host.url, ["Trajectories"]), "Trajectories");
  const timesNs = await view.evaluate(async (element) => {
    const slider = element.querySelector("[aria-label=Time]");
    const frame = () => new Promise(requestAnimationFrame);
    element.querySelector("[aria-label=Play]").click();
    while (!element.textContent.includes("Playing")) await frame();
    const first = slider.valueAsNumber;
    for (const until = performance.now() + 1500; performance.now() < until;);
    await frame();
    await frame();
    element.querySelector("[aria-label=Pause]").click();
    return [first, slider.valueAsNumber];
  });
  expect(timesNs[1]).toBeGreaterThan(timesNs[0]);
  expect(timesNs[1] * summary.settings.frequency).toBeLessThan(0.3);
});

test("it shows every selected particle that is in flight, steps, and gives way to the paths", async () => {
  for (const where of ["true", "kind = 'emitted' AND uid % 2 = 0"]) {
    const page = await open.report(`${host.url}?${new URLSearchParams({where})}`, ["Trajectories"]);
    const view = card(page, "Trajectories");
    await goTo(view, 1.203);
    const live = await tables.count(
      `${where} AND 1.203 BETWEEN coalesce(emission_time_ns, first_time_ns)
       AND CASE WHEN collision_x_mm IS NULL THEN last_time_ns ELSE collision_time_ns END`,
    );
    expect(await captionOf(view)).toContain(`${live.toLocaleString("en")} in flight · t = 1.203 ns`);
    expect(await view.getByRole("status").textContent()).toMatch(/^Playing all/);
    for (const name of ["Step forward", "Step forward", "Step back"]) await press(view, name);
    expect(await timeOf(view)).toBeCloseTo(1.203 + 1 / 24 / summary.settings.frequency, 6);
    await press(view, "Show paths");
    await settled(page);
    expect(await view.locator(".mp-viewport svg text", {hasText: /in flight|t = /}).count()).toBe(0);
    expect(await view.getByText(/^Drawing 200/).isVisible()).toBe(true);
  }
});

test("it runs at the chosen speed to the end, and its controls have names", async () => {
  const view = card(await open.report(host.url, ["Trajectories"]), "Trajectories");
  await view.getByLabel("Speed").selectOption({label: "×25"});
  await press(view, "Play");
  await expect.poll(() => timeOf(view)).toBeCloseTo(summary.timeSpanNs[1], 5);
  await view.getByRole("button", {name: "Play"}).waitFor();
  expect(await view.ariaSnapshot()).not.toMatch(/- (?:slider|spinbutton|combobox|checkbox|button)(?! ")/);
  const widthOf = async (locator) => (await locator.boundingBox()).width;
  expect(await widthOf(view.getByRole("slider", {name: "Time"}))).toBeGreaterThan((await widthOf(view)) / 2);
});

test("the lone HTML file plays a sample, and says how large", async () => {
  const file = join(scratch(), "paths.html");
  await succeed(["export", folder, "--figure", "trajectories", "--out", file]);
  const page = await open(pathToFileURL(file).href, {
    wait: (opened) => opened.waitForSelector(".mp-viewport svg text"),
  });
  const view = page.locator(".mp-card");
  await goTo(view, 1);
  expect(await captionOf(view)).toMatch(/^\d+ in flight \(1 in 3\) · t = 1 ns/);
});

test("the wall map switches to all impacts, and both views take a site", async () => {
  const page = await open.report(host.url, ["The wall"]);
  const wall = card(page, "The wall");
  expect(await wall.textContent()).toContain("impacts of the sites' electrons");
  await wall.getByLabel("All impacts").check();
  await expect.poll(() => wall.textContent()).toContain(`${summary.counts.collided.toLocaleString("en")} impacts,`);

  await page.evaluate(async () => {
    const {openStudy, trajectories, wallMap} = window.multipactor;
    const study = await openStudy();
    const views = [
      trajectories(study, {site: 1, title: "Paths"}),
      wallMap(study, {site: 1, title: "Map"}),
      wallMap(study, {site: 7, title: "None"}),
    ];
    document.querySelector(".mp-report").replaceChildren(...views);
  });
  await settled(page);
  for (const title of ["Paths", "Map"])
    expect(await card(page, title).getByLabel("Frame", {exact: true}).locator(":checked").textContent()).toBe("site 1");
  expect(await card(page, "Paths").textContent()).toContain((await tables.count("site = 1")).toLocaleString("en"));
  expect(await card(page, "None").textContent()).toContain("there is no site 7");
});
