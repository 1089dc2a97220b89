import {expect, test} from "vitest";
import {clauseOf} from "../../src/query/clauses.js";
import {toCsv} from "../../src/query/csv.js";
import {checkCondition, literal} from "../../src/query/sql.js";
import {formatPercent, formatWithError} from "../../src/formats/text/format.js";
import {sizeWarnings} from "../../src/publish/site/size.js";

test("figures do not claim more than they know", () => {
  expect([formatPercent(0.99999), formatPercent(1), formatWithError(-1.93456, 0.0281)]).toEqual([
    "99.9 %",
    "100 %",
    "−1.935 ± 0.028",
  ]);
});

test("text stays text in CSV and SQL", () => {
  expect(
    toCsv([
      ["=a", "b", "c", "d"],
      ["=cmd()", "-1", 'x,"y"', null],
    ]),
  ).toBe(`'=a,b,c,d\n'=cmd(),-1,"x,""y""",\n`);
  expect(literal(["it's", -1, null])).toBe("'it''s', (-1), NULL");
});

test("a condition cannot leave its query", () => {
  expect(() => checkCondition("true); DROP TABLE particles; --")).toThrow("semicolon");
  expect(() => checkCondition("true) UNION SELECT (1")).toThrow("brackets");
  expect(() => checkCondition("true /* ' */) UNION SELECT (1 /* ' */")).toThrow("brackets");
  expect(checkCondition("kind = ')'")).toBe("kind = ')'");
  for (const [key, text] of [
    ["ids", "1 OR true"],
    ["uid", "1 OR 1"],
    ["range.kind", "1..2"],
    ["near", "1,2"],
    ["filter", "x"],
  ]) {
    expect(() => clauseOf(key, text)).toThrow();
  }
});

test("a site that is too large names the option that shrinks it", () => {
  const files = (count, bytes) => Array.from({length: count}, (_, i) => ({path: `f${i}`, bytes}));
  expect(sizeWarnings(files(40, 2e7))).toEqual([]);
  expect(sizeWarnings(files(60, 2e7))).toEqual([expect.stringMatching(/1\.2 GB.*--max-trajectories/)]);
  expect(sizeWarnings(files(1, 3e7))).toEqual([expect.stringContaining("25 MiB")]);
});
