import {takeCensus} from "../avalanche/census.js";
import {fitGrowth, type Growth} from "../growth/growth.js";
import {findHotSpots} from "../avalanche/hot-spots.js";
import {NO_PARENT} from "../avalanche/parents.js";
import {windowStart, type GrowthOptions, type Site} from "../avalanche/sites.js";
import type {Swarm} from "../avalanche/swarm.js";

/** With fewer secondaries linked than this, the family tree cannot overrule the population. */
const FEWEST_LINKED = 0.8;

/** A monitor's verdict, from that of its whole population and those of its sites. */
export function judgeRun(whole: Growth, sites: Site[], swarm: Swarm, options: GrowthOptions): Growth {
  const undetermined = (reason: string): Growth => ({
    verdict: "undetermined",
    diedOut: whole.diedOut,
    reason,
    fit: whole.fit,
  });
  const growing = sites.find(({verdict}) => verdict === "grows");
  if (growing) {
    if (whole.verdict === "grows") return whole;
    const {site, fit, saturated} = growing;
    const reason = `site ${site} grows, though the whole population does not show it; α is that site's`;
    return {verdict: "grows", diedOut: whole.diedOut, ...(saturated && {saturated}), ofSite: site, reason, fit};
  }
  if (whole.verdict === "grows") {
    return isFedBySeeds(whole, swarm, options)
      ? undetermined("its rise comes from the seeds, not from secondaries that breed")
      : whole;
  }
  if (whole.verdict === "undetermined" || whole.diedOut) return whole;

  const open = sites.find(({verdict, finalPopulation}) => verdict === "undetermined" && finalPopulation > 0);
  if (open) return undetermined(`the whole population falls, but site ${open.site} still breeds`);
  const unplaced = sites.length > 0 ? [] : findHotSpots(swarm, swarm.secondaries, windowStart(swarm, options));
  return unplaced.length > 0
    ? undetermined("the whole population falls, but in one place the secondaries multiply")
    : whole;
}

function isFedBySeeds(whole: Growth, swarm: Swarm, {fitPeriods, frequencyGhz}: GrowthOptions): boolean {
  const {secondaries, family, timesNs, tracks} = swarm;
  const linked = secondaries.filter((uid) => family.parents[uid] !== NO_PARENT).length;
  if (timesNs.length < tracks.timesNs.length || linked <= FEWEST_LINKED * secondaries.length) return false;
  const {verdict, fit} = fitGrowth(takeCensus(swarm, secondaries).own, fitPeriods, frequencyGhz, Infinity);
  return verdict !== "grows" && (fit?.alphaPerNs ?? NaN) < (whole.fit?.alphaPerNs ?? NaN) / 2;
}
