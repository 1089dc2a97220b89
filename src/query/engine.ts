export type Row = Record<string, unknown>;

/** A query's result, as much of an Arrow table as we use. */
export interface ResultTable {
  numRows: number;
  schema: {fields: {name: string}[]};
  getChildAt(index: number): {slice(start: number, end: number): Iterable<unknown>; toArray(): unknown} | null;
}

/** DuckDB, in a browser's worker or in Node. */
export interface Engine {
  query(sql: string): Promise<ResultTable>;
  addFile(name: string, bytes: Uint8Array): Promise<void>;
  /** Returns a file that a query wrote, and forgets it. */
  takeFile(name: string): Promise<Uint8Array>;
}

/** Counts and sums come back as plain numbers. */
export const ENGINE_CONFIG = {query: {castBigIntToDouble: true, castDecimalToDouble: true}};

export const ENGINE_SETUP = "SET autoinstall_known_extensions = false; SET autoload_known_extensions = false";

export function rowsOf<T = Row>(table: ResultTable, mostRows = Infinity): T[] & {columns: string[]} {
  const length = Math.min(mostRows, table.numRows);
  const columns = table.schema.fields.map(({name}) => name);
  const values = columns.map((_, index) => Array.from(table.getChildAt(index)?.slice(0, length) ?? []));
  const rows = Array.from({length}, (_, row) => Object.fromEntries(columns.map((name, i) => [name, values[i][row]])));
  return Object.assign(rows as T[], {columns});
}
