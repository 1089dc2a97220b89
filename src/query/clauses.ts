import {InputError, quote} from "../formats/input-error.js";
import {formatNumber} from "../formats/text/format.js";
import {findColumn} from "../results/tables.js";
import {readRange} from "../settings/settings.js";
import {checkCondition, double} from "./sql.js";

/** One condition of a selection. `key` is its name in the page's address, and tells which view owns it. */
export interface Clause {
  key: string;
  label: string;
  sql: string;
  /** Present when that is all that the condition says. */
  overlap?: Overlap;
}

/** Each particle spans from one column to another, or the same, and is selected if that meets the range. */
export interface Overlap {
  from: string;
  to: string;
  range: readonly [low: number, high: number];
}

export const RANGE_PREFIX = "range.";

export const FILTERS = new Map([
  ["seed", "kind = 'seed'"],
  ["emitted", "kind = 'emitted'"],
  ["collision", "fate = 'collided'"],
  ["no collision", "fate <> 'collided'"],
]);

/** The clause that an entry of the address stands for. Undefined for entries that select no particles. */
export function clauseOf(key: string, text: string): Clause | undefined {
  const clause = (label: string, sql: string, overlap?: Overlap): Clause => ({key, label, sql, overlap});
  const unusable = (example: string): InputError =>
    new InputError(`${quote(text)} is not usable. Write it as ${example}.`);
  if (key === "where") return clause(text, checkCondition(text));
  if (key === "filter") {
    const names = text.split(",");
    if (!names.every((name) => FILTERS.has(name))) throw unusable([...FILTERS.keys()].join(", or "));
    return clause(names.join(", "), names.map((name) => FILTERS.get(name)).join(" AND "));
  }
  if (key === "ids") {
    const items = text
      .trim()
      .replace(/ ?(?:-|–|\.\.) ?/g, "-")
      .split(/[,;\s]+/)
      .filter(Boolean);
    if (items.length === 0 || !items.every((item) => /^\d{1,15}(?:-\d{1,15})?$/.test(item)))
      throw unusable("1, 5, 10-20");
    const singles = items.filter((item) => !item.includes("-"));
    const ranges = items.filter((item) => item.includes("-")).map((item) => item.split("-").map(Number));
    const tests = ranges.map((ends) => `particle_id BETWEEN ${Math.min(...ends)} AND ${Math.max(...ends)}`);
    return clause(`ids ${items.join(", ")}`, [...tests, `particle_id IN (${singles.join(", ") || -1})`].join(" OR "));
  }
  if (key === "uid") {
    if (!/^\d{1,10}$/.test(text)) throw unusable("a whole number");
    return clause("one particle", `uid = ${text}`);
  }
  if (key === "site") {
    if (!/^\d{1,9}$/.test(text)) throw unusable("a site's number");
    return clause(`site ${text}`, `site = ${text}`);
  }
  if (key === "near") {
    const [x, y, z, radiusMm] = text.split(",").map(Number);
    if (![x, y, z, radiusMm].every(Number.isFinite)) throw unusable("x,y,z,radius in mm");
    const squares = Object.entries({x, y, z}).map(([axis, at]) => `pow(collision_${axis}_mm - ${double(at)}, 2)`);
    const place = [x, y, z].map((at) => formatNumber(at, 4)).join(", ");
    return clause(
      `impact within ${formatNumber(radiusMm)} mm of (${place})`,
      `${squares.join(" + ")} <= ${double(radiusMm ** 2)}`,
    );
  }
  if (key !== "time" && !key.startsWith(RANGE_PREFIX)) return undefined;

  const range = readRange(text);
  if (!range) throw unusable("10..20");
  const [low, high] = range.map(double);
  const span = range.map((end) => formatNumber(end, 6)).join(" to ");
  if (key === "time")
    return clause(`alive during ${span} ns`, `last_time_ns >= ${low} AND first_time_ns <= ${high}`, {
      from: "first_time_ns",
      to: "last_time_ns",
      range,
    });
  const column = findColumn("particles", key.slice(RANGE_PREFIX.length));
  if (!column || column.type === "text") throw new InputError(`${quote(key)} names no numeric column.`);
  return clause(`${column.label} ${span} ${column.unit ?? ""}`.trim(), `${column.name} BETWEEN ${low} AND ${high}`, {
    from: column.name,
    to: column.name,
    range,
  });
}
