import {existsSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {beforeAll, expect, test} from "vitest";
import {multipactor, scratch, succeed} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";
import {card, useBrowser} from "../support/site.js";
import {serve} from "../support/static-host.js";

const open = useBrowser();
const CELLS = [
  ['histogram(study, {x: "collision_energy_ev"});', /ends in a semicolon/],
  ["const bins = 5;\nPlot.plot({})", /several statements\. Write display\(Plot\.plot/],
  ['histogram(study, x="collision_energy_ev")', /no keyword arguments.*\{x: "collision_energy_ev"\}/],
  ["const a = 1;\n# a comment", /starts with \/\//],
  ["print(study.title)", /display\(…\) in place of print/],
  ["histogram(study, {log: True})", /Write true/],
  ['histogram("collision_energy_ev")', /Write histogram\(study, \{x: "collision_energy_ev"\}\)/],
  ["histogram(study, {where: 'kind == \"seed\"'})", /single quotes: 'seed'/],
];
let cwd;

beforeAll(async () => {
  const run = tinyRun();
  cwd = scratch();
  await succeed(["init", "--input", run.monitor, ...run.flags], {cwd});
});

test("a page of the user's own is saved as one file, whose charts, queries and pictures work from the disk", async () => {
  writeFileSync(join(cwd, "pages", "dot.svg"), '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>');
  writeFileSync(join(cwd, "pages", "answer.json"), "42");
  writeFileSync(
    join(cwd, "pages", "notebook.md"),
    '\n![A dot](dot.svg)\n\nIt is ${await FileAttachment("answer.json").json()}.\n\nKept: ${(await sql`SELECT DISTINCT uid FROM trajectories ORDER BY uid`).map(({uid}) => uid).join()}.\n',
    {flag: "a"},
  );
  await succeed(["build", "--single-file", "--page", "notebook", "--max-trajectories", 50], {cwd});
  const alone = scratch({"notebook.html": readFileSync(join(cwd, "notebook.html"))});

  const page = await open(pathToFileURL(join(alone, "notebook.html")).href);
  expect(await card(page, "Collision energy").locator("rect").count()).toBeGreaterThan(10);
  expect(await page.locator("form table").textContent()).toContain("collided");
  expect([
    await page.locator("canvas").count(),
    await page.locator("main img").evaluate((image) => image.naturalWidth),
  ]).toEqual([1, 7]);
  expect(await page.textContent("main")).toContain("It is 42.");
  const kept = /Kept: ([\d,]+)/
    .exec(await page.textContent("main"))[1]
    .split(",")
    .map(Number);
  expect([kept.length, kept.at(-1) > 50], "a sample, and not the first").toEqual([50, true]);
  expect(await page.textContent("main")).toContain("only a sample of 50");
  expect(page.requested.filter((url) => !/^(?:blob|data):/.test(url))).toHaveLength(1);
  expect((await multipactor(["build", "--page", "notbook"], {cwd})).stderr).toContain('Did you mean "notebook"');
});

test("each habit of Python gets its hint, build names the lines, and --strict then fails", async () => {
  writeFileSync(
    join(cwd, "pages", "habits.md"),
    `---\ntitle: Habits\n---\n${CELLS.map(([code]) => `\n\`\`\`js\n${code}\n\`\`\`\n`).join("")}`,
  );
  expect(await multipactor(["build", "--strict"], {cwd})).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("6 cells of the pages cannot run"),
  });
  expect(existsSync(join(cwd, "dist"))).toBe(false);

  const {stderr} = await succeed(["build"], {cwd});
  expect(
    stderr
      .match(/(?<=pages.habits\.md, line )\d+/g)
      .map(Number)
      .sort((a, b) => a - b),
  ).toEqual([6, 10, 15, 20, 24, 28]);
  const host = await serve(join(cwd, "dist"));
  const page = await open(`${host.url}habits.html`);
  const text = await page.textContent("main");
  expect(CELLS.filter(([, hint]) => !hint.test(text))).toEqual([]);
  expect(page.errors.splice(0)).toEqual([expect.stringContaining("takes a study first")]);

  const icon = await page.locator("link[rel=icon]").getAttribute("href");
  await page.evaluate((src) => Object.assign(new Image(), {src}).decode(), icon);
  host.close();
});
