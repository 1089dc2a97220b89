/** Splits a sweep by what else it varies, such as a bias or a coating. Each setting has bands of its own. */

import {extent, groups, mean, median, sort} from "d3-array";
import type {AssessedSeries, Assessment} from "./assessment/assessment.js";
import type {Overview} from "./overview.js";
import {labelOf, levelOf, variedParameters} from "./scan.js";
import type {ScanAxis} from "./summary.js";

/** The runs that differ only in their level, or are repeats. */
export interface Series {
  parameters: AssessedSeries["parameters"];
  runs: Set<string>;
}

type Run = Overview["runs"][number] & {level: number};

/** These change how a device is simulated, and not the device. */
const OF_REPEATS = /seed|rand|repe[at]|trial|^mesh pass$|^run(?:[ _]?(?:id|no|number))?$|^n_?0$/i;
const FEWEST_LEVELS = 2;

/** Empty if the sweep varies nothing but its level. */
export function seriesOf(overview: Overview, axis: ScanAxis): Series[] {
  const runs = overview.runs.flatMap((run, index): Run[] => {
    const level = levelOf(run, axis, index);
    return level === null || axis.kind === "run" ? [] : [{...run, level}];
  });
  const valueCount = (name: string): number => new Set(runs.map((run) => valueOf(run, name))).size;
  const candidates = variedParameters(runs).filter((name) => !OF_REPEATS.test(name) && !isSeedCount(runs, name));
  const names: string[] = [];
  let sets = [runs];
  // A parameter that is derived from the level and a setting has more values than that setting, and comes after it.
  for (const name of sort(candidates, valueCount)) {
    const split = sets.map((set) => byValue(set, name));
    const levels = mean(split.flat(), (set) => new Set(set.map(({level}) => level)).size) ?? 0;
    if (levels < FEWEST_LEVELS || !split.some(overlap)) continue;
    names.push(name);
    sets = split.flat();
  }
  if (names.length === 0) return [];
  return sets.map((set) => ({
    parameters: Object.fromEntries(names.map((name) => [name, valueOf(set[0], name)])),
    runs: new Set(set.map(({run}) => run)),
  }));
}

/** The names of the parameters that a sweep varies besides its level. */
export function settingsOf({series = []}: Assessment): string[] {
  return Object.keys(series[0]?.parameters ?? {});
}

function valueOf({parameters}: Run, name: string): number | string | null {
  const value = parameters[name] as number | string | undefined;
  return typeof value === "string" ? labelOf(value) : (value ?? null);
}

/** Numbers ascend, and texts keep the order of the runs. */
function byValue(runs: Run[], name: string): Run[][] {
  const all = groups(runs, (run) => valueOf(run, name));
  return sort(all, ([value]) => (typeof value === "number" ? value : Infinity)).map(([, set]) => set);
}

/** Whether two of the sets share a range of levels. If none do, their parameter only follows the level. */
function overlap(sets: Run[][]): boolean {
  const ranges = sort(
    sets.map((set) => extent(set, ({level}) => level) as [number, number]),
    ([low]) => low,
  );
  return ranges.some(([low], i) => i > 0 && low <= ranges[i - 1][1]);
}

function isSeedCount(runs: Run[], name: string): boolean {
  return byValue(runs, name).every((set) => {
    const ratio = (median(set, ({seeds}) => seeds) ?? NaN) / Number(valueOf(set[0], name));
    return Math.abs(ratio - 1) < 0.1;
  });
}
