import {range, sum} from "d3";
import {afterEach, beforeAll, describe, expect, onTestFinished, test, vi} from "vitest";
import {cavity, waveguide, yieldCurve} from "../../src/examples/devices.js";
import {leavesOf} from "../../src/physics/field/partition.js";
import {evenSeeds} from "../../src/physics/prediction/seeding.js";
import {emissionSamplesOf} from "../../src/physics/sey/emission.js";
import {tabulateSurface} from "../../src/physics/sey/yield-table.js";
import {CAPACITY} from "../../src/physics/tracking/memory.js";
import {Tracker} from "../../src/physics/tracking/tracker.js";
import {WallOctree} from "../../src/physics/tracking/wall-octree.js";
import {Wall} from "../../src/physics/wall/wall.js";
import {trackPlainly} from "../support/plain-tracker.js";
import {simulate} from "../support/simulated.js";
import {measureModel} from "../support/tracking-model.js";

afterEach(() => vi.restoreAllMocks());

describe.each([
  ["Cartesian cells and flat walls", waveguide(500), false],
  ["cells about an axis and a curved wall", {...cavity(6000), secondaryYield: yieldCurve(2.5, 400)}, true],
])("with %s", (_, simulated, isRound) => {
  let device, order;
  beforeAll(async () => {
    const {monitor, mesh} = simulate(simulated, {seeds: 1200, periods: 6, stepsPerPeriod: 80, stepsPerSnapshot: 4});
    const model = await measureModel(monitor, mesh, simulated.frequencyGhz);
    device = model.device;
    order = {
      scale: 0.9,
      surfaces: model.parts,
      seeds: evenSeeds(model, 400),
      periods: 3,
      mostElectrons: Infinity,
    };
  });

  test("the tuned tracker agrees with the plain one", () => {
    expect(device.field.axis !== undefined).toBe(isRound);
    const [tuned, plain] = [new Tracker(device).track(order).periods, trackPlainly(device, order)];
    expect(sum(plain, ({impacts}) => impacts)).toBeGreaterThan(100);
    // Floats and doubles can draw a different emission sample now and then, and that family then differs.
    for (const key of ["impacts", "freed"])
      plain.forEach((period, i) =>
        expect(Math.abs(tuned[i][key] - period[key])).toBeLessThanOrEqual(1 + 0.01 * period[key]),
      );
  });

  test("the result is the same to the last bit without WebAssembly SIMD", () => {
    const longer = {...order, scale: 1.1, periods: 8, mostElectrons: 300};
    const expected = new Tracker(device).track(longer);
    const validate = vi.spyOn(WebAssembly, "validate").mockReturnValue(false);
    expect(new Tracker(device).track(longer)).toEqual(expected);
    expect(validate).toHaveBeenCalled();
  });

  test("both kernels mark the same electrons as strayed, and lose the same ones", () => {
    const field = structuredClone(device.field);
    leavesOf(field.cells).forEach((cell, i) => {
      if (i % 4 === 0) cell.isPoor = true;
      if (i % 4 === 1) cell.trustedMm = cell.trustedMm.with(3, cell.centreMm[0]);
      if (i % 8 === 1) cell.reachMm = cell.reachMm.with(3, cell.centreMm[0]);
    });
    const expected = new Tracker({...device, field}).track(order);
    for (const key of ["hitAfterStraying", "lost"])
      expect(sum(expected.periods, (counts) => counts[key])).toBeGreaterThan(0);
    vi.spyOn(WebAssembly, "validate").mockReturnValue(false);
    expect(new Tracker({...device, field}).track(order)).toEqual(expected);
  });

  test("a level does not depend on those that were tracked before it, even if they fill the octree", () => {
    const {leaves} = CAPACITY;
    onTestFinished(() => void (CAPACITY.leaves = leaves));
    const clear = vi.spyOn(WallOctree.prototype, "clear");
    for (const room of [leaves, 60]) {
      CAPACITY.leaves = room;
      const expected = new Tracker(device).track(order);
      for (const count of [1, 100]) {
        const tracker = new Tracker(device);
        tracker.track({...order, seeds: order.seeds.slice(-count), scale: 1.5});
        clear.mockClear();
        expect(tracker.track(order)).toEqual(expected);
        // Flat walls need only a few leaves.
        expect(clear).toHaveBeenCalledTimes(+(isRound && room < leaves));
      }
    }
  });
});

test("a device that no run measured is tracked, with a surface for each part", () => {
  // Plates 1 mm apart at 1 GHz, with the 60 V of the first two-wall resonance between them.
  const plate = (z) => Float32Array.of(-900, -900, z, 900, -900, z, 0, 900, z);
  const coefficients = new Float64Array(126);
  coefficients[60] = (60 * 299.79) / 511e3;
  const everywhere = [-1e3, -1e3, -1e3, 1e3, 1e3, 1e3];
  const cell = {centreMm: [0, 0, 0], perMm: 1, coefficients, trustedMm: everywhere, reachMm: everywhere, isPoor: false};
  const tracker = new Tracker({
    field: {cells: {leaf: cell}, radiansPerNs: 2 * Math.PI},
    wall: Wall.build(plate(0), plate(1)).share(),
    bulgeMm: 0,
    openings: [],
    restEnergyEv: 511e3,
  });
  const seeds = range(3000).map((i) => ({step: i % 60, positionMm: [0, 0, 0.5], momentum: [0, 0, 0.002], kick: 1}));
  const emission = emissionSamplesOf([{impactEv: 100, energyEv: 2}]);
  const growthWith = (...yields) => {
    const surfaces = yields.map((value) => ({yields: tabulateSurface(() => value), emission}));
    const {periods} = tracker.track({scale: 1, surfaces, seeds, periods: 8, mostElectrons: 3000});
    return periods[7].electrons / periods[6].electrons;
  };
  // An electron hits each plate once in a period.
  const plain = growthWith(1, 1);
  expect(plain).toBeCloseTo(1, 1);
  expect(growthWith(2, 0.75) / plain).toBeCloseTo(1.5, 0);
  expect(growthWith(2, 0)).toBeNaN();
});
