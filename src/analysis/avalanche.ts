import type {Run} from "../formats/curve.js";
import {shared} from "../formats/snapshot.js";
import type {Family} from "../physics/avalanche/family.js";
import type {Sampling} from "../physics/prediction/forecast.js";
import {fitGrowth, seedsOf, type Growth} from "../physics/growth/growth.js";
import {nameFlights, type FlightKinds} from "../physics/avalanche/resonance.js";
import {judgeRun} from "../physics/checks/run-verdict.js";
import {findSites, type Sites} from "../physics/avalanche/sites.js";
import {Swarm} from "../physics/avalanche/swarm.js";
import {FEWEST_SNAPSHOTS_PER_PERIOD} from "../physics/kinematics.js";
import {stepsNs} from "../physics/motion/tracks.js";
import {median, sum} from "../physics/statistics.js";
import type {Axis} from "../physics/wall/axis.js";
import {Cylindrical} from "../physics/wall/cylindrical.js";
import type {Wall} from "../physics/wall/wall.js";
import type {Scene} from "./tasks.js";

export interface Avalanche extends Sites {
  growth: Growth;
  seeds: number;
  flights: FlightKinds;
}

interface Evidence {
  wall: Wall | undefined;
  axis: Axis | null;
  family: Family;
  run: Run;
  fitPeriods: number;
}

export function samplingOf({tracks, frequencyGhz = NaN}: Scene): Sampling {
  const stepNs = median(stepsNs(tracks.timesNs));
  return {stepNs, perPeriod: 1 / (stepNs * frequencyGhz)};
}

/** Finds the sites of a traced run, and from them its verdict. */
export function studyAvalanche(scene: Scene, {wall, axis, family, run, fitPeriods}: Evidence): Avalanche {
  const {tracks, lives, survey, partNames, frequencyGhz} = scene;
  const swarm = new Swarm(tracks, lives, family, axis ? new Cylindrical(axis) : undefined);
  // Seeds may come after the first snapshot, and `first` may have left some out.
  const options = {fitPeriods, frequencyGhz, seeds: Math.max(sum(lives.isSeed), seedsOf(run))};
  const found: Sites = wall
    ? findSites(swarm, {
        ...options,
        wall,
        partNames,
        roughnessMm: survey.wallOffsetMm + (axis?.roughnessMm ?? 0),
        isTimed: samplingOf(scene).perPeriod >= FEWEST_SNAPSHOTS_PER_PERIOD,
      })
    : {sites: [], curves: [], siteOf: shared<Int32Array>(Int32Array, tracks.count).fill(-1)};
  const flights = {
    kinds: shared<Int8Array>(Int8Array, tracks.count),
    orders: shared<Int32Array>(Int32Array, tracks.count),
  };
  nameFlights(
    lives,
    frequencyGhz ?? NaN,
    (uid) => (found.siteOf[uid] > 0 ? found.sites[found.siteOf[uid] - 1] : undefined),
    flights,
  );
  const growth = judgeRun(fitGrowth(run, fitPeriods, frequencyGhz, options.seeds), found.sites, swarm, options);
  return {...found, growth, seeds: options.seeds, flights};
}
