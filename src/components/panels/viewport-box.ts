import {html} from "../widgets/html.js";
import {addStyle} from "../widgets/style.js";
import css from "./viewport-box.css";

addStyle(css);

/** The place of a 3D view. Without a height it takes most of the window's. */
export function viewportBox(height: number | undefined): HTMLElement {
  return html`<div class="mp-viewport" style=${{height: height ? `${height}px` : "clamp(420px, 76vh, 760px)"}}></div>`;
}
