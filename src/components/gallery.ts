import * as Inputs from "@observablehq/inputs";
import * as Plot from "@observablehq/plot";
import {transpose} from "d3-array";
import {plural} from "../formats/text/format.js";
import {axisLabel} from "../results/tables.js";
import type {StudyCard} from "../results/words/card.js";
import {OUTCOMES} from "../results/words/margin-words.js";
import {wordingOf} from "./charts/axis.js";
import {VERDICT_COLORS} from "./charts/palette.js";
import css from "./gallery.css";
import {Choices} from "./widgets/choices.js";
import {html} from "./widgets/html.js";
import {figureList} from "./widgets/lists.js";
import {mount} from "./widgets/mount.js";
import {prose} from "./widgets/prose.js";
import {addStyle} from "./widgets/style.js";
import {outcomeMark, tag, verdictLine} from "./widgets/verdict.js";

addStyle(css);

function picture({picture: {x, y, points, verdicts = []}, sitePicture, kind, verdict}: StudyCard): Element {
  if (sitePicture) return Object.assign(html`<div></div>`, {innerHTML: sitePicture});
  const color = VERDICT_COLORS[verdict];
  const fill = (_: unknown, run: number): string => VERDICT_COLORS[verdicts[run]];
  const [across, up] = transpose<number>(points);
  return Plot.plot({
    width: 320,
    height: 160,
    marginTop: 26,
    marginLeft: 38,
    marginBottom: 36,
    marginRight: 18,
    ariaLabel: `${axisLabel(y)} against ${axisLabel(x)}`,
    x: {...wordingOf(x, false, across), labelAnchor: "center", labelArrow: "none", ticks: 4},
    y: {...wordingOf(y, false, up), labelArrow: "none", ticks: 3, grid: true},
    marks: [
      Plot.ruleY([0]),
      kind === "sweep"
        ? Plot.dot(points, {fill, r: 2.5})
        : [Plot.areaY(points, {x: "0", y: "1", fill: color, fillOpacity: 0.18}), Plot.line(points, {stroke: color})],
    ],
  });
}

function missingCard(name: string): HTMLElement {
  return html`<div class="mp-card mp-missing" role="note">
    <h3>${name} ${tag("no results")}</h3>
    ${verdictLine("undetermined", "Its analysis failed or has not finished. Read the log of its job, and run it again.")}
  </div>`;
}

/** A card per study, with a box to search them. The studies that are `missing` come first. */
export function gallery(cards: StudyCard[], missing: string[] = []): HTMLElement {
  const links = new Map(
    cards.map((card) => [
      card,
      html`<a class="mp-card" href=${`./studies/${card.id}.html`}>
        <h3>${prose(card.title)} ${card.simulated ? tag("simulated") : null}</h3>
        ${picture(card)} ${verdictLine(card.verdict, card.headline)}
        ${card.outcome && html`<p>${outcomeMark(card.outcome, `Margin: ${OUTCOMES[card.outcome].toLowerCase()}`)}</p>`}
        ${card.description ? html`<p class="mp-note">${prose(card.description)}</p>` : null} ${figureList(card.figures)}
      </a>`,
    ]),
  );
  const search = Inputs.search(cards, {
    label: "Search",
    placeholder: "Title or verdict",
    columns: ["id", "title", "description", "kind", "verdict", "headline"],
    format: (count: number) => plural(count, "study", "studies"),
  });
  const choices = new Choices();
  const box = search.querySelector("input") as HTMLInputElement;
  search.addEventListener("input", ({isTrusted}) => {
    links.forEach((link, card) => (link.hidden = !search.value.includes(card)));
    if (isTrusted) choices.edit("search", {search: box.value});
  });
  choices.bind(() => {
    const text = choices.get("search") ?? "";
    if (box.value !== text) Object.assign(box, {value: text}).dispatchEvent(new Event("input", {bubbles: true}));
  });
  const parts = [
    html`<div class="mp-controls">${search}</div>`,
    html`<div class="mp-cards">${missing.map(missingCard)}${[...links.values()]}</div>`,
  ];
  return mount("mp-gallery", parts, ({signal}) => choices.follow(signal));
}
