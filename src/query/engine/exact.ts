// A reader's own SQL, whose result may be of any type, and must be what DuckDB answered.
import {columnsOf, type ResultTable, type Rows, toRows} from "./engine.js";
import {isQuery, splitStatements, wordsOf} from "./lexer.js";
import {refuseChanges} from "./read-only.js";
import {type Passage, passageOf} from "./types.js";

type Run = (sql: string) => Promise<ResultTable>;

const PIVOTED = "multipactor_pivoted";

export interface Answered {
  names: string[];
  /** As DuckDB names them. Empty for a statement that is not a query. */
  types: string[];
  /** One list per column. */
  values: unknown[][];
  /** The last statement, if it can stand in a FROM. */
  subquery?: string;
}

/** Runs each statement in turn, and gives the result of the last. */
async function answer(run: Run, sql: string, passage: (type: string) => Passage, mostRows?: number): Promise<Answered> {
  const statements = splitStatements(sql);
  statements.forEach(refuseChanges);
  let last = statements.pop() ?? "SELECT NULL AS nothing WHERE false";
  for (const statement of statements) await run(statement);
  const words = wordsOf(last);
  // Its columns depend on the data, so it cannot be described before it has run.
  if (words.includes("pivot") && (isQuery(words) || words[0] === "pivot")) {
    await run(`CREATE OR REPLACE TEMP TABLE ${PIVOTED} AS ${last}`);
    last = `FROM ${PIVOTED}`;
  } else if (!isQuery(words)) {
    const table = await run(last);
    return {names: table.schema.fields.map(({name}) => name), types: [], values: columnsOf(table)};
  }
  const [names, types] = columnsOf(await run(`DESCRIBE SELECT * FROM (${last}\n)`)) as string[][];
  const passages = types.map(passage);
  const casts = passages.map(({via}, i) => (via === types[i] ? `#${i + 1}` : `CAST(#${i + 1} AS ${via})`));
  const table = await run(`SELECT ${casts.join(", ")} FROM (${last}\n)${mostRows ? ` LIMIT ${mostRows}` : ""}`);
  const values = columnsOf(table).map((column, i) => column.map((value) => passages[i].read(value)));
  return {names: withoutCopyNumbers(names), types, values, subquery: `(${last}\n)`};
}

/** In a subquery DuckDB calls a second `n` by `n:1`. */
function withoutCopyNumbers(names: string[]): string[] {
  const lower = names.map((name) => name.toLowerCase());
  return names.map((name, i) => {
    const stem = name.replace(/(?::\d+)+$/, "");
    return lower.slice(0, i).includes(stem.toLowerCase()) ? stem : name;
  });
}

/** Rows of plain JavaScript values. docs/notebooks.md lists what each type becomes. */
export async function answerAsRows<T>(run: Run, sql: string): Promise<Rows<T>> {
  const {names, values} = await answer(run, sql, passageOf);
  return toRows<T>(names, values);
}

/** Every value as DuckDB itself prints it. */
export function answerAsText(run: Run, sql: string, mostRows?: number): Promise<Answered> {
  return answer(run, sql, () => passageOf("VARCHAR"), mostRows);
}
