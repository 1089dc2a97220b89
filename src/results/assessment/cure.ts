import {FEWEST_PERIODS, FEWEST_SEEDS} from "../../physics/checks/population.js";
import {mayGrow, type Verdict} from "../../physics/growth/growth.js";
import type {Overview} from "../overview.js";
import type {CuredSite, MeasuredMonitor} from "../summary.js";
import type {Cure, Doubt} from "./assessment.js";

/** How far the SEY must fall for every site to die out, whether it grows or only may. */
export function cureOf(verdict: Verdict, sites: CuredSite[], doubts: Doubt[]): Cure {
  const growing = sites.filter((site) => site.verdict === "grows");
  if (growing.length === 0) return {kind: verdict === "grows" ? "no-site" : "no-growth"};
  const isCured = ({safeYieldScale}: CuredSite): boolean => safeYieldScale !== null;
  const unknown = growing.find((site) => !isCured(site));
  if (unknown) return {kind: "unpredictable", site: unknown.site, reason: unknown.safeYieldReason};
  const open = sites.filter((site) => site.verdict === "grows" || mayGrow(site));
  return {
    kind: "lower-sey",
    scale: Math.min(...open.map(({safeYieldScale}) => safeYieldScale ?? 1)),
    sites: open.filter(isCured).map(({site}) => site),
    uncovered: open.filter((site) => !isCured(site)).map(({site}) => site),
    doubts,
  };
}

/**
 * A cure says that nothing else grows, so the wall outside the sites needs as many periods and seeds as a run that
 * decays. A solver merges particles everywhere when one site fills its limit, which divides the seeds of all other places.
 */
export function slowerSiteDoubts({counts, settings, timeSpanNs}: MeasuredMonitor, {curves}: Overview): Doubt[] {
  // A monitor that is asked for n periods ends up to a quarter short of them.
  const isShort = (timeSpanNs[1] - timeSpanNs[0]) * (settings.frequency ?? NaN) + 0.25 < FEWEST_PERIODS.toDecay;
  const {population = [], electrons = population} = curves.at(0) ?? {};
  const weights = population.flatMap((count, i) => (count > 0 ? electrons[i] / count : []));
  const isThinned = Boolean(counts.merged) && (counts.seeds * weights[0]) / Math.max(...weights) < FEWEST_SEEDS;
  return [...(isShort ? [{code: "short-run"} as const] : []), ...(isThinned ? [{code: "thinned"} as const] : [])];
}
