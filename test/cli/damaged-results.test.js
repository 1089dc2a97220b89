import {cpSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {describe, expect, test} from "vitest";
import {parseSummary} from "../../src/analysis/inputs/stored.js";
import {upgrade} from "../../src/results/upgrade.js";
import {answerOf} from "../../src/results/words/answer.js";
import {describeForCard} from "../../src/results/words/card.js";
import {analyze, BIN, multipactor, ROOT, scratch} from "../support/cli.js";
import {zipDeclaring, zipWithChangedDigit} from "../support/zips.js";

const SWEEP = join(ROOT, "test", "fixtures", "format-2", "sweep");

test.each(["runs/part-0000.parquet", "summary.json"])("a zip is refused by the declared size of %s", async (path) => {
  expect(await multipactor(["analyze", zipDeclaring(path), "--out", scratch()])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/results\.zip: .* would unpack to 4,000 MB, above the limit of \d+ MB/),
  });
});

test("a file of a zip that the summary does not list is not unpacked", async () => {
  expect((await analyze(zipDeclaring("runs/part-0001.parquet"))).summary.kind).toBe("sweep");
});

describe("a changed digit", () => {
  const refusal = async (input) => {
    const {status, stderr} = await multipactor(["analyze", input, "--out", scratch()]);
    return status === 2 ? stderr : "It was not refused.";
  };
  const edited = async (edit, ...flags) => {
    const {folder} = await analyze((await analyze("example:sweep")).folder, ...flags);
    const file = join(folder, "summary.json");
    writeFileSync(file, edit(readFileSync(file, "utf8")));
    return folder;
  };

  test.each([
    ["summary.json", '"runs": '],
    ["overview.json", '"final_population":'],
  ])("in a zip's %s is found, even in results of an earlier release", async (path, key) => {
    expect(await refusal(zipWithChangedDigit(path, key))).toContain(
      `results.zip: the zip is damaged: "${path}" does not match its checksum`,
    );
  });

  test.each([[[]], [["--operating", "100W"]]])("in a folder's summary is found %j", async (flags) =>
    expect(await refusal(await edited((text) => text.replace('"grows": ', '"grows": 1'), ...flags))).toMatch(
      /summary\.json: the file was edited or damaged.*--operating/,
    ),
  );

  test("is not imagined where only the summary's line endings, layout and order changed", async () => {
    const reversed = (text) => JSON.stringify(Object.fromEntries(Object.entries(JSON.parse(text)).reverse()), null, 4);
    const folder = await edited((text) => `\ufeff${reversed(text).replaceAll("\n", "\r\n")}`);
    expect((await analyze(folder)).summary.kind).toBe("sweep");
  });
});

function* paths(value, path = []) {
  if (path.length > 0) yield path;
  if (value instanceof Object)
    for (const key of Object.keys(value).slice(0, Array.isArray(value) ? 1 : undefined))
      yield* paths(value[key], [...path, key]);
}

test.each([
  ["example:waveguide", "--try-yield", "ecss-silver"],
  ["example:sweep", "--operating", "100W"],
  ...[1, 2, 3].flatMap((format) => ["monitor", "sweep"].map((kind) => [`test/fixtures/format-${format}/${kind}`])),
])("any damaged value in the summary of %s is named, or does no harm", async (...args) => {
  const {folder, summary} = await analyze(...args);
  const overview = JSON.parse(readFileSync(join(folder, "overview.json")));
  const faults = [];
  for (const path of paths(summary)) {
    for (const damage of [undefined, null, "x", {}]) {
      const copy = structuredClone({...summary, checksum: undefined});
      path.slice(0, -1).reduce((part, key) => part[key], copy)[path.at(-1)] = damage;
      try {
        const read = upgrade({summary: parseSummary(Buffer.from(JSON.stringify(copy)), "summary.json"), overview});
        const words = JSON.stringify([answerOf, describeForCard].map((write) => write(read.summary, read.overview)));
        if (/NaN|undefined|\[object/.test(words)) faults.push(`${path.join(".")} = ${damage}: wrong words`);
      } catch (error) {
        if (error.name !== "InputError") faults.push(`${path.join(".")} = ${damage}: ${error}`);
      }
    }
  }
  expect(faults).toEqual([]);
});

test("the command names the damaged value", async () => {
  const folder = scratch();
  cpSync(SWEEP, folder, {recursive: true});
  const file = join(folder, "summary.json");
  writeFileSync(file, readFileSync(file, "utf8").replace('"lower"', '"lowr"'));
  expect((await multipactor(["analyze", folder, "--out", scratch()])).stderr).toMatch(
    /summary\.json: .*"bands\.0\.lower" is missing/,
  );
});

test.each([
  ["results", "analyze", SWEEP],
  ["figure.svg", "export", SWEEP, "--figure", "alpha"],
])("a full disk names the output %s", async (out, ...args) => {
  const command = [process.execPath, "--require", join(ROOT, "test/support/sabotage.cjs"), BIN];
  const {stderr} = await multipactor([...args, "--out", out], {command, cwd: scratch(), env: {SABOTAGE: "fail 1"}});
  expect(stderr).toContain(`error: ${out}: the disk is full`);
});
