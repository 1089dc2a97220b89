import {parseYieldCurve} from "../formats/yield-curve.js";
import {Forecast, type Sampling} from "../physics/avalanche/forecast.js";
import {lineageOf} from "../physics/avalanche/lineage.js";
import type {Sites} from "../physics/avalanche/sites.js";
import {tabulated, type Surface} from "../physics/avalanche/surfaces.js";
import type {Swarm} from "../physics/avalanche/swarm.js";
import {kept, picked} from "../physics/statistics.js";
import type {CuredSite, Trial} from "../results/summary.js";
import {stemOf} from "./entry.js";
import type {Entry} from "./host.js";

export type Surfaces = Map<string, Surface>;

export function readSurfaces(files: Entry[]): Surfaces {
  return new Map(files.map((file) => [stemOf(file), tabulated(parseYieldCurve(file.read(), file.path))]));
}

/** Each site with the yield at which it would die, and what it would do on each surface. */
export function trySurfaces(
  {tracks, lives, family, secondaries}: Swarm,
  found: Sites,
  surfaces: Surfaces,
  sampling: Sampling,
): {sites: CuredSite[]; trials: Trial[]} {
  const particles = {
    parents: family.parents,
    firstSeenNs: picked(tracks.timesNs, tracks.firstSnapshots),
    lastSeenNs: picked(tracks.timesNs, tracks.lastSnapshots),
    emissionNs: lives.emissions.timeNs,
    collisionNs: lives.collisions.timeNs,
    weights: tracks.weights,
    impactEv: lives.collisions.energyEv,
    yields: family.secondaryYield,
  };
  const trials: Trial[] = [];
  const sites = found.sites.map((site) => {
    const members = kept(secondaries, (uid) => found.siteOf[uid] === site.site);
    const forecast = new Forecast(lineageOf(particles, members), site, sampling);
    for (const [surface, yieldAt] of surfaces) trials.push({site: site.site, surface, ...forecast.predict(yieldAt)});
    const scale = forecast.criticalScale();
    const isKnown = typeof scale === "number";
    return {...site, criticalYieldScale: isKnown ? scale : null, criticalYieldReason: isKnown ? null : scale};
  });
  return {sites, trials};
}
