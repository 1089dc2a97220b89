/** The verdicts of a monitor's sites, and from them and from its whole population the verdict of the run. */
import type {Curve} from "../../formats/runs/curve.js";
import type {Cascade} from "../avalanche/cascade.js";
import {takeCensus} from "../avalanche/census.js";
import {findHotSpots} from "../avalanche/hot-spots.js";
import {NO_PARENT} from "../avalanche/parents.js";
import {trendOf, windowStart, type FoundSites, type Site} from "../avalanche/sites.js";
import {isClear, mayGrow, type Growth, type Trend} from "../growth/growth.js";
import {because, type Reason} from "../growth/reason.js";
import {filterIndices, indicesBelow} from "../indices.js";
import {Fate, isOnWall} from "../wall/wall-events.js";
import {combine, hasFailed, type Check} from "./check.js";
import {becauseOf, gate, gateRun, objectionIn} from "./gate.js";
import {checkCurve, checkFall, checkLength, FEWEST_SEEDS, spanNsOf, type CurveOptions} from "./population.js";
import {checkReproduction} from "./reproduction.js";

/** With a smaller share of the secondaries linked to a parent, the family tree cannot overrule the population. */
const FEWEST_LINKED = 0.8;

export interface Verdicts {
  growth: Growth;
  sites: Site[];
  checks: Check[];
}

/** `ofExport` are the checks of the particles and the mesh. Every verdict needs them. */
export function judgeMonitor(
  run: Curve,
  cascade: Cascade,
  {found, siteOf}: FoundSites,
  ofExport: Check[],
  options: CurveOptions,
): Verdicts {
  const whole = checkCurve(run, {...options, hasLanded: hasLastLanded(cascade)});
  const {timesNs, populations} = cascade.tracks;
  // A run folder can be longer than the monitor, but only the monitor shows the sites.
  const spanNs = Math.min(spanNsOf(run), spanNsOf({timeNs: Array.from(timesNs), population: populations}));
  const shared = [
    ...ofExport,
    ...whole.checks.filter(({check}) => check !== "run-length" && check !== "still-falling"),
  ];
  // A site that empties can be seeded again, so only the death of the whole run makes up for its length.
  const lengthFor = ({direction}: Trend): Check =>
    checkLength(run, {direction, diedOut: whole.trend.diedOut}, options, spanNs);
  const isTreeSound = hasFamilyTree(cascade) && haveSeedsLanded(cascade);
  const withTree = (trend: Trend, fall: Check, members: () => Int32Array): {trend: Trend; fall: Check} => {
    const isOpen = trend.direction === "unclear" ? !trend.fit || !isClear(trend.fit) : hasFailed(fall);
    const ofTree = isOpen && isTreeSound ? checkReproduction(cascade, members()) : undefined;
    if (!ofTree) return {trend, fall};
    if (trend.direction === "falls") return {trend, fall: ofTree};
    return {trend: {...trend, direction: "falls", ...because("not-replaced")}, fall: ofTree};
  };

  const sites = found.map(({facts, trend: ofCounts, own}) => {
    const members = (): Int32Array => filterIndices(cascade.secondaries, (uid) => siteOf[uid] === facts.site);
    const {trend, fall} = withTree(ofCounts, checkFall(own, ofCounts, {...options, seeds: 0}), members);
    return {...facts, ...gate(trend, [...shared, lengthFor(trend), fall])};
  });

  const ofAll = withTree(whole.trend, checkFall(run, whole.trend, options), () => cascade.secondaries);
  const trend = trendOfRun(ofAll.trend, sites, cascade, siteOf, options);
  const fall = trend.direction === "rises" ? checkFall(run, trend, options) : ofAll.fall;
  const checks = combine([...shared, lengthFor(trend), fall]);
  const growth = gateRun(trend, checks);
  // A fault of the export is a better reason than the doubts that it causes.
  const fault = growth.verdict === "undetermined" ? objectionIn(shared) : undefined;
  return {growth: {...growth, ...(fault && becauseOf(fault))}, sites, checks};
}

/** Whether the last particles of a monitor were all seen to reach a wall or to escape. */
function hasLastLanded({tracks, histories}: Cascade): boolean {
  const last = tracks.populations.findLastIndex((count) => count > 0);
  const uids = filterIndices(indicesBelow(tracks.count), (uid) => tracks.lastSnapshots[uid] === last);
  return uids.every((uid) => isOnWall(histories.collisions, uid) || histories.fate[uid] === Fate.escaped);
}

/** Seeds that are still in flight have tried no wall. */
function haveSeedsLanded({tracks, histories}: Cascade): boolean {
  const seeds = filterIndices(indicesBelow(tracks.count), (uid) => histories.isSeed[uid] === 1);
  const landed = filterIndices(seeds, (uid) => isOnWall(histories.collisions, uid));
  return landed.length >= Math.max(FEWEST_SEEDS, seeds.length / 2);
}

/** A site overrules the whole population, in which it can hide. */
function trendOfRun(whole: Trend, sites: Site[], cascade: Cascade, siteOf: Int32Array, options: CurveOptions): Trend {
  const unclear = (why: Reason): Trend => ({direction: "unclear", diedOut: whole.diedOut, ...why, fit: whole.fit});
  const growing = sites.find(({verdict}) => verdict === "grows");
  if (growing) {
    if (whole.direction === "rises") return whole;
    const {site, fit, saturated} = growing;
    const reason = `site ${site} grows, though the whole population does not show it; α is that site's`;
    const course = {diedOut: whole.diedOut, ...(saturated && {saturated}), ofSite: site};
    return {direction: "rises", ...course, reason, reasonCode: "site-grows", fit};
  }
  if (whole.direction === "rises")
    return isFedBySeeds(whole, cascade, options) ? unclear(because("fed-by-seeds")) : whole;
  if (whole.direction === "unclear" || whole.diedOut) return whole;

  const open = sites.find(mayGrow);
  if (open)
    return unclear({
      reason: `the whole population falls, but site ${open.site} may still grow`,
      reasonCode: "site-may-grow",
    });
  const strays = filterIndices(cascade.secondaries, (uid) => siteOf[uid] < 0);
  return findHotSpots(cascade, strays, windowStart(cascade, options)).length > 0 ? unclear(because("hot-spot")) : whole;
}

function hasFamilyTree({secondaries, family, timesNs, tracks}: Cascade): boolean {
  const linked = filterIndices(secondaries, (uid) => family.parents[uid] !== NO_PARENT).length;
  return timesNs.length === tracks.timesNs.length && linked >= FEWEST_LINKED * secondaries.length;
}

function isFedBySeeds(whole: Trend, cascade: Cascade, options: CurveOptions): boolean {
  if (!hasFamilyTree(cascade) || cascade.secondaries.length === 0) return false;
  const {direction, fit} = trendOf(takeCensus(cascade, cascade.secondaries), options);
  return direction !== "rises" && (fit?.alphaPerNs ?? NaN) < (whole.fit?.alphaPerNs ?? NaN) / 2;
}
