import {InputError} from "../formats/input-error.js";
import type {Overview} from "../results/overview.js";
import type {MonitorSummary, ResultFile, Summary} from "../results/summary.js";
import {TABLE_NAMES, type TableName} from "../results/tables.js";
import {DEFAULT_DISPLAY, type Display} from "../settings/display.js";
import {columnsOf, type ResultTable, type Row, type Rows, type StartEngine, toRows} from "./engine/engine.js";
import {answerAsRows} from "./engine/exact.js";
import {Once} from "./engine/once.js";
import {Interrupted, Session} from "./engine/session.js";
import type {PreAggregation} from "./pre-aggregation.js";
import {literal} from "./sql.js";

/** When one query is stopped, another that has held the engine this long is the cause of the wait, and goes too. */
const STUCK_MS = 3000;

export interface StudyParts {
  title: string;
  /** In its project. */
  name?: string;
  display: Display;
  summary: Summary;
  overview: Overview;
  /** Gives a file of the result folder. */
  read: (path: string) => Promise<Uint8Array>;
  startEngine: StartEngine;
}

/** A study's results, and SQL over them. The engine starts, and a table is fetched, when a query first needs it. */
export class StudyData {
  readonly title: string;
  readonly overview: Overview;
  /** @internal */
  readonly name: string | undefined;
  /** @internal */
  readonly display: Display & typeof DEFAULT_DISPLAY;
  /** @internal */
  preAggregation: PreAggregation | undefined;
  private readonly work = new Once();
  private session: Session | undefined;

  /** @internal */
  constructor(private readonly parts: StudyParts) {
    this.title = parts.title;
    this.name = parts.name;
    this.overview = parts.overview;
    this.display = {...DEFAULT_DISPLAY, ...parts.display};
  }

  get summary(): Summary {
    return this.parts.summary;
  }

  /** @internal The summary at the working point of the results, whatever the reader has chosen. */
  get stored(): Summary {
    return this.parts.summary;
  }

  /** Runs SQL over the study's tables, and gives the rows as objects. */
  query<T = Row>(sql: string): Promise<Rows<T>> {
    return answerAsRows<T>((statement) => this.table(statement), sql);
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
  get isEngineReady(): boolean {
    return this.session?.isReady ?? false;
  }

  /** @internal Gives back the engine's memory. */
  close(): void {
    this.session?.end(new InputError("The study was closed."));
  }

  /** @internal A file of the result folder. */
  read(path: string): Promise<Uint8Array> {
    return this.parts.read(path);
  }

  /** @internal One statement. `files` are fetched for it, and `signal` stops it. */
  table(sql: string, files?: readonly ResultFile[], signal?: AbortSignal): Promise<ResultTable> {
    return this.inSession((session) => session.run(sql, files), signal);
  }

  /** @internal The rows of one of our own queries, which gives only plain numbers and text. */
  async rows<T = Row>(sql: string, signal?: AbortSignal): Promise<Rows<T>> {
    const table = await this.table(sql, [], signal);
    return toRows<T>(
      table.schema.fields.map(({name}) => name),
      columnsOf(table),
    );
  }

  /** @internal A result as typed arrays, for queries without nulls. */
  async arrays<T>(sql: string, files?: readonly ResultFile[]): Promise<T> {
    const table = await this.table(sql, files);
    return Object.fromEntries(table.schema.fields.map(({name}, i) => [name, table.getChildAt(i)?.toArray()])) as T;
  }

  /** @internal */
  download(select: string, format: "csv" | "parquet"): Promise<Uint8Array> {
    const name = `download-${Math.random().toString(36).slice(2)}.${format}`;
    return this.inSession(async (session) => {
      await session.run(`COPY (${select}) TO '${name}' (FORMAT ${format}${format === "csv" ? ", HEADER" : ""})`);
      return session.call((engine) => engine.takeFile(name));
    });
  }

  /** @internal */
  once<T>(key: string, work: () => Promise<T>): Promise<T> {
    return this.work.do(key, work);
  }

  /** A running query cannot be interrupted, so stopping one ends the engine. Other queries carry on in the next. */
  private async inSession<T>(use: (session: Session) => Promise<T>, signal?: AbortSignal): Promise<T> {
    for (;;) {
      signal?.throwIfAborted();
      if (!this.session || this.session.isEnded)
        this.session = new Session(this.summary, this.parts.read, this.parts.startEngine);
      const {session} = this;
      const stop = (): void => session.end(new InputError("The query was stopped."), STUCK_MS);
      signal?.addEventListener("abort", stop);
      try {
        return await use(session);
      } catch (error) {
        signal?.throwIfAborted();
        if (!(error instanceof Interrupted)) throw error;
      } finally {
        signal?.removeEventListener("abort", stop);
      }
    }
  }
}
