import * as Plot from "@observablehq/plot";
import {from, op} from "arquero";
import type {StudyData} from "../query/study-data.js";
import {formatNumber, plural} from "../formats/text/format.js";
import {wordingOf} from "./axis.js";
import type {Chart} from "./chart.js";
import {rampColor, type Ramp} from "./legend.js";
import {MEASURES, quantityOf, secondQuantityNames} from "./sweep-axes.js";

interface Cell {
  x: number;
  y: number;
  alpha: number | null | undefined;
  runs: number;
  growing: number;
  decaying: number;
}

/** The median growth rate over two scanned quantities. */
export function susceptibilityChart(study: StudyData, options: {x?: string; y?: string}): Chart {
  const second = options.y ?? secondQuantityNames([study]).at(0);
  if (second === undefined) return {plot: {}, empty: "A map needs a second scanned parameter."};
  const [across, up] = [quantityOf([study], options.x), quantityOf([study], second)];
  const [xs, ys] = [across.valuesOf(study), up.valuesOf(study)];
  const runs = study.overview.runs
    .map(({alpha_per_ns, verdict}, i) => ({
      x: xs[i],
      y: ys[i],
      alpha: alpha_per_ns,
      grows: Number(verdict === "grows"),
      decays: Number(verdict === "decays"),
    }))
    .filter(({x, y}) => x !== null && y !== null);
  if (runs.length === 0) return {plot: {}, empty: "No run has both values."};
  const totals = {alpha: op.median("alpha"), runs: op.count(), growing: op.sum("grows"), decaying: op.sum("decays")};
  const cells = from(runs).groupby("x", "y").rollup(totals).objects() as Cell[];

  const reach = cells.reduce((most, {alpha}) => Math.max(most, Math.abs(alpha ?? 0)), 0) || 1;
  const legend: Ramp = {
    label: `Median ${MEASURES.alpha.label.replace("G", "g")}`,
    domain: [-reach, reach],
    scheme: "diverging",
  };
  const color = rampColor(legend);
  const levels = [...new Set(cells.map(({x}) => x))].sort((a, b) => a - b);
  const title = (d: Cell): string =>
    `α = ${typeof d.alpha === "number" ? formatNumber(d.alpha) : "unknown"}; ${d.growing} of ${plural(d.runs, "run")} growing`;
  return {
    legend,
    note: "+ a run grows, − runs decay, ? undetermined. Grey cells have no fitted rate.",
    plot: {
      ariaLabel: "Susceptibility map",
      x: {
        ...wordingOf(across.label, false, levels),
        ticks: levels,
        padding: 0.04,
      },
      y: {
        ...wordingOf(
          up.label,
          false,
          cells.map(({y}) => y),
        ),
        reverse: true,
        grid: false,
        labelAnchor: "top",
        padding: 0.04,
      },
      color: {type: "identity"},
      marks: [
        Plot.cell(cells, {x: "x", y: "y", fill: (d: Cell) => color(d.alpha ?? null), title}),
        Plot.text(cells, {
          x: "x",
          y: "y",
          text: (d: Cell) => (d.growing > 0 ? "+" : d.decaying > 0 ? "−" : "?"),
          fill: (d: Cell) => (Math.abs(d.alpha ?? 0) > 0.7 * reach ? "#fff" : "#111"),
          fontSize: levels.length > 20 ? 9 : 12,
          pointerEvents: "none",
        }),
      ],
    },
  };
}
