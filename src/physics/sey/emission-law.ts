/**
 * The spectrum of secondaries, freed from the limit that an impact sets. No secondary is faster than its parent, so slow
 * impacts show only the slow part of it. The law is the gamma distribution E exp(−E/T) / T², with a share of elastic
 * reflections, and is fitted by maximum likelihood on a grid.
 */

import {cross, greatest, range} from "d3-array";
import {roundedExp} from "../portable-math.js";

/** A secondary's energy and its angle from the normal, and the energy of its parent's impact. */
export interface Emitted {
  impactEv: number;
  energyEv: number;
  angleDeg?: number;
}

export interface EmissionLaw {
  temperatureEv: number;
  /** What a solver does with an energy above the impact's: it draws again, or takes any energy below. */
  drawsAgain: boolean;
  elasticShare: number;
}

export interface FittedLaws {
  likeliest: EmissionLaw;
  /** The ends of the range of temperatures that the secondaries allow. */
  coldest: EmissionLaw;
  hottest: EmissionLaw;
}

/** A reflected electron keeps more than this share of the impact's energy. */
export const ELASTIC_FROM = 0.8;
const GRID = {
  temperaturesEv: range(51).map((i) => 0.45 * roundedExp(0.07 * i)),
  elasticShares: [0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.45, 0.6],
};
/** Where the secondaries say little: the usual temperature, and the standard deviation of its logarithm. */
const PRIOR = {temperatureEv: 4, logTemperature: 1.5};
/** This share may have any energy, as rediffused electrons and wrong links do. */
const OUTLIERS = 0.03;
/** A law is allowed if its log-likelihood is within this of the best, which is two standard errors. */
const ALLOWED_LOSS = 2;
const MOST_FITTED = 2000;

function shareAbove(energyEv: number, temperatureEv: number): number {
  return (1 + energyEv / temperatureEv) * roundedExp(-energyEv / temperatureEv);
}

/** Of the true secondaries of an impact, the share that is faster than `energyEv`. */
export function fasterShare({temperatureEv, drawsAgain}: EmissionLaw, {impactEv, energyEv}: Emitted): number {
  const [above, cut] = [shareAbove(energyEv, temperatureEv), shareAbove(impactEv, temperatureEv)];
  return drawsAgain ? (above - cut) / (1 - cut) : above - (cut * energyEv) / impactEv;
}

function densityPerEv({temperatureEv, drawsAgain}: EmissionLaw, {impactEv, energyEv}: Emitted): number {
  const free = (energyEv / temperatureEv ** 2) * roundedExp(-energyEv / temperatureEv);
  const cut = shareAbove(impactEv, temperatureEv);
  return drawsAgain ? free / (1 - cut) : free + cut / impactEv;
}

export function looksElastic({impactEv, energyEv}: Emitted): boolean {
  return energyEv > ELASTIC_FROM * impactEv;
}

export function fitEmissionLaws(samples: Emitted[]): FittedLaws {
  const every = Math.ceil(samples.length / MOST_FITTED);
  const some = samples.filter(({impactEv, energyEv}, i) => i % every === 0 && impactEv > 1 && energyEv >= 0);
  const [fast, others] = [some.filter(looksElastic), some.filter((sample) => !looksElastic(sample))];
  const fits = cross(GRID.temperaturesEv, [false, true]).flatMap(([temperatureEv, drawsAgain]) => {
    const law = {temperatureEv, drawsAgain, elasticShare: 0};
    let ofOthers = -((Math.log(temperatureEv / PRIOR.temperatureEv) / PRIOR.logTemperature) ** 2) / 2;
    for (const sample of others)
      ofOthers += Math.log((1 - OUTLIERS) * densityPerEv(law, sample) + OUTLIERS / sample.impactEv);
    const chances = fast.map(
      ({impactEv}) =>
        (1 - OUTLIERS) * fasterShare(law, {impactEv, energyEv: ELASTIC_FROM * impactEv}) +
        OUTLIERS * (1 - ELASTIC_FROM),
    );
    return GRID.elasticShares.map((elasticShare) => {
      let likelihood = ofOthers + others.length * Math.log(1 - elasticShare);
      for (const chance of chances) likelihood += Math.log(elasticShare + (1 - elasticShare) * chance);
      return {law: {...law, elasticShare}, likelihood};
    });
  });
  const best = greatest(fits, ({likelihood}) => likelihood) ?? fits[0];
  const allowed = fits.filter(({likelihood}) => likelihood >= best.likelihood - ALLOWED_LOSS);
  return {likeliest: best.law, coldest: allowed[0].law, hottest: allowed[allowed.length - 1].law};
}
