import * as Plot from "@observablehq/plot";
import {binEdge, binSql, chooseBinning, COUNTS} from "../query/bins.js";
import {allOf} from "../query/sql.js";
import type {StudyData} from "../query/study-data.js";
import {axisLabel} from "../results/tables.js";
import {axis, NOTHING_SELECTED, type Chart} from "./chart.js";
import {angleTicks, type HistogramOptions} from "./histogram.js";
import {rampColor, type Ramp} from "./legend.js";
import {whyUnknown} from "./missing.js";

export interface DensityOptions extends HistogramOptions {
  y: string;
  logY?: boolean;
}

interface Cell {
  column: number | null;
  row: number | null;
  height: number;
}

export async function densityChart(study: StudyData, options: DensityOptions): Promise<Chart> {
  const {x, y, bins = 60, range, log, logY, count = "particles", where} = options;
  const across = await chooseBinning([study], x, {bins, range, log});
  const up = await chooseBinning([study], y, {bins: Math.ceil(0.6 * bins), log: logY});
  const all = await study.rows<Cell>(`
    SELECT ${binSql(across)} AS "column", ${binSql(up)} AS "row", ${COUNTS[count].sql} AS height
    FROM particles WHERE ${allOf([where])} GROUP BY 1, 2 ORDER BY 1, 2`);
  const cells = all.filter(({column, row, height}) => (column ?? -1) >= 0 && (row ?? -1) >= 0 && height > 0);
  const least = cells.reduce((lowest, {height}) => Math.min(lowest, height), Infinity);
  const most = cells.reduce((highest, {height}) => Math.max(highest, height), 2 * least);
  const legend: Ramp = {label: `${COUNTS[count].label} per cell`, domain: [least, most], log: true};
  const color = rampColor(legend);
  const missing = all.some(({column}) => column !== null) ? y : x;
  return {
    empty: all.length === 0 ? NOTHING_SELECTED : cells.length === 0 ? whyUnknown(study.monitor, missing) : undefined,
    legend,
    plot: {
      ariaLabel: `Density of ${up.column.label.toLowerCase()} against ${across.column.label.toLowerCase()}`,
      x: {...axis(axisLabel(across.column), across.log, across.range), ...angleTicks(across)},
      y: {...axis(axisLabel(up.column), up.log, up.range), ...angleTicks(up)},
      color: {type: "identity"},
      marks: [
        Plot.rect(cells, {
          x1: ({column}: Cell) => binEdge(across, Number(column)),
          x2: ({column}: Cell) => binEdge(across, Number(column) + 1),
          y1: ({row}: Cell) => binEdge(up, Number(row)),
          y2: ({row}: Cell) => binEdge(up, Number(row) + 1),
          fill: ({height}: Cell) => color(height),
          shapeRendering: "crispEdges",
        }),
      ],
    },
  };
}
