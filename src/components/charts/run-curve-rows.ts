import {group} from "d3-array";
import {literal} from "../../query/sql.js";
import type {StudyData} from "../../query/study-data.js";
import type {Chart} from "./chart.js";
import {curveRows, fitOfRun} from "./population.js";
import {quantityOf, valueColumn} from "./sweep-axes.js";

/** Every sample of the selected runs, with their fits. The chart draws thinned curves, which need no engine. */
export async function wholeRunCurves(study: StudyData, selected?: ReadonlySet<string>): Promise<Chart["data"]> {
  const quantity = quantityOf([study]);
  const levels = quantity.valuesOf(study);
  const samples = await study.rows<{run: string; time_ns: number; population: number}>(
    `SELECT run, time_ns, population FROM population ${selected ? `WHERE run IN (${literal([...selected])})` : ""} ORDER BY time_ns`,
  );
  const byRun = group(samples, ({run}) => run);
  return study.overview.runs.flatMap((run, index) => {
    if (selected && !selected.has(run.run)) return [];
    const names = {...valueColumn(quantity, levels[index]), run: run.run};
    const points = (byRun.get(run.run) ?? []).map((row): [number, number] => [row.time_ns, row.population]);
    return [
      ...curveRows(points, {...names, curve: "Simulated"}),
      ...curveRows(fitOfRun(run).points, {...names, curve: "Growth fit"}),
    ];
  });
}
