import {InputError} from "../../formats/input-error.js";
import {type Clause, clauseOf} from "../clauses.js";
import {allOf, explainSqlError} from "../sql.js";
import type {StudyData} from "../study-data.js";
import {conditionOf, type Scope} from "../tally.js";
import {address, type Changes} from "./address.js";
import {isLost, LOST} from "./long-values.js";

const LONGEST_CONDITION_MS = 30_000;

/** Text that could not become part of the selection, and why. */
export interface Problem {
  text: string;
  message: string;
}

/** The particles or runs that the reader has chosen: a list of conditions, each owned by one view. */
export class Selection {
  /** The selection as a SQL condition on `particles`. */
  condition = "true";
  /** @internal They may hold a condition that is still on trial, so wait for `checked` before any query. */
  clauses: Clause[] = [];
  /** @internal */
  problems = new Map<string, Problem>();
  private readonly listeners = new Set<() => void>();
  /** The last SQL condition that the engine was asked about. */
  private trial: {sql: string; running?: Promise<void>; failure?: Error} | undefined;

  /** @internal The keys of this study's entries in the address start with `prefix`. */
  constructor(
    private readonly study: StudyData,
    readonly prefix: string,
  ) {
    this.follow();
    address.subscribe(() => this.follow());
  }

  /** Calls `listener` after each change. Returns a function that stops this. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** @internal Calls `listener` now, and after each change until `signal` aborts. */
  watch(signal: AbortSignal, listener: () => void): void {
    signal.addEventListener("abort", this.subscribe(listener));
    listener();
  }

  /** Changes entries of the address, such as `where` or `filter`. An empty value removes one. */
  set(changes: Changes, {dragging = false} = {}): Promise<void> {
    const trimmed = Object.fromEntries(Object.entries(changes).map(([key, text]) => [key, text?.trim()]));
    address.write(address.with(this.prefix, trimmed), dragging);
    return this.checked();
  }

  /** @internal Resolves once the engine has accepted or refused the SQL condition. */
  async checked(): Promise<void> {
    while (this.trial?.running) await this.trial.running;
  }

  /** @internal */
  get(key: string): string | undefined {
    return this.problems.has(key) ? undefined : address.get(this.prefix + key);
  }

  /** @internal A view leaves its own clauses out, so that what can be brushed stays in sight. */
  where(extra?: string, except: readonly string[] = []): string | undefined {
    return conditionOf(this.scope(extra, except));
  }

  /** @internal The same in parts, for a view that tallies. */
  scope(where?: string, except: readonly string[] = []): Scope {
    return {where, clauses: this.clauses.filter(({key}) => !except.includes(key))};
  }

  /** @internal What `read` would give if this entry were set. */
  supposing<T>(key: string, text: string, read: () => T): T {
    const {clauses} = this;
    this.clauses = [...clauses.filter((clause) => clause.key !== key), clauseOf(key, text) ?? []].flat();
    try {
      return read();
    } finally {
      this.clauses = clauses;
    }
  }

  private follow(): void {
    const {prefix} = this;
    [this.clauses, this.problems] = [[], new Map<string, Problem>()];
    for (const name of new Set(address.read().keys())) {
      const [key, text] = [name.slice(prefix.length), address.get(name)];
      if (!text || !name.startsWith(prefix) || key.includes(":")) continue;
      try {
        if (isLost(text) && ["where", "ids", "runs"].includes(key)) throw new InputError(LOST);
        const clause = this.study.stored.kind === "monitor" ? clauseOf(key, text) : undefined;
        if (clause && key === "where") this.putOnTrial(clause.sql);
        if (clause) this.clauses.push(clause);
      } catch (error) {
        this.problems.set(key, {text, message: explainSqlError(error)});
      }
    }
    if (this.trial?.running && !this.clauses.some(({key}) => key === "where")) this.trial = undefined;
    if (!this.trial?.running) this.condition = this.where() ?? "true";
    for (const listener of this.listeners) listener();
  }

  /** Throws if the condition is known to fail. Otherwise the selection is read again once that is known. */
  private putOnTrial(condition: string): void {
    const sql = `SELECT count(*) FROM particles WHERE ${allOf([condition])}`;
    if (this.trial?.sql === sql) {
      if (this.trial.failure) throw this.trial.failure;
      return;
    }
    const trial: Selection["trial"] = (this.trial = {sql});
    trial.running = this.study
      .once(sql, () => this.tryOut(sql))
      .catch((error: Error) => void (trial.failure = error))
      .then(() => {
        trial.running = undefined;
        if (this.trial === trial) this.follow();
      });
  }

  /** A condition can come from a link, and one that never ends must not hold the page for ever. */
  private async tryOut(sql: string): Promise<void> {
    await this.study.rows("SELECT uid FROM particles LIMIT 0");
    const signal = AbortSignal.timeout(LONGEST_CONDITION_MS);
    await this.study.rows(sql, signal).catch((error: unknown) => {
      throw signal.aborted ? new Error("The condition takes too long, and was stopped. Make it simpler.") : error;
    });
  }
}
