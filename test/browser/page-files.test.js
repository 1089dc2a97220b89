// One project whose files have every awkward name, which must read the same wherever it is shown.
import {readFileSync, rmSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {afterAll, beforeAll, describe, expect, test} from "vitest";
import {multipactor, ROOT, scratch, startPreview, succeed} from "../support/cli.js";
import {useBrowser} from "../support/site.js";
import {serve} from "../support/static-host.js";

const open = useBrowser();
const cell = (code) => `\n\`\`\`js\n${code}\n\`\`\`\n`;
const NAMES = ["duty 5%", "run #2", "a&b+c=d;e,f", "it's (é) 測定", "run [old]", "run [new]", "a%20b", "v1.3GHz"];
const PAGES = [...NAMES, "etc."];
const FOLDER = "50% #1 [x]'s";
const PAGE = `${FOLDER}/coupler #1.3GHz`;
const square = (side) => `<svg xmlns="http://www.w3.org/2000/svg" width="${side}" height="${side}"/>`;

const MAIN = `---
title: Coupler: run #2
head: <meta name="own" content="kept">
---
# Coupler
${cell('import {facts} from "./chart.js";')}
Facts: \${facts.join(" ")}.
${NAMES.map(
  (name, i) => `${cell(`import {text as text${i}} from "./${name}.js";`)}
Read \${text${i}} and \${(await FileAttachment("${name}.csv").csv())[0].name}.

![](<${name}.svg>) [Download](<${name}.csv>)
`,
).join("")}
Made \${await FileAttachment("../made #1.txt").text()} and \${await FileAttachment("/typed.txt").text()}.

${PAGES.map((name) => `[Page](<../${name}.md>)`).join(" ")} [Top](#coupler) [Chosen](../index.html?where=a%3D1%26)
`;

const FILES = {
  "multipactor.yaml": `studies: {scan: {input: ${JSON.stringify(join(ROOT, "test/fixtures/format-3/sweep"))}}}`,
  [`pages/${PAGE}.md`]: MAIN,
  [`pages/${FOLDER}/chart.js`]: `import {openStudy} from "multipactor-notebook";
import * as Plot from "npm:@observablehq/plot";
import {sum} from "d3";
import {Vector3} from "npm:three";
import {rows} from "../lib/rows.ts";
const {summary} = await openStudy();
export const facts = [summary.kind, Plot.plot({}).tagName, sum([1, 2]), new Vector3(3, 4, 0).length(), rows];
facts.push(await (await fetch(import.meta.resolve("../5%.txt"))).text());`,
  "pages/lib/rows.ts": `import * as aq from "npm:arquero";\nexport const rows: number = aq.from([{a: 1}]).numRows();`,
  "pages/made #1.txt.js": `import {readFileSync} from "node:fs";
import {sum} from "d3";
process.stdout.write(readFileSync(new URL("5%25.txt", import.meta.url)) + " " + sum([1, 2]));`,
  "pages/typed.txt.ts": 'import {max} from "d3";\nprocess.stdout.write(String(max([4, 5] as number[])));',
  "pages/5%.txt": "by a loader",
  "pages/count.md": cell('(await study.query("SELECT count(*) AS n FROM runs"))[0].n'),
  ...Object.fromEntries([
    ...PAGES.map((name, i) => [`pages/${name}.md`, `# Page ${i}`]),
    ...NAMES.flatMap((name, i) => [
      [`pages/${FOLDER}/${name}.csv`, `name\nfile ${i}\n`],
      [`pages/${FOLDER}/${name}.svg`, square(i + 1)],
      [
        `pages/${FOLDER}/${name}.js`,
        `import {FileAttachment} from "npm:@observablehq/stdlib";
export const text = "module ${i}, " + (await FileAttachment("${name}.csv").csv())[0].name;`,
      ],
    ]),
  ]),
};
let cwd;
beforeAll(() => void (cwd = scratch(FILES)));

const all = (page, selector, read) => page.locator(selector).evaluateAll(read);
const textsAt = (links) => Promise.all(links.map(async ({href}) => (await fetch(href)).text()));

async function expectWhole(page) {
  const text = await page.textContent("main");
  expect(text).toContain("Facts: sweep svg 3 5 1 by a loader.");
  expect(text.match(/(?<=Read ).*/g)).toEqual(NAMES.map((_, i) => `module ${i}, file ${i} and file ${i}.`));
  expect(text).toContain("Made by a loader 3 and 5.");
  expect(await all(page, "main img", (images) => images.map((image) => image.naturalWidth))).toEqual(
    NAMES.map((_, i) => i + 1),
  );
  expect(await all(page, "a[download]", textsAt)).toEqual(NAMES.map((_, i) => `name\nfile ${i}\n`));
  expect(await page.title()).toMatch(/^Coupler: run #2/);
  expect([await page.getAttribute("meta[name=own]", "content"), await page.getAttribute("html", "lang")]).toEqual([
    "kept",
    "en",
  ]);
}

/** Opens the page from the menu, as a reader would. */
async function expectWebsite(url) {
  const first = await open(`${url}duty%205%25.html`);
  const page = await open(await first.getByRole("link", {name: "Coupler: run #2"}).evaluate(({href}) => href));
  await expectWhole(page);
  const numberOf = (html) => /<title>Page (\d)/.exec(html)?.[1];
  const numbers = PAGES.map((_, i) => String(i));
  expect((await all(page, "main a:text-is('Page')", textsAt)).map(numberOf)).toEqual(numbers);
  expect((await all(page, "nav a:text-matches('^Page')", textsAt)).map(numberOf).sort()).toEqual(numbers);
  expect(await page.getByText("Chosen").evaluate(({href}) => href)).toBe(`${url}index.html?where=a%3D1%26`);
}

describe("a website", () => {
  const served = async (types, use) => {
    const host = await serve(join(cwd, "dist"), types);
    await use(host.url).finally(host.close);
  };

  test("has every module, file and link", async () => {
    expect((await succeed(["build", "--strict"], {cwd})).stderr).not.toContain("warning");
    await served({}, expectWebsite);
  });

  test.each([
    [{".parquet": null}, /answers 404 for runs.*MIME types, add \.parquet as application\/octet-stream/],
    [{".js": "text/plain"}, /sends \.js files as text\/plain.*MIME types, set \.js to text\/javascript/],
  ])("on a host with the types %j names the setting", (types, message) =>
    served(types, async (url) => {
      const page = await open(`${url}count.html`);
      expect(await page.textContent("main")).toMatch(message);
      await page.close();
      page.errors.splice(0);
    }),
  );
});

test("one file has them too, whatever is wrong with other pages, and no link that leads nowhere", async () => {
  const own = scratch({
    ...FILES,
    [`pages/${PAGE}.md`]: MAIN.replace("head:", "draft: true\nhead:"),
    "pages/other.md": `---\n[\n---\n${cell('FileAttachment("fails.txt").text()')}`,
    "pages/fails.txt.js": "process.exit(1)",
  });
  const {stdout, stderr} = await succeed(["build", "--page", PAGE, "--out", "one.html"], {cwd: own});
  expect(stdout).toMatch(/^Wrote one\.html/);
  expect(stderr.match(/warning: .*/g)).toEqual(
    Array(PAGES.length + 1).fill(expect.stringContaining("leads out of this page")),
  );
  const page = await open(pathToFileURL(join(scratch({"a.html": readFileSync(join(own, "one.html"))}), "a.html")).href);
  await expectWhole(page);
  expect(await all(page, "a:not([download])", (links) => links.map((link) => link.getAttribute("href")))).toEqual([
    "#coupler",
    "#coupler",
  ]);
});

describe("a preview", () => {
  let preview;
  beforeAll(async () => void (preview = await startPreview([], {cwd})));
  afterAll(() => preview.stop());

  test("has them too", async () => {
    await expectWebsite(preview.url);
    expect(preview.stderr).not.toContain("warning");
  });

  test("shows a loader's error until it is corrected, and a build names the loader", async () => {
    const write = (name, text) => writeFileSync(join(cwd, "pages", name), text);
    for (const name of ["table.txt.js", "plot.svg.js", "packed.zip.js"])
      write(name, `throw new Error("no luck in ${name}")`);
    write(
      "loaded.md",
      `![](plot.svg)\n${["table.txt", "packed/a.txt"].map((name) => cell(`FileAttachment("${name}").text()`)).join("")}`,
    );
    await expect.poll(async () => (await fetch(`${preview.url}loaded.html`)).status).toBe(200);
    const page = await open(`${preview.url}loaded.html`);
    const failure = (name) =>
      expect.stringMatching(new RegExp(`loader ${name} failed with status 1.*Error: no luck in ${name}`, "s"));
    expect(await page.locator(".observablehq--error").allTextContents()).toEqual(
      ["table.txt.js", "packed.zip.js"].map(failure),
    );
    await expect.poll(() => page.getAttribute("main img", "alt")).toEqual(failure("plot.svg.js"));
    write("table.txt.js", 'console.log("corrected")');
    await expect.poll(() => page.textContent("main").catch(() => "")).toContain("corrected");
    await page.close();
    page.errors.splice(0);

    rmSync(join(cwd, "pages", `${PAGE}.md`));
    expect(await multipactor(["build", "--page", "loaded"], {cwd})).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(
        /error: pages: The data loader plot\.svg\.js failed with status 1\. Correct it\.\n$/,
      ),
    });
  });
});
