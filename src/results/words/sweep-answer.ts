import {capitalised, formatList, plural} from "../../formats/text/format.js";
import {FEWEST_SEEDS} from "../../physics/checks/population.js";
import {levelsOf} from "../../physics/growth/bands.js";
import type {Verdict} from "../../physics/growth/growth.js";
import type {Overview, RunRow} from "../overview.js";
import {describeRunSizes} from "./run-size.js";
import {displayOf, labelsOf, scannedRuns} from "../scan.js";
import {type Series, settingsOf} from "../series.js";
import type {SweepSummary} from "../summary.js";
import type {Account} from "./answer-type.js";
import {formatLevels, formatSetting} from "./levels.js";
import {describeRate} from "./site-words.js";

const NEEDS_FREQUENCY =
  "Give the RF frequency. Without it, the length of a run in RF periods is unknown, so only a run that loses all its electrons can be called safe.";

export function sweepAnswer(summary: SweepSummary, overview: Overview): Account {
  const {axis, counts, scanned, settings, unfinished, unitsTaken} = summary;
  const {
    verdict,
    surfaces: [{bands}],
    series = [],
  } = summary.assessment;
  const {runs} = overview;
  const decaying = runs.filter(({verdict}) => verdict === "decays");
  const stretches = bands.map(({lower, upper}) => formatLevels(axis, lower.inside.level, upper.inside.level));
  const labels = labelsOf(axis);
  const named = (wanted: Verdict): string[] =>
    levelsOf(scannedRuns(overview, axis)).flatMap((level) =>
      level.verdict === wanted && labels ? labels[level.level - 1] : [],
    );
  const where = labels
    ? ` with ${displayOf(axis).label} = ${formatList(named("grows"))}`
    : stretches.length > 0 && (axis.kind !== "run" || runs.length > 1)
      ? ` at ${formatList(stretches)}`
      : "";
  const tried = decaying.length > 0 ? describeRunSizes(decaying, settings.frequency) : "";
  const saturated = runs.filter((run) => run.reason_code === "saturated").length;
  const isAlone = runs.length + unfinished === 1;
  const levels = axis.kind === "run" ? "" : ` ${labels ? "with" : "at"} ${formatLevels(axis, ...scanned)}`;
  const varied = formatList(settingsOf(summary.assessment));
  const clear = series.filter((one) => one.verdict === "decays").map(({parameters}) => describeSetting(parameters));
  const headline = {
    grows: `Multipactor grows${where}${varied && `, depending on ${varied}`}${saturated === counts.grows ? ", and saturates" : ""}.`,
    decays: `No multipactor from ${tried}${levels}: ${isAlone ? "the run" : "each run"} decays.`,
    undetermined:
      counts.undetermined + unfinished === 0
        ? "No run that was read grows, but multipactor is not ruled out."
        : isAlone
          ? "This run cannot tell whether there is multipactor."
          : "No run grows, but some runs are undetermined, so multipactor is not ruled out.",
  }[verdict];

  const tally = `${counts.grows} growing, ${counts.decays} decaying, ${counts.undetermined} undetermined`;
  const fewSeeds = runs.filter(({verdict, seeds}) => verdict === "undetermined" && seeds < FEWEST_SEEDS).length;
  const sentences = isAlone
    ? describeRun(runs[0], settings.frequency)
    : [
        `${plural(counts.runs, "run")}${levels}: ${tally}.`,
        varied &&
          bands.length > 0 &&
          `The table has the bands of each ${varied}. The threshold is that of all runs together.`,
        verdict !== "decays" && clear.length > 0 && `Each run decays with ${clear.join("; and with ")}.`,
        named("decays").length > 0 && `It decays with ${formatList(named("decays"))}.`,
        named("undetermined").length > 0 && `There is no verdict for ${formatList(named("undetermined"))}.`,
        unfinished > 0 && `${plural(unfinished, "more run")} did not finish, and may grow.`,
        saturated > 0 && `${plural(saturated, "run")} grew and then saturated; α is that of the rise.`,
        verdict !== "decays" && tried && `The runs that decay had ${tried}.`,
        fewSeeds > 0 &&
          `Of the undetermined runs, ${fewSeeds} had fewer than ${FEWEST_SEEDS} seeds, too few to rule multipactor out.`,
      ].filter((sentence): sentence is string => Boolean(sentence));
  const what = axis.kind === "field" ? "fields" : "powers";
  return {
    headline,
    findings: [
      ...sentences,
      ...unitsTaken.flatMap(({unit, why, isGiven}) => (isGiven ? [] : `The ${what} are read in ${unit}, ${why}.`)),
    ],
    remedies: settings.frequency ? [] : [NEEDS_FREQUENCY],
    details: unitsTaken.flatMap(({why, isGiven}) => (isGiven ? `The ${what} are ${why}.` : [])),
  };
}

function describeSetting(parameters: Series["parameters"]): string {
  return formatList(Object.entries(parameters).map(([name, value]) => `${name} = ${formatSetting(value)}`));
}

function describeRun(run: RunRow, frequencyGhz: number | undefined): string[] {
  const {alpha_per_ns, alpha_error_per_ns, reason} = run;
  const why = reason ? [`${capitalised(reason)}.`] : [];
  if (alpha_per_ns === null || alpha_error_per_ns === null) return why;
  const rate = describeRate({alphaPerNs: alpha_per_ns, alphaErrorPerNs: alpha_error_per_ns}, frequencyGhz);
  return [...why, `${run.reason_code === "saturated" ? "In its rise," : "The growth rate is"} ${rate}.`];
}
