import {storedForm} from "../physics/checks/check.js";
import {filterIndices} from "../physics/indices.js";
import {lineageOf, particlesOf, type LinkedRun} from "../physics/prediction/lineage.js";
import {SurfaceResponse, type Sampling} from "../physics/prediction/surface-response.js";
import type {NamedSurface} from "../physics/sey/surfaces.js";
import type {CuredSite, Trial} from "../results/summary.js";
import {trialsOf} from "../results/trials.js";
import type {Avalanche} from "./avalanche.js";

export interface SurfaceFindings {
  sites: CuredSite[];
  trials: Trial[];
}

/** Each site with the yield at which it would die, and what it would do on each surface. */
export function trySurfaces(
  run: LinkedRun,
  found: Pick<Avalanche, "sites" | "siteOf" | "checks">,
  surfaces: NamedSurface[],
  sampling: Sampling,
): SurfaceFindings {
  const particles = particlesOf(run);
  // As a report has them, so that its sliders give the same words.
  const checks = found.checks.map(storedForm);
  const trials: Trial[] = [];
  const sites = found.sites.map((site) => {
    const members = filterIndices(run.family.order, (uid) => found.siteOf[uid] === site.site);
    const response = new SurfaceResponse(lineageOf(particles, members), site, sampling, checks);
    trials.push(...trialsOf(site.site, response, surfaces));
    const critical = response.criticalScale();
    const safe = response.safeScale(critical.scale);
    return {
      ...site,
      criticalYieldScale: critical.scale,
      criticalYieldReason: critical.reason,
      criticalYieldReasonCode: critical.reasonCode,
      safeYieldScale: safe.scale,
      safeYieldReason: safe.reason,
      safeYieldReasonCode: safe.reasonCode,
    };
  });
  return {sites, trials};
}
