import {formatCount, plural} from "../formats/text/format.js";
import {follow} from "../query/selection/follow.js";
import {isLost} from "../query/selection/long-values.js";
import {RUNS_KEY, selectedRuns} from "../query/selection/runs.js";
import type {Study} from "../query/selection/study.js";
import {conditionOf, type Scope, tally} from "../query/tally.js";
import css from "./selection-bar.css";
import {button} from "./widgets/controls.js";
import {html} from "./widgets/html.js";
import {mount} from "./widgets/mount.js";
import {addStyle} from "./widgets/style.js";

addStyle(css);

/** The entries that select particles or runs. */
export function activeConditions(study: Study): {key: string; label: string}[] {
  const runs = study.summary.kind === "sweep" ? selectedRuns(study) : undefined;
  if (!runs) return study.selection.clauses;
  const isFew = runs.size > 0 && runs.size <= 3;
  return [{key: RUNS_KEY, label: isFew ? `run ${[...runs].join(", ")}` : plural(runs.size, "run")}];
}

/** Says how much is selected, and shows each condition as a chip that removes it. */
export function selectionBar(study: Study): HTMLElement {
  const {selection, summary} = study;
  const status = html`<output></output>`;
  const chips = html`<span class="mp-chips"></span>`;
  const [total, noun] =
    summary.kind === "monitor" ? [summary.counts.particles, "particle"] : [summary.counts.runs, "run"];

  /** The number that the tables and the particle's own card give it, which is not its uid. */
  let picked: {uid?: string; id?: number} = {};

  function showChips(): void {
    const active = activeConditions(study).map(({key, label}) => ({
      key,
      label:
        key === "uid" && picked.uid === selection.get(key) && picked.id !== undefined ? `particle ${picked.id}` : label,
    }));
    const remove = (keys: string[]) => (): void => void selection.set(Object.fromEntries(keys.map((key) => [key, ""])));
    chips.replaceChildren(
      ...active.map(
        ({key, label}) =>
          html`<button
            type="button"
            class="mp-chip"
            title=${label}
            aria-label=${`Remove ${label}`}
            onclick=${remove([key])}
          >
            <span>${label}</span><span class="mp-unprinted">✕</span>
          </button>`,
      ),
      active.length > 1
        ? button("Clear all", remove([...active.map(({key}) => key), ...selection.problems.keys()]))
        : "",
      active.length === 0 ? html`<span class="mp-unprinted">Drag over a chart to select.</span>` : "",
      // A faulty condition is not applied, which the reader must see even where the page has no box for it.
      ...[...selection.problems].map(([key, {text, message}]) =>
        Object.assign(
          button(
            `Not applied: ${isLost(text) ? message : text.slice(0, 80)}`,
            remove([key]),
            `${message} Click to remove it.`,
          ),
          {className: "mp-link mp-unapplied"},
        ),
      ),
    );
  }

  async function count(scope: Scope): Promise<number> {
    const uid = summary.kind === "monitor" ? selection.get("uid") : undefined;
    if (uid && uid !== picked.uid) {
      const rows = await study.rows<{id: number}>(`SELECT particle_id AS id FROM particles WHERE uid = ${uid}`);
      picked = {uid, id: rows.at(0)?.id};
      showChips();
    }
    if (summary.kind === "sweep") return selectedRuns(study)?.size ?? total;
    if (!conditionOf(scope)) return total;
    return (await tally(study, {by: "0", sums: {count: "count(*)"}}, scope)).at(0)?.count ?? 0;
  }

  return mount("mp-bar", [status, chips], (mounted) => {
    selection.watch(mounted.signal, showChips);
    follow(study, mounted, {
      query: () => ({...selection.scope(), runs: selection.get(RUNS_KEY)}),
      load: count,
      show(selected) {
        status.textContent = `${formatCount(selected)} of ${plural(total, noun)}${selected === 0 ? ": the selection is empty" : ""}`;
      },
      fail: (message) => void (message && (status.textContent = message)),
    });
  });
}
