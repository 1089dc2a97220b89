/** SEY curves: tables with linear interpolation, and Vaughan's formula. */

import {sum} from "d3-array";
import type {YieldCurve} from "../../formats/yield-curve.js";
import {countAtMost} from "../statistics.js";

const USUAL_PEAK_EV = 250;

/** The yield at an impact energy. NaN where it is not known. */
export type Surface = (energyEv: number) => number;

/** Straight between the points, and unknown outside them. */
export function tabulated({energiesEv, yields}: YieldCurve): Surface {
  return (energyEv) => {
    const above = countAtMost(energiesEv, energyEv);
    if (above === energiesEv.length) return energyEv === energiesEv[above - 1] ? yields[above - 1] : NaN;
    if (above === 0) return NaN;
    const [lowEv, low] = [energiesEv[above - 1], yields[above - 1]];
    return low + ((yields[above] - low) * (energyEv - lowEv)) / (energiesEv[above] - lowEv);
  };
}

/** Vaughan's curve at normal incidence, with no threshold. */
export function vaughan(peak: number, peakEv: number): Surface {
  return (energyEv) => {
    const v = energyEv / peakEv;
    return peak * (v > 3.6 ? 1.125 / v ** 0.35 : (v * Math.exp(1 - v)) ** (v < 1 ? 0.56 : 0.25));
  };
}

/** The curve of Vaughan's that comes nearest to some points, among those with one of the given peak energies. */
export function nearestVaughan(
  points: {energyEv: number; value: number}[],
  peaksEv: number[],
): {peak: number; peakEv: number} {
  const fits = peaksEv.map((peakEv) => {
    const shape = points.map(({energyEv}) => vaughan(1, peakEv)(energyEv));
    const peak = sum(points.map(({value}, i) => value * shape[i])) / sum(shape.map((value) => value * value));
    // Points on the rise alone do not place the peak, and then a usual one is likelier.
    const oddness = 1 + Math.log(peakEv / USUAL_PEAK_EV) ** 2;
    return {peak, peakEv, misfit: oddness * sum(points.map(({value}, i) => (value - peak * shape[i]) ** 2))};
  });
  return fits.reduce((best, fit) => (fit.misfit < best.misfit ? fit : best));
}
