import {RANGE_PREFIX} from "../query/clauses.js";
import type {Study} from "../query/selection/study.js";
import {populationsChart} from "./charts/population.js";
import {wholePopulations} from "./charts/run-curve-rows.js";
import {yieldChart, type YieldOptions} from "./charts/yield.js";
import {chartView, rangeBrush, type ViewOptions} from "./widgets/chart-view.js";
import {choicesOf} from "./widgets/choices.js";
import {toggle} from "./widgets/fields.js";

/** Population against time, with the growth fit, for one study or several. Dragging over it selects the particles alive then. */
export function population(
  given: Study | Study[],
  options: ViewOptions & {where?: string; log?: boolean} = {},
): HTMLElement {
  const studies = [given].flat();
  const [study] = studies;
  const choices = choicesOf(study, "population", options);
  const log = toggle(choices, "log", {label: "Log y", usual: options.log ?? true});
  return chartView(study, options, {
    name: "population",
    title: "Population",
    choices,
    controls: [log],
    query: () => ({log: log.value, ...study.selection.scope(options.where, ["time"])}),
    load: (query) => populationsChart(studies, query),
    wholeData: (drawn) => wholePopulations(studies, drawn),
    brush: rangeBrush(study, () => ["time"]),
  });
}

/** The secondary yield that the selected impacts show, against their energy. */
export function yieldCurve(study: Study, options: ViewOptions & YieldOptions = {}): HTMLElement {
  const key = `${RANGE_PREFIX}collision_energy_ev`;
  return chartView(study, options, {
    name: "yield",
    title: "Secondary yield",
    query: () => ({range: options.range, ...study.selection.scope(options.where, [key])}),
    load: (query) => yieldChart(study, query),
    brush: rangeBrush(study, () => [key]),
  });
}
