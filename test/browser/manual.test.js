import {appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync} from "node:fs";
import {join} from "node:path";
import {expect, test} from "vitest";
import {VERSIONS_LOOKED_UP} from "../../src/publish/framework/npm-cache.js";
import {violations} from "../support/axe.js";
import {settled} from "../support/browser.js";
import {ROOT, scratch, startPreview, succeed} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";
import {card, useBrowser} from "../support/site.js";
import {serve} from "../support/static-host.js";

const open = useBrowser();
const PAGES = readdirSync(join(ROOT, "docs")).filter((file) => file.endsWith(".md"));
const blocksOf = (pattern) =>
  PAGES.flatMap((name) => [...readFileSync(join(ROOT, "docs", name), "utf8").matchAll(pattern)]);
const menuOf = (page) =>
  page
    .locator("#observablehq-sidebar section")
    .evaluateAll((sections) =>
      sections.map((section) => [
        section.querySelector("summary").textContent,
        Array.from(section.querySelectorAll("li a"), (link) => new URL(link.href).pathname.split("/").at(-1)),
      ]),
    );

/** The same form as `menuOf`, from the README's headings and the tables under them. */
function menuOfReadme() {
  const [, manual] = /^## Manual\n([^]*?)^## /m.exec(readFileSync(join(ROOT, "README.md"), "utf8"));
  return manual
    .split(/^### /m)
    .slice(1)
    .map((text) => [
      text.split("\n")[0],
      Array.from(text.matchAll(/\(docs\/(\w+)\.md\)/g), ([, name]) => `${name}.html`),
    ]);
}

test("the manual builds without a broken link, and each of its live pages runs", async () => {
  const site = join(scratch(), "site");
  const {stderr} = await succeed(["build", join(ROOT, "docs"), "--strict", "--out", site]);
  expect(stderr).not.toContain("warning");
  const host = await serve(site);
  const page = await open("about:blank");
  for (const name of PAGES) {
    await page.goto(host.url + name.replace(".md", ".html"));
    await settled(page);
    expect([name, await violations(page)]).toEqual([name, []]);
    expect([name, await page.locator(".observablehq--error, .mp-error:not(:empty)").allTextContents()]).toEqual([
      name,
      [],
    ]);
    const broken = await page
      .locator("main img")
      .evaluateAll((images) => Promise.all(images.map((image) => image.decode().catch(() => image.src))));
    expect(broken.filter(Boolean)).toEqual([]);
  }
  await page.goto(`${host.url}compare.html`);
  await card(page, "Predicted threshold").getByText("Sweep, peak_yield = 2.2").waitFor();
  await page.goto(host.url);
  await settled(page);
  const menu = await menuOf(page);
  expect(menu.map(([name]) => name)).toEqual(["Studies", "Getting started", "Guides", "Reference", "Methods"]);
  expect(menu.slice(1)).toEqual(menuOfReadme());
  await page.getByRole("link", {name: "Open the analyser"}).click();
  await page.getByText("Drop a CST or SPARK3D export here").waitFor();
  host.close();
});

test("every cell of the manual works when pasted into the page that init wrote", async () => {
  const cwd = scratch();
  await succeed(["init"], {cwd});
  const studies = blocksOf(/^```yaml\n( {2}\w+:\n[^]*?)```/gm).map(([, lines]) => lines);
  appendFileSync(join(cwd, "multipactor.yaml"), studies.join(""));
  const cells = blocksOf(/^```(?:js|sql|tex)\b(?!.*run=false).*\n[^]*?^```/gm).map(([cell]) => cell);
  appendFileSync(join(cwd, "pages", "notebook.md"), `\n${cells.join("\n\n")}\n`);
  const preview = await startPreview([], {cwd});
  try {
    const page = await open(`${preview.url}notebook.html`);
    await card(page, "Susceptibility map").locator("svg").waitFor();
    expect(await page.locator(".observablehq--error, .mp-error:not(:empty)").allTextContents()).toEqual([]);
    expect((await menuOf(page)).at(-1)).toEqual(["Pages", ["notebook.html"]]);
    expect([studies.length, cells.length > 15]).toEqual([2, true]);
  } finally {
    await preview.stop();
  }
});

test("every command of the manual runs", async () => {
  const run = tinyRun();
  const rows = Array.from({length: 200}, (_, i) => `${i * 1e-10},${100 * 0.99 ** i},${100 * 1.02 ** i}\n`);
  const cwd = scratch({"coating.txt": "10 0.4\n200 1.5\n5000 0.6\n", "time_results.csv": rows.join("")});
  const standIns = {
    "Export/3d": run.monitor,
    "exports/a": run.monitor,
    Export_Parametric: join(ROOT, "test", "fixtures", "format-1", "sweep"),
    ...Object.fromEntries(["walls", "inner", "outer"].map((name) => [`${name}.stl`, run.mesh])),
  };
  for (const [path, source] of Object.entries(standIns)) cpSync(source, join(cwd, path), {recursive: true});
  const lines = blocksOf(/^```sh\n([^]*?)```/gm).flatMap(([, text]) => text.replaceAll("\\\n", "").split("\n"));
  const commands = new Set(lines.filter((line) => line.startsWith("multipactor ")));
  for (const line of commands) {
    const words = line
      .replaceAll("$run", "a")
      .replace("$SLURM_CPUS_PER_TASK", "1")
      .match(/"[^"]*"|\S+/g);
    const [command, ...args] = words.slice(1).map((word) => word.replaceAll('"', ""));
    if (command !== "preview") await succeed([command, ...args], {cwd});
    else {
      const preview = await startPreview(args, {cwd});
      expect([line, (await fetch(preview.url)).status]).toEqual([line, 200]);
      await preview.stop();
    }
  }
  expect(commands.size).toBeGreaterThan(15);
});

test("the manual's recipe works in another Framework app", async () => {
  const [, recipe] = readFileSync(join(ROOT, "docs", "notebooks.md"), "utf8").split("# In an existing Framework app");
  const [loader, cell] = Array.from(recipe.matchAll(/```js run=false\n([^]*?)```/g), ([, code]) => code);
  const app = join(process.env.MULTIPACTOR_SCRATCH, "other-app");
  const files = {
    "package.json": '{"type": "module"}',
    "observablehq.config.js":
      'export default {root: "src", globalStylesheets: [], head: `<link rel="icon" href="data:,">`};',
    "src/data/study.zip.js": loader,
    "src/index.md": `\`\`\`js\n${cell}\`\`\``,
  };
  cpSync(scratch(files), app, {recursive: true});
  const installed = join(app, "node_modules", "multipactor-notebook");
  for (const name of ["package.json", "lib"]) cpSync(join(ROOT, name), join(installed, name), {recursive: true});
  symlinkSync(join(ROOT, "node_modules"), join(installed, "node_modules"), "junction");
  for (const name of VERSIONS_LOOKED_UP)
    mkdirSync(join(app, "src/.observablehq/cache/_npm", `${name}@0.0.0`), {recursive: true});
  const command = [process.execPath, join(ROOT, "node_modules/@observablehq/framework/dist/bin/observable.js")];
  await succeed(["build"], {command, cwd: app, env: {OBSERVABLE_TELEMETRY_DISABLE: "true"}});

  const host = await serve(join(app, "dist"));
  const page = await open(`${host.url}?filter=seed`);
  await expect.poll(() => card(page, "Collision energy").locator(".mp-note").textContent()).toMatch(/^4\d\d shown/);
  host.close();
});
