import * as Inputs from "@observablehq/inputs";
import {html} from "../browser/html.js";
import {card} from "../browser/card.js";
import {button} from "../browser/controls.js";
import {downloadButtons} from "../browser/download.js";
import {mount} from "../browser/mount.js";
import type {Study} from "../browser/study.js";
import {toCsv} from "../query/csv.js";
import {rowsOf, type Row} from "../query/engine.js";
import {explainSqlError} from "../query/sql.js";
import {formatCount, formatNumber, plural} from "../results/format.js";
import {axisLabel, TABLES, type Column} from "../results/tables.js";

const MOST_ROWS = 50_000;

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

/** Formats for Inputs.table that keep small numbers readable. */
export function plainFormats(columns: readonly string[]): Record<string, (value: unknown) => string> {
  const format = (value: unknown): string =>
    typeof value === "number" && !Number.isInteger(value) ? formatNumber(value, 5) : String(value);
  return Object.fromEntries(columns.map((name) => [name, format]));
}

/** A box for any SQL over the study's tables. */
export function sqlConsole(study: Study): HTMLElement {
  const starters = Object.entries(STARTERS[study.summary.kind]);
  const editor = Inputs.textarea({value: starters[0][1], rows: 4, monospace: true});
  const box = editor.querySelector("textarea") as HTMLTextAreaElement;
  const output = html`<div></div>`;
  let rows = Object.assign([] as Row[], {columns: [] as string[]});
  const download = downloadButtons(() => `${study.title} query`, {CSV: () => toCsv(rows, rows.columns)});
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
    ${button("Run", () => run(box.value), "Ctrl+Enter")}
    <span class="mp-number">or start from</span>${starters.map(([label, sql]) => button(label, () => run(sql)))}
  </div>`;
  const {nodes, note, fail} = card("SQL console", download, [], editor, actions, ...reference, output);
  const element = mount("mp-card mp-console", nodes);

  async function run(sql: string): Promise<void> {
    editor.value = sql;
    element.ariaBusy = "true";
    try {
      const table = await study.table(sql);
      rows = rowsOf(table, MOST_ROWS);
      output.replaceChildren(Inputs.table(rows, {select: false, layout: "auto", format: plainFormats(rows.columns)}));
      note.textContent =
        plural(table.numRows, "row") +
        (table.numRows > MOST_ROWS ? `; the first ${formatCount(MOST_ROWS)} are kept` : "");
      download.hidden = false;
      fail("");
    } catch (error) {
      fail(explainSqlError(error));
    }
    element.ariaBusy = "false";
  }
  return element;
}
