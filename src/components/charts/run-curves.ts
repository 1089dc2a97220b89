import * as Plot from "@observablehq/plot";
import {extent} from "d3";
import type {StudyData} from "../../query/study-data.js";
import {axis} from "./axis.js";
import type {Chart} from "./chart.js";
import {rampColor, type Ramp} from "./legend.js";
import {lineSwatch} from "./lines.js";
import {MUTED, seriesColor} from "./palette.js";
import {curvePoints, curveRows, fitPoints, populationAxis, type Point} from "./population.js";
import {quantityOf, valueColumn, wantsLog} from "./sweep-axes.js";

/** Every run's population on a logarithmic axis, each with its fit over its window. */
export function runCurvesChart(study: StudyData, {selected}: {selected?: ReadonlySet<string>}): Chart {
  const {runs, curves} = study.overview;
  const quantity = quantityOf([study]);
  const levels = quantity.valuesOf(study);
  const known = levels.filter((level) => level !== null);
  const ramp: Ramp = {label: quantity.label, domain: extent(known) as [number, number], log: wantsLog(known)};
  const swatches = quantity.labels?.map((label, i) => lineSwatch({label, color: seriesColor(i)}));
  const color = swatches ? (level: number | null) => swatches[(level ?? 0) - 1]?.color ?? MUTED : rampColor(ramp);
  const isForward = (index: number): boolean => !selected || selected.has(runs[index].run);
  const tag = (points: Point[], index: number): [...Point, number][] => points.map((point) => [...point, index]);
  const points = curves.flatMap((curve, index) => tag(curvePoints(curve, true), index));
  const fits = runs.flatMap((run, index) => (isForward(index) ? tag(fitPoints(run), index) : []));
  const line = {x: "0", y: "1", z: "2"};
  return {
    legend: swatches ?? ramp,
    note: "Dashed lines are the fits, over their windows.",
    data: runs.flatMap((run, index) => {
      const names = {...valueColumn(quantity, levels[index]), run: run.run};
      return [
        ...curveRows(curvePoints(curves[index], false), {...names, curve: "Simulated"}),
        ...curveRows(fitPoints(run), {...names, curve: "Growth fit"}),
      ];
    }),
    plot: {
      ariaLabel: "Population of each run against time",
      x: axis("Time (ns)"),
      y: populationAxis(
        points.map(([timeNs, count]) => [timeNs, count]),
        true,
      ),
      color: {type: "identity"},
      marks: [
        Plot.line(
          points.filter((d) => !isForward(d[2])),
          {...line, strokeOpacity: 0.1, strokeWidth: 1},
        ),
        Plot.line(
          points.filter((d) => isForward(d[2])),
          {
            ...line,
            stroke: (d: number[]) => color(levels[d[2]]),
            strokeWidth: selected || swatches ? 1.75 : 1,
            title: (d: number[]) => `Run ${runs[d[2]].run}`,
          },
        ),
        Plot.line(fits, {
          ...line,
          strokeDasharray: "4,3",
          strokeWidth: selected ? 1.5 : 1,
          strokeOpacity: selected ? 1 : 0.6,
          clip: true,
        }),
      ],
    },
  };
}
