import {formatCount, formatNumber} from "../formats/text/format.js";
import {seedsOf} from "../physics/growth/growth.js";
import type {Overview} from "./overview.js";

/** What a run that shows no multipactor had to show it with. */
export interface RunSize {
  seeds: number;
  simulatedNs: number;
}

/** Results of format 1 do not record them, but hold each run's curve. */
export function runSizeOf({runs, curves}: Overview, index: number): RunSize {
  const {timeNs} = curves[index];
  const {seeds = seedsOf(curves[index]), simulated_ns = timeNs[timeNs.length - 1] - timeNs[0]} = runs[index];
  return {seeds, simulatedNs: simulated_ns};
}

/** As in "100 to 1,000 seeds in 20 RF periods". */
export function describeRunSizes(all: RunSize[], frequencyGhz: number | undefined): string {
  const span = (values: number[], format: (value: number) => string): string => {
    const sorted = values.toSorted((a, b) => a - b);
    return [...new Set([sorted[0], sorted[sorted.length - 1]].map(format))].join(" to ");
  };
  const seeds = span(
    all.map((size) => size.seeds),
    formatCount,
  );
  const time = span(
    all.map(({simulatedNs}) => simulatedNs * (frequencyGhz ?? 1)),
    (length) => formatNumber(length),
  );
  return `${seeds} ${seeds === "1" ? "seed" : "seeds"} in ${time} ${frequencyGhz ? "RF periods" : "ns"}`;
}
