import type {Study} from "../query/selection/study.js";
import {settingsOf} from "../results/series.js";
import {answer, counts} from "./answer.js";
import {checkList} from "./check-list.js";
import {coverageMap} from "./coverage-map.js";
import {dataQuality} from "./data-quality.js";
import {filters} from "./filters.js";
import {density, histogram} from "./histogram.js";
import {CHOSEN, particleDetail} from "./particle-detail.js";
import {particleTable} from "./particle-table.js";
import {population, yieldCurve} from "./population.js";
import css from "./report.css";
import {reviewSummary} from "./review-summary.js";
import {runTable} from "./run-table.js";
import {activeConditions, selectionBar} from "./selection-bar.js";
import {siteStill} from "./site-still.js";
import {rzView, siteCurves, siteTable} from "./sites.js";
import {sqlConsole} from "./sql-console.js";
import {runCurves, susceptibilityMap, sweepPlot} from "./sweep.js";
import {thresholdPlot} from "./threshold.js";
import {trajectories} from "./trajectories.js";
import {wallMap} from "./wall-map.js";
import {Choices} from "./widgets/choices.js";
import {button} from "./widgets/controls.js";
import {html} from "./widgets/html.js";
import {goToLinkedHeading} from "./widgets/linked-heading.js";
import {mount} from "./widgets/mount.js";
import {addStyle} from "./widgets/style.js";
import {workingPoint} from "./working-point.js";
import {yieldTrial} from "./yield-trial.js";

addStyle(css);

/** The whole standard report of a study. */
export function report(study: Study): HTMLElement {
  const sections = study.summary.kind === "monitor" ? monitorSections(study) : sweepSections(study);
  const headings = sections.filter(({tagName}) => tagName === "H2");
  return html`<div class="mp-report">${opening(study, headings)}${sections}</div>`;
}

function heading(text: string): HTMLElement {
  return html`<h2 id=${text.toLowerCase().replaceAll(" ", "-")}>${text}</h2>`;
}

function row(...views: HTMLElement[]): HTMLElement {
  const shown = views.filter(({hidden}) => !hidden);
  return html`<div class="mp-row" hidden=${shown.length === 0}>${shown}</div>`;
}

/** The first screen: the answer, where it happens, and the way to the rest. */
function opening(study: Study, headings: HTMLElement[]): HTMLElement[] {
  const sheet = html`<div></div>`;
  const choices = new Choices(study.selection.prefix);
  const toggle = button("Summary on one page", () => {
    choices.set({summary: sheet.firstChild ? "" : "open"});
    sheet.scrollIntoView({block: "nearest"});
  });
  const links = headings.map(({id, textContent}) => html`<a href=${`#${id}`}>${textContent}</a>`);
  const selected = html`<a class="mp-selected" href=${study.summary.kind === "monitor" ? "#select" : "#growth"}
    >A selection is active</a
  >`;
  const sync = (): void => {
    const isOpen = choices.get("summary") === "open";
    toggle.ariaExpanded = String(isOpen);
    if (isOpen !== sheet.hasChildNodes()) sheet.replaceChildren(...(isOpen ? [reviewSummary(study)] : []));
    selected.title = activeConditions(study)
      .map(({label}) => label)
      .join("; ");
    // It keeps its room, so that nothing moves under the pointer when a drag begins.
    selected.style.visibility = selected.title ? "" : "hidden";
  };
  return [
    mount(
      "mp-contents",
      [html`<nav aria-label="Contents of the report">${links}</nav>`, selected, toggle],
      ({signal}) => {
        study.selection.watch(signal, sync);
        goToLinkedHeading(headings, signal);
      },
    ),
    answer(study, {picture: siteStill(study), controls: workingPoint(study), checks: checkList(study)}),
    sheet,
  ];
}

/** A heading stands only over views that apply to the study. */
function section(title: string, ...views: HTMLElement[]): HTMLElement[] {
  return views.every(({hidden}) => hidden) ? [] : [heading(title), ...views];
}

function monitorSections(study: Study): HTMLElement[] {
  const histograms = (...columns: string[]): HTMLElement[] => columns.map((x) => histogram(study, {x}));
  return [
    section("Growth", siteTable(study), row(siteCurves(study, {height: 274}), population(study))),
    section("Threshold and cure", thresholdPlot(study), yieldTrial(study, {height: 280})),
    section(
      "Select",
      counts(study),
      filters(study),
      selectionBar(study),
      row(...histograms("emission_energy_ev", "collision_energy_ev", "collision_angle_deg")),
    ),
    section(
      "Where",
      row(rzView(study), rzView(study, {closeUp: true})),
      trajectories(study),
      particleDetail(study, CHOSEN.byPath),
      wallMap(study),
    ),
    section("At the wall", row(...histograms("emission_angle_deg", "emission_phase_deg", "collision_phase_deg"))),
    section("The avalanche", row(...histograms("transit_periods", "generation"), yieldCurve(study))),
    section(
      "Explore",
      row(histogram(study, {height: 340}), density(study, {height: 300})),
      particleTable(study),
      particleDetail(study, CHOSEN.inTable),
      sqlConsole(study),
    ),
    section("How far to trust it", coverageMap(study, {height: 480}), dataQuality(study)),
  ].flat();
}

function sweepSections(study: Study): HTMLElement[] {
  return [
    section(
      "Growth",
      selectionBar(study),
      sweepPlot(study, {color: settingsOf(study.summary.assessment).at(0)}),
      susceptibilityMap(study),
    ),
    section("Runs", counts(study), runCurves(study), runTable(study)),
    section("Explore", sqlConsole(study)),
  ].flat();
}
