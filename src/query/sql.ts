import {InputError} from "../formats/input-error.js";
import {tokenize} from "./engine/lexer.js";

const LONGEST_CONDITION = 20_000;

/** A value as SQL text, whatever it holds. */
export function literal(value: unknown): string {
  if (value === null || value === undefined) return "NULL";
  if (typeof value === "number") return Number.isFinite(value) ? `(${value})` : `'${value}'::DOUBLE`;
  if (typeof value === "boolean" || typeof value === "bigint") return `(${value})`;
  if (value instanceof Date) return `epoch_ms(${value.getTime()})`;
  if (Array.isArray(value)) return value.map(literal).join(", ") || "NULL";
  return `'${(typeof value === "string" ? value : JSON.stringify(value)).replaceAll("'", "''")}'`;
}

/** A number that DuckDB reads as a double, not a decimal, so that its arithmetic equals JavaScript's. */
export function double(value: number): string {
  return `'${value}'::DOUBLE`;
}

export function allOf(conditions: readonly (string | undefined)[]): string {
  // The line break ends any comment in a condition.
  return conditions.flatMap((condition) => (condition ? [`(${condition}\n)`] : [])).join(" AND ") || "true";
}

/**
 * Conditions also come from links. Without a semicolon, one stays inside the SELECT that holds it, and a SELECT
 * changes nothing. The engine itself is cut off from the network and the disk.
 */
export function checkCondition(condition: string): string {
  if (condition.includes(";")) throw new InputError("A condition cannot hold a semicolon.");
  if (condition.length > LONGEST_CONDITION) throw new InputError("The condition is too long.");
  let depth = 0;
  for (const {text} of tokenize(condition)) {
    if ((depth += Number(text === "(") - Number(text === ")")) < 0) break;
  }
  if (depth !== 0) throw new InputError("The condition's brackets do not match.");
  return condition;
}

/** DuckDB's message without the echo of the query that we wrapped around the user's text. */
export function explainSqlError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message
    .replace(/\s*LINE \d+:[^]*$/, "")
    .replaceAll('"particles.', '"')
    .replace(/\s+/g, " ");
}
