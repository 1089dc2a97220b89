import {readFileSync} from "node:fs";
import {join} from "node:path";
import {JSDOM} from "jsdom";
import {beforeAll, expect, test} from "vitest";
import {analyze, multipactor, ROOT, scratch, succeed} from "../support/cli.js";

const OLD = join(ROOT, "test", "fixtures", "format-1", "monitor");
let cwd, levels;

beforeAll(async () => {
  const flags = ["--field-scales", "0.5,0.8,1,1.2", "--try-yield", "ecss-silver", "--operating", "150W"];
  const {folder} = await analyze("example:waveguide", ...flags);
  levels = JSON.parse(readFileSync(join(folder, "overview.json"), "utf8")).predictions;
  const curve = (level) => `#Parameters = {level=${level}}\n#"Time / ns"\t"N"\n0\t20\n1\t40\n2\t80\n3\t160\n`;
  const studies = {
    run: {input: folder},
    sweep: {input: "example:sweep"},
    fields: {input: "plot.txt", scan: "level=MV/m"},
    old: {input: OLD},
  };
  const plot = curve(1) + curve(2);
  cwd = scratch({"multipactor.yaml": JSON.stringify({studies}), "plot.txt": plot});
});

const argsOf = (study, out, ...flags) => ["export", "--study", study, "--figure", "threshold", "--out", out, ...flags];

async function exported(study, type, ...flags) {
  const file = join(scratch(), `figure.${type}`);
  await succeed(argsOf(study, file, ...flags), {cwd});
  return readFileSync(file);
}

async function textsOf(study, ...flags) {
  const {document} = new JSDOM(await exported(study, "svg", ...flags), {contentType: "image/svg+xml"}).window;
  return Array.from(document.querySelectorAll("text, title"), (node) => node.textContent);
}

test("the figure has three panels, every level, the run, the crossovers and the working point", async () => {
  const texts = await textsOf("run");
  expect(texts).toEqual(
    expect.arrayContaining([
      "Predicted growth rate α (1/ns)",
      "Predicted impact energy (eV)",
      "Predicted order (two-surface)",
      "Power (W)",
      "Prediction, ecss-silver",
      "Band",
      "Working point, 150 W",
      expect.stringMatching(/^First crossovers23\.\d eV and 20 eV$/),
      expect.stringMatching(/^100 W: predicted to decay/),
      expect.stringMatching(/^576 W: predicted to grow/),
      expect.stringMatching(/^This run: α = 2\.9/),
    ]),
  );
  expect(await textsOf("run", "--surface", "own")).not.toContain("Prediction, ecss-silver");
});

test("in a column, each panel's label runs along its axis", async () => {
  const {document} = new JSDOM(await exported("run", "svg", "--column", "single"), {contentType: "image/svg+xml"})
    .window;
  const labels = Array.from(document.querySelectorAll('[transform*="rotate(-90)"]'), ({children}) =>
    Array.from(children, (line) => line.textContent).join(" "),
  );
  expect(labels).toEqual(["Predicted α (1/ns)", "Impact energy (eV)", "Order"]);
});

test("in a column, the legend is short, α has its ticks, and a bar spans the required margin", async () => {
  const svg = await exported("run", "svg", "--column", "single", "--required-margin", "3dB");
  const {document} = new JSDOM(svg, {contentType: "image/svg+xml"}).window;
  const numbersOf = (node, name) =>
    node
      .getAttribute(name)
      .match(/[\d.]+/g)
      .map(Number);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const [, legendTop] = numbersOf(document.querySelector('[aria-label="legend"]'), "transform");
  expect(legendTop / document.documentElement.getAttribute("height")).toBeGreaterThan(0.85);
  expect(document.querySelector('[aria-label="y-axis tick label"]').children.length).toBeGreaterThanOrEqual(4);
  expect(all("text").map((node) => node.textContent)).toSatisfy(
    (texts) => texts.includes("Working point, 150 W ± 3 dB") && !texts.includes("none"),
  );
  const ticks = all('[aria-label="x-axis tick label"] text').filter((node) => node.textContent);
  const [[lowPx, lowW], [highPx, highW]] = [ticks[0], ticks.at(-1)].map((node) => [
    numbersOf(node, "transform")[0],
    Number(node.textContent),
  ]);
  const [from, , to] = numbersOf(document.querySelector('[aria-description="Span of the margin"]'), "d");
  const wattsAt = (px) => lowW * (highW / lowW) ** ((px - lowPx) / (highPx - lowPx));
  expect([wattsAt(from), wattsAt(to)]).toEqual([expect.closeTo(75.2, 0), expect.closeTo(299.3, 0)]);
});

test("a sweep is laid over it in either order, coloured by its second parameter", async () => {
  const texts = await textsOf("run,sweep");
  expect(texts).toEqual(expect.arrayContaining(["Sweep, peak_yield = 2.2", "Sweep, peak_yield = 1.9"]));
  expect(await textsOf("sweep,run")).toEqual(texts);
});

test("it is written in every format, and its table tells the prediction from the runs", async () => {
  for (const [type, start] of Object.entries({png: "PNG", pdf: "%PDF", html: "<!doctype"}))
    expect(String((await exported("run", type)).subarray(0, 12))).toContain(start);
  const lines = String(await exported("run,sweep", "csv", "--figure", "predictions")).split("\n");
  const count = (source) => lines.filter((line) => line.startsWith(`${source},`)).length;
  expect(["prediction", "run", "sweep"].map(count)).toEqual([levels.length, 1, 48]);
  expect(lines[0]).toMatch(/field_scale,power_w.*alpha_per_ns.*peak_yield/);
});

test.each([
  ["old", [], /no prediction.*--predict/],
  ["run,fields", [], /scans the field, but the field of run.* is not known.*--e-acc/],
  ["run,old", [], /Only a sweep/],
  ["sweep", [], /--figure alpha/],
  ["run", ["--surface", "ecss-silvr"], /Did you mean "ecss-silver"/],
])("--study %s %j is refused with the way out", async (study, flags, message) =>
  expect(await multipactor(argsOf(study, "a.svg", ...flags), {cwd})).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  }),
);
