import {randomLcg, range} from "d3";
import {expect, test} from "vitest";
import {highestBeyondCurve, highestBeyondImpacts} from "../../src/physics/sey/highest-yield.js";
import {surfaceOf, vaughan} from "../../src/physics/sey/surfaces.js";
import {fitYield} from "../../src/physics/sey/yield-fit.js";
import {gridIndexOf, lookUpYield, tabulateSurface} from "../../src/physics/sey/yield-table.js";
import {cellsOf} from "../support/impacts.js";

const usual = vaughan({peak: 2.2, peakEv: 250});
const at = (table, energyEv, angleDeg = 10) => lookUpYield(table, gridIndexOf(energyEv), angleDeg);

/** The bound from impacts of up to 20°, whose energies are drawn by `energyOf`. */
function highestOf(surface, count, energyOf) {
  const random = randomLcg(7);
  const cells = cellsOf(
    range(count)
      .map(() => energyOf(random()))
      .map((energyEv) => ({energyEv, angleDeg: 20 * random(), value: Math.floor(surface(energyEv) + random())})),
  );
  return highestBeyondImpacts(fitYield(cells), cells);
}

test.each([
  ["a knee", (energyEv) => (energyEv < 22 ? 0.1 + energyEv / 44 : Math.min(2.5, 0.6 + 0.12 * (energyEv - 22)))],
  ["a floor", (energyEv) => Math.max(0.5, vaughan({peak: 2.9, peakEv: 200, crossoverEv: 26})(energyEv))],
])("slow impacts, with a thin tail of faster ones, do not rule out %s", (_, surface) => {
  const highest = highestOf(surface, 1500, (share) => -4.5 * Math.log(share));
  for (const energyEv of [26, 30, 40, 100]) expect(at(highest, energyEv)).toBeGreaterThan(0.95 * surface(energyEv));
});

test("the bound is close where the impacts are many, and high at other energies and angles", () => {
  const highest = highestOf(usual, 20_000, (share) => 60 + 140 * share);
  expect(Math.abs(at(highest, 120) / usual(120) - 1.01)).toBeLessThan(0.02);
  expect(at(highest, 120, 60) / usual(120)).toBeGreaterThan(1.45);
  expect([at(highest, 20), at(highest, 600)]).toEqual([expect.closeTo(2, 1), 3.5]);
  expect(at(highest, 5)).toBeLessThan(1);
});

test("a tried curve stays as it is, up to its end", () => {
  const table = tabulateSurface(surfaceOf([{angleDeg: 0, energiesEv: [0, 40], yields: [0, 0.8]}]));
  const highest = highestBeyondCurve(table);
  expect(at(highest, 30)).toBeCloseTo(at(table, 30), 6);
  expect(at(highest, 80)).toBeGreaterThan(2.5);
});
