import {expect, test} from "vitest";
import {refuseChanges} from "../../src/query/engine/read-only.js";

test.each([
  "UPDATE particles SET kind = 'seed'",
  'drop /* it */ table if exists memory.main."Particles"',
  "DROP VIEW trajectories",
  "DELETE FROM runs",
  "TRUNCATE mesh",
  "INSERT OR REPLACE INTO particles FROM particles",
  "ALTER TABLE particles DROP COLUMN uid",
  "ALTER TABLE mine RENAME TO sites",
  "CREATE OR REPLACE TEMP VIEW particles AS SELECT 1",
  "CREATE TABLE IF NOT EXISTS population(n INTEGER)",
  "WITH few AS (SELECT 1) DELETE FROM particles",
  "EXPLAIN ANALYZE UPDATE particles SET uid = 0",
  "COPY particles (uid) FROM 'mine.csv'",
  "COPY (SELECT 1) TO 'trajectories/part-0000.parquet'",
])("%s is refused", (sql) => {
  expect(() => refuseChanges(sql)).toThrow(/table \w+ is read-only/);
});

test.each(["BEGIN", "USE temp", "SET search_path = 'other'", "DROP SCHEMA main CASCADE"])("%s is refused", (sql) => {
  expect(() => refuseChanges(sql)).toThrow("the same connection");
});

test.each([
  "CREATE TABLE my_particles AS FROM particles",
  "CREATE TABLE mine AS TABLE particles",
  "INSERT INTO mine SELECT uid, 'drop table particles' FROM particles",
  "UPDATE mine SET n = (SELECT count(*) FROM particles)",
  "DELETE FROM mine WHERE uid IN (SELECT uid FROM particles)",
  "DROP TABLE mine",
  "DESCRIBE TABLE particles",
  "SUMMARIZE particles",
  "COPY particles TO 'mine.csv'",
])("%s is allowed", (sql) => {
  expect(() => refuseChanges(sql)).not.toThrow();
});
