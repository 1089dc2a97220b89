import {cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync} from "node:fs";
import {join} from "node:path";
import {expect, test} from "vitest";
import {VERSIONS_LOOKED_UP} from "../../src/site/libraries.js";
import {settled} from "../support/browser.js";
import {ROOT, scratch, succeed} from "../support/cli.js";
import {card, useBrowser} from "../support/site.js";
import {serve} from "../support/static-host.js";

const open = useBrowser();

test("the manual builds without a broken link, and each of its live pages runs", async () => {
  const site = join(scratch(), "site");
  const {stderr} = await succeed(["build", join(ROOT, "docs"), "--out", site]);
  expect(stderr).not.toContain("warning");
  const host = await serve(site);
  for (const name of readdirSync(join(ROOT, "docs")).filter((file) => file.endsWith(".md"))) {
    const page = await open(host.url + name.replace(".md", ".html"));
    if (name === "tutorial.md") {
      await page.getByRole("radio", {name: "Pillbox"}).check();
      await page.getByText("No sustained multipactor").waitFor();
      await settled(page);
    }
    expect([name, await page.locator(".observablehq--error, .mp-error:not(:empty)").allTextContents()]).toEqual([
      name,
      [],
    ]);
    await page.close();
  }
  const gallery = await open(host.url);
  await gallery.getByRole("link", {name: "Open the analyser"}).click();
  await gallery.getByText("Drop a CST or SPARK3D export here").waitFor();
  host.close();
});

test("the manual's recipe works in another Framework app", async () => {
  const [loader, cell] = [
    ...readFileSync(join(ROOT, "docs", "notebooks.md"), "utf8").matchAll(/```js run=false\n([^]*?)```/g),
  ].map(([, code]) => code);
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
