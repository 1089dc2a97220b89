import {existsSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {beforeAll, describe, expect, test} from "vitest";
import {hintForSyntaxError} from "../../src/publish/framework/python-habits.js";
import {readFrontMatter} from "../../src/publish/site/front-matter.js";
import {multipactor, ROOT, scratch, succeed} from "../support/cli.js";

const fence = (code, info = "js") => `\`\`\`${info}\n${code}\n\`\`\``;
const studies = (...kinds) =>
  JSON.stringify({
    studies: Object.fromEntries(kinds.map((kind) => [kind, {input: join(ROOT, "test/fixtures/format-3", kind)}])),
  });

/** The mistake is in the last line of each one's code. */
const MISTAKES = [
  [fence("const twice = 1;\nhistgram(study)"), /histgram is not defined\. Did you mean histogram/],
  [fence("const twice = 2;"), /twice is already declared in line 6/],
  [fence("const itself = 1, egg = () => hen;\n") + "\n\n" + fence("const hen = egg();"), /declares egg needs this one/],
  ["Text, and\nthen ${unknown}.", /unknown is not defined/],
  [fence("const typed: number = 1;\n\ndisplay(typd);", "ts"), /typd is not defined/],
  [fence("SELEC 1", "sql"), /syntax error at or near "SELEC"/],
  [fence("SELECT uid,\n  enrgy FROM particles WHERE uid > ${twice}", "sql"), /"enrgy" not found/],
  [fence("SELECT * FROM particls", "sql id=rows"), /particls does not exist/],
  [fence("SELECT uid FROM particles WHERE kind = 5", "sql"), /Conversion Error/],
  [fence("sql`SELECT ${twice} FORM particles`"), /syntax error/],
  [fence("study.query(`SELECT fat FROM particles WHERE ${twice}`)"), /"fat" not found/],
  [
    fence('const scan = await openStudy("sweep");\ndisplay(await scan.sql`FROM particles`);'),
    /particles does not exist/,
  ],
  [fence('openStudy("swep")'), /no study "swep"\. Did you mean "sweep"/],
  [fence('histogram(study, {\n  x: "collision_energy"})'), /Did you mean "collision_energy_ev"/],
  [fence('histogram(scan, {x: "generation"})'), /is a sweep/],
  [fence("histogram(study, {bin: twice})"), /no option "bin"/],
  [fence('histogram("generation")'), /takes a study first/],
  [fence('population(study, {where: "generaton > 1"})'), /"where" of population.*"generaton" not found/],
  [fence('particleTable(study, {columns: ["uid", "knd"]})'), /"knd" is not a column/],
  [fence('sweepPlot([scan], {color: "bais"})'), /no quantity "bais"/],
  [fence('import {densty} from "multipactor-notebook";'), /exports no densty\. Did you mean density/],
  [fence("Plot.plto({})"), /exports no plto/],
  [fence('import {chrt} from "./chart.js";'), /chart\.js exports no chrt/],
  [fence('import {query} from "./query.js";'), /query\.js, line 3: .*"nothing" not found/],
  [fence('import {draw} from "./draw.js";'), /draw\.js, line 1: Plot is not defined\. A module must import it/],
  [fence('import "./outer.js";'), /broken\.ts, line 2: SyntaxError/],
  [fence('import "./passed-on.js";'), /passed-on\.js, line 1: chart\.js exports no char/],
  [fence('import "./required.js";'), /required\.js, line 1: require is not defined/],
  [fence('import "./gone.js";'), /gone\.js does not exist/],
  [fence('import "node:fs";'), /part of Node/],
  [fence('import "npm:d3@5";'), /Write "d3" without a version/],
  [fence('import * as L from "not-installed";') + "\n\n" + fence("L.map()"), /npm install not-installed/, -4],
];
const MODULES = {
  "pages/chart.js": "export const chart = typeof jQuery === 'undefined' ? 1 : jQuery;",
  "pages/query.js": `import {sql} from "multipactor-notebook";\n\nexport const query = () => sql\`SELECT nothing FROM particles\`;`,
  "pages/draw.js": "export const draw = () => Plot.plot({});",
  "pages/passed-on.js": 'export {char as chart} from "./chart.js";',
  "pages/required.js": 'export const d3 = require("d3");',
  "pages/outer.js": 'import "./broken.js";',
  "pages/broken.ts": "const a = 1;\nconst b: = 2;",
};

describe("a page of mistakes", () => {
  let cwd, result;
  const textUpTo = (count) =>
    ["---\ntitle: Mistakes\n---", ...MISTAKES.slice(0, count).map(([text]) => text)].join("\n\n");
  beforeAll(async () => {
    cwd = scratch({"multipactor.yaml": studies("monitor", "sweep"), "pages/slips.md": textUpTo(), ...MODULES});
    result = await multipactor(["build", "--strict"], {cwd});
  });

  test("is not built, and only its mistakes are named", () => {
    // Both cells of the circle are.
    expect(result.stderr.match(/^warning: .*/gm)).toHaveLength(MISTAKES.length + 1);
    expect([result.status, existsSync(join(cwd, "dist"))]).toEqual([2, false]);
  });

  test.each(MISTAKES.map(([text, message, shift = 0], i) => [message, text, shift, i]))(
    "has %s, with its line",
    (message, text, shift, i) => {
      const line = textUpTo(i + 1).split("\n").length - Number(text.endsWith("```")) + shift;
      expect(result.stderr).toMatch(new RegExp(`slips\\.md, line ${line}: .*${message.source}`));
    },
  );
});

const SOUND = [
  fence('const column = "uid", other = await openStudy(["sweep"][0]);'),
  fence("[new ResizeObserver(() => {}), structuredClone(location.href), globalThis, width, dark, box]"),
  '<div id="box"></div>',
  fence('((histogram, study) => [histogram("a", {b: 1}), study.query("not SQL")])(() => {}, {query() {}})'),
  fence("FROM made", "sql"),
  fence("CREATE TEMP TABLE made AS SELECT 1 AS a", "sql"),
  fence("SELECT quantile_cont(uid, ${0.5}) FROM particles WHERE uid IN (${[1, 2]}) LIMIT ${3}", "sql"),
  fence("PIVOT particles ON kind USING count(*) GROUP BY fate", "sql"),
  fence("SUMMARIZE particles", "sql"),
  fence("SELEC", "sql run=false"),
  fence("study.query(`SELECT ${column} AS a, first_${'time'}_ns FROM particles ORDER BY a`)"),
  fence("study.query(`FROM particles WHERE ${'NOT'} uid > 3 AND kind = '${'seed'}'`)"),
  fence('other.query("FROM runs")'),
  fence(
    'const scan = await openStudy("sweep");\nif (scan.summary.kind === "monitor") display(await scan.query("FROM particles"));',
  ),
  fence('study.query("FROM absent").catch(() => [])'),
  fence('histogram(study, {x: column, range: [-1, 5], where: "generation > 0", ...{}})'),
  fence('import {chart} from "./chart.js";'),
].join("\n\n");
const starter = (name) => readFileSync(join(ROOT, "src/pages", name), "utf8");

test.each([
  [["monitor", "sweep"], {"pages/sound.md": SOUND, "pages/starter.md": starter("starter.md"), ...MODULES}],
  [["sweep"], {"pages/starter.md": starter("starter-sweep.md")}],
])("sound pages of %j pass", async (kinds, files) => {
  const {stderr} = await succeed(["build", "--strict"], {
    cwd: scratch({"multipactor.yaml": studies(...kinds), ...files}),
  });
  expect(stderr).not.toMatch(/warning: pages/);
});

test.each([
  ["rows.sort(key=lambda a, b: a.x)", "(a, b) => …"],
  ['display(f"at {power} W")', "in backticks"],
  ["const both = a > 1 and b < 2;", "Write && in place of and"],
  ["if (not done) go();", "Write ! in place of not"],
  ["for row in rows[1:]:\n    total += row", "for (const row of rows[1:]) {…}"],
  ["for a, b in pairs:\n    display(a)", "for (const [a, b] of pairs) {…}"],
  ["[row.x for row in rows]", "items.map((row) => …)"],
  ["if n > 3:\n    display(n)", "if (…) {…}"],
  ['plot(study, title="this and that # 1") // or not', '{title: "this and that # 1"}'],
])("%j gets its hint", (code, hint) => expect(hintForSyntaxError(code)).toContain(hint));

test.each([
  ["title: Coupler: at 300 W", "Coupler: at 300 W"],
  ["title: Run #2", "Run #2"],
  ["title: Run # a comment", "Run"],
  ["title: [Draft] notes\r\norder: 2\r", "[Draft] notes"],
  ['title: "Quoted: so"', "Quoted: so"],
  ["title: >-\n  Two\n  lines", "Two lines"],
])("the front matter %j is read, and no line moves", (yaml, title) => {
  const page = `---\n${yaml}\n---\nText`;
  const {data, text} = readFrontMatter(page, "a.md", "/a");
  expect([data.title, text.split("\n").indexOf("Text")]).toEqual([title, page.split("\n").indexOf("Text")]);
});

test("front matter that cannot be read is refused with its line", () => {
  expect(() => readFrontMatter("---\ntitle: A\norder: 1: 2\n---\n", "a.md", "/a")).toThrow(
    /a\.md, line 3: the front matter is not/,
  );
});
