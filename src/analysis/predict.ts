import type {Run} from "../formats/runs/curve.js";
import type {FamilyTree} from "../physics/avalanche/family.js";
import type {StoredPatch} from "../physics/checks/coverage.js";
import {buildModel} from "../physics/prediction/model.js";
import {predictLevels, type LevelPredictions} from "../physics/prediction/prediction.js";
import type {NamedSurface} from "../physics/sey/surfaces.js";
import type {Reconstruction} from "../physics/wall/reconstruction.js";
import {scaleOf} from "../results/thresholds.js";
import type {Levels, Settings} from "../settings/settings.js";
import {samplingOf, type Avalanche} from "./avalanche.js";
import type {Runtime} from "./runtime/runtime.js";

interface Basis {
  reconstruction: Reconstruction;
  family: FamilyTree;
  avalanche: Avalanche;
  surfaces: NamedSurface[];
  run: Run;
  patches: StoredPatch[] | undefined;
}

/** It never throws: whatever stops a prediction becomes its reason, and the other results stand. */
export async function predict(
  {reconstruction, family, avalanche, surfaces, patches = [], run: {field, power}}: Basis,
  scales: Levels,
  {operating, requiredMargin: requiredDb}: Settings,
  runtime: Runtime,
): Promise<LevelPredictions> {
  const {tracks, frequencyGhz = NaN} = reconstruction;
  const {growth, axis, checks, sites} = avalanche;
  try {
    const model = runtime.announce("Measuring the field", () =>
      buildModel(reconstruction, family, patches, axis, samplingOf(reconstruction).perPeriod),
    );
    if ("reason" in model) return {...model, surfaces: []};
    const curve = {timeNs: Array.from(tracks.timesNs), population: tracks.populations, electrons: tracks.electrons};
    const isSaturated = [growth, ...sites].some(({saturated}) => saturated);
    const run = {curve, growth, frequencyGhz, checks, isSaturated};
    const ownLevel = {runs: [{e_acc_v_per_m: field?.value ?? null, power_w: power?.value ?? null}]};
    const workingScale = operating && scaleOf(ownLevel, operating);
    return await predictLevels(model, run, {scales, workingScale, requiredDb, surfaces}, runtime.trackingIn(model));
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return {reason: `the tracker stopped with the error "${message}"`, reasonCode: "tracker-error", surfaces: []};
  }
}
