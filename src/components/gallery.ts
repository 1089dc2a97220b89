import * as Inputs from "@observablehq/inputs";
import * as Plot from "@observablehq/plot";
import {html} from "../browser/html.js";
import {mount} from "../browser/mount.js";
import {tickFormat} from "../charts/chart.js";
import {VERDICT_COLORS} from "../charts/palette.js";
import type {StudyCard} from "../results/card.js";
import {plural} from "../results/format.js";
import {figureList} from "./answer.js";

function picture({picture: {x, y, points}, kind, verdict}: StudyCard): Element {
  const color = VERDICT_COLORS[verdict];
  const fill = (point: number[]): string => VERDICT_COLORS[point[1] > 0 ? "grows" : "decays"];
  return Plot.plot({
    width: 320,
    height: 160,
    marginLeft: 38,
    marginBottom: 32,
    marginRight: 12,
    ariaLabel: `${y} against ${x}`,
    x: {label: x, labelAnchor: "center", labelArrow: "none", ticks: 4, tickFormat},
    y: {label: y, labelArrow: "none", ticks: 3, grid: true, tickFormat},
    marks: [
      Plot.ruleY([0]),
      kind === "sweep"
        ? Plot.dot(points, {fill, r: 2.5})
        : [Plot.areaY(points, {x: "0", y: "1", fill: color, fillOpacity: 0.18}), Plot.line(points, {stroke: color})],
    ],
  });
}

/** A card per study, with a box to search them. */
export function gallery(cards: StudyCard[]): HTMLElement {
  const links = new Map(
    cards.map((card) => [
      card,
      html`<a class="mp-card" href=${`./studies/${card.id}.html`}>
        <h3>${card.title} ${card.simulated ? html`<span class="mp-tag">simulated</span>` : null}</h3>
        ${picture(card)}
        <p class="mp-verdict" data-verdict=${card.verdict}>${card.headline}</p>
        ${card.description ? html`<p class="mp-note">${card.description}</p>` : null} ${figureList(card.figures)}
      </a>`,
    ]),
  );
  const search = Inputs.search(cards, {
    label: "Search",
    placeholder: "Title or verdict",
    columns: ["id", "title", "description", "kind", "verdict", "headline"],
    format: (count: number) => plural(count, "study", "studies"),
  });
  search.addEventListener("input", () => links.forEach((link, card) => (link.hidden = !search.value.includes(card))));
  return mount("mp-gallery", [
    html`<div class="mp-controls">${search}</div>`,
    html`<div class="mp-cards">${[...links.values()]}</div>`,
  ]);
}
