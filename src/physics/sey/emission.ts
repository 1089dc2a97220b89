/**
 * The emission spectrum, by resampling. A new secondary takes the energy of one that the run emitted after an impact of
 * similar energy. That keeps the elastic ones, whose energy follows the impact's. If that impact was slower, it limited
 * the energy. The secondary then keeps its rank in the spectrum of `emission-law.ts`, and not its energy.
 */

import {range} from "d3-array";
import {uniformOf} from "../random.js";
import {countAtMost} from "../statistics.js";
import {fitFocus} from "./emission-direction.js";
import {
  ELASTIC_FROM,
  fasterShare,
  fitEmissionLaws,
  looksElastic,
  type EmissionLaw,
  type Emitted,
} from "./emission-law.js";
import {GRID_EV} from "./yield-table.js";

export interface EmissionSamples {
  /** For each energy of the SEY's grid, `CHOICES` equally likely energies. Below 0, it is the share that a reflection keeps. */
  choices: Float32Array;
  /** Of their directions, for `cosineLaw`. */
  focus: number;
}

export interface PartEmission {
  emission: EmissionSamples;
  /** With the highest temperature that the run allows. */
  hottest: EmissionSamples;
}

const CHOICES = 256;
/** The choices come from this share of the samples on either side, or from this many if that is more. */
const NEIGHBOURS = {share: 0.05, fewest: 100};
/** A secondary that is too fast for the law was reflected, even if too few are to show in the fit. */
const LEAST_ELASTIC_SHARE = 0.002;
/** An impact of this many times the temperature limits next to no secondary. */
const FREE_TEMPERATURES = 10;
/** The law is inverted at this many energies. */
const LAW_STEPS = 200;
export const FEWEST_EMISSIONS = 30;
/** A part has its own spectrum if its temperature is surely further than this factor from that of the others. */
const OTHER_TEMPERATURE = 1.15;

/** Parts that agree share one spectrum, which is then better measured. `parts` holds the secondaries of each. */
export function fitPartEmissions(parts: Emitted[][]): PartEmission[] {
  const laws = parts.map((own) => (own.length >= FEWEST_EMISSIONS ? fitEmissionLaws(own) : undefined));
  const main = laws[parts.reduce((most, own, part) => (own.length > parts[most].length ? part : most), 0)];
  const differs = laws.map(
    (own) =>
      own &&
      main &&
      (own.coldest.temperatureEv > OTHER_TEMPERATURE * main.hottest.temperatureEv ||
        main.coldest.temperatureEv > OTHER_TEMPERATURE * own.hottest.temperatureEv),
  );
  const emissionOf = (samples: Emitted[], {likeliest, hottest} = fitEmissionLaws(samples)): PartEmission => ({
    emission: emissionSamplesOf(samples, likeliest),
    hottest: emissionSamplesOf(samples, hottest),
  });
  const pooled = emissionOf(parts.filter((_, part) => !differs[part]).flat(), parts.length === 1 ? main : undefined);
  return parts.map((own, part) => (differs[part] ? emissionOf(own, laws[part]) : pooled));
}

export function emissionSamplesOf(samples: Emitted[], law = fitEmissionLaws(samples).likeliest): EmissionSamples {
  const sorted = samples.toSorted((a, b) => a.impactEv - b.impactEv);
  const {length} = sorted;
  const impactsEv = sorted.map(({impactEv}) => impactEv);
  const ranks = sorted.map((sample, key) => rankOf(sample, law, key));
  const neighbours = Math.min(length, 2 * Math.max(NEIGHBOURS.fewest, Math.floor(NEIGHBOURS.share * length)));
  const freeEv = FREE_TEMPERATURES * law.temperatureEv;
  const choices = new Float32Array(CHOICES * GRID_EV.length);
  const values = new Float32Array(neighbours);
  GRID_EV.forEach((rowEv, row) => {
    const first = Math.max(0, Math.min(length - neighbours, countAtMost(impactsEv, rowEv) - (neighbours >> 1)));
    const energyAt = inverseOf(law, rowEv);
    for (let i = first; i < first + neighbours; i++) {
      const {impactEv, energyEv} = sorted[i];
      if (Number.isNaN(ranks[i])) values[i - first] = -Math.min(1, energyEv / impactEv);
      else values[i - first] = impactEv < Math.min(rowEv, freeEv) ? energyAt(ranks[i]) : energyEv;
    }
    values.sort();
    for (let i = 0; i < CHOICES; i++)
      choices[CHOICES * row + i] = values[Math.floor(((i + 0.5) * neighbours) / CHOICES)];
  });
  return {choices, focus: fitFocus(samples.flatMap((sample) => (looksElastic(sample) ? [] : (sample.angleDeg ?? []))))};
}

/** The share of the true secondaries of its impact that are faster. NaN for a reflected electron, which a true one can resemble by chance. */
function rankOf(sample: Emitted, law: EmissionLaw, key: number): number {
  if (!looksElastic(sample)) return fasterShare(law, sample);
  const {impactEv} = sample;
  const chance = fasterShare(law, {impactEv, energyEv: ELASTIC_FROM * impactEv});
  const drawn = uniformOf(key, 0) * (chance + Math.max(LEAST_ELASTIC_SHARE, law.elasticShare / (1 - law.elasticShare)));
  return drawn < chance ? drawn : NaN;
}

/** The energy of each rank, after one impact. */
function inverseOf(law: EmissionLaw, impactEv: number): (rank: number) => number {
  const stepEv = Math.min(impactEv, FREE_TEMPERATURES * law.temperatureEv) / LAW_STEPS;
  const slower = range(LAW_STEPS + 1).map((i) => 1 - fasterShare(law, {impactEv, energyEv: i * stepEv}));
  return (rank) => {
    const below = Math.max(0, Math.min(LAW_STEPS - 1, countAtMost(slower, 1 - rank) - 1));
    const along = (1 - rank - slower[below]) / (slower[below + 1] - slower[below]);
    return stepEv * (below + (along > 0 ? Math.min(1, along) : 0));
  };
}

/** `energyIndex` is the place of the impact on the grid. */
export function drawEmissionEv({choices}: EmissionSamples, impactEv: number, energyIndex: number, key: number): number {
  const choice = choices[CHOICES * ((energyIndex | 0) + 1) + ((uniformOf(key, 1) * CHOICES) | 0)];
  if (choice < 0) return -choice * impactEv;
  return choice < impactEv ? choice : uniformOf(key, 2) * impactEv;
}
