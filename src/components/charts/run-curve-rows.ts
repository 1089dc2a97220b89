import {group} from "d3-array";
import {literal} from "../../query/sql.js";
import type {StudyData} from "../../query/study-data.js";
import {distinctTitles} from "../../query/titles.js";
import type {Chart} from "./chart.js";
import {curveRows, fitOfRun, WHOLE_RUN} from "./population.js";
import {quantityOf, valueColumn} from "./sweep-axes.js";

/** The rows of a chart of monitors' populations, with every sample of each whole run in place of the thinned ones. */
export async function wholePopulations(
  studies: StudyData[],
  drawn: NonNullable<Chart["data"]>,
): Promise<Chart["data"]> {
  const titles = studies.length > 1 ? distinctTitles(studies) : [undefined];
  const rows = await Promise.all(
    studies.map(async (study, i) => {
      const own = drawn.filter((row) => row.study === titles[i]);
      const thinned = own.find(({curve}) => curve === WHOLE_RUN);
      if (!thinned) return own;
      const run = literal(study.overview.runs[0].run);
      const samples = await study.rows<Record<string, number>>(
        `SELECT time_ns, population FROM population WHERE run = ${run} ORDER BY time_ns`,
      );
      return [...samples.map((sample) => ({...thinned, ...sample})), ...own.filter(({curve}) => curve !== WHOLE_RUN)];
    }),
  );
  return rows.flat();
}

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
