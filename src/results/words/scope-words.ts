/** Where a claim holds, and what limits it. */

import {formatList, formatNumber, formatPercent} from "../../formats/text/format.js";
import {describeUnplaced} from "../../physics/checks/sweep.js";
import {placeOfUntested, type UntestedWall} from "../../physics/checks/untested-wall.js";
import {describeBox} from "../../settings/settings.js";
import type {Limit, Place} from "../assessment/assessment.js";
import type {Summary} from "../summary.js";

const MOST_SITES_NAMED = 5;

export function nameSites(sites: number[]): string {
  if (sites.length > MOST_SITES_NAMED) return `${sites.length} sites`;
  return `${sites.length > 1 ? "sites" : "site"} ${formatList(sites.toSorted((a, b) => a - b).map(String))}`;
}

/** As a key fact. */
export function describePlace(place: Exclude<Place, {kind: "unknown"}>): string {
  if (place.kind === "seeds") return `Seeds in ${describeBox(place.boxMm)}`;
  return `${formatPercent(place.testedShare)} of the wall${inRegion(place)}`;
}

/** To follow a claim. Empty if the place is unknown. */
export function atPlace(place: Place): string {
  if (place.kind === "unknown") return "";
  return place.kind === "seeds" ? `, with seeds in ${describeBox(place.boxMm)}` : `, on ${describePlace(place)}`;
}

export function describeResolution(place: Place): string[] {
  if (place.kind !== "wall" || place.resolutionMm === null) return [];
  return [
    `The wall was tested at a resolution of ${formatNumber(place.resolutionMm, 2)} mm. A smaller spot with a stronger field or a higher SEY can be missed, unless it has seeds of its own.`,
  ];
}

export function inRegion(place: Place): string {
  return place.kind === "wall" && place.regionMm ? ` in the region ${describeBox(place.regionMm)}` : "";
}

function nameWall(wall: UntestedWall, {inputs}: Summary): string {
  const {gapMm, parts} = wall;
  const names = (inputs.parts?.length ?? 0) > 1 ? formatList(parts.map((part) => `“${part}”`)) : "";
  const gap = gapMm === null ? "" : `the gap of ${formatNumber(gapMm, 2)} mm`;
  return `${[gap, names].filter(Boolean).join(" on ") || "the wall"} ${placeOfUntested(wall)}`;
}

/** As a clause. */
export function describeLimit(limit: Limit): string {
  if (limit.code === "site-may-grow")
    return `${limit.sites.length > 0 ? nameSites(limit.sites) : "one place"} may still grow`;
  if (limit.code === "run-without-level") return describeUnplaced(limit.runs);
  return {
    "all-files": "files that may hold more runs were not read",
    coverage: "a part of the wall was not tested",
    "steady-field": "the field changed during the run",
    frequency: "the frequency contradicts the electrons' motion",
    "wall-field": "the result may come from the solver's mesh",
    "uniform-surface": "the SEY differs within a part",
    "seed-phases": "the seeds tried only one RF phase",
    "own-level": "the tracking does not reproduce the run",
    "working-point-unknown": "the run's own level is not known",
    "earlier-release": "these results are from an earlier release, so place and time were not checked",
  }[limit.code];
}

/** For the headline, which also says where the run did not look. */
export function describeLimitInFull(limit: Limit, summary: Summary): string {
  if (limit.code !== "coverage" || limit.untested.length === 0) return describeLimit(limit);
  const [first, ...others] = limit.untested;
  return `the run did not test ${nameWall(first, summary)}${others.length > 0 ? ", among other places" : ""}`;
}

/** The other limits are failed checks, whose details give their remedies. */
export function remediesForLimits(summary: Summary): string[] {
  return summary.assessment.limits.flatMap((limit) => {
    if (limit.code === "earlier-release") {
      if (summary.isPartlyChecked)
        return "Analyse the export again for all the checks. Only the number of seeds and the run's length were checked.";
      return summary.kind === "monitor"
        ? "Analyse the export again, to check that every wall was tested and the field was steady."
        : [];
    }
    if (limit.code !== "coverage") return [];
    const walls = limit.untested.map((wall) => `near ${nameWall(wall, summary)}`).join("; and ") || "near every wall";
    return `Add seeds ${walls}. Or give --region, to assess only the part that you seeded.`;
  });
}
