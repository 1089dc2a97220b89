import {readFileSync} from "node:fs";
import {basename} from "node:path";
import {afterAll, afterEach, beforeAll, expect} from "vitest";
import {launchBrowser, newPage, settled} from "./browser.js";
import {watchWebGl} from "./webgl.js";

/** A browser for one test file. The result opens pages, each of which must end its test without an error. */
export function useBrowser(args) {
  let browser, kept;
  const pages = [];
  beforeAll(async () => (browser = await launchBrowser(args)));
  afterEach(async () => {
    const finished = pages.splice(0);
    await Promise.all(finished.map((page) => page.context().close()));
    expect([...finished, ...(kept ? [kept] : [])].flatMap((page) => page.errors.splice(0))).toEqual([]);
  });
  afterAll(() => browser?.close());
  const open = async (url, {prepare, wait = settled, ...options} = {}) => {
    const page = await newPage(browser, options);
    pages.push(page);
    await prepare?.(page);
    await page.goto(url);
    await wait(page);
    return page;
  };
  /**
   * A new report at this address, in a page that stays: starting its query engine is most of a test's time. Drawing is
   * the rest, so with `titles` it has only those of its cards.
   */
  open.report = async (url, titles) => {
    await kept?.evaluate(EXPOSE);
    if (kept) await kept.evaluate(renewReport, {url, titles});
    else {
      await watchWebGl((kept = await newPage(browser)));
      await kept.goto(url);
    }
    await settled(kept);
    await kept.evaluate(EXPOSE);
    return kept;
  };
  return open;
}

/** Gives a report's page its own module as `window.multipactor`. As text, since the test runner rewrites imports. */
const EXPOSE = `import(document.querySelector('link[href*="/studies/"]').href).then((own) => void (window.multipactor = own))`;

async function renewReport({url, titles}) {
  const {openStudy, report} = window.multipactor;
  const place = document.querySelector(".mp-report").parentNode;
  place.replaceChildren();
  scrollTo(0, 0);
  const study = await openStudy();
  await new Promise((followed) => {
    const stop = study.selection.subscribe(() => followed(stop()));
    history.pushState(null, "", url);
    dispatchEvent(new PopStateEvent("popstate"));
  });
  const renewed = report(study);
  for (const heading of titles ? renewed.querySelectorAll(".mp-card > header > h3") : [])
    if (!titles.includes(heading.textContent)) heading.closest(".mp-card").remove();
  place.append(renewed);
}

export {card} from "./card.js";

/** Drags between two places, given as shares of an element's box. */
export async function drag(element, [x0, y0], [x1, y1], steps = 4) {
  await element.evaluate((node) => node.scrollIntoView({block: "center"}));
  const {x, y, width, height} = await element.boundingBox();
  const {mouse} = element.page();
  await mouse.move(x + x0 * width, y + y0 * height);
  await mouse.down();
  await mouse.move(x + x1 * width, y + y1 * height, {steps});
  await mouse.up();
  await settled(element.page());
}

/** Drops a file, once under each of these names. */
export async function dropFile(element, path, names = basename(path)) {
  const dataTransfer = await element.page().evaluateHandle(
    ([text, all]) => {
      const transfer = new DataTransfer();
      for (const name of all) transfer.items.add(new File([text], name));
      return transfer;
    },
    [readFileSync(path, "utf8"), [names].flat()],
  );
  await element.dispatchEvent("drop", {dataTransfer});
  await settled(element.page());
}

export async function download(view, type) {
  const [saved] = await Promise.all([
    view.page().waitForEvent("download"),
    view.getByLabel(`Download as ${type}`).first().click(),
  ]);
  return readFileSync(await saved.path());
}

export async function selectedCount(page) {
  await settled(page);
  return Number((await page.textContent(".mp-bar output")).split(" ")[0].replaceAll(",", ""));
}

export const paramOf = (page, name) => new URL(page.url()).searchParams.get(name);

export async function typeInto(page, label, text) {
  await page.getByLabel(label).fill(text);
  await page.keyboard.press("Enter");
}
