import {join} from "node:path";
import fc from "fast-check";
import {expect, test} from "vitest";
import {toCoded} from "../../src/results/parquet/column.js";
import {encodeParquet} from "../../src/results/parquet/file.js";
import {TABLES} from "../../src/results/tables.js";
import {scratch} from "../support/cli.js";
import {exactly, openTables, quoted} from "../support/sql.js";

const VALUES = {
  int32: fc.oneof(fc.integer({min: -1, max: 3}), fc.nat(2 ** 31 - 1)),
  float32: fc.oneof(fc.float(), fc.constantFrom(NaN, 1.5)),
  float64: fc.oneof(fc.double(), fc.constantFrom(NaN, 1.5)),
  text: fc.option(
    fc.oneof(
      fc.constant("seed"),
      fc.string({unit: "grapheme"}).map((text) => text.replaceAll("\0", "")),
    ),
  ),
};

function stored(value, type) {
  if (type === "text") return value;
  return !Number.isFinite(value) || (type === "int32" && value < 0) ? null : value + 0;
}

const withoutSignedZero = (row) => Object.values(row).map((value) => (typeof value === "number" ? value + 0 : value));

test.each([0, 1, 9, 700])(
  "DuckDB reads back %i rows of every type, with nulls, runs and dictionaries",
  async (length) => {
    const columns = TABLES.particles.map(({type}, seed) => {
      // Columns differ in how often a value repeats, which decides their encoding.
      const distinct = fc.sample(VALUES[type], {seed, numRuns: [1, 3, 200, 700][seed % 4]});
      return Array.from({length}, (_, row) => distinct[Math.floor(row / (seed % 3 === 0 ? 40 : 1)) % distinct.length]);
    });
    const data = Object.fromEntries(
      TABLES.particles.map(({name, type}, i) => [name, type === "text" ? toCoded(columns[i]) : columns[i]]),
    );
    const folder = scratch({"particles/part-0000.parquet": Buffer.concat(encodeParquet("particles", data).pieces)});
    const tables = await openTables(folder);
    const expected = Array.from({length}, (_, row) =>
      TABLES.particles.map(({type}, i) => stored(columns[i][row], type)),
    );
    expect((await tables.all("FROM particles")).map(withoutSignedZero)).toEqual(expected);
    const chunks = await tables.all(
      `FROM parquet_metadata(${exactly(join(folder, "particles", "part-0000.parquet"))})`,
    );
    expect(chunks).toHaveLength(length > 0 ? TABLES.particles.length : 0);
    for (const {path_in_schema: name, stats_min_value, stats_max_value, stats_null_count, file_offset} of chunks) {
      const as = (text) => (text === null ? "NULL" : `cast_to_type(${quoted(text)}, any_value(${name}))`);
      const sql = `SELECT min(${name}) IS NOT DISTINCT FROM ${as(stats_min_value)} AND max(${name}) IS NOT DISTINCT FROM ${as(stats_max_value)} AS bounded,
        count(*) - count(${name}) AS nulls FROM (FROM particles UNION ALL FROM particles WHERE random() > 2)`;
      expect([name, file_offset ?? 0, await tables.one(sql)]).toEqual([
        name,
        0,
        {bounded: true, nulls: stats_null_count},
      ]);
    }
    expect((await tables.all("DESCRIBE particles")).map((column) => column.column_name)).toEqual(
      TABLES.particles.map(({name}) => name),
    );
  },
);
