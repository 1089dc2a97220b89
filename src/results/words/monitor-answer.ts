import {capitalised, formatCount, formatEnergy, formatNumber, formatPercent} from "../../formats/text/format.js";
import type {Site} from "../../physics/avalanche/sites.js";
import type {Fit} from "../../physics/growth/growth-fit.js";
import type {Growth, Verdict} from "../../physics/growth/growth.js";
import {FEWEST_SNAPSHOTS_PER_PERIOD} from "../../physics/kinematics.js";
import {type MeshUnit, UNIT_NAMES} from "../../settings/settings.js";
import {worstFirst} from "../assessment/worst-first.js";
import type {Overview} from "../overview.js";
import type {CuredSite, MonitorSummary} from "../summary.js";
import {ownLevelOf} from "../thresholds.js";
import type {Account} from "./answer-type.js";
import {describeCure, describeTrialDetails, describeTrials} from "./cure-words.js";
import {levelWriter} from "./levels.js";
import {describeOtherLevels} from "./prediction-words.js";
import {describeRunSizes} from "./run-size.js";
import {atPlace, describeResolution} from "./scope-words.js";
import {describeRate, describeSite, describeSiteBriefly, kindOf, partsOf} from "./site-words.js";
import {describeTimeUnit} from "./time-unit.js";
import {describeRecoveredYield} from "./yield-words.js";

const FEWEST_FLIGHTS = 20;
const FEW_PARTICLES = 100;
const MOST_OTHER_SITES = 3;
const COUNTED = [
  "particles",
  "seeds",
  "secondaries",
  "collided",
  "escaped",
  "alive",
  "merged",
  "samples",
  "snapshots",
  "triangles",
] as const;

export function monitorAnswer(summary: MonitorSummary, overview: Overview): Account {
  const {growth, assessment, settings} = summary;
  const sites = worstFirst(summary);
  const growing = sites.filter((site) => site.verdict === "grows");
  const others = sites.slice(Math.min(1, growing.length));
  const named = others.slice(0, MOST_OTHER_SITES);
  const tried = describeRunSizes(overview.runs, settings.frequency);
  const level = ownLevelOf(overview) ? ` at ${levelWriter(summary, overview)([1])}` : "";
  const headline = {
    grows:
      growing.length > 0
        ? headlineOf(growing, summary)
        : `Multipactor: the population ${growth.saturated ? "grew, and then saturated" : "grows"}.`,
    decays: `No sustained multipactor from ${tried}${level}${atPlace(assessment.place)}.`,
    undetermined: `This run cannot tell whether there is multipactor${assessment.isOverruled ? ": it decays, but growth is predicted at its own level" : ""}.`,
  }[assessment.verdict];
  const otherLevels = describeOtherLevels(summary, overview);
  return {
    headline,
    findings: [
      ...(growing.length > 0 ? describeWorst(growing[0], summary) : [describeWholeRun(summary, tried)]),
      ...named.map((site) => describeSiteBriefly(site, summary)),
      ...(others.length > named.length ? [`The table “sites” has ${others.length - named.length} more.`] : []),
      ...describeTrials(summary),
      ...otherLevels.findings,
      ...detection(summary),
      ...(summary.sites ? [] : [...order(summary), ...impacts(summary)]),
    ],
    remedies: [describeCure(summary).join(" "), ...lacks(summary), ...otherLevels.remedies].filter(Boolean),
    details: [
      ...describeResolution(assessment.place),
      ...named.map((site) => describeSite(site, summary).join(" ")),
      ...otherLevels.details,
      ...describeTrialDetails(summary),
      ...describeInput(summary),
    ],
  };
}

function describeWorst(site: CuredSite, summary: MonitorSummary): string[] {
  const [place, motion, course] = describeSite(site, summary);
  const hidden =
    "The total population does not show this growth, because most electrons are elsewhere and do not multiply.";
  return [place, motion, [course, ...caution(site.fit)].join(" "), ...(summary.growth.ofSite ? [hidden] : [])];
}

function describeWholeRun(summary: MonitorSummary, tried: string): string {
  const {growth, sites, assessment} = summary;
  return [
    ...describeGrowth(growth, summary),
    ...(assessment.verdict === "undetermined" ? [`It followed ${tried}.`] : []),
    ...(sites?.length === 0 ? [noSite(assessment.verdict)] : []),
  ].join(" ");
}

function describeInput({
  counts,
  detected: {timeUnitSeconds, meshUnit},
  recoveredYield,
  settings,
}: MonitorSummary): string[] {
  const counted = COUNTED.flatMap((name) => (counts[name] === undefined ? [] : `${formatCount(counts[name])} ${name}`));
  const unitName = UNIT_NAMES[meshUnit as MeshUnit] as string | undefined;
  return [
    ...(recoveredYield ? [describeRecoveredYield(recoveredYield)] : []),
    `Counts: ${counted.join(", ")}.`,
    describeTimeUnit(timeUnitSeconds),
    ...(unitName ? [`The mesh is in ${unitName}${settings.meshUnit ? ", as given" : ""}.`] : []),
  ];
}

function headlineOf([worst, ...others]: Site[], summary: MonitorSummary): string {
  const parts = partsOf(worst, summary);
  const what = [kindOf(worst), parts && `on ${parts}`].filter(Boolean).join(", ");
  const verb = worst.saturated ? "grows and saturates" : "grows";
  return others.length === 0
    ? `Multipactor ${verb} at one site${what && `: ${what}`}.`
    : `Multipactor grows at ${others.length + 1} sites${what && `, of which the worst is ${what}`}.`;
}

function describeGrowth({fit, reason, saturated}: Growth, {settings}: MonitorSummary): string[] {
  const why = reason && !saturated ? [`${capitalised(reason.replace(/^it\b/, "the population"))}.`] : [];
  if (!fit) return why;
  const window = `From ${formatNumber(fit.startNs)} to ${formatNumber(fit.endNs)} ns`;
  return [...why, `${window}, ${describeRate(fit, settings.frequency)}.`, ...caution(fit)];
}

function caution(fit: Fit | null): string[] {
  if (!fit || fit.startPopulation >= FEW_PARTICLES || fit.alphaPerNs <= 0) return [];
  const count = formatCount(fit.startPopulation);
  return [
    `That rate is based on only about ${count} macro-particles. More seeds or a longer run would make it more precise.`,
  ];
}

function noSite(verdict: Verdict): string {
  return verdict === "decays" ? "No tested wall sustains an avalanche." : "No site was found on the wall.";
}

/** What the export or the settings keep the answer from saying. */
function lacks({counts, inputs, settings, sites, quality}: MonitorSummary): string[] {
  if (counts.triangles === 0)
    return [
      `${inputs.mesh ? "Give a mesh that fits" : "Add a mesh"} to find the sites: their place on the wall, their kind and their impact energy.`,
    ];
  if (!sites)
    return [
      "That release did not search for sites, and a small site can hide in the total population. Analyse the export again.",
    ];
  if (!settings.frequency) return ["Give the RF frequency to get the phases, the kind of multipactor and its order."];
  const isCoarse = (quality.snapshotsPerPeriod ?? 0) < FEWEST_SNAPSHOTS_PER_PERIOD;
  return isCoarse && sites.length > 0
    ? ["Export more snapshots: there are too few snapshots to measure the transit times."]
    : [];
}

function detection({detected, settings}: MonitorSummary): string[] {
  if (!detected.isFrequencyUsed || !settings.frequency) return [];
  return [
    `No frequency was given: ${formatNumber(settings.frequency, 4)} GHz was detected from the electrons' motion.`,
  ];
}

function order({resonance, quality}: MonitorSummary): string[] {
  const isResolved = (quality.snapshotsPerPeriod ?? 0) >= FEWEST_SNAPSHOTS_PER_PERIOD;
  if (!resonance || !isResolved || resonance.flights < FEWEST_FLIGHTS || resonance.share < 0.5) return [];
  const {surfaces, order, share, medianTransitPeriods} = resonance;
  const transit = `the median transit is ${formatNumber(medianTransitPeriods)} periods`;
  return [`Over all flights the motion is ${surfaces}, order ${order}: ${formatPercent(share)} agree, and ${transit}.`];
}

function impacts({impacts, counts}: MonitorSummary): string[] {
  if (!impacts) return ["No particle collided."];
  const [low, typical, high] = impacts.energyEv.map(formatEnergy);
  const what = counts.triangles > 0 ? "impact energy" : "last recorded energy";
  return [
    `Over all impacts, including those of seeds, the median ${what} is ${typical} (80 % between ${low} and ${high}).`,
  ];
}
