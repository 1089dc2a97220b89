/** Tries what a page asks of its studies, with the engine and the rules that the browser would use. */
import {quantityOf} from "../../components/charts/sweep-axes.js";
import {predictedSurfaces} from "../../components/charts/threshold-data.js";
import {OPTIONS} from "../../components/options.js";
import {type OptionCheck, optionProblem} from "../../components/widgets/option-checks.js";
import type {LoadedStudy} from "../../data/load-study.js";
import {studyInNode} from "../../data/node-study.js";
import {InputError, quote, suggest} from "../../formats/input-error.js";
import {columnAmong, numericColumn} from "../../query/bins.js";
import {isQuery, splitStatements, wordsOf} from "../../query/engine/lexer.js";
import {allOf, checkCondition, explainSqlError} from "../../query/sql.js";
import type {StudyData} from "../../query/study-data.js";
import {TABLE_NAMES, TABLES} from "../../results/tables.js";
import type {Call, StudyName} from "./page-calls.js";
import type {Finding} from "./script.js";

type Of<Kind> = Extract<Call, {kind: Kind}>;

/** The options that name a numeric column of `particles`, and those that name a quantity of a sweep. */
const COLUMN_OPTIONS: Record<string, string[] | undefined> = {
  histogram: ["x"],
  compareHistograms: ["x"],
  density: ["x", "y"],
};
const QUANTITY_OPTIONS: Record<string, string[] | undefined> = {
  sweepPlot: ["x", "color", "facet"],
  susceptibilityMap: ["x", "y"],
};
/** In Node these would reach the disk or the network. */
const LEAVES_THE_ENGINE = /^(?:attach|copy|export|force|import|install|load)$/;
const UNKNOWN_NAME = /Referenced (?:column|table)|there is no column|does not have a column|does not exist/;
/** Where a text that is put into SQL can only be a value or a condition. */
const BEFORE_A_VALUE = /(?:\b(?:where|and|or|not|having|between|limit)\s|[=<>]|\bin\s*\()\s*$/i;

/** The studies of a project, for one page after another. */
export class StudyChecks {
  private readonly opened = new Map<LoadedStudy, StudyData>();

  constructor(private readonly studies: LoadedStudy[]) {}

  /** `calls` are all those of one page. */
  async check(calls: Call[]): Promise<Finding[]> {
    const findings: Finding[] = [];
    const changes = (call: Call): boolean =>
      call.kind === "sql" && splitStatements(call.texts.join("NULL")).some((statement) => !isQuery(wordsOf(statement)));
    const code = [...new Set(calls.map(({script}) => script.text))].join("\n");
    // Cells run in the order of their inputs, so a table may be made below the cell that reads it.
    for (const call of calls.toSorted((a, b) => Number(changes(b)) - Number(changes(a)))) {
      if (call.kind === "component") findings.push(...(await this.checkComponent(call)));
      else if (call.kind === "sql") findings.push(...(await this.checkSql(call, code)));
      else if (call.study !== undefined && !this.open(call)) {
        const names = this.studies.map(({name}) => name);
        findings.push({
          ...call,
          word: call.study,
          message: `There is no study ${quote(call.study)}. ${suggest(call.study, names)}.`,
        });
      }
    }
    if (calls.some(changes)) this.opened.clear(); // Each page has an engine of its own.
    return findings;
  }

  private open({study: wanted}: StudyName): StudyData | undefined {
    const study = this.studies.find(({name, id}) => wanted === undefined || wanted === name || wanted === id);
    if (study && !this.opened.has(study))
      this.opened.set(study, studyInNode(study.results, study.title, study.display));
    return study && this.opened.get(study);
  }

  private async checkSql(call: Of<"sql">, code: string): Promise<Finding[]> {
    const {texts, isTag, isCertain} = call;
    const [study, sql] = [this.open(call), isTag ? texts.join("NULL") : withValues(texts)];
    if (!study || sql === undefined) return [];
    const message = await failureOf(study, sql, texts.length === 1 && isCertain);
    if (message === undefined) return [];
    const [, table] = /with name (\S+) does not exist/.exec(message) ?? [];
    const [, word] = /"(.+?)"/.exec(message) ?? [];
    const isMadeByPage =
      table !== undefined &&
      code
        .split(/\bcreate\b/i)
        .slice(1)
        .some((rest) => wordsOf(rest.slice(0, 200)).slice(0, 7).includes(table.toLowerCase()));
    const mayNotBeAsked = !isCertain && TABLE_NAMES.some((name) => name === table);
    // An interpolated text may complete the syntax, and the type of an interpolated value is not known.
    const isOfSyntax =
      message.startsWith("Parser Error") &&
      (isTag ||
        !texts
          .slice(1)
          .join()
          .includes(word ?? ""));
    const holds = texts.length === 1 || UNKNOWN_NAME.test(message) || isOfSyntax;
    return holds && !isMadeByPage && !mayNotBeAsked ? [{...call, word: table ?? word, message}] : [];
  }

  private async checkComponent(call: Of<"component">): Promise<Finding[]> {
    const {name, given, options, isCertain} = call;
    const checks = (OPTIONS as Record<string, Record<string, OptionCheck> | undefined>)[name];
    if (!checks) return [];
    if (given !== undefined)
      return [{...call, word: name, message: `${name} takes a study first. Write ${name}(study, …).`}];
    const all = call.studies?.map((study) => this.open(study)) ?? [];
    const studies = all.includes(undefined) ? [] : (all as StudyData[]);
    const monitors = studies.filter(({summary}) => summary.kind === "monitor");
    const findings: Finding[] = [];
    for (const [key, value] of options) {
      try {
        const problem = optionProblem(name, checks, key, value);
        if (problem) throw new InputError(problem);
        if (key === "columns" && Array.isArray(value))
          for (const column of value) columnAmong(TABLES.particles, String(column), "column");
        if (typeof value !== "string" || value === "") continue;
        if (COLUMN_OPTIONS[name]?.includes(key)) numericColumn(value);
        if (COLUMN_OPTIONS[name] && isCertain) for (const study of studies) void study.monitor;
        if (QUANTITY_OPTIONS[name]?.includes(key) && studies.length > 0 && isCertain) quantityOf(studies, value);
        if (key === "surface" && monitors.length > 0 && isCertain) predictedSurfaces(monitors[0], value);
        if (key !== "where" || monitors.length === 0) continue;
        const failure = await failureOf(monitors[0], `FROM particles WHERE ${allOf([checkCondition(value)])}`, true);
        if (failure) throw new InputError(`The option "where" of ${name}: ${failure}`);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        findings.push({...call, word: `${key}:`, message: error.message});
      }
    }
    return findings;
  }
}

/** With NULL for each interpolated text. Undefined if one of them could be a name, or any other part of the query. */
function withValues([first, ...others]: string[]): string | undefined {
  let sql = first;
  for (const text of others) {
    const isQuoted = sql.split("'").length % 2 === 0;
    if (!isQuoted && !(BEFORE_A_VALUE.test(sql) && /^(?:[\s);]|$)/.test(text))) return undefined;
    sql += `NULL${text}`;
  }
  return sql;
}

/** A query is run up to its first row if `mayRun`, and else only planned. */
async function failureOf(study: StudyData, sql: string, mayRun: boolean): Promise<string | undefined> {
  try {
    for (const statement of splitStatements(sql)) {
      const words = wordsOf(statement);
      if (LEAVES_THE_ENGINE.test(words[0])) return undefined;
      if (!isQuery(words) || words.includes("pivot")) await study.query(statement);
      else await study.table(`${mayRun ? "" : "DESCRIBE "}SELECT * FROM (${statement}\n) LIMIT 1`);
    }
    return undefined;
  } catch (error) {
    return explainSqlError(error);
  }
}
