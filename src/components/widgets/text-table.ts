import {html} from "./html.js";
import {prose} from "./prose.js";

/** The first cell of each row names it, or is empty if the row continues the one above. On a narrow screen, each row becomes a block. */
export function textTable({columns, rows}: {columns: string[]; rows: (string | Node)[][]}): HTMLTableElement {
  const rowOf = ([first, ...others]: (string | Node)[]): HTMLElement =>
    html`<tr>
      ${first === "" ? html`<td></td>` : html`<th scope="row" data-label=${columns[0] || null}>${prose(first)}</th>`}
      ${others.map((cell, i) => html`<td data-label=${columns[i + 1]}>${prose(cell)}</td>`)}
    </tr>`;
  return html<HTMLTableElement>`<table class="mp-table">
    <thead>
      <tr>
        ${columns.map((name) => html`<th scope="col">${name}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(rowOf)}
    </tbody>
  </table>`;
}
