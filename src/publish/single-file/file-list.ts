import {html} from "../../components/widgets/html.js";
import type {Picked} from "../../hosts/browser/picked.js";

/** A mesh or an SEY curve. A named material has no file. */
export interface Listed extends Partial<Picked> {
  path: string;
}

/** Files to tick. Adding one changes nothing about the others. */
export class FileList {
  readonly element: HTMLFieldSetElement;
  private readonly rows = new Map<string, {item: Listed; box: HTMLInputElement; remark: HTMLElement}>();
  private readonly list = html`<div></div>`;

  constructor(label: string, below: HTMLElement) {
    this.element = html<HTMLFieldSetElement>`<fieldset>
      <legend>${label}</legend>
      ${this.list}${below}
    </fieldset>`;
  }

  get size(): number {
    return this.rows.size;
  }

  /** A file takes the place of an earlier one with its path, which stays ticked if it was. */
  add(item: Listed, isTicked: boolean, remark = ""): void {
    const earlier = this.rows.get(item.path);
    const row = earlier ?? {
      item,
      box: html<HTMLInputElement>`<input type="checkbox" />`,
      remark: html`<small></small>`,
    };
    if (!earlier) this.list.append(html`<label>${row.box}<span>${item.path} ${row.remark}</span></label>`);
    row.box.checked ||= isTicked;
    row.remark.textContent = earlier && isTicked ? "Replaces the earlier file of this name." : remark;
    this.rows.set(item.path, {...row, item});
  }

  ticked(): Listed[] {
    return [...this.rows.values()].filter(({box}) => box.checked).map(({item}) => item);
  }
}
