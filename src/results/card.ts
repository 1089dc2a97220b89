import type {Verdict} from "../physics/avalanche/growth.js";
import {answerOf, formatLevels, hasClearOrder} from "./answer.js";
import {formatCount, formatEnergy, formatNumber} from "./format.js";
import {thinCurve, type Overview} from "./overview.js";
import {displayOf, levelOf} from "./scan.js";
import type {Summary} from "./summary.js";
import {axisLabel} from "./tables.js";

/** What the gallery shows of a study: small enough that a page can hold hundreds. */
export interface StudyCard {
  id: string;
  title: string;
  description?: string;
  kind: Summary["kind"];
  simulated: boolean;
  verdict: Verdict;
  headline: string;
  figures: [label: string, value: string][];
  picture: {x: string; y: string; points: number[][]};
}

export function describeForCard(summary: Summary, {runs, curves}: Overview): Omit<StudyCard, "id" | "title"> {
  const {verdict, headline} = answerOf(summary);
  const common = {kind: summary.kind, simulated: summary.simulated, verdict, headline};
  if (summary.kind === "sweep") {
    const {axis, counts, scanned} = summary;
    const display = displayOf(axis);
    const points = runs.flatMap((run, index) => {
      const level = levelOf(run, axis, index);
      return level === null || run.alpha_per_ns === null ? [] : [[level / display.perUnit, run.alpha_per_ns]];
    });
    const figures: StudyCard["figures"] = [
      ["Runs", formatCount(counts.runs)],
      ["Growing", formatCount(counts.grows)],
      ["Scanned", formatLevels(axis, ...scanned)],
    ];
    return {...common, figures, picture: {x: axisLabel(display), y: "α (1/ns)", points}};
  }
  const {growth, impacts, resonance, counts} = summary;
  const {timeNs, population} = thinCurve(curves[0], 300);
  return {
    ...common,
    headline:
      resonance && hasClearOrder(summary)
        ? `${headline} It is ${resonance.surfaces}, order ${resonance.order}.`
        : headline,
    figures: [
      ["Particles", formatCount(counts.particles)],
      ["Growth rate", growth.fit ? `${formatNumber(growth.fit.alphaPerNs)} /ns` : "unknown"],
      ["Median impact", impacts ? formatEnergy(impacts.energyEv[1]) : "none"],
    ],
    picture: {x: "Time (ns)", y: "Population", points: timeNs.map((time, i) => [time, population[i]])},
  };
}
