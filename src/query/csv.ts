export type Cell = string | number | boolean | null | undefined;

function field(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run text that starts like a formula. Numbers and spans of time, such as -2 days, are none.
  const inert =
    /^\s*[=+\-@]|^[\t\r]/.test(value) && !/^[-+](?:inf(?:inity)?|[\d.][\w .:-]*|[\d.]+e\+\d+)$/i.test(value)
      ? `'${value}`
      : value;
  return inert === "" || /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The first row is the header. Null is an empty field, and empty text is a pair of quotes. */
export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((cells) => `${cells.map(field).join(",")}\n`).join("");
}
