import {groups} from "d3-array";
import {html} from "../../components/widgets/html.js";
import {nameOf} from "../../formats/input-error.js";
import {formatCount, plural} from "../../formats/text/format.js";
import type {UnusedFile} from "../../hosts/browser/other-files.js";
import {withFieldNames} from "./field-names.js";

/** With more files, the list starts folded. */
const MOST_IN_VIEW = 8;
const MOST_OF_ONE_NAME = 3;

/** Names the files that were not used, under their reasons. */
export function unusedList(unused: UnusedFile[]): HTMLElement | string {
  if (unused.length === 0) return "";
  const items = groups(unused, ({reason}) => reason).map(([reason, files]) => {
    const names = groups(files, ({path}) => nameOf(path)).flatMap(([, same]) =>
      same.length > MOST_OF_ONE_NAME
        ? `${same[0].path} and ${formatCount(same.length - 1)} more of that name`
        : same.map(({path}) => path),
    );
    return html`<li>${names.join(", ")} <small>${withFieldNames(reason)}</small></li>`;
  });
  return html`<details class="mp-left-out" open=${unused.length <= MOST_IN_VIEW}>
    <summary>Not used: ${plural(unused.length, "file")}</summary>
    <ul tabindex="0">
      ${items}
    </ul>
  </details>`;
}
