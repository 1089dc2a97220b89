import type {Study} from "../query/selection/study.js";
import {answer, counts} from "./answer.js";
import {checkList} from "./check-list.js";
import {dataQuality} from "./data-quality.js";
import {filters} from "./filters.js";
import {density, histogram} from "./histogram.js";
import {particleDetail} from "./particle-detail.js";
import {particleTable} from "./particle-table.js";
import {population, yieldCurve} from "./population.js";
import css from "./report.css";
import {runTable} from "./run-table.js";
import {selectionBar} from "./selection-bar.js";
import {rzView, siteCurves, siteTable} from "./sites.js";
import {sqlConsole} from "./sql-console.js";
import {runCurves, susceptibilityMap, sweepPlot} from "./sweep.js";
import {thresholdPlot} from "./threshold.js";
import {trajectories} from "./trajectories.js";
import {wallMap} from "./wall-map.js";
import {html} from "./widgets/html.js";
import {addStyle} from "./widgets/style.js";
import {yieldTrial} from "./yield-trial.js";

addStyle(css);

/** The whole standard report of a study. */
export function report(study: Study): HTMLElement {
  return html`<div class="mp-report">
    ${study.summary.kind === "monitor" ? monitorReport(study) : sweepReport(study)}
  </div>`;
}

function heading(text: string): HTMLElement {
  return html`<h2 id=${text.toLowerCase().replaceAll(" ", "-")}>${text}</h2>`;
}

function row(...views: HTMLElement[]): HTMLElement {
  const shown = views.filter(({hidden}) => !hidden);
  return html`<div class="mp-row" hidden=${shown.length === 0}>${shown}</div>`;
}

function opening(study: Study): HTMLElement {
  const checks = checkList(study);
  return html`<div class="mp-opening">${answer(study, checks.hidden ? [] : study.summary.checks)}${checks}</div>`;
}

function monitorReport(study: Study): HTMLElement[] {
  return [
    opening(study),
    siteTable(study),
    thresholdPlot(study),
    row(siteCurves(study, {height: 274}), population(study)),
    counts(study),
    heading("Select"),
    filters(study),
    selectionBar(study),
    row(
      histogram(study, {x: "emission_energy_ev"}),
      histogram(study, {x: "collision_energy_ev"}),
      histogram(study, {x: "collision_angle_deg"}),
    ),
    heading("Where"),
    row(rzView(study), rzView(study, {closeUp: true})),
    trajectories(study),
    wallMap(study),
    heading("At the wall"),
    row(
      histogram(study, {x: "emission_angle_deg"}),
      histogram(study, {x: "emission_phase_deg"}),
      histogram(study, {x: "collision_phase_deg"}),
    ),
    heading("The avalanche"),
    row(
      histogram(study, {x: "transit_periods"}),
      histogram(study, {x: "generation"}),
      yieldCurve(study, {height: 274}),
    ),
    yieldTrial(study, {height: 280}),
    heading("Explore"),
    row(histogram(study, {height: 340}), density(study, {height: 300})),
    particleTable(study),
    particleDetail(study),
    sqlConsole(study),
    heading("How far to trust it"),
    dataQuality(study),
  ];
}

function sweepReport(study: Study): HTMLElement[] {
  return [opening, counts, selectionBar, sweepPlot, runCurves, susceptibilityMap, runTable, sqlConsole].map((view) =>
    view(study),
  );
}
