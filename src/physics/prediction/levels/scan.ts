/** The scan of field levels, in rounds: each tracks and judges some levels, and chooses those of the next. */

import {because, type FixedReason} from "../../growth/reason.js";
import type {TrackedSurface} from "../../tracking/inputs.js";
import type {LevelEstimate} from "./estimate.js";
import type {LevelTask} from "./level-tracker.js";
import {deservesMore, judgeLevel, type PredictedLevel, type RunEvidence} from "./level-verdict.js";
import {finerScales, type WantedLevels} from "./scales.js";

/** The walls at their worst, in something that the run did not measure. A level decays only if it does so with these too. */
export interface Doubt {
  code: FixedReason;
  surfaces: TrackedSurface[];
}

export interface Scan {
  /** One for each part. */
  surfaces: TrackedSurface[];
  /** Each is worse than the one before. */
  doubts: Doubt[];
  /** The levels to start from. */
  scales: number[];
}

export type EstimateLevels = (levels: LevelTask[], round: number) => Promise<LevelEstimate[]>;

/** After each round, it yields the levels of each scan so far, ascending. A list of levels is not refined. */
export async function* scanLevels(
  scans: Scan[],
  wanted: WantedLevels,
  evidence: RunEvidence,
  estimate: EstimateLevels,
): AsyncGenerator<PredictedLevel[][]> {
  let round = 0;
  const track = async (tasks: LevelTask[]): Promise<LevelEstimate[]> =>
    tasks.length > 0 ? estimate(tasks, round++) : [];
  const judge = async (tasks: LevelTask[]): Promise<PredictedLevel[]> => {
    const estimates = await track(tasks);
    const open = [...tasks.keys()].filter((i) => deservesMore(estimates[i], evidence));
    (await track(open.map((i) => ({...tasks[i], isThorough: true})))).forEach(
      (each, at) => (estimates[open[at]] = each),
    );
    return estimates.map((each, i) => judgeLevel(tasks[i].scale, each, evidence));
  };

  let levels = scans.map((): PredictedLevel[] => []);
  for (let next = scans.map(({scales}) => scales); next.flat().length > 0;) {
    const tasks = next.flatMap((scales, i) => scales.map((scale) => ({...scans[i], scale})));
    const judged = await judge(tasks.map(({scale, surfaces}) => ({scale, surfaces})));

    // The weights for the bounds of the SEY cannot show a site that dies at once with the fitted curve. So the worst
    // walls are tracked. Only a level that fails with them needs the milder ones, to find the reason.
    let doubted = [...tasks.keys()].filter((i) => judged[i].verdict === "decays");
    for (let back = 1; doubted.length > 0; back++) {
      const open = doubted.flatMap((i) => {
        const doubt = tasks[i].doubts.at(-back);
        return doubt ? {i, ...doubt} : [];
      });
      const again = await judge(open.map(({i, surfaces}) => ({scale: tasks[i].scale, surfaces})));
      const failures = open.filter((_, at) => again[at].verdict !== "decays");
      for (const {i, code} of failures) Object.assign(judged[i], {verdict: "undetermined", ...because(code)});
      doubted = failures.map(({i}) => i);
    }

    levels = levels.map((own, i) => [...own, ...judged.splice(0, next[i].length)].sort((a, b) => a.scale - b.scale));
    yield levels;
    next = levels.map((own) => (Array.isArray(wanted.scales) ? [] : finerScales(own, evidence.frequencyGhz)));
  }
}
