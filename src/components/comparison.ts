import * as Inputs from "@observablehq/inputs";
import {groups} from "d3-array";
import {quote} from "../formats/input-error.js";
import {explainSqlError} from "../query/sql.js";
import {distinctTitles} from "../query/titles.js";
import {NONE} from "../query/selection/working-point.js";
import type {Study} from "../query/selection/study.js";
import type {StudyCard} from "../results/words/card.js";
import {quantityNames} from "./charts/sweep-axes.js";
import {filters} from "./filters.js";
import {compareHistograms} from "./histogram.js";
import {population} from "./population.js";
import {siteCurves} from "./sites.js";
import {sweepPlot} from "./sweep.js";
import {thresholdPlot} from "./threshold.js";
import {Choices} from "./widgets/choices.js";
import {type Field, menu} from "./widgets/fields.js";
import {html} from "./widgets/html.js";
import {mount} from "./widgets/mount.js";
import {prose} from "./widgets/prose.js";
import {textTable} from "./widgets/text-table.js";
import {outcomeMark} from "./widgets/verdict.js";

const SWEEPS_AT_FIRST = 4;

type Open = (id: string, options: {isShared: boolean}) => Promise<Study>;

/** Overlays studies: one from each menu of `pair`, or else any number. The choice is kept in the address under `key`. */
function chooser(
  key: string,
  cards: StudyCard[],
  pair: Record<string, StudyCard[]> | undefined,
  open: Open,
  draw: (studies: Study[]) => HTMLElement[],
): HTMLElement {
  const choices = new Choices();
  const titles = titlesOf(cards);
  const usual = cards.slice(0, pair ? 2 : SWEEPS_AT_FIRST).map(({id}) => id);
  const named = (): string[] => (choices.get(key) === NONE ? [] : (choices.get(key)?.split(",") ?? usual));
  const menus: Field<string>[] = Object.entries(pair ?? {}).map(([label, offered], i) =>
    menu(choices, key, {
      label,
      usual: usual[i],
      offered: offered.map(({id}) => [id, titles[id]] as const),
      part: {of: () => named().at(i), into: (id): string => menus.map(({value}, k) => (k === i ? id : value)).join()},
    }),
  );
  const boxes = Inputs.checkbox(
    cards.map(({id}) => id),
    {label: "Sweeps", format: (id) => titles[id]},
  );
  boxes.addEventListener("input", () => choices.set({[key]: boxes.value.join() || NONE}));
  const views = html`<div></div>`;
  let shown: string | undefined;

  async function show(ids: string[]): Promise<void> {
    if (shown === (shown = ids.join())) return;
    views.ariaBusy = "true";
    const drawn = await Promise.all(ids.map((id) => open(id, {isShared: true})))
      .then(draw)
      .catch((error) => [html`<p class="mp-error" role="alert">${explainSqlError(error)}</p>`]);
    if (shown !== ids.join()) return;
    views.replaceChildren(...drawn);
    views.ariaBusy = null;
  }

  choices.bind(() => {
    boxes.value = named();
    void show(pair ? menus.map(({value}) => value) : boxes.value);
    views.hidden = menus.some(({value}, i) => value !== (named().at(i) ?? value));
    const unknown = pair ? undefined : named().find((id) => !boxes.value.includes(id));
    return unknown && `The address names the sweep ${quote(unknown)}, which this website does not have.`;
  });
  const controls = html`<div class="mp-controls">${pair ? menus : boxes}</div>`;
  return mount("mp-chooser", [controls, choices.notice, views], ({signal}) => choices.follow(signal));
}

function titlesOf(cards: StudyCard[]): Record<string, string> {
  const titles = distinctTitles(cards.map(({id, title}) => ({name: id, title})));
  return Object.fromEntries(cards.map(({id}, i) => [id, titles[i]]));
}

/** A chart for each scanned quantity, since a field and a power cannot share an axis. */
function sweepCharts(studies: Study[]): HTMLElement[] {
  const kinds = groups(studies, (study) => quantityNames([study])[0]);
  const titles = distinctTitles(studies);
  const titleOf = (sweeps: Study[]): string => sweeps.map((sweep) => titles[studies.indexOf(sweep)]).join(", ");
  // The studies of this page share one selection, which cannot name the runs of one of them.
  return kinds.map(([, sweeps]) => sweepPlot(sweeps, kinds.length > 1 ? {title: titleOf(sweeps)} : {}, false));
}

const COMPARED = ["Level", "Growth rate", "Threshold"] as const;

/** Each study has a row of facts, and under it its headline, which says what limits them. */
function factTable(cards: StudyCard[]): HTMLElement {
  const columns = ["Study", "Verdict", ...COMPARED, "Margin"];
  const titles = titlesOf(cards);
  const rows = cards.map(({id, verdict, outcome, facts}) => [
    html`<a href=${`./studies/${id}.html`}>${prose(titles[id])}</a>`,
    html`<span class="mp-verdict" data-verdict=${verdict}>${facts.Verdict}</span>`,
    ...COMPARED.map((name) => facts[name]),
    outcomeMark(outcome, facts.Margin),
  ]);
  const table = textTable({columns, rows});
  [...table.tBodies[0].rows].forEach((row, i) =>
    row.after(
      html`<tr>
        <td></td>
        <td class="mp-note" colspan=${columns.length - 1}>${prose(cards[i].headline)}</td>
      </tr>`,
    ),
  );
  return mount("mp-card mp-compared", [table]);
}

/** The comparison page: a table of all studies, a prediction beside a sweep, two monitors' histograms overlaid, and any number of sweeps on one chart. */
export function comparison(cards: StudyCard[], open: Open): HTMLElement {
  const [monitors, sweeps] = (["monitor", "sweep"] as const).map((kind) => cards.filter((card) => card.kind === kind));
  const overlays = (studies: Study[]): HTMLElement[] => [
    filters(studies[0]),
    compareHistograms(studies, {height: 320}),
    compareHistograms(studies, {x: "collision_angle_deg", bins: 90}),
    population(studies),
    siteCurves(studies),
  ];
  const isMatch = (a: StudyCard, b: StudyCard): boolean => a.quantities.some((kind) => b.quantities.includes(kind));
  const predicted = monitors.filter((monitor) => sweeps.some((sweep) => isMatch(monitor, sweep)));
  const beside = sweeps.filter((sweep) => predicted.some((monitor) => isMatch(monitor, sweep)));
  const firstPair = [...predicted.slice(0, 1), ...beside.filter((sweep) => isMatch(predicted[0], sweep))];
  const predictions = (): HTMLElement =>
    chooser(
      "prediction",
      [...firstPair, ...cards.filter((card) => !firstPair.includes(card))],
      {Prediction: predicted, Sweep: beside},
      open,
      (studies) => [thresholdPlot(studies)],
    );
  const twoMonitors = {"First study": monitors, "Second study": monitors};
  return html`<div>
    ${factTable(cards)} ${predicted.length > 0 ? [html`<h2>A prediction beside a sweep</h2>`, predictions()] : null}
    ${monitors.length > 1 ? [html`<h2>Two runs</h2>`, chooser("studies", monitors, twoMonitors, open, overlays)] : null}
    ${sweeps.length > 1 ? [html`<h2>Sweeps</h2>`, chooser("sweeps", sweeps, undefined, open, sweepCharts)] : null}
  </div>`;
}
