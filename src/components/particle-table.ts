import {formatCount, formatNumber} from "../formats/text/format.js";
import {columnAmong} from "../query/bins.js";
import {inertText} from "../query/csv.js";
import type {Row} from "../query/engine/engine.js";
import {follow} from "../query/selection/follow.js";
import {shortName} from "../query/selection/long-values.js";
import type {Study} from "../query/selection/study.js";
import {axisLabel, TABLES, type Column} from "../results/tables.js";
import {NOTHING_SELECTED} from "./charts/chart.js";
import {chosenUid} from "./particle-detail.js";
import css from "./particle-table.css";
import {card} from "./widgets/card.js";
import {choicesOf} from "./widgets/choices.js";
import {button} from "./widgets/controls.js";
import {downloadButtons} from "./widgets/download.js";
import {html} from "./widgets/html.js";
import {mount} from "./widgets/mount.js";
import {addStyle} from "./widgets/style.js";

addStyle(css);

const PAGE_ROWS = 12;
const USUAL_COLUMNS = [
  ...["particle_id", "source_id", "kind", "fate", "generation", "first_time_ns", "emission_energy_ev"],
  ...["collision_energy_ev", "collision_energy_error_ev", "collision_angle_deg", "transit_periods", "secondaries"],
];

const CSV_COLUMNS = TABLES.particles
  .map(({name, type}) => (type === "text" ? `${inertText(name)} AS ${name}` : name))
  .join();

function formatCell(value: unknown, {type}: Pick<Column, "type">): string {
  if (typeof value !== "number") return typeof value === "string" ? value : "–";
  return type === "int32" ? String(value) : formatNumber(value, 4);
}

/** The selected particles. Sorting is done by the engine, so it covers the whole selection and not just one page. */
export function particleTable(
  study: Study,
  options: {title?: string; columns?: string[]; where?: string} = {},
): HTMLElement {
  const {selection} = study;
  const columns = (options.columns ?? USUAL_COLUMNS).map((name) => columnAmong(TABLES.particles, name, "column"));
  const where = (): string => selection.where(options.where) ?? "true";
  const choices = choicesOf(study, "table", options);
  const sortOf = (): {name: string; descending: boolean} => {
    const text = choices.get("sort") ?? "";
    const column = columns.find(({name}) => name === text.replace(/^-/, ""));
    return {name: column?.name ?? "uid", descending: column !== undefined && text.startsWith("-")};
  };
  // A page is one of a certain selection, so any other starts at its first.
  const pageOf = (): number => {
    const [, page = 1, of] = /^([1-9]\d{0,8})-of-(\w+)$/.exec(choices.get("page") ?? "") ?? [];
    return of === shortName(where()) ? Number(page) : 1;
  };
  const turn = (by: number) => (): void => choices.set({page: `${pageOf() + by}-of-${shortName(where())}`});
  const [previous, next] = [button("Previous", turn(-1)), button("Next", turn(1))];
  const headers = columns.map((column) => {
    const sortBy = (): void => {
      const {name, descending} = sortOf();
      choices.set({sort: `${name === column.name && !descending ? "-" : ""}${column.name}`, page: ""});
    };
    return html`<th scope="col">${button(axisLabel(column), sortBy, column.name)}</th>`;
  });
  const [body, position] = [document.createElement("tbody"), document.createElement("span")];
  const save = (format: "csv" | "parquet") => (): Promise<Uint8Array> =>
    study.download(
      `SELECT ${format === "csv" ? CSV_COLUMNS : "*"} FROM particles WHERE ${where()} ORDER BY uid`,
      format,
    );
  const {nodes, fail} = card(
    options.title ?? "Selected particles",
    downloadButtons(() => `${study.title} particles`, {CSV: save("csv"), Parquet: save("parquet")}),
    [],
    html`<div class="mp-scroll">
      <table>
        <thead>
          <tr>
            ${headers}
          </tr>
        </thead>
        ${body}
      </table>
    </div>`,
    html`<div class="mp-controls" style="margin: 8px 0 0">${previous}${next}${position}</div>`,
  );

  function rowOf(row: Row): HTMLElement {
    const uid = String(row.uid);
    const [first, ...rest] = columns.map((column) => formatCell(row[column.name], column));
    const cells = [
      html`<button type="button" class="mp-link" aria-label=${`Show particle ${first}`}>${first}</button>`,
      ...rest,
    ];
    return html`<tr data-uid=${uid} onclick=${() => selection.set({particle: uid})}>
      ${cells.map((cell, i) => html`<td data-label=${axisLabel(columns[i])}>${cell}</td>`)}
    </tr>`;
  }

  function markChosen(): void {
    for (const row of body.rows) row.ariaCurrent = String(row.dataset.uid === String(chosenUid(study)));
  }

  function show({rows, offset, total}: {rows: Row[]; offset: number; total: number}): void {
    body.replaceChildren(...rows.map(rowOf));
    markChosen();
    const sort = sortOf();
    headers.forEach((header, i) => {
      const isSorted = columns[i].name === sort.name;
      header.ariaSort = isSorted ? (sort.descending ? "descending" : "ascending") : null;
      header.children[0].textContent =
        axisLabel(columns[i]) + (isSorted ? (sort.descending ? "\u00a0▾" : "\u00a0▴") : "");
    });
    previous.disabled = offset === 0;
    next.disabled = offset + rows.length >= total;
    position.textContent =
      total === 0
        ? NOTHING_SELECTED
        : `Rows ${formatCount(offset + 1)} to ${formatCount(offset + rows.length)} of ${formatCount(total)}`;
  }

  return mount("mp-card mp-particles mp-unprinted", nodes, (mounted) => {
    follow(study, mounted, {
      isSlow: true,
      query: () => ({where: where(), index: pageOf() - 1, sort: sortOf()}),
      async load({where, index, sort: {name, descending}}) {
        const [{total}] = await study.rows<{total: number}>(`SELECT count(*) AS total FROM particles WHERE ${where}`);
        const rows = await study.rows(`
          SELECT ${[...new Set(["uid", ...columns.map((column) => column.name)])].join()} FROM particles WHERE ${where}
          ORDER BY ${name} ${descending ? "DESC" : "ASC"} NULLS LAST, uid LIMIT ${PAGE_ROWS} OFFSET ${index * PAGE_ROWS}`);
        return {rows, total, offset: index * PAGE_ROWS};
      },
      show,
      fail,
    });
    selection.watch(mounted.signal, markChosen);
  });
}
