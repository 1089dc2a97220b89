import type * as Plot from "@observablehq/plot";
import {logTicks} from "../../components/charts/axis.js";
import type {Chart} from "../../components/charts/chart.js";
import {InputError} from "../../formats/input-error.js";

export interface AxisOptions {
  xLabel?: string;
  yLabel?: string;
  range?: [number, number];
  yRange?: [number, number];
}

function withRange(scale: Plot.ScaleOptions | undefined, domain: [number, number]): Plot.ScaleOptions {
  const isLog = scale?.type === "log";
  if (isLog && domain[0] <= 0)
    throw new InputError("--y-range: the axis is logarithmic, so the range must start above 0.");
  return {...scale, domain, nice: false, zero: false, ticks: isLog ? logTicks(domain) : undefined};
}

/** The chart with the author's own labels and ranges. Of stacked panels, the first takes those of the y axis. */
export function withAxes(chart: Chart, {xLabel, yLabel, range, yRange}: AxisOptions): Chart {
  const plot = {...chart.plot};
  // A chart that has chosen its own horizontal range has already taken `range` into account.
  if (range && !plot.x?.domain) Object.assign(plot, {x: withRange(plot.x, range), clip: true});
  if (xLabel !== undefined) plot.x = {...plot.x, label: xLabel};
  if (chart.panels) {
    const [first, ...others] = chart.panels;
    const panel = {...first, title: yLabel ?? first.title, ...(yRange && {y: withRange(first.y, yRange), clip: true})};
    return {...chart, plot, panels: [panel, ...others]};
  }
  if (yRange) Object.assign(plot, {y: withRange(plot.y, yRange), clip: true});
  if (yLabel !== undefined) plot.y = {...plot.y, label: yLabel};
  return {...chart, plot};
}
