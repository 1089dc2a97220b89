import {DEFAULT_DISPLAY, type Display} from "../formats/display.js";
import {InputError} from "../formats/input-error.js";
import type {Overview} from "../results/overview.js";
import type {MonitorSummary, ResultFile, Summary} from "../results/summary.js";
import {TABLE_NAMES, TABLES, type Column, type TableName} from "../results/tables.js";
import {ENGINE_SETUP, rowsOf, type Engine, type ResultTable, type Row} from "./engine.js";
import {literal} from "./sql.js";

/** Up to this many particles are held as a table, which is quicker to query than Parquet but slower to load. */
const MOST_PARTICLES_IN_MEMORY = 500_000;

const SQL_TYPES = {int32: "INTEGER", float32: "FLOAT", float64: "DOUBLE", text: "VARCHAR"};

export interface StudyParts {
  title: string;
  display: Display;
  summary: Summary;
  overview: Overview;
  /** Gives a file of the result folder. */
  read: (path: string) => Promise<Uint8Array>;
  startEngine: () => Promise<Engine>;
}

/** A study's results, and SQL over them. The engine starts, and a table is fetched, when a query first needs it. */
export class StudyData {
  readonly title: string;
  readonly summary: Summary;
  readonly overview: Overview;
  /** @internal */
  readonly display: Display & typeof DEFAULT_DISPLAY;
  /** @internal */
  isEngineReady = false;
  private readonly started = new Map<string, Promise<unknown>>();

  /** @internal */
  constructor(private readonly parts: StudyParts) {
    this.title = parts.title;
    this.summary = parts.summary;
    this.overview = parts.overview;
    this.display = {...DEFAULT_DISPLAY, ...parts.display};
  }

  /** Runs SQL over the study's tables, and gives the rows as objects. */
  async query<T = Row>(sql: string): Promise<T[] & {columns: string[]}> {
    return rowsOf<T>(await this.table(sql));
  }

  /** `query` as a template tag. Interpolated values are passed as values, never as SQL. */
  readonly sql = (strings: TemplateStringsArray, ...values: unknown[]): Promise<Row[]> =>
    this.query(strings.reduce((text, string, i) => text + literal(values[i - 1]) + string));

  /** @internal The summary, for a view that needs particles. */
  get monitor(): MonitorSummary {
    if (this.summary.kind === "monitor") return this.summary;
    throw new InputError(`${this.title} is a sweep, which has runs but no particles. Use a position monitor.`);
  }

  /** @internal */
  get tableNames(): TableName[] {
    return TABLE_NAMES.filter((name) => this.partsOf(name).length > 0);
  }

  /** @internal */
  partsOf(table: TableName): ResultFile[] {
    return this.summary.files.filter((file) => file.table === table);
  }

  /** @internal */
  async table(sql: string): Promise<ResultTable> {
    const words = new Set(
      sql
        .replace(/'[^']*'/g, "")
        .toLowerCase()
        .split(/\W+/),
    );
    const listsTables = words.has("tables") || words.has("information_schema");
    await Promise.all(this.tableNames.filter((name) => listsTables || words.has(name)).map((name) => this.load(name)));
    return (await this.engine()).query(sql);
  }

  /** @internal A result as typed arrays, for queries without nulls. */
  async arrays<T>(sql: string): Promise<T> {
    const table = await this.table(sql);
    return Object.fromEntries(table.schema.fields.map(({name}, i) => [name, table.getChildAt(i)?.toArray()])) as T;
  }

  /** @internal Fetches just these parts, and gives the SQL that reads them. */
  async scan(files: ResultFile[]): Promise<string> {
    await Promise.all(
      files.map(({path}) =>
        this.once(path, async () => {
          const engine = await this.engine();
          await engine.addFile(path, await this.parts.read(path));
        }),
      ),
    );
    return `read_parquet([${literal(files.map(({path}) => path))}])`;
  }

  /** @internal */
  async download(select: string, format: "csv" | "parquet"): Promise<Uint8Array> {
    const name = `download-${Math.random().toString(36).slice(2)}.${format}`;
    await this.table(`COPY (${select}) TO '${name}' (FORMAT ${format}${format === "csv" ? ", HEADER" : ""})`);
    return (await this.engine()).takeFile(name);
  }

  /** @internal Does a piece of work once. A failure is forgotten, so that the next call tries again. */
  once<T>(key: string, work: () => Promise<T>): Promise<T> {
    if (!this.started.has(key)) {
      const promise = work();
      promise.catch(() => this.started.delete(key));
      this.started.set(key, promise);
    }
    return this.started.get(key) as Promise<T>;
  }

  private engine(): Promise<Engine> {
    return this.once("engine", async () => {
      const engine = await this.parts.startEngine();
      await engine.query(ENGINE_SETUP);
      this.isEngineReady = true;
      return engine;
    });
  }

  private load(table: TableName): Promise<unknown> {
    return this.once(table, async () => {
      const inMemory = table === "particles" && this.monitor.counts.particles <= MOST_PARTICLES_IN_MEMORY;
      const source = await this.scan(this.partsOf(table));
      const newer = (TABLES[table] as readonly Column[])
        .filter(({since = 1}) => since > this.summary.formatVersion)
        .map(({name, type}) => `, NULL::${SQL_TYPES[type]} AS ${name}`);
      const select = `SELECT *${newer.join("")} FROM ${source}`;
      return (await this.engine()).query(`CREATE ${inMemory ? "TABLE" : "VIEW"} ${table} AS ${select}`);
    });
  }
}
