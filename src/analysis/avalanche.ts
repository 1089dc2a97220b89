import {Vector3} from "three";
import type {Curve, Run} from "../formats/curve.js";
import {shared} from "../formats/snapshot.js";
import type {Family} from "../physics/avalanche/family.js";
import {nameFlights, type FlightKinds} from "../physics/avalanche/resonance.js";
import {measureSiteField} from "../physics/avalanche/site-field.js";
import {findSites, windowStart, type FoundSite, type FoundSites, type Site} from "../physics/avalanche/sites.js";
import {Swarm} from "../physics/avalanche/swarm.js";
import {combine, skipped, type Check} from "../physics/checks/check.js";
import {checkMeshFit} from "../physics/checks/mesh-fit.js";
import {checkAllParticles, checkSeedLabels} from "../physics/checks/particles.js";
import {judgeMonitor, type Verdicts} from "../physics/checks/run-verdict.js";
import {checkWallField} from "../physics/checks/wall-field.js";
import {seedsOf} from "../physics/growth/growth.js";
import {FEWEST_SNAPSHOTS_PER_PERIOD} from "../physics/kinematics.js";
import {stepsNs} from "../physics/motion/tracks.js";
import type {Sampling} from "../physics/prediction/forecast.js";
import {median, sampleOf, sum} from "../physics/statistics.js";
import {axisAround, type Axis} from "../physics/wall/axis.js";
import {Cylindrical} from "../physics/wall/cylindrical.js";
import type {Wall} from "../physics/wall/wall.js";
import type {Scene} from "./tasks.js";
import {trustedFrequency} from "./warnings.js";

export interface Avalanche extends Verdicts, Pick<FoundSites, "siteOf"> {
  /** One per site. */
  curves: Curve[];
  axis: Axis | null;
  seeds: number;
  flights: FlightKinds;
}

interface Evidence {
  wall: Wall | undefined;
  axis: Axis | null;
  family: Family;
  run: Run;
  fitPeriods: number;
  /** The names of the parts that are not metal. */
  dielectric: string[];
  /** Those that were made while the export was read. */
  checks: Check[];
}

const BREEDERS_FOR_AXIS = 1000;

export function samplingOf({tracks, frequencyGhz = NaN}: Scene): Sampling {
  const stepNs = median(stepsNs(tracks.timesNs));
  return {stepNs, perPeriod: 1 / (stepNs * frequencyGhz)};
}

/** Finds the sites of a traced run, checks the evidence, and gives the verdicts. */
export function studyAvalanche(scene: Scene, evidence: Evidence): Avalanche {
  const {tracks, lives, survey, partNames, frequencyGhz} = scene;
  const {wall, family, run, fitPeriods} = evidence;
  const axis = evidence.axis?.sphereCentreMm ? axisOfBreeders(scene, family, evidence.axis) : evidence.axis;
  const swarm = new Swarm(tracks, lives, family, axis ? new Cylindrical(axis) : undefined);
  const {stepNs, perPeriod} = samplingOf(scene);
  const spanNs = tracks.timesNs[tracks.timesNs.length - 1] - tracks.timesNs[0];
  const options = {
    fitPeriods,
    frequencyGhz,
    trustedGhz: trustedFrequency(frequencyGhz, stepNs, spanNs, survey.frequencyGhz),
    // Seeds may come after the first snapshot, and `first` may have left some out.
    seeds: Math.max(sum(lives.isSeed), seedsOf(run)),
  };
  const sites: FoundSites = wall
    ? findSites(swarm, {
        ...options,
        wall,
        partNames,
        roughnessMm: survey.wallOffsetMm + (axis?.roughnessMm ?? 0),
        isTimed: perPeriod >= FEWEST_SNAPSHOTS_PER_PERIOD,
      })
    : {found: [], siteOf: shared<Int32Array>(Int32Array, tracks.count).fill(-1)};

  const ofExport = [
    ...evidence.checks,
    checkAllParticles(tracks, lives),
    checkSeedLabels(tracks, lives, family.falseSeeds, frequencyGhz),
    wall
      ? checkMeshFit(swarm, wall, survey.wallOffsetMm, windowStart(swarm, options))
      : skipped("mesh-fit", "no mesh was given, so a small site can hide in the whole population"),
  ];
  const verdicts = judgeMonitor(run, swarm, sites, ofExport, options);
  return {
    ...verdicts,
    checks: combine([...verdicts.checks, checkSiteFields(scene, swarm, sites.found, {...evidence, axis})]),
    siteOf: sites.siteOf,
    curves: sites.found.map(({curve}) => curve),
    axis,
    seeds: options.seeds,
    flights: kindsOfFlights(scene, verdicts.sites, sites.siteOf),
  };
}

/** A sphere has no single axis, so the avalanche chooses one. */
function axisOfBreeders({tracks, lives}: Scene, family: Family, axis: Axis): Axis {
  const swarm = new Swarm(tracks, lives, family, undefined);
  const breeders = swarm.breeders();
  const uids = sampleOf(breeders.length > 0 ? breeders : swarm.secondaries, BREEDERS_FOR_AXIS);
  return axisAround(
    uids.map((uid) => swarm.birthplace(uid, new Vector3())),
    axis,
  );
}

function checkSiteFields(
  {survey, frequencyGhz}: Scene,
  swarm: Swarm,
  sites: FoundSite[],
  {wall, axis, dielectric}: Evidence,
): Check {
  if (!wall || !frequencyGhz) return skipped("wall-field", `it needs ${wall ? "the frequency" : "a mesh"}`);
  const setting = {
    wall,
    axis: axis ?? undefined,
    frequencyGhz: survey.frequencyGhz ?? frequencyGhz,
    lagNs: survey.motion.lagNs,
  };
  return checkWallField(
    sites.map(({facts: {site, parts}, impacts}) => ({
      site,
      isDielectric: parts.some((part) => dielectric.includes(part)),
      field: measureSiteField(swarm, impacts, setting),
    })),
  );
}

function kindsOfFlights({tracks, lives, frequencyGhz = NaN}: Scene, sites: Site[], siteOf: Int32Array): FlightKinds {
  const flights = {
    kinds: shared<Int8Array>(Int8Array, tracks.count),
    orders: shared<Int32Array>(Int32Array, tracks.count),
  };
  nameFlights(lives, frequencyGhz, (uid) => (siteOf[uid] > 0 ? sites[siteOf[uid] - 1] : undefined), flights);
  return flights;
}
