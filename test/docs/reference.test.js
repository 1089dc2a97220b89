import {existsSync, readdirSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {expect, test} from "vitest";
import {CHECK_TITLES} from "../../src/physics/checks/check.js";
import {REASONS} from "../../src/physics/growth/reason.js";
import {TABLES} from "../../src/results/tables.js";
import {PUBLIC_NAMES} from "../../src/publish/framework/libraries.js";
import {multipactor, ROOT, scratch, succeed} from "../support/cli.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

const ROWS = {
  particles:
    "One row per particle. A seed has its first recorded energy as its emission energy, and no wall values. Collision values are null unless `fate` is `collided`.",
  trials: "One row per site and yield curve: predictions. Present when `--try-yield` and a mesh were given.",
  predictions:
    "One row per surface and field level: [predictions](threshold.md). Present when `--predict` was given and the run allows a prediction.",
  sites: "One row per place that sustains impacts. Present when a mesh was given, and absent in format 1.",
  trajectories: "One row per sample, in order of `uid` and time.",
  population: "One row per run and time.",
  runs: "One row per run. A monitor study has one.",
  parameters: "One row per run and parameter.",
  coverage: "One row for each patch of the wall that faces the vacuum. It needs a mesh, and formats 1 to 3 lack it.",
  mesh: "The walls, in millimetres. Present when a mesh was given.",
};

test("the column reference is made from the definitions", async () => {
  const sections = Object.entries(TABLES).map(([table, columns]) => {
    const rows = columns.map(
      ({name, type, unit = "", description}) => `| \`${name}\` | ${type} | ${unit} | ${description} |`,
    );
    return [
      `## ${table}`,
      "",
      ROWS[table],
      "",
      "| Column | Type | Unit | Meaning |",
      "|---|---|---|---|",
      ...rows,
    ].join("\n");
  });
  const reasons = [
    "## Reason codes\n",
    "Filter on `reason_code`, or on `reasonCode` in `summary.json`, and not on the text. Both are null where the reason is null. In `summary.json`, a site also has `criticalYieldReasonCode` and `safeYieldReasonCode`.\n",
    "| Code | Reason |\n|---|---|",
    "| `check-failed` | [a check](checks.md) failed. The text names the check or its finding |",
    "| `site-grows` | a site grows, though the whole population does not show it |",
    "| `site-may-grow` | the whole population falls, but a site may still grow |",
    "| `unexplained-force` | a field at the RF frequency does not explain the force on the electrons |",
    "| `tracker-error` | the tracker stopped with an error |",
    ...Object.entries(REASONS).map(([code, text]) => `| \`${code}\` | ${text} |`),
    "| `other` | a reason in results of format 1 or 2 that is no longer given |",
  ].join("\n");
  const intro =
    "A column's name carries its unit. An unknown value is null, never 0 or NaN. Results of format 1 lack `site`, `collision_part`, `electrons`, `seeds`, `simulated_ns` and `part`, and formats 1 and 2 lack `safe_yield_scale`, `safe_yield_reason`, `length_mm`, `width_mm`, and the local field and gap of a site. Formats 1 to 3 lack `reason_code`. A page reads these as null. A sweep has only `runs`, `population` and `parameters`.";
  await expect(
    `${["---\nsection: Reference\norder: 22\n---", "# Columns", intro, ...sections, reasons].join("\n\n")}\n`,
  ).toMatchFileSnapshot("../../docs/columns.md");
});

test("the manual names every flag and every exported component", async () => {
  const helps = await Promise.all(
    ["preview", "build", "analyze", "export", "init", "app"].map((command) => succeed([command, "--help"])),
  );
  const flags = new Set(helps.flatMap(({stdout}) => stdout.match(/(?<=^ {2})--[\w-]+/gm)));
  expect([...flags].filter((flag) => !read("docs/commands.md").includes(flag))).toEqual([]);
  const names = read("src/components/index.ts").match(/(?<=^export (?:const |\{\w+ as ))\w+/gm);
  expect(names.filter((name) => !read("docs/notebooks.md").includes(`\`${name}`))).toEqual([]);
  expect(PUBLIC_NAMES).toEqual(names);
  expect([flags.size > 20, names.length > 15]).toEqual([true, true]);
});

test.each(["monitor", "sweep"])("the reference names every figure of a %s", async (kind) => {
  const results = join(ROOT, "test", "fixtures", "format-2", kind);
  const {stderr} = await multipactor(["export", results, "--figure", "?", "--out", join(scratch(), "figure.svg")]);
  const names = /one of: (.*)\./.exec(stderr)[1].split(", ");
  const isColumn = (name) => kind === "monitor" && TABLES.particles.some((column) => column.name === name);
  const [, figures] = read("docs/commands.md").split("## Figures");
  expect(names).toContain("summary");
  expect(names.filter((name) => !isColumn(name) && !figures.includes(`\`${name}\``))).toEqual([]);
});

test("the manual explains every check", () => {
  expect(Object.keys(CHECK_TITLES).filter((name) => !read("docs/checks.md").includes(`| \`${name}\` |`))).toEqual([]);
});

test("every file and folder that the architecture page names exists", () => {
  const paths = read("docs/architecture.md").match(/(?<=`)[\w.-]+\/[\w./[\]-]*(?=`)/g);
  const exists = (path) => [".", "src"].some((folder) => existsSync(join(ROOT, folder, path)));
  expect(paths.filter((path) => !exists(path))).toEqual([]);
  const folders = readdirSync(join(ROOT, "src")).filter((name) => !name.includes("."));
  expect(folders.filter((folder) => !paths.some((path) => path.startsWith(`${folder}/`)))).toEqual([]);
});

test("no column's meaning merely repeats its label", () => {
  const lazy = Object.values(TABLES)
    .flat()
    .filter(
      ({label, description}) => description.split(" ").length < 4 || description.toLowerCase() === label.toLowerCase(),
    );
  expect(lazy.map(({name}) => name)).toEqual([]);
});
