import {parseYieldCurve} from "../formats/yield-curve.js";
import {Forecast, type Sampling} from "../physics/prediction/forecast.js";
import {lineageOf, type Particles} from "../physics/prediction/lineage.js";
import {storedForm} from "../physics/checks/check.js";
import type {Avalanche} from "./avalanche.js";
import {tabulated, type Surface} from "../physics/prediction/surfaces.js";
import type {Swarm} from "../physics/avalanche/swarm.js";
import {kept} from "../physics/indices.js";
import type {CuredSite, Trial} from "../results/summary.js";
import {stemOf} from "./entry.js";
import type {Entry} from "./host.js";

export type Surfaces = Map<string, Surface>;

export function readSurfaces(files: Entry[]): Surfaces {
  return new Map(files.map((file) => [stemOf(file), tabulated(parseYieldCurve(file.read(), file.path))]));
}

/** Each site with the yield at which it would die, and what it would do on each surface. */
export function trySurfaces(
  {tracks, lives, family}: Pick<Swarm, "tracks" | "lives" | "family">,
  found: Pick<Avalanche, "sites" | "siteOf" | "checks">,
  surfaces: Surfaces,
  sampling: Sampling,
): {sites: CuredSite[]; trials: Trial[]} {
  const particles: Particles = {
    count: tracks.count,
    parentOf: (uid) => family.parents[uid],
    firstSeenNs: (uid) => tracks.timesNs[tracks.firstSnapshots[uid]],
    lastSeenNs: (uid) => tracks.timesNs[tracks.lastSnapshots[uid]],
    flightNs: (uid) => lives.collisions.timeNs[uid] - lives.emissions.timeNs[uid],
    weightOf: (uid) => tracks.weights[uid],
    impactEv: (uid) => lives.collisions.energyEv[uid],
    yieldOf: (uid) => family.secondaryYield[uid],
  };
  // As a report has them, so that its sliders give the same words.
  const checks = found.checks.map(storedForm);
  const trials: Trial[] = [];
  const sites = found.sites.map((site) => {
    const members = kept(family.order, (uid) => found.siteOf[uid] === site.site);
    const forecast = new Forecast(lineageOf(particles, members), site, sampling, checks);
    for (const [surface, yieldAt] of surfaces) trials.push({site: site.site, surface, ...forecast.predict(yieldAt)});
    const scale = forecast.criticalScale();
    const isKnown = typeof scale === "number";
    const safe = forecast.safeScale(isKnown ? scale : undefined);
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
