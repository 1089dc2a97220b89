import {parseYieldCurve} from "../formats/yield-curve.js";
import type {Cascade} from "../physics/avalanche/cascade.js";
import {storedForm} from "../physics/checks/check.js";
import {filterIndices} from "../physics/indices.js";
import {lineageOf, type Particles} from "../physics/prediction/lineage.js";
import {type Sampling, SurfacePredictor} from "../physics/prediction/surface-predictor.js";
import {type Surface, tabulated} from "../physics/prediction/surfaces.js";
import type {CuredSite, Trial} from "../results/summary.js";
import type {Avalanche} from "./avalanche.js";
import {type Entry, stemOf} from "./inputs/entry.js";

export type Surfaces = Map<string, Surface>;

export function readSurfaces(files: Entry[]): Surfaces {
  return new Map(files.map((file) => [stemOf(file), tabulated(parseYieldCurve(file.read(), file.path))]));
}

/** Each site with the yield at which it would die, and what it would do on each surface. */
export function trySurfaces(
  {tracks, histories, family}: Pick<Cascade, "tracks" | "histories" | "family">,
  found: Pick<Avalanche, "sites" | "siteOf" | "checks">,
  surfaces: Surfaces,
  sampling: Sampling,
): {sites: CuredSite[]; trials: Trial[]} {
  const particles: Particles = {
    count: tracks.count,
    parentOf: (uid) => family.parents[uid],
    firstSeenNs: (uid) => tracks.timesNs[tracks.firstSnapshots[uid]],
    lastSeenNs: (uid) => tracks.timesNs[tracks.lastSnapshots[uid]],
    flightNs: (uid) => histories.collisions.timeNs[uid] - histories.emissions.timeNs[uid],
    weightOf: (uid) => tracks.weights[uid],
    impactEv: (uid) => histories.collisions.energyEv[uid],
    yieldOf: (uid) => family.secondaryYield[uid],
  };
  // As a report has them, so that its sliders give the same words.
  const checks = found.checks.map(storedForm);
  const trials: Trial[] = [];
  const sites = found.sites.map((site) => {
    const members = filterIndices(family.order, (uid) => found.siteOf[uid] === site.site);
    const predictor = new SurfacePredictor(lineageOf(particles, members), site, sampling, checks);
    for (const [surface, yieldAt] of surfaces) trials.push({site: site.site, surface, ...predictor.predict(yieldAt)});
    const scale = predictor.criticalScale();
    const isKnown = typeof scale === "number";
    const safe = predictor.safeScale(isKnown ? scale : undefined);
    return {
      ...site,
      criticalYieldScale: isKnown ? scale : null,
      criticalYieldReason: isKnown ? null : scale,
      safeYieldScale: typeof safe === "number" ? safe : null,
      safeYieldReason: typeof safe === "number" ? null : safe,
    };
  });
  return {sites, trials};
}
