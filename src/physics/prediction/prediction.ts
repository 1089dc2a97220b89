/** Predicts other field levels from one run: it tests the run's model on that run, and then scans the levels. */

import type {Curve} from "../../formats/runs/curve.js";
import {failed, hasFailed, type Check} from "../checks/check.js";
import {becauseOf} from "../checks/gate.js";
import {FEWEST_PERIODS, spanNsOf} from "../checks/population.js";
import type {Growth} from "../growth/growth.js";
import {because, type Reason} from "../growth/reason.js";
import type {PartEmission} from "../sey/emission.js";
import {highestBeyondCurve} from "../sey/highest-yield.js";
import type {PartYield} from "../sey/part-yields.js";
import {surfaceOf, type NamedSurface} from "../sey/surfaces.js";
import {tabulateSurface, type YieldTable} from "../sey/yield-table.js";
import type {TrackedSurface} from "../tracking/inputs.js";
import {calibrateOnRun, withCalibration} from "./levels/calibration.js";
import type {PredictedLevel, RunEvidence} from "./levels/level-verdict.js";
import {chooseComparison, type Comparison, type Reproduction} from "./levels/own-level.js";
import {firstScales, type WantedLevels} from "./levels/scales.js";
import {scanLevels, type Doubt, type EstimateLevels, type Scan} from "./levels/scan.js";
import type {RunModel} from "./model.js";

/** The reason says why there are none. */
export interface LevelPredictions extends Reason {
  /** Of the tracking at the run's own level, once that was tried. */
  check?: Check;
  /** The run's own SEY, as it was tracked, unless that differs from part to part. */
  trackedYield?: YieldTable;
  /** Ascending, for the run's own surface and then for each tried one. */
  surfaces: {surface: string | null; levels: PredictedLevel[]}[];
}

/** The methods of `LevelTracker`, on whichever threads the caller has. */
export interface LevelTracking {
  reproduce: (comparison: Comparison) => Promise<Reproduction>;
  estimate: EstimateLevels;
}

export interface MeasuredRun extends Omit<RunEvidence, "miss"> {
  curve: Curve;
  growth: Growth;
}

export async function predictLevels(
  model: RunModel,
  {curve, growth, ...run}: MeasuredRun,
  {surfaces, ...wanted}: WantedLevels & {surfaces: NamedSurface[]},
  tracking: LevelTracking,
): Promise<LevelPredictions> {
  const untilNs = growth.saturated && growth.fit ? growth.fit.endNs : Infinity;
  const comparison = chooseComparison(curve, run.frequencyGhz, untilNs);
  const calibrated = calibrateOnRun(comparison && (await tracking.reproduce(comparison)), run.frequencyGhz);
  const {check, miss} = calibrated;
  if (hasFailed(check)) return refusedBy(check);

  const scales = firstScales(wanted);
  const scanOf = (parts: PartYield[], isOwn: boolean): Scan => {
    const tracked = (tableOf: (part: PartYield) => YieldTable, spectrum: keyof PartEmission): TrackedSurface[] =>
      parts.map((part, i) => ({
        yields: withCalibration(tableOf(part), calibrated, isOwn),
        emission: model.parts[i][spectrum],
      }));
    const doubts: Doubt[] = [{code: "unmeasured-yield", surfaces: tracked(({steepest}) => steepest, "hottest")}];
    if (parts.some(({highest}) => highest))
      doubts.push({code: "unmeasured-part", surfaces: tracked((part) => part.highest ?? part.steepest, "hottest")});
    return {
      surfaces: tracked(({yields}) => yields, "emission"),
      doubts,
      // The run's own level is always tracked, to see that it agrees with the run's verdict.
      scales: isOwn ? [...new Set([...scales, 1])] : scales,
    };
  };
  const tried = surfaces
    .map((surface) => tabulateSurface(surfaceOf(surface.model)))
    .map((yields) => ({yields, steepest: highestBeyondCurve(yields)}));
  const scans = [
    scanOf(model.parts, true),
    ...tried.map((whole) =>
      scanOf(
        model.parts.map(() => whole),
        false,
      ),
    ),
  ];
  const evidence = {...run, miss, checks: [...checksOfModel(run, curve), check]};
  let levels: PredictedLevel[][] = [];
  for await (levels of scanLevels(scans, wanted, evidence, tracking.estimate)) {
    const problem = growth.verdict === "grows" && contradiction(levels[0].find(({scale}) => scale === 1));
    if (problem) return refusedBy(failed("own-level", problem, "simulate with more seeds at the site"));
  }

  const [first, ...others] = scans[0].surfaces;
  const isAsked = ({scale}: PredictedLevel): boolean => scale !== 1 || scales.includes(1);
  return {
    ...because(null),
    check,
    trackedYield: others.every(({yields}) => yields.values.every((value, i) => value === first.yields.values[i]))
      ? first.yields
      : undefined,
    surfaces: levels.map((own, i) => ({surface: surfaces[i - 1]?.name ?? null, levels: own.filter(isAsked)})),
  };
}

function refusedBy(check: Check): LevelPredictions {
  return {...becauseOf(check), check, surfaces: []};
}

/**
 * A run that is too short to show its own decay can still measure the model, if it is as long as a run that grows must
 * be. Each level is then tracked for long enough, and has its own test of a fall that levels off.
 */
function checksOfModel({checks, frequencyGhz}: Omit<RunEvidence, "miss">, curve: Curve): readonly Check[] {
  if (spanNsOf(curve) * frequencyGhz < FEWEST_PERIODS.toCure) return checks;
  return checks.filter(({check}) => check !== "run-length" && check !== "still-falling");
}

/** A slow avalanche can pass the comparison of rates without being found again. So its verdict is compared too. */
function contradiction(ownLevel: PredictedLevel | undefined): string | undefined {
  if (ownLevel?.verdict === "decays") return "tracked again at its own level, the run decays, although it grows";
  if (ownLevel?.isBeyondData && ownLevel.alphaPerNs === null)
    return `tracked again at its own level, the run gives no growth rate, because ${ownLevel.reason}`;
  return undefined;
}
