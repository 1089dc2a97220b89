export type Cell = string | number | boolean | null | undefined;

/** A spreadsheet runs text that starts like this as a formula. An apostrophe before it keeps it text. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;
/** The engine gives long numbers and spans of time, such as -2 days, as text. They are no formulas. */
const SIGNED_VALUE = /^-(?:inf(?:inity)?|[\d.]+(?:e[-+]?\d+)?|(?:\d+ (?:year|month|day)s? ?-?)*(?:\d+:\d\d:[\d.]+)?)$/i;

/** The same rule in SQL, for a text column that the engine writes itself. */
export function inertText(column: string): string {
  return `CASE WHEN regexp_matches(${column}, '${FORMULA.source}') THEN '''' || ${column} ELSE ${column} END`;
}

function field(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  const inert = FORMULA.test(value) && !SIGNED_VALUE.test(value) ? `'${value}` : value;
  return inert === "" || /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The first row is the header. Null is an empty field, and empty text is a pair of quotes. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((cells) => `${cells.map(field).join(",")}\n`).join("");
}
