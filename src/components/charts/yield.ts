import * as Plot from "@observablehq/plot";
import {tickStep} from "d3";
import {formatCount, formatNumber, formatPercent} from "../../formats/text/format.js";
import {allOf, double} from "../../query/sql.js";
import type {StudyData} from "../../query/study-data.js";
import {type Scope, tally, type Tally} from "../../query/tally.js";
import {axis} from "./axis.js";
import type {Chart} from "./chart.js";
import {whyUnknown} from "./missing.js";
import {ACCENT} from "./palette.js";

const FEWEST_IMPACTS = 10;
/** Energies that span more than this ratio get a logarithmic axis. */
const WIDE_RATIO = 30;

export interface YieldOptions extends Scope {
  range?: readonly [number, number];
}

interface Point {
  energyEv: number;
  value: number;
  error: number;
  impacts: number;
}

const ELECTRONS = "coalesce(weight, 1)::DOUBLE";
const SUMS = {
  impacts: "count(*)",
  energiesEv: "sum(collision_energy_ev)",
  electrons: `sum(${ELECTRONS})`,
  squaredElectrons: `sum(${ELECTRONS} * ${ELECTRONS})`,
  freed: `sum(${ELECTRONS} * secondary_yield)`,
  yields: "sum(secondary_yield)",
  squaredYields: "sum(secondary_yield::DOUBLE * secondary_yield)",
};

function pointOf(sums: Tally<keyof typeof SUMS>): Point {
  const {impacts, electrons} = sums;
  const variance = Math.max(0, sums.squaredYields - sums.yields ** 2 / impacts) / (impacts - 1);
  const error = Math.max(Math.sqrt(variance * sums.squaredElectrons) / electrons, 1 / impacts);
  return {energyEv: sums.energiesEv / impacts, value: sums.freed / electrons, error, impacts};
}

/** Secondaries per impact against impact energy, weighted by electrons, with one standard error. */
export async function yieldChart(study: StudyData, {where, clauses, range}: YieldOptions): Promise<Chart> {
  const {impacts, quality, counts} = study.monitor;
  const [low, , high] = impacts?.energyEv ?? [1, 1, 1];
  const log = !range && high > WIDE_RATIO * low;
  const [from, to] = range ?? [0, log ? Infinity : 2 * high];
  const steps = Math.min(50, Math.max(8, counts.collided / 200));
  const bin = log
    ? `ln(collision_energy_ev + 1e-9) * ${double(steps / 8)}`
    : `collision_energy_ev / ${double(tickStep(from, to, steps))}`;
  const isUsable = `secondary_yield IS NOT NULL AND collision_energy_ev > 0 AND collision_energy_ev BETWEEN ${double(from)} AND ${double(to)}`;
  const bins = await tally(study, {by: `round(${bin})`, sums: SUMS}, {where: allOf([where, isUsable]), clauses});
  const points = bins.filter((sums) => sums.impacts >= FEWEST_IMPACTS).map(pointOf);

  const linked = quality.linkedShare ?? 1;
  const title = ({energyEv, value, error, impacts}: Point): string =>
    `${formatNumber(energyEv)} eV: ${formatNumber(value)} ± ${formatNumber(error, 2)}, from ${formatCount(impacts)} impacts`;
  const tooFew =
    counts.triangles === 0 ? whyUnknown(study.monitor, "secondaries") : "Too few impacts are selected for a yield.";
  const [leastEv, mostEv] = [points.at(0)?.energyEv ?? 1, points.at(-1)?.energyEv ?? 10];
  const domain = log ? [leastEv / 1.5, mostEv * 1.5] : (range ?? [0, 1.03 * mostEv]);
  return {
    empty: points.length === 0 ? tooFew : undefined,
    note:
      linked < 0.95
        ? `A lower bound: only ${formatPercent(linked)} of the secondaries are linked to an impact.`
        : "Above the line at 1, impacts multiply.",
    plot: {
      ariaLabel: "Secondary yield against impact energy",
      x: axis("Collision energy (eV)", log, domain),
      y: {...axis("Secondaries per impact"), zero: true, nice: true},
      marks: [
        Plot.ruleY([1], {strokeDasharray: "5,4"}),
        Plot.ruleX(points, {
          x: "energyEv",
          y1: (d: Point) => Math.max(0, d.value - d.error),
          y2: (d: Point) => d.value + d.error,
          stroke: ACCENT,
        }),
        Plot.dot(points, {x: "energyEv", y: "value", r: 2.5, fill: ACCENT, title}),
      ],
    },
  };
}
