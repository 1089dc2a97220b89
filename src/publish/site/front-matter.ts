import {parseDocument} from "yaml";
import {inputError} from "../../formats/input-error.js";
import type {PageFrame} from "../framework/config.js";
import {pathFrom, stagedFile} from "../framework/references.js";

const FRONT_MATTER = /^---[ \t]*\r?\n((?:[^]*?\n)??)---[ \t]*(?=\r?\n|$)/;
/** The keys whose value is a line of prose or of HTML. */
const TEXT_LINE = /^(title|section|head|header|footer): +(\S.*?)[ \t]*$/gm;

export interface FrontMatter {
  data: Record<string, unknown>;
  frame: PageFrame;
  /** The page for Framework, with every line where it was. */
  text: string;
}

/** Framework would print front matter that is not YAML as text. `page` is the page's path in the source root. A page that is asked for by name is no draft. */
export function readFrontMatter(text: string, file: string, page: string, isAskedFor = false): FrontMatter {
  const [whole, yaml = ""] = FRONT_MATTER.exec(text) ?? [];
  if (whole === undefined) return {data: {}, frame: {}, text};
  const document = parseDocument(yaml.replace(TEXT_LINE, quotedIfProse));
  const [error] = document.errors;
  if (error) {
    const problem = `the front matter is not valid YAML: ${error.message.replace(/ at line \d[^]*/, "")}`;
    throw inputError(
      {file, line: 1 + (error.linePos?.[0].line ?? 0)},
      problem,
      "Put a value in quotes if it holds a colon or a bracket",
    );
  }
  const {head, header, footer, ...data} = Object(document.toJS()) as Record<string, unknown>;
  if (data.sql !== undefined)
    throw inputError(
      {file, line: 1},
      "sql: in the front matter would download DuckDB",
      "Remove it: sql blocks already see the study's tables",
    );
  if (isAskedFor) delete data.draft;
  if (typeof data.style === "string") data.style = stagedFile(pathFrom(page, data.style) ?? data.style);
  const parts = Object.entries({head, header, footer}).filter(([, html]) => html !== undefined);
  const padding = "\n".repeat(yaml.split("\n").length - 1);
  return {
    data,
    frame: Object.fromEntries(parts.map(([part, html]) => [part, typeof html === "string" ? html : ""])),
    text: `---\n${padding && JSON.stringify(data)}${padding}---${text.slice(whole.length)}`,
  };
}

/** In "Coupler: run #2", YAML would refuse the colon, and drop the rest as a comment. */
function quotedIfProse(line: string, key: string, value: string, at: number, yaml: string): string {
  const isContinued = /^\r?\n\s*[ \t]\S/.test(yaml.slice(at + line.length));
  const isProse = parseDocument(line).errors.length > 0 || /^[^"'].* #\S/.test(value);
  return isProse && !isContinued ? `${key}: ${JSON.stringify(value)}` : line;
}
