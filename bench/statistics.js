// Why src/physics/statistics.ts has a quantile and a bisection of its own.
import {bisectRight, median, quantile, randomLcg, range} from "d3";
import {times} from "./commands.js";
import {importSource} from "./source.js";

export function medianMs(work) {
  return median(range(9), () => {
    const startMs = performance.now();
    work();
    return performance.now() - startMs;
  });
}

export async function statistics(report) {
  const own = await importSource("src/physics/statistics.ts");
  const values = Float64Array.from({length: 200_000}, randomLcg(1));
  const sorted = values.toSorted();
  const compare = (name, theirs, ours) =>
    report(`d3-array's \`${name}\``, `${times(medianMs(theirs) / medianMs(ours))} the time of ours`);
  compare(
    "quantile",
    () => quantile(values, 0.5),
    () => own.quantile(values, 0.5),
  );
  compare(
    "bisectRight",
    () => values.reduce((total, value) => total + bisectRight(sorted, value), 0),
    () => values.reduce((total, value) => total + own.countAtMost(sorted, value), 0),
  );
}
