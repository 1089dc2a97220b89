import {RUNS_KEY, selectedRuns, selectRuns} from "../query/selection/runs.js";
import type {Study} from "../query/selection/study.js";
import {axisLabel} from "../results/tables.js";
import type {Range} from "../results/overview.js";
import {runCurvesChart} from "./charts/run-curves.js";
import {wholeRunCurves} from "./charts/run-curve-rows.js";
import {type Measure, MEASURES, quantityNames, quantityOf, secondQuantityNames} from "./charts/sweep-axes.js";
import type {SweepOptions} from "./charts/sweep.js";
import type {BrushOptions, Extent} from "./widgets/brush.js";
import {chartView, type ViewOptions} from "./widgets/chart-view.js";
import {choicesOf} from "./widgets/choices.js";
import {type Field, menu} from "./widgets/fields.js";
import {nothing} from "./widgets/mount.js";

const NONE = "nothing";

function within(value: number | null, range: Range | undefined): boolean {
  return !range || (value !== null && value >= range[0] && value <= range[1]);
}

/** A brush that selects the runs for which `isInside` holds. */
function runBrush(study: Study, isBox: boolean, isInside: (run: number, extent: Extent) => boolean): BrushOptions {
  const select = (extent: Extent, dragging = false): void => {
    const names = study.overview.runs.flatMap(({run}, index) => (isInside(index, extent) ? [run] : []));
    selectRuns(study, names, dragging);
  };
  return {isBox, extent: () => undefined, onDrag: select, onClick: ({x, y}) => select({x, y: isBox ? y : undefined})};
}

/** Growth rate, gain or final population of each run, for one sweep or several. Dragging selects runs of one. */
export function sweepPlot(
  sweeps: Study | Study[],
  options: Omit<SweepOptions, "selected"> & ViewOptions = {},
  isSelectable = true,
): HTMLElement {
  const studies = [sweeps].flat();
  const [study] = studies;
  const isAlone = isSelectable && studies.length === 1;
  const names = quantityNames(studies);
  const choices = choicesOf(study, isAlone ? "sweep" : `sweeps-${names[0]}`, options);
  const quantityMenu = (key: "x" | "color" | "facet", label: string, offered: string[]): Field<string> => {
    const usual = options[key] ?? offered[0];
    return menu(choices, key, {label, usual, offered: [...new Set([...offered, usual])]});
  };
  const y = menu(choices, "y", {
    label: "Show",
    usual: options.y ?? "alpha",
    offered: (Object.keys(MEASURES) as Measure[]).map((name) => [name, axisLabel(MEASURES[name])] as const),
  });
  const [x, color, facet] = [
    quantityMenu("x", "Against", names),
    quantityMenu("color", "Colour by", [NONE, ...names]),
    quantityMenu("facet", "Rows by", [NONE, ...secondQuantityNames(studies)]),
  ];
  const chosen = ({value}: Field<string>): string | undefined => (value === NONE ? undefined : value);
  return chartView(study, options, {
    name: "sweep",
    title: "Growth across the scan",
    height: 320,
    choices,
    controls: [y, ...(names.length > 1 ? [x, color, facet] : [])],
    query: () => ({
      ...options,
      x: x.value,
      y: y.value,
      color: chosen(color),
      facet: chosen(facet),
      settings: studies.map(({summary}) => summary.settings),
      runs: isAlone ? study.selection.get(RUNS_KEY) : undefined,
    }),
    async load(query) {
      const selected = isAlone ? selectedRuns(study) : undefined;
      return (await import("./charts/sweep.js")).sweepChart(studies, {...query, selected});
    },
    brush: isAlone
      ? runBrush(study, false, (run, extent) => within(quantityOf(studies, x.value).valuesOf(study)[run], extent.x))
      : undefined,
  });
}

/** Each run's population against time, with its fit. Dragging a box selects the runs that pass through it. */
export function runCurves(study: Study, options: ViewOptions = {}): HTMLElement {
  const brush = runBrush(study, true, (run, {x, y}) => {
    const {timeNs, population} = study.overview.curves[run];
    return timeNs.some((time, i) => within(time, x) && within(population[i], y));
  });
  // The axes fit the selected runs. They stay still during a drag over this chart, or the box would change its meaning.
  let held: {framed: Set<string> | null} | undefined;
  return chartView(study, options, {
    name: "curves",
    title: "Population of each run",
    height: 340,
    query: () => [study.selection.get(RUNS_KEY), held !== undefined],
    load: () => runCurvesChart(study, {selected: selectedRuns(study), ...held}),
    wholeData: () => wholeRunCurves(study, selectedRuns(study)),
    brush: {
      ...brush,
      onDrag(extent, dragging) {
        held = dragging ? (held ?? {framed: selectedRuns(study) ?? null}) : undefined;
        brush.onDrag(extent, dragging);
      },
    },
  });
}

/** The growth rate over two scanned quantities. It shows nothing for a sweep that scans only one. */
export function susceptibilityMap(study: Study, options: ViewOptions & {x?: string; y?: string} = {}): HTMLElement {
  const seconds = options.y ? [options.y] : secondQuantityNames([study]);
  if (seconds.length === 0) return nothing();
  const choices = choicesOf(study, "susceptibility", options);
  const y = menu(choices, "y", {label: "Second parameter", usual: seconds[0], offered: seconds});
  return chartView(study, options, {
    name: "susceptibility",
    title: "Susceptibility map",
    choices,
    controls: seconds.length > 1 ? [y] : [],
    query: () => ({x: options.x, y: y.value}),
    load: async (query) => (await import("./charts/susceptibility.js")).susceptibilityChart(study, query),
  });
}
