import * as Inputs from "@observablehq/inputs";
import {ascending, descending, sort} from "d3-array";
import {formatNumber} from "../formats/text/format.js";
import {toCsv, type Cell} from "../query/csv.js";
import type {Row} from "../query/engine/engine.js";
import {selectedRuns, selectRuns} from "../query/selection/runs.js";
import type {Study} from "../query/selection/study.js";
import {axisLabel} from "../results/tables.js";
import {cellOf, quantityNames, quantityOf} from "./charts/sweep-axes.js";
import css from "./run-table.css";
import {card} from "./widgets/card.js";
import {choicesOf} from "./widgets/choices.js";
import {downloadButtons} from "./widgets/download.js";
import {html} from "./widgets/html.js";
import {mount} from "./widgets/mount.js";
import {addStyle} from "./widgets/style.js";
import {textTable} from "./widgets/text-table.js";

addStyle(css);

const PRINTED_COLUMNS = 7;

/** Keeps small numbers readable. */
function formatCell(value: unknown): string {
  return typeof value === "number" && !Number.isInteger(value) ? formatNumber(value, 5) : String(value);
}

/** The runs with their parameters and fits. Ticking rows selects them; a selection made elsewhere comes first. */
export function runTable(study: Study): HTMLElement {
  const quantities = quantityNames([study])
    .filter((name) => name !== "run")
    .map((name) => quantityOf([study], name));
  const [labels, values] = [quantities.map(axisLabel), quantities.map((quantity) => quantity.valuesOf(study))];
  const order = sort(study.overview.runs.keys(), (index) => values[0]?.[index] ?? 0);
  // As texts, numbered runs would sort as 1, 10, 11.
  const areNumbered = study.overview.runs.every(({run}) => /^[1-9]\d{0,8}$/.test(run));
  const rows = order.map((index): Row & {Run: string | number} => {
    const run = study.overview.runs[index];
    return {
      ...Object.fromEntries(quantities.map((quantity, i) => [labels[i], cellOf(quantity, values[i][index])])),
      Run: areNumbered ? Number(run.run) : run.run,
      Verdict: run.verdict,
      "α (1/ns)": run.alpha_per_ns,
      "± (1/ns)": run.alpha_error_per_ns,
      "Final population": run.final_population,
      Note: run.reason,
    };
  });
  const results = ["Verdict", "α (1/ns)", "± (1/ns)", "Final population", "Note"];
  const columns = [...new Set(["Run", ...labels.slice(0, 1), ...results, ...labels])];
  const choices = choicesOf(study, "runs");
  const sortOf = (): {sort?: string; reverse: boolean} => {
    const [, sign, name] = /^(-?)(.*)$/s.exec(choices.get("sort") ?? "") ?? [];
    return {sort: columns.find((column) => column === name), reverse: sign === "-" && columns.includes(name)};
  };
  /** In the order of the table. */
  const chosenRows = (): typeof rows => {
    const [runs, {sort: column, reverse}] = [selectedRuns(study), sortOf()];
    const chosen = rows.filter(({Run}) => runs?.has(String(Run)) ?? true);
    if (column === undefined) return chosen;
    const [known, unknown] = [true, false].map((has) => chosen.filter((row) => (row[column] !== null) === has));
    const compare = reverse ? descending : ascending;
    return [...known.sort((a, b) => compare(a[column] as number, b[column] as number)), ...unknown];
  };
  const namesOf = (ticked: typeof rows): string[] => ticked.map(({Run}) => String(Run));
  const keyOf = (ticked: typeof rows): string => JSON.stringify([namesOf(ticked).sort(), sortOf()]);

  // The table on the screen holds only the rows that have been scrolled to.
  const printed = columns.slice(0, PRINTED_COLUMNS);
  const listed = (): HTMLElement =>
    textTable({columns: printed, rows: chosenRows().map((row) => printed.map((name) => formatCell(row[name] ?? "")))});

  const holder = html`<div></div>`;
  let whole = html`<table></table>`;
  let [shown, onPaper]: (string | undefined)[] = [];
  function draw(): void {
    const value = selectedRuns(study) ? chosenRows() : [];
    if (onPaper !== (onPaper = keyOf(value))) whole.replaceWith((whole = listed()));
    if (keyOf(value) === shown) return; // Keeps the reader's place and order while they tick rows.
    shown = keyOf(value);
    const data = [...new Set([...value, ...rows])];
    const table = Inputs.table(data, {
      columns,
      value,
      ...sortOf(),
      required: false,
      rows: 14,
      layout: "auto",
      format: Object.fromEntries(columns.map((name) => [name, formatCell])),
    });
    table.addEventListener("input", () => {
      shown = keyOf(table.value);
      selectRuns(study, namesOf(table.value));
    });
    // Inputs tells of a new order only by the arrow in a header.
    table.addEventListener("click", () => {
      const arrows = Array.from(table.querySelectorAll("thead th > span"), ({textContent}) => textContent);
      const at = arrows.findIndex(Boolean);
      const order = at < 0 ? undefined : `${arrows[at] === "▾" ? "-" : ""}${columns[at]}`;
      if (order !== choices.get("sort")) choices.set({sort: order});
    });
    const {scrollLeft = 0} = holder.firstElementChild ?? {};
    holder.replaceChildren(table);
    table.scrollLeft = scrollLeft;
  }

  const download = downloadButtons(() => `${study.title} runs`, {
    CSV: () => toCsv([columns, ...chosenRows().map((row) => columns.map((name) => row[name] as Cell))]),
  });
  return mount("mp-card mp-runs", card("Runs and parameters", download, [], holder, whole).nodes, ({signal}) =>
    study.selection.watch(signal, draw),
  );
}
