import {pairs} from "d3";
import {expect, test} from "vitest";
import {passed} from "../../src/physics/checks/check.js";
import {firstScales} from "../../src/physics/prediction/levels/scales.js";
import {scanLevels} from "../../src/physics/prediction/levels/scan.js";

const USUAL = {from: 0.25, to: 2};
const dbOf = (ratio) => 20 * Math.log10(ratio);

/** Scans a device whose rate per period is known at every level. */
async function scan(rateAt, {doubts = [], wanted = {scales: USUAL}} = {}) {
  const evidence = {frequencyGhz: 1, miss: 0, isSaturated: false, checks: [passed("own-level", "it agrees")]};
  const sound = {above: 0, below: 0, diedOut: false, strayShare: 0, beyondShare: 0, site: null};
  const estimate = async (tasks) =>
    tasks.map((task) => ({...sound, rate: {perPeriod: rateAt(task.scale, task), error: 0.005}}));
  let levels;
  for await ([levels] of scanLevels(
    [{surfaces: "own", doubts, scales: firstScales(wanted)}],
    wanted,
    evidence,
    estimate,
  ));
  return levels;
}

test("both sides of each band edge are refined to 0.25 dB", async () => {
  const levels = await scan((scale) => (scale > 0.52 && scale < 1.3 ? 0.2 : scale > 0.47 && scale < 0.6 ? 0 : -0.06));
  const widthsDb = pairs(levels).flatMap(([low, high]) =>
    low.verdict === high.verdict ? [] : dbOf(high.scale / low.scale),
  );
  expect(widthsDb).toEqual(Array(3).fill(expect.closeTo(0.25, 1)));
  expect(levels.length).toBeLessThan(27);
});

test.each([
  ["a peak", (scale) => 0.08 - 0.4 * Math.abs(dbOf(scale / 1.5))],
  ["a jump", (scale) => (scale > 1.52 ? -2 : scale > 1.47 ? 0.1 : -0.1)],
])("a band between two levels that decay is found from %s of α", async (_, rateAt) => {
  expect(firstScales({scales: USUAL}).filter((scale) => rateAt(scale) > -0.05)).toEqual([]);
  expect((await scan(rateAt)).filter(({verdict}) => verdict === "grows")).toMatchObject([
    {scale: expect.closeTo(1.5, 2)},
  ]);
});

test("an even fall is not refined", async () => expect(await scan(() => -0.05)).toHaveLength(19));

test.each([
  [USUAL, 1.9, 3.1],
  [USUAL, 0.05, 6],
  [[0.5, 1], 0.8, 1],
])("with the levels %j, the margin of %f and %f dB is tracked to its ends", (scales, workingScale, requiredDb) => {
  const dbs = firstScales({scales, workingScale, requiredDb}).map((scale) => dbOf(scale / workingScale));
  const within = dbs.filter((db) => Math.abs(db) < requiredDb + 1e-7);
  expect([within[0], within.at(-1)]).toEqual([expect.closeTo(-requiredDb, 7), expect.closeTo(requiredDb, 7)]);
  expect(within).toContain(0);
  const largestStep = (some) => Math.max(...pairs(some, (low, high) => high - low));
  expect(largestStep(within)).toBeLessThan(0.2501);
  if (scales === USUAL) expect(largestStep(dbs)).toBeLessThan(1.11);
});

test("a level that could grow with an SEY that was not measured is not cleared, and names the mildest cause", async () => {
  const doubts = ["unmeasured-yield", "unmeasured-part"].map((code) => ({code, surfaces: code}));
  const growsFrom = {own: 3, "unmeasured-yield": 1.7, "unmeasured-part": 1};
  const rateAt = (scale, {surfaces}) => (scale > growsFrom[surfaces] ? 0.3 : -0.2);
  expect(await scan(rateAt, {doubts, wanted: {scales: [0.5, 1.5, 2]}})).toMatchObject([
    {verdict: "decays"},
    {verdict: "undetermined", reasonCode: "unmeasured-part", alphaPerNs: -0.2},
    {verdict: "undetermined", reasonCode: "unmeasured-yield", alphaPerNs: -0.2},
  ]);
});
