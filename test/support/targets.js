import {expect} from "vitest";

/** What a waveguide at 20 snapshots a period must reach. */
export function expectAccurate(errors) {
  expect(errors.collisionEnergy[0]).toBeLessThan(0.1);
  expect(errors.collisionEnergy[1]).toBeLessThan(0.5);
  expect(errors.collisionAngle[1]).toBeLessThan(0.1);
  expect(errors.emissionEnergy[0]).toBeLessThan(0.2);
  expect(errors.emissionEnergy[1]).toBeLessThan(1);
  expect(errors.emissionAngle[1]).toBeLessThan(0.25);
  expect(errors.parentsRight).toBeGreaterThan(0.995);
  expect(errors.withinTwice).toBeGreaterThan(0.85);
  expect(errors.estimateOverError).toBeLessThan(5);
}
