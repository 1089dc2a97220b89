import {type BinOptions, numericColumn} from "../query/bins.js";
import {RANGE_PREFIX} from "../query/clauses.js";
import type {Study} from "../query/selection/study.js";
import {densityChart, type DensityOptions} from "./charts/density.js";
import {histogramChart, overlayChart, type HistogramOptions} from "./charts/histogram.js";
import {spansDecades, usualBins, usualPair} from "./charts/usual.js";
import {countedOf} from "./filters.js";
import {chartView, rangeBrush, type ViewOptions} from "./widgets/chart-view.js";
import {type Choices, choicesOf} from "./widgets/choices.js";
import {folded} from "./widgets/controls.js";
import {columnMenu, numberField, toggle} from "./widgets/fields.js";

/** Without `x`, the reader chooses the column from a menu. */
type Options = Partial<HistogramOptions> & ViewOptions;

const BIN_KEYS = ["bins", "from", "to", "log"];

function binControls(
  studies: Study[],
  name: string,
  options: Options,
  firstColumn: string,
): {choices: Choices; controls: HTMLElement[]; read: () => HistogramOptions} {
  const [study] = studies;
  const {x, ...others} = options;
  const choices = choicesOf(study, x ? `${name}-${x}` : name, others);
  const menu = columnMenu(choices, "x", {
    label: "Column",
    usual: numericColumn(x ?? firstColumn).name,
    also: () => Object.fromEntries(BIN_KEYS.map((key) => [key, ""])),
  });
  const usual = (): BinOptions => usualBins(studies, menu.value, options);
  const log = toggle(choices, "log", {label: "Log x", usual: () => Boolean(usual().log)});
  const bins = numberField(choices, "bins", {
    label: "Bins",
    usual: () => usual().bins,
    limits: [1, 10_000],
    isWhole: true,
    placeholder: "auto",
  });
  const [from, to] = ["From", "To"].map((label, end) =>
    numberField(choices, label.toLowerCase(), {
      label,
      usual: () => [usual().range?.[end]].find((value) => !log.value || Number(value) > 0),
      placeholder: "auto",
      check: (value) => (log.value && value <= 0 ? "must be above 0 on a logarithmic axis" : undefined),
    }),
  );
  const fold = folded("Bins and range", [bins, from, to, log]);
  choices.bind(() => void (fold.open ||= BIN_KEYS.some((key) => choices.get(key))));
  return {
    choices,
    controls: [...(x ? [] : [menu]), fold],
    read: () => ({
      x: menu.value,
      bins: bins.value,
      range: [from.value, to.value],
      log: log.value,
      count: options.count ?? countedOf(study.selection),
    }),
  };
}

/** A histogram of the selected particles. Dragging over it selects a range. */
export function histogram(study: Study, options: Options = {}): HTMLElement {
  const {choices, controls, read} = binControls([study], "histogram", options, "last_energy_ev");
  const key = (): string => RANGE_PREFIX + read().x;
  return chartView(study, options, {
    name: "histogram",
    title: options.x ? numericColumn(options.x).label : "Any column",
    choices,
    controls,
    query: () => ({...read(), ...study.selection.scope(options.where, [key()])}),
    load: (query) => histogramChart(study, query),
    brush: rangeBrush(study, () => [key()]),
  });
}

/** The histograms of several studies, overlaid. */
export function compareHistograms(studies: Study[], options: Options = {}): HTMLElement {
  const [first] = studies;
  const {choices, controls, read} = binControls(studies, "histograms", options, "collision_energy_ev");
  const share = toggle(choices, "share", {label: "Share of each study", usual: true});
  return chartView(first, options, {
    name: "comparison",
    title: options.x ? numericColumn(options.x).label : "Histograms",
    choices,
    controls: [...controls, share],
    query: () => ({...read(), share: share.value, ...first.selection.scope(options.where)}),
    load: (query) => overlayChart(studies, query),
  });
}

/** The selected particles over two columns. Without `x` and `y`, the reader chooses them. */
export function density(study: Study, options: Partial<DensityOptions> & ViewOptions = {}): HTMLElement {
  const usual = usualPair(study);
  const choices = choicesOf(study, "density", options);
  const x = columnMenu(choices, "x", {label: "Across", usual: numericColumn(options.x ?? usual.x).name});
  const y = columnMenu(choices, "y", {
    label: "Up",
    usual: numericColumn(options.y ?? usual.y).name,
    also: () => ({"log-y": ""}),
  });
  const log = toggle(choices, "log", {label: "Log x", usual: Boolean(options.log)});
  const logY = toggle(choices, "log-y", {label: "Log y", usual: () => options.logY ?? spansDecades(study, y.value)});
  const keys = (): [string, string] => [RANGE_PREFIX + x.value, RANGE_PREFIX + y.value];
  return chartView(study, options, {
    name: "density",
    title:
      options.x && options.y
        ? `${numericColumn(options.y).label} against ${numericColumn(options.x).label.toLowerCase()}`
        : "Any two columns",
    choices,
    controls: [...(options.x ? [] : [x]), ...(options.y ? [] : [y]), log, logY],
    query: () => ({
      ...options,
      x: x.value,
      y: y.value,
      log: log.value,
      logY: logY.value,
      count: options.count ?? countedOf(study.selection),
      ...study.selection.scope(options.where, keys()),
    }),
    load: (query) => densityChart(study, query),
    brush: rangeBrush(study, keys),
  });
}
