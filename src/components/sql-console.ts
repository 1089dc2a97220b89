import * as Inputs from "@observablehq/inputs";
import {transpose} from "d3-array";
import {formatCount, plural} from "../formats/text/format.js";
import {type Cell, toCsv} from "../query/csv.js";
import {answerAsText, type Answered} from "../query/engine/exact.js";
import {isQuery, splitStatements, wordsOf} from "../query/engine/lexer.js";
import {isNumeric} from "../query/engine/types.js";
import type {Study} from "../query/selection/study.js";
import {explainSqlError} from "../query/sql.js";
import {axisLabel, type Column, TABLES} from "../results/tables.js";
import css from "./sql-console.css";
import {card} from "./widgets/card.js";
import {choicesOf} from "./widgets/choices.js";
import {button} from "./widgets/controls.js";
import {downloadButtons} from "./widgets/download.js";
import {html} from "./widgets/html.js";
import {mount} from "./widgets/mount.js";
import {addStyle} from "./widgets/style.js";
import {textTable} from "./widgets/text-table.js";

addStyle(css);

const MOST_ROWS = 50_000;

const STOPPED = "The query was stopped. The study's tables are as they were; any that you had made are gone.";

const NOT_RUN = "This text does more than read, so it has not been run. Check it, and press Run.";
/** Rows of a result on paper. */
const MOST_PRINTED = 200;

const STARTERS = {
  monitor: {
    "Count by fate":
      "SELECT kind, fate, count(*) AS particles, median(collision_energy_ev) AS median_ev\nFROM particles GROUP BY ALL ORDER BY ALL",
    "Hardest impacts":
      "SELECT particle_id, collision_energy_ev, collision_x_mm, collision_y_mm, collision_z_mm\nFROM particles ORDER BY collision_energy_ev DESC NULLS LAST LIMIT 20",
    Orders:
      "SELECT resonance, resonance_order, count(*) AS flights, median(transit_periods) AS transit\nFROM particles WHERE resonance IS NOT NULL GROUP BY ALL ORDER BY flights DESC",
    "One trajectory": "SELECT * FROM trajectories WHERE uid = 0 ORDER BY time_ns",
  },
  sweep: {
    "Growing runs": "SELECT * FROM runs WHERE verdict = 'grows' ORDER BY alpha_per_ns DESC",
    "Peak populations":
      "SELECT run, max(population) AS peak, arg_max(time_ns, population) AS at_ns\nFROM population GROUP BY run ORDER BY peak DESC",
    "Varied parameters":
      "SELECT name, count(DISTINCT value) AS levels, min(value), max(value)\nFROM parameters GROUP BY name HAVING levels > 1 ORDER BY levels DESC",
  },
};

/** Columns go by their place, since two may have one name. Numbers sort as numbers, and show as DuckDB prints them. */
function tableOf(answered: Answered): HTMLElement {
  const {names, types} = answered;
  const rows = transpose<Cell>(answered.values as Cell[][]).slice(0, MOST_ROWS);
  const byColumn = <T>(valueOf: (column: number) => T): Record<string, T> =>
    Object.fromEntries(names.map((_, i) => [i, valueOf(i)]));
  const sortable = rows.map((cells) =>
    byColumn((i) => (cells[i] !== null && isNumeric(types[i]) ? Number(cells[i]) || 0 : cells[i])),
  );
  return Inputs.table(sortable, {
    select: false,
    layout: "auto",
    columns: names.map((_, i) => String(i)),
    header: byColumn((i) => names[i]),
    format: byColumn((i) => (_: unknown, row: number) => String(rows[row][i])),
  });
}

/** The table on the screen holds only the rows that have been scrolled to. */
function printedTable({names, values}: Answered): HTMLElement {
  const rows = transpose<Cell>(values.map((column) => column.slice(0, MOST_PRINTED)) as Cell[][]);
  const table = textTable({columns: names, rows: rows.map((cells) => cells.map((cell) => String(cell ?? "")))});
  if (values[0]?.length > MOST_PRINTED) table.createCaption().append(`The first ${MOST_PRINTED} rows are printed.`);
  return table;
}

/** A box for any SQL over the study's tables. */
export function sqlConsole(study: Study): HTMLElement {
  const starters = Object.entries(STARTERS[study.summary.kind]);
  const editor = Inputs.textarea({value: starters[0][1], rows: 4, monospace: true});
  const box = editor.querySelector("textarea") as HTMLTextAreaElement;
  const output = html`<div></div>`;
  const choices = choicesOf(study, "console");
  /** The entry `sql` that the result belongs to. It is repeated above the result once the box holds another text. */
  let asked: string | undefined;
  const echo = html`<pre class="mp-asked"></pre>`;
  box.addEventListener("input", () => echo.classList.toggle("mp-edited", box.value !== asked));
  /** It keeps its `subquery` only if rows were left out. */
  let shown: Answered | undefined;
  let paper: (() => HTMLElement) | undefined;
  let running: AbortController | undefined;
  const stop = button("Stop", () => running?.abort());
  stop.disabled = true;
  const download = downloadButtons(() => `${study.title} query`, {CSV: wholeCsv});
  download.hidden = true;
  box.ariaLabel = "SQL query";
  box.addEventListener(
    "keydown",
    (event) => void (event.key === "Enter" && (event.ctrlKey || event.metaKey) && run(box.value)),
  );

  const reference = study.tableNames.map((name) => {
    const columns = (TABLES[name] as readonly Column[]).map(
      (column) => html`<code title=${axisLabel(column)}>${column.name}</code>`,
    );
    return html`<details>
      <summary>${name}</summary>
      ${columns.flatMap((column) => [column, " "])}
    </details>`;
  });
  const actions = html`<div class="mp-controls">
    ${button("Run", () => run(box.value), "Ctrl+Enter")} ${stop}
    <span class="mp-number">or start from</span>${starters.map(([label, sql]) => button(label, () => run(sql)))}
  </div>`;
  const {nodes, note, fail} = card(
    "SQL console",
    download,
    [],
    editor,
    actions,
    ...reference,
    choices.notice,
    echo,
    output,
  );
  const element = mount("mp-card mp-console mp-unprinted", nodes, ({signal}) => {
    choices.follow(signal);
    const removePrinted = (): void => output.querySelector(".mp-table")?.remove();
    addEventListener("beforeprint", () => (removePrinted(), output.append(paper?.() ?? "")), {signal});
    addEventListener("afterprint", removePrinted, {signal});
  });
  choices.bind(() => {
    const sql = choices.get("sql");
    if (sql === asked) return;
    reset(sql);
    // A link, a reload or Back must not make or drop the reader's tables.
    if (splitStatements(sql ?? "").some((statement) => !isQuery(wordsOf(statement)))) note.textContent = NOT_RUN;
    else if (sql) void answer(sql);
  });

  /** One at a time: a new query stops the one before it. */
  async function work<T>(task: (signal: AbortSignal) => Promise<T>): Promise<T | undefined> {
    running?.abort();
    const own = (running = new AbortController());
    [element.ariaBusy, stop.disabled] = ["true", false];
    try {
      fail("");
      return await task(own.signal);
    } catch (error) {
      if (running === own) fail(own.signal.aborted ? STOPPED : explainSqlError(error));
      return undefined;
    } finally {
      if (running === own) [running, element.ariaBusy, stop.disabled] = [undefined, "false", true];
    }
  }

  function ask(sql: string, signal: AbortSignal, mostRows?: number): Promise<Answered> {
    return answerAsText((statement) => study.table(statement, [], signal), sql, mostRows);
  }

  /** An earlier answer must not stand under another query. */
  function reset(sql: string | undefined): void {
    running?.abort();
    [asked, running, editor.value, echo.textContent] = [sql, undefined, sql ?? starters[0][1], sql ?? ""];
    [note.textContent, download.hidden, element.ariaBusy, stop.disabled] = ["", true, "false", true];
    output.replaceChildren();
    paper = undefined;
    fail("");
    echo.classList.remove("mp-edited");
    element.classList.toggle("mp-unprinted", sql === undefined);
  }

  function run(sql: string): Promise<void> {
    reset(sql || undefined);
    choices.set({sql});
    return answer(sql);
  }

  function answer(sql: string): Promise<void> {
    return work(async (signal) => {
      const answered = await ask(sql, signal, MOST_ROWS + 1);
      signal.throwIfAborted();
      const count = answered.values[0]?.length ?? 0;
      const isCut = count > MOST_ROWS;
      shown = {...answered, subquery: isCut ? answered.subquery : undefined};
      output.replaceChildren(tableOf(answered));
      paper = () => printedTable(answered);
      download.hidden = false;
      const kept = `the first ${formatCount(MOST_ROWS)} are shown, and the CSV has all`;
      note.textContent = isCut ? `More than ${plural(MOST_ROWS, "row")}; ${kept}` : plural(count, "row");
      if (!shown.subquery) return;
      const [{total}] = await study.rows<{total: number}>(`SELECT count(*) AS total FROM ${answered.subquery}`, signal);
      note.textContent = `${plural(total, "row")}; ${kept}`;
    });
  }

  async function wholeCsv(): Promise<string | undefined> {
    const whole = shown?.subquery;
    const answered = whole ? await work((signal) => ask(`FROM ${whole}`, signal)) : shown;
    return answered && toCsv([shown?.names ?? [], ...transpose<Cell>(answered.values as Cell[][])]);
  }
  return element;
}
