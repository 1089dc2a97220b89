import {InputError} from "../formats/input-error.js";
import type {Study} from "../query/selection/study.js";
import {hasPredictedVerdict} from "../results/thresholds.js";
import type {ThresholdOptions} from "./charts/threshold.js";
import {chartView, type ViewOptions} from "./widgets/chart-view.js";
import {choicesOf} from "./widgets/choices.js";
import {menu} from "./widgets/fields.js";
import {nothing} from "./widgets/mount.js";

/** The predicted growth rate, impact energy and order against the field level. It shows nothing without a prediction. */
export function thresholdPlot(studies: Study | Study[], options: ThresholdOptions & ViewOptions = {}): HTMLElement {
  const given = [studies].flat();
  if (given.length > 2) throw new InputError("thresholdPlot takes one monitor, and at most one sweep to lay over it.");
  const study = given.find(({summary}) => summary.kind === "monitor") ?? given[0];
  const sweep = options.sweep ?? given.find((other) => other !== study);
  const surfaces = study.monitor.prediction?.surfaces ?? [];
  // Whoever asks for an overlay is told why there is none.
  if (!hasPredictedVerdict(study.overview) && !sweep) return nothing();
  const choices = choicesOf(study, "threshold", options);
  const shown = menu(choices, "surface", {
    label: "Surface",
    usual: "",
    offered: [["", "All"], ...surfaces.map(({surface}) => [surface ?? "own", surface ?? "The run's surface"] as const)],
  });
  return chartView(study, options, {
    name: "threshold",
    title: "Predicted threshold",
    height: 480,
    choices,
    controls: surfaces.length > 1 && options.surface === undefined ? [shown] : [],
    query: () => ({surface: options.surface ?? (shown.value || undefined), settings: study.summary.settings}),
    load: async (query) => (await import("./charts/threshold.js")).thresholdChart(study, {...options, ...query, sweep}),
  });
}
