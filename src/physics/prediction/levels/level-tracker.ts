/** The work of one thread in a prediction: it tracks one level after another in the same model. */

import type {LevelHistory} from "../../tracking/history.js";
import type {Seed, TrackingOrder} from "../../tracking/inputs.js";
import {Tracker} from "../../tracking/tracker.js";
import type {RunModel} from "../model.js";
import {evenSeeds, replayedSeeds} from "../seeding.js";
import {estimateLevel, type LevelEstimate} from "./estimate.js";
import {compareWithRun, type Comparison, type Reproduction} from "./own-level.js";

export interface LevelTask extends Pick<TrackingOrder, "scale" | "surfaces"> {
  /** For a level that the usual effort left without a verdict. */
  isThorough?: boolean;
}

/**
 * The seeds must be many, because few of them start at the place and the phase of a narrow resonance. Real runs fall for
 * up to 15 periods before they grow, and the rate is fitted to the 15 after those.
 */
const TRACKING = {seeds: 4000, mostElectrons: 1800, periods: 30};
const THOROUGH = {mostElectrons: 4000, periods: 60};

/**
 * A run that decays ends with a few families, whose luck would be taken for an error of the SEY. So it is tracked again
 * and again, until this many macro-particles in all have reached its last period.
 */
const REPEATS = {survivors: 500, most: 16};

export class LevelTracker {
  private readonly tracker: Tracker;
  private readonly seeds: Seed[];

  constructor(private readonly model: RunModel) {
    this.tracker = new Tracker(model.device);
    this.seeds = evenSeeds(model, TRACKING.seeds);
  }

  estimate({scale, surfaces, isThorough}: LevelTask): LevelEstimate {
    const order = {...(isThorough ? THOROUGH : TRACKING), scale, surfaces, seeds: this.seeds};
    return estimateLevel(this.tracker.track(order), this.model.axis);
  }

  reproduce(comparison: Comparison): Reproduction {
    const {model} = this;
    const order = {
      scale: 1,
      surfaces: model.parts.map(({yields, emission}) => ({yields, emission})),
      seeds: replayedSeeds(model, TRACKING.seeds),
      periods: comparison.from + comparison.electrons.length,
      mostElectrons: TRACKING.seeds,
    };
    const histories: LevelHistory[] = [];
    for (let survivors = 0; survivors < REPEATS.survivors && histories.length < REPEATS.most;) {
      const history = this.tracker.track({...order, repeat: histories.length});
      histories.push(history);
      survivors += history.periods[order.periods - 1].population;
    }
    return compareWithRun(histories, comparison);
  }
}
