import {tokenize} from "./lexer.js";

/** How values of a DuckDB type cross to JavaScript whole. */
export interface Passage {
  /** The type to cast to. Arrow would round, garble or drop most others, so their leaves travel as text. */
  via: string;
  read(value: unknown): unknown;
}

const same = (value: unknown): unknown => value;
const AS_THEY_ARE = /^(?:BOOLEAN|U?(?:TINYINT|SMALLINT|INTEGER)|FLOAT|DOUBLE|VARCHAR|BLOB)$/;

function wholeNumber(text: string): number | bigint {
  return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
}

/** A number holds fifteen digits for sure. */
function decimal(text: string): number | string {
  return text.replace(/[-.]/g, "").replace(/^0+|0+$/g, "").length <= 15 ? Number(text) : text;
}

/** A `Date` holds milliseconds, and neither infinity nor an era. */
function moment(text: string): Date | string {
  const [, day, time = "00:00:00"] =
    /^(\d{4}-\d\d-\d\d)(?: (\d\d:\d\d:\d\d(?:\.\d{1,3})?)(?:\+00)?)?$/.exec(text) ?? [];
  return day ? new Date(`${day}T${time}Z`) : text;
}

/** `type` is as DESCRIBE gives it. */
export function passageOf(type: string): Passage {
  const {via, read} = passageOfValue(type);
  return {via, read: (value) => (value === null || value === undefined ? null : read(value))};
}

function passageOfValue(type: string): {via: string; read: (value: unknown) => unknown} {
  if (type.endsWith("[]")) {
    const item = passageOf(type.slice(0, -2));
    return {via: `${item.via}[]`, read: (list) => Array.from(list as Iterable<unknown>, (value) => item.read(value))};
  }
  if (type.startsWith("STRUCT(")) {
    const fields = argumentsOf(type).map((field) => {
      const [{text: name}] = tokenize(field);
      return {name, key: name.replace(/^"|"$/g, "").replaceAll('""', '"'), ...passageOf(field.slice(name.length + 1))};
    });
    return {
      via: `STRUCT(${fields.map(({name, via}) => `${name} ${via}`).join(", ")})`,
      read: (struct) =>
        Object.fromEntries(
          Array.from(struct as Iterable<[string, unknown]>, ([, value], i) => [fields[i].key, fields[i].read(value)]),
        ),
    };
  }
  if (type.startsWith("MAP(")) {
    const [key, item] = argumentsOf(type).map(passageOf);
    return {
      via: `MAP(${key.via}, ${item.via})`,
      read: (map) =>
        new Map(Array.from(map as Iterable<[unknown, unknown]>, ([k, value]) => [key.read(k), item.read(value)])),
    };
  }
  if (AS_THEY_ARE.test(type)) return {via: type, read: same};
  const read = /^U?(?:BIG|HUGE)INT$/.test(type)
    ? wholeNumber
    : type.startsWith("DECIMAL")
      ? decimal
      : /^(?:DATE|TIMESTAMP)/.test(type)
        ? moment
        : same;
  return {via: "VARCHAR", read: read as (value: unknown) => unknown};
}

/** What is between a type's brackets, cut at the commas of that level. */
function argumentsOf(type: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const {text} of tokenize(type.slice(type.indexOf("(") + 1, -1))) {
    depth += Number(text === "(") - Number(text === ")");
    if (text === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += text;
  }
  return parts.map((part) => part.trim());
}

export function isNumeric(type: string): boolean {
  return /^(?:U?(?:TINY|SMALL|BIG|HUGE)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL\(\d+,\d+\))$/.test(type);
}
