import {join} from "node:path";
import {describe, expect, test} from "vitest";
import {EXPORTS} from "../support/accuracy.js";
import {analyze} from "../support/cli.js";
import {comparePrediction, DEVICES, isClose, isWrong, runDevice, waveguide} from "../support/devices.js";

const predict = (name, ...flags) =>
  analyze(join(EXPORTS, name, "monitor"), "--mesh", join(EXPORTS, name, `${name}.stl`), ...flags);

describe.skipIf(!EXPORTS)("real exports", () => {
  test("WR75's onset and gap", async () => {
    const {prediction, sites} = (await predict("wr75", "--frequency", 11, "--field-scales", "0.7..1.1")).summary;
    expect(Math.abs(prediction.surfaces[0].bands[0].lower.threshold - 0.91)).toBeLessThan(0.05);
    expect(sites[0]).toMatchObject({gapMm: expect.closeTo(0.1, 4), gapVoltageV: expect.closeTo(40.9, 0.5)});
  });

  test("TESLA clears no level", async () => {
    const {checks, prediction} = (await predict("tesla", "--frequency", 1.3, "--field-scales", "0.5,1")).summary;
    expect(prediction).toMatchObject({
      surfaces: [],
      reasonCode: "check-failed",
      reason: expect.stringContaining("leave the region"),
    });
    expect(checks.find(({check}) => check === "own-level").status).toBe("failed");
  });
});

// One of each kind, with a level that grows and one that does not. `npm run accuracy -- thresholds` takes many more.
test.skipIf(!DEVICES).each([
  [6, 0.5, 1.4],
  [25, 0.35, 0.7],
  [14, 0.7, 1.4],
  [15, 0.35, 1.4],
  [22, 0.7, 1.4],
  [17, 0.7, 1.4],
])("random device %i at %f and %f times its field", async (number, ...scales) => {
  const levels = await comparePrediction(number, scales);
  expect(levels.filter(isWrong)).toEqual([]);
  expect(levels.filter((level) => level.truth > -0.15 && !isClose(level))).toEqual([]);
  expect(levels.filter(({truth}) => truth > 0.1).map(({verdict}) => verdict)).toEqual(["grows"]);
});

describe.skipIf(!DEVICES)("a level that grows is not cleared by a run far below it", () => {
  const knee = ({energyEv}) => (energyEv < 22 ? 0.1 + energyEv / 44 : Math.min(2.5, 0.6 + 0.12 * (energyEv - 22)));
  // The true rates at these scales are 0.14 and 0.29 per period.
  test.each([
    ["with fast secondaries", {volts: 40}, 7.5, 1.5],
    ["with an SEY that rises steeply above its impacts", {volts: 50, material: knee}, 1.5, 1.585],
  ])("%s", async (_, guide, emissionEv, scale) => {
    const device = {...waveguide({frequencyHz: 2e9, height: 0.0007, ...guide}), emissionEv};
    const options = {seeds: 2000, periods: 22, snapshots: 10, steps: 100, seedPeriods: 1, untilEnd: true};
    const {summary} = await runDevice(device, options, "--field-scales", `1,${scale}`);
    expect(summary.prediction).toMatchObject({
      reasonCode: null,
      surfaces: [{margin: {upwards: {clearDb: 0, stop: {code: "undetermined-level", level: scale}}}}],
    });
  });
});
