import {toCoded} from "../../results/parquet/column.js";
import {encodeParquet, type TableData} from "../../results/parquet/file.js";
import type {ResultFile} from "../../results/summary.js";
import {type ColumnName, type TableName, TABLES} from "../../results/tables.js";
import type {Storage} from "../runtime/storage.js";

export function writePart<Name extends TableName>(
  write: Storage["write"],
  table: Name,
  part: number,
  data: TableData<Name>,
): ResultFile {
  const {pieces, rows} = encodeParquet(table, data);
  return {...write(`${table}/part-${String(part).padStart(4, "0")}.parquet`, pieces), table, rows};
}

/** A small table, given by its rows. */
export function writeRows<Name extends TableName>(
  write: Storage["write"],
  table: Name,
  rows: Partial<Record<ColumnName<Name>, number | string | null>>[],
): ResultFile {
  const columns = TABLES[table].map(({name, type}) => {
    const values = rows.map((row) => row[name as ColumnName<Name>]);
    if (type === "text") return [name, toCoded(values as (string | null)[])];
    return [name, values.map((value) => value ?? (type === "int32" ? -1 : NaN))];
  });
  return writePart(write, table, 0, Object.fromEntries(columns) as TableData<Name>);
}

/** The rows from `start` up to `end` that make one part. */
export interface Slice {
  part: number;
  start: number;
  end: number;
}

/** An empty table still has one part, so that readers find its columns. */
export function slices(rows: number, rowsPerPart: number): Slice[] {
  return Array.from({length: Math.max(1, Math.ceil(rows / rowsPerPart))}, (_, part) => {
    return {part, start: part * rowsPerPart, end: Math.min(rows, (part + 1) * rowsPerPart)};
  });
}
