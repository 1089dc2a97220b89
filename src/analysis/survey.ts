import {GuidedPredictor} from "../physics/field/guided-predictor.js";
import {learnField} from "../physics/field/learn.js";
import {learnMotion} from "../physics/motion/calibration.js";
import type {Tracks} from "../physics/motion/tracks.js";
import {surveyWall, type Survey} from "../physics/wall/survey.js";
import type {Wall} from "../physics/wall/wall.js";
import type {Pool} from "./pool.js";

interface Options {
  isSeed: Uint8Array;
  wall: Wall | undefined;
  frequencyGhz: number | undefined;
  /** Called when the helpers have their share of the survey, and may be given other work. */
  onDelegated(): void;
}

/** The pool must hold the tracks. */
export async function surveyTracks(tracks: Tracks, pool: Pool, options: Options): Promise<Survey> {
  const {isSeed, wall, frequencyGhz} = options;
  const region = wall && pool.start("findRegion", undefined);
  const unscaled = learnMotion(tracks);
  const scaled = pool.start("scaleErrors", unscaled);
  options.onDelegated();
  const learnt = learnField(tracks, unscaled.lagNs, frequencyGhz);
  const motion = await scaled;
  const atWall = wall
    ? surveyWall(tracks, isSeed, new GuidedPredictor(motion, learnt.field), wall)
    : {wallOffsetMm: 0, endsOnWall: false};
  return {...learnt, ...atWall, motion, region: (await region) ?? new Float64Array(0)};
}
