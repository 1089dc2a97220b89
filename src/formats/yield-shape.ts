import {maxIndex, median} from "d3-array";
import {inputError} from "./input-error.js";
import {formatNumber} from "./text/format.js";

/** The darkest surfaces, such as laser-treated copper, still peak above twice this. */
const LEAST_PEAK = 0.25;
/** From twice to ten times its peak's energy, a yield stays above this share of the peak. A spectrum does not. */
const LEAST_TAIL_SHARE = 0.15;
/** A yield peaks at hundreds of eV. Elastic reflection can come near 1 below `peakEv`, but not above `yield`. */
const IN_KEV = {peakEv: 10, lastEv: 100, yield: 1.2};
const FEWEST_COUNTS = 8;

/** Refuses a table of two columns that cannot be the yield of a surface against energy in eV. */
export function refuseImplausible(
  {energiesEv, yields}: {energiesEv: number[]; yields: number[]},
  hasUnit: boolean,
  file: string,
): void {
  const top = maxIndex(yields);
  const [peak, peakEv, lastEv] = [yields[top], energiesEv[top], energiesEv[energiesEv.length - 1]];
  const tail = yields.filter((_, i) => energiesEv[i] > 2 * peakEv && energiesEv[i] <= Math.max(50, 10 * peakEv));
  const highest = `its highest value is ${formatNumber(peak)}, at ${formatNumber(peakEv)} eV`;
  const isCounts = yields.length >= FEWEST_COUNTS && yields.every(Number.isInteger) && new Set(yields).size > 3;

  if (peak < LEAST_PEAK || isCounts || (median(tail) ?? peak) < LEAST_TAIL_SHARE * peak) {
    throw inputError(
      file,
      `this looks like an emission spectrum or a histogram of energies, not a yield curve: ${highest}`,
      "Give the secondaries per impact against the impact energy",
    );
  }
  if (peakEv < IN_KEV.peakEv && (peak > IN_KEV.yield || (!hasUnit && lastEv <= IN_KEV.lastEv))) {
    throw inputError(
      file,
      `the energies seem to be in keV: read as eV, ${highest}`,
      'If they are in keV, put the titles "energy_keV,yield" above the table. If they are in eV, put "energy_eV,yield"',
    );
  }
}
