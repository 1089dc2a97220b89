import {InputError} from "../../formats/input-error.js";
import {TABLE_NAMES} from "../../results/tables.js";
import {isQuery, tokenize, wordsOf} from "./lexer.js";

const NAME = String.raw`(?:\S+ \. )*`;
/** What stands before the name of a table or a file that a statement writes. */
const WRITES = [
  String.raw`(?:create|replace|temp|temporary|recursive|drop|alter|truncate) (?:table|view)(?: if(?: not)? exists)?(?: ${NAME}\S+ ,)*`,
  "into|update|truncate|delete from|rename to",
].join("|");
const TABLE = `(${TABLE_NAMES.join("|")})`;
const CHANGES = [
  `(?:^| )(?:${WRITES})(?: only)? ${NAME}${TABLE}(?: |$)`,
  String.raw`(?:^| )copy ${NAME}${TABLE}(?: \([^)]*\))? from `,
  `(?:^| )to ${TABLE}/`,
].map((pattern) => new RegExp(pattern));
/** These would hide the tables from the views, or tie the views' queries into the reader's transaction. */
const TAKES_OVER =
  /^(?:use|begin|start|import|drop schema|(?:set|pragma)(?: global| session| local)? (?:schema|search_path))\b/;

/** Refuses a statement that would change the study's tables, which every view reads. A reader's own tables are free. */
export function refuseChanges(statement: string): void {
  if (isQuery(wordsOf(statement))) return;
  const plain = tokenize(statement)
    .filter(({kind, text}) => kind !== "comment" && text.trim() !== "")
    .map(({text}) => text.replace(/^["']|["']$/g, "").replace(/\s/g, "_"))
    .join(" ")
    .toLowerCase();
  const table = CHANGES.map((pattern) => pattern.exec(plain)?.[1]).find(Boolean);
  if (table)
    throw new InputError(
      `The study's table ${table} is read-only. Change a copy of it: CREATE TABLE my_${table} AS FROM ${table}.`,
    );
  const [command] = TAKES_OVER.exec(plain) ?? [];
  if (command)
    throw new InputError(`${command.toUpperCase()} is not allowed, since the page's views use the same connection.`);
}
