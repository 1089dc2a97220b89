import {sum} from "d3-array";
import {formatCount, formatNumber, formatPercent} from "../formats/text/format.js";
import type {Study} from "../query/selection/study.js";
import type {MonitorSummary} from "../results/summary.js";
import {describeTimeUnit} from "../results/words/time-unit.js";
import {card} from "./widgets/card.js";
import {factList} from "./widgets/lists.js";
import {mount} from "./widgets/mount.js";

function shares(methods: Record<string, number>): string {
  const total = sum(Object.values(methods));
  const parts = Object.entries(methods).map(
    ([method, count]) => `${formatPercent(count / total)} ${method.replace("_", " ")}`,
  );
  return total > 0 ? parts.join(" · ") : "none";
}

function describeFrequency({settings, detected}: MonitorSummary): string {
  const ghz = (frequency: number): string => `${formatNumber(frequency, 6)} GHz`;
  if (!settings.frequency) return "unknown: none was given, and the motion does not show it clearly";
  if (detected.isFrequencyUsed) return `${ghz(settings.frequency)} (detected)`;
  return `${ghz(settings.frequency)} (as given)${detected.frequency ? `; the motion shows ${ghz(detected.frequency)}` : ""}`;
}

function describeField(share: number): string {
  return share > 0
    ? `fitted in ${formatPercent(share)} of its cells`
    : "not fitted, so each track is extended from its own samples alone";
}

/** How well the export resolves the motion, and so how far its values at the wall can be trusted. */
export function dataQuality(study: Study): HTMLElement {
  const {quality, detected, counts, settings, inputs} = study.monitor;
  const known = (value: number | null, format: (value: number) => string, why: string): string =>
    value === null ? `unknown: ${why}` : format(value);
  const {snapshotsWanted: wanted} = quality;
  const advice = wanted === null ? "" : `: too few. Ask CST for ${formatCount(wanted)} snapshots over the same time`;
  const meshUnit = `${detected.meshUnit === "in" ? "inches" : detected.meshUnit} (${settings.meshUnit ? "as given" : "detected"})`;
  const facts = factList({
    "Snapshots per RF period": known(
      quality.snapshotsPerPeriod,
      (count) => formatNumber(count) + advice,
      "it needs the frequency",
    ),
    Collisions: shares(quality.collisionMethods),
    Emissions: shares(quality.emissionMethods),
    "Typical error of impact energy": known(
      quality.typicalEnergyError,
      (share) => `${formatPercent(share)} (median of the estimates)`,
      "no impact shows it",
    ),
    "Secondaries with a parent": known(quality.linkedShare, formatPercent, "it needs a mesh, and secondaries"),
    Input: `${inputs.input} (${inputs.format}): ${formatCount(counts.snapshots)} snapshots, ${formatCount(counts.samples)} samples`,
    Time: describeTimeUnit(detected.timeUnitSeconds),
    "RF frequency": describeFrequency(study.monitor),
    Field: describeField(quality.fieldShare),
    Mesh:
      counts.triangles > 0
        ? `${inputs.mesh}: ${formatCount(counts.triangles)} triangles in ${meshUnit}${detected.wallOffsetMm ? `, up to ${formatNumber(detected.wallOffsetMm, 2)} mm from the solver's wall` : ""}`
        : `${inputs.mesh ? `${inputs.mesh} was not used` : "none"}, so escapes cannot be told from collisions`,
  });
  return mount("mp-card mp-quality", card("Data quality", undefined, [], facts).nodes);
}
