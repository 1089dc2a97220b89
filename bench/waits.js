// What a user waits for, from an export that has not been analysed before.
import {statSync} from "node:fs";
import {join} from "node:path";
import {extent} from "d3";
import {choose, writeApp} from "../test/support/app.js";
import {launchBrowser, newPage, SOFTWARE_WEBGL} from "../test/support/browser.js";
import {scratch, startPreview, succeed} from "../test/support/cli.js";
import {inTurn, measure, times, wordCountSeconds} from "./commands.js";
import {standard} from "./inputs.js";

const cold = () => ({MULTIPACTOR_CACHE: scratch()});
const since = (startMs) => ({seconds: (performance.now() - startMs) / 1000});

async function toFirstChart(browser, {args}) {
  const page = await newPage(browser);
  const startMs = performance.now();
  const preview = await startPreview(args, {env: cold()});
  await page.goto(preview.url);
  await page.locator(".mp-frame > svg").first().waitFor();
  const wait = since(startMs);
  await page.context().close();
  await preview.stop();
  return wait;
}

async function inAnalyser(browser, app, {monitor, args: [, , mesh, , frequency]}) {
  const page = await newPage(browser);
  await page.goto(app);
  for (const path of [monitor, mesh]) await choose(page, path);
  await page.getByLabel("Frequency").fill(String(frequency));
  const startMs = performance.now();
  await page.getByRole("button", {name: "Analyse"}).click();
  await page.locator(".mp-answer").waitFor();
  const wait = since(startMs);
  await page.context().close();
  return wait;
}

export async function waits(report) {
  const [input, app, browser] = [await standard(), await writeApp(), await launchBrowser(SOFTWARE_WEBGL)];
  wordCountSeconds(input.monitor); // Puts it in the file cache.
  const [baseline, analysis, build, preview, analyser] = await inTurn(
    9,
    () => ({seconds: wordCountSeconds(input.monitor)}),
    () => measure("analyze", input.args),
    () => measure("build", input.args, cold()),
    () => toFirstChart(browser, input),
    () => inAnalyser(browser, app, input),
  );
  await browser.close();
  const row = (work, {seconds, eachSeconds}, base = baseline, unit = "`wc -w`") => {
    const [least, greatest] = extent(eachSeconds, (each, round) => each / base.eachSeconds[round]).map(times);
    const measured = `${times(seconds / base.seconds)} ${unit} (${seconds.toFixed(1)} s; rounds ${least} to ${greatest})`;
    report(work, measured);
  };
  row(`\`analyze\` of ${input.name}, whole process`, analysis);
  report("Its peak memory", `${analysis.peakMb} MB`);
  report("Its results on disk", `${analysis.outputMb.toFixed(1)} MB`);
  row("`build`", build);
  row("`preview`, from the command to the first chart", preview);
  row('The analyser, from "Analyse" to the answer', analyser, analysis, "`analyze`");

  const file = join(scratch(), "report.html");
  await succeed(["build", ...input.args, "--single-file", "--out", file]);
  const megabytes = statSync(file).size / 1e6;
  report("Its report as one file", `${megabytes.toFixed(1)} MB`);
}
