import {sum} from "d3-array";
import {shared} from "../formats/typed-arrays.js";
import type {Curve, Run} from "../formats/runs/curve.js";
import {Cascade} from "../physics/avalanche/cascade.js";
import type {FamilyTree} from "../physics/avalanche/family.js";
import {nameFlights, type FlightKinds} from "../physics/avalanche/resonance.js";
import {NO_LOCAL_FIELD, type LocalField} from "../physics/avalanche/site-field.js";
import {findSites, windowStart, type FoundSites, type Site} from "../physics/avalanche/sites.js";
import {combine, skipped, type Check} from "../physics/checks/check.js";
import {trustedFrequency} from "../physics/checks/frequency.js";
import {checkMeshFit} from "../physics/checks/mesh-fit.js";
import type {CurveOptions} from "../physics/checks/population.js";
import {judgeMonitor, type Verdicts} from "../physics/checks/run-verdict.js";
import {checkSeedPhases} from "../physics/checks/seed-phases.js";
import {firstCountOf} from "../physics/growth/growth.js";
import {FEWEST_SNAPSHOTS_PER_PERIOD} from "../physics/kinematics.js";
import {stepsNs} from "../physics/motion/tracks.js";
import type {Sampling} from "../physics/prediction/surface-response.js";
import {median} from "../physics/statistics.js";
import type {Axis} from "../physics/wall/axis.js";
import {Cylindrical} from "../physics/wall/cylindrical.js";
import type {Reconstruction} from "../physics/wall/reconstruction.js";
import type {Wall} from "../physics/wall/wall.js";
import {measureWallFields} from "./wall-fields.js";

/** The sites of a run, before their verdicts. */
export interface FoundAvalanche extends FoundSites {
  cascade: Cascade;
  axis: Axis | null;
  options: CurveOptions;
  flights: FlightKinds;
}

export interface Avalanche extends Verdicts, Pick<FoundAvalanche, "siteOf" | "axis" | "flights"> {
  sites: (Site & LocalField)[];
  /** One per site. */
  curves: Curve[];
  seeds: number;
}

interface Evidence {
  reconstruction: Reconstruction;
  family: FamilyTree;
  axis: Axis | null;
  wall: Wall | undefined;
  run: Run;
}

export function samplingOf({tracks, frequencyGhz = NaN}: Reconstruction): Sampling {
  const stepNs = median(stepsNs(tracks.timesNs));
  return {stepNs, perPeriod: 1 / (stepNs * frequencyGhz)};
}

export function findAvalanche(evidence: Evidence, fitPeriods: number): FoundAvalanche {
  const {reconstruction, wall, family, axis, run} = evidence;
  const {tracks, histories, calibration, partNames, frequencyGhz} = reconstruction;
  const cascade = new Cascade(tracks, histories, family, axis ? new Cylindrical(axis) : undefined);
  const {stepNs, perPeriod} = samplingOf(reconstruction);
  const spanNs = tracks.timesNs[tracks.timesNs.length - 1] - tracks.timesNs[0];
  const options = {
    fitPeriods,
    frequencyGhz,
    trustedGhz: trustedFrequency(frequencyGhz, stepNs, spanNs, calibration.frequencyGhz),
    // Seeds may come after the first snapshot, and `first` may have left some out.
    seeds: Math.max(sum(histories.isSeed), firstCountOf(run)),
  };
  const sites: FoundSites = wall
    ? findSites(cascade, {
        ...options,
        wall,
        partNames,
        roughnessMm: calibration.wallOffsetMm + (axis?.roughnessMm ?? 0),
        isTimed: perPeriod >= FEWEST_SNAPSHOTS_PER_PERIOD,
      })
    : {found: [], siteOf: shared(Int32Array, tracks.count).fill(-1)};
  return {...sites, cascade, axis, options, flights: kindsOfFlights(reconstruction, sites)};
}

/** `checks` are those of the export. `dielectric` names the parts that are not metal. */
export function judgeAvalanche(
  sites: FoundAvalanche,
  evidence: Evidence,
  checks: Check[],
  dielectric: string[],
): Avalanche {
  const {cascade, found, siteOf, axis, options, flights} = sites;
  const {reconstruction, wall, run} = evidence;
  const meshFit = wall
    ? checkMeshFit(cascade, wall, reconstruction.calibration, windowStart(cascade, options))
    : skipped("mesh-fit", "no mesh was given, so a small site can hide in the whole population");
  const ofExport = [...checks, meshFit, checkSeedPhases(reconstruction, wall)];
  const verdicts = judgeMonitor(run, cascade, sites, ofExport, options);
  const {fields, wallField} = measureWallFields(cascade, sites, evidence, dielectric);
  return {
    ...verdicts,
    siteOf,
    axis,
    flights,
    sites: verdicts.sites.map((site, i) => ({...site, ...(fields[i] ?? NO_LOCAL_FIELD)})),
    checks: combine([...verdicts.checks, wallField]),
    curves: found.map(({curve}) => curve),
    seeds: options.seeds,
  };
}

function kindsOfFlights(
  {tracks, histories, frequencyGhz = NaN}: Reconstruction,
  {found, siteOf}: FoundSites,
): FlightKinds {
  const flights = {
    kinds: shared(Int8Array, tracks.count),
    orders: shared(Int32Array, tracks.count),
  };
  nameFlights(histories, frequencyGhz, (uid) => (siteOf[uid] > 0 ? found[siteOf[uid] - 1].facts : undefined), flights);
  return flights;
}
