export type Row = Record<string, unknown>;
export type Rows<T = Row> = T[] & {columns: string[]};

/** A query's result, as much of an Arrow table as we use. */
export interface ResultTable {
  numRows: number;
  schema: {fields: {name: string}[]};
  getChildAt(index: number): (Iterable<unknown> & {toArray(): unknown}) | null;
}

/** DuckDB, in a browser's worker or in Node. */
export interface Engine {
  query(sql: string): Promise<ResultTable>;
  addFile(name: string, bytes: Uint8Array): Promise<void>;
  /** Returns a file that a query wrote, and forgets it. */
  takeFile(name: string): Promise<Uint8Array>;
  /** Ends it at once. Its calls then never settle. */
  terminate(): void;
}

/** `onOverflow` is called instead of letting the engine grow past `MOST_ENGINE_BYTES`. */
export type StartEngine = (onOverflow: () => void) => Promise<Engine>;

/** The engine's glue takes addresses above this for negative numbers, and near twice this its heap is corrupted. */
export const MOST_ENGINE_BYTES = 2 ** 31;

/** For our own queries, whose counts and sums then come as plain numbers. A reader's query goes through `exact.ts`. */
export const ENGINE_CONFIG = {query: {castBigIntToDouble: true, castDecimalToDouble: true}};

export const ENGINE_SETUP =
  "SET autoinstall_known_extensions = false; SET autoload_known_extensions = false; SET memory_limit = '1800MB'";

export function columnsOf(table: ResultTable): unknown[][] {
  return table.schema.fields.map((_, index) => Array.from(table.getChildAt(index) ?? []));
}

/** A name that repeats gets a number, as `n` and `n_1`, since an object has room for only one. */
export function toRows<T = Row>(names: string[], values: unknown[][]): Rows<T> {
  const taken = new Set(names);
  const columns = names.map((name, index) => {
    if (names.indexOf(name) === index) return name;
    let copy = 1;
    while (taken.has(`${name}_${copy}`)) copy++;
    taken.add(`${name}_${copy}`);
    return `${name}_${copy}`;
  });
  const rows = (values[0] ?? []).map((_, row) => Object.fromEntries(columns.map((name, i) => [name, values[i][row]])));
  return Object.assign(rows as T[], {columns});
}
