import {join} from "node:path";
import {launchBrowser, newPage, settled, SOFTWARE_WEBGL} from "../test/support/browser.js";
import {scratch, succeed} from "../test/support/cli.js";
import {serve} from "../test/support/static-host.js";
import {watchWebGl} from "../test/support/webgl.js";
import {brushing} from "./brush.js";
import {times} from "./commands.js";
import {pillbox, standard, tenfold} from "./inputs.js";

async function withReport(input, use) {
  const site = join(scratch(), "site");
  await succeed(["build", ...input.args, "--out", site]);
  const [host, browser] = [await serve(site), await launchBrowser(SOFTWARE_WEBGL)];
  try {
    await use(async (prepare, wait = settled) => {
      const page = await newPage(browser);
      await prepare?.(page);
      await page.goto(host.url);
      await wait(page);
      return page;
    });
  } finally {
    await browser.close();
    host.close();
  }
}

/** Gives the page its own study as `window.study`, and `caughtUp(selector)` to wait for views. */
function expose(page) {
  return page.evaluate(async () => {
    window.study = await (await import(document.querySelector('link[href*="/studies/"]').href)).openStudy();
    window.caughtUp = (selector) =>
      new Promise((done) => {
        const check = () => document.querySelector(`:is(${selector})[aria-busy=true]`) || done(observer.disconnect());
        const observer = new MutationObserver(check);
        setTimeout(check);
        observer.observe(document.body, {subtree: true, attributeFilter: ["aria-busy"]});
      });
  });
}

async function firstCharts(open, report) {
  const sizes = [];
  const prepare = async (page) => {
    await page.route(/engine/, () => {});
    page.on("response", async (response) => sizes.push((await response.body()).length));
  };
  const page = await open(prepare, (opened) =>
    opened.waitForFunction(() => document.querySelectorAll(".mp-frame > svg").length >= 4),
  );
  const bytes = sizes.reduce((sum, size) => sum + size);
  report("Summary and four charts, with the engine held back", `${Math.round(bytes / 1000)} kB, uncompressed`);
  await page.close();
}

async function manyTrajectories(page, report) {
  const view = page.locator(".mp-trajectories");
  await view.getByLabel("Trajectories to draw").fill("10000");
  await settled(page);
  const gl = () => page.evaluate(() => window.gl);
  const before = await gl();
  await page.waitForTimeout(1000);
  const idle = await gl();
  await view.getByRole("button", {name: "X", exact: true}).click();
  await settled(page);
  const calls = (await gl()).draws - idle.draws;
  report("Ten thousand trajectories", `${calls} draw calls; ${idle.draws - before.draws} while idle`);

  const session = await page.context().newCDPSession(page);
  const heapMbAfter = async (from, to) => {
    for (let i = from; i < to; i++) {
      await page.evaluate(
        (ids) => Promise.all([window.caughtUp("*"), window.study.selection.set({ids})]),
        `${i + 1}-${i + 1000}`,
      );
    }
    await session.send("HeapProfiler.collectGarbage");
    return (await session.send("Runtime.getHeapUsage")).usedSize / 1e6;
  };
  const [early, late] = [await heapMbAfter(0, 10), await heapMbAfter(10, 110)];
  const added = (await gl()).buffers - before.buffers;
  report("After 100 selections", `${times(late / early)} the heap (${Math.round(late)} MB), ${added} more GPU buffers`);
}

async function turningMs(open) {
  const page = await open();
  return page.locator(".mp-trajectories canvas").evaluate(async (canvas) => {
    const turn = async () => {
      canvas.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowLeft"}));
      await new Promise(requestAnimationFrame);
      canvas.getContext("2d").getImageData(0, 0, 1, 1); // Waits for the picture.
    };
    await turn();
    const startMs = performance.now();
    for (let i = 0; i < 20; i++) await turn();
    return (performance.now() - startMs) / 20;
  });
}

export async function page(report) {
  const input = await standard();
  await withReport(input, async (open) => {
    await firstCharts(open, report);
    const opened = await open(watchWebGl);
    await expose(opened);
    await brushing(opened, input.name, report);
    await manyTrajectories(opened, report);
  });
  await withReport(await tenfold(), async (open) => {
    const opened = await open();
    await expose(opened);
    await brushing(opened, "ten times that", report);
  });
  const frames = [];
  for (const triangles of [1000, 1_000_000])
    await withReport(await pillbox(triangles), async (open) => frames.push(await turningMs(open)));
  report(
    "Turning a million triangles, in software WebGL",
    `${times(frames[1] / frames[0])} a frame of a thousand (${Math.round(frames[1])} ms)`,
  );
}
