import {statSync} from "node:fs";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {settled} from "./browser.js";
import {scratch, succeed} from "./cli.js";

export async function writeApp() {
  const file = join(scratch(), "multipactor.html");
  await succeed(["app", "--out", file]);
  return pathToFileURL(file).href;
}

/** Chooses a folder or a file, as the analyser's two inputs do. */
export async function choose(page, path) {
  await page.getByLabel(statSync(path).isDirectory() ? "Choose a folder" : "Choose files").setInputFiles(path);
  await settled(page);
}

export async function analyseIn(page, paths, frequency) {
  for (const path of paths) await choose(page, path);
  if (frequency) await page.getByLabel("Frequency").fill(String(frequency));
  await page.getByRole("button", {name: "Analyse"}).click();
  await page.locator(".mp-answer, .mp-error:not(:empty)").first().waitFor();
}

export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", {name}).click()]);
  const file = join(scratch(), download.suggestedFilename());
  await download.saveAs(file);
  return file;
}
