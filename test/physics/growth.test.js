import {describe, expect, test} from "vitest";
import {findBands} from "../../src/physics/growth/bands.js";
import {judge} from "../support/runs.js";

function curve(populationAt, periods = 30, perPeriod = 20) {
  const timeNs = Array.from({length: periods * perPeriod + 1}, (_, i) => i / perPeriod);
  return {timeNs, population: timeNs.map((time) => Math.round(populationAt(time)))};
}

describe("the growth fit", () => {
  test("finds the rate under an oscillation, over the last periods", () => {
    const {verdict, fit} = judge(
      curve((t) => 1000 * Math.exp(0.2 * t) * (1 + 0.3 * Math.cos(2 * Math.PI * t))),
      5,
      1,
    );
    expect(verdict).toBe("grows");
    expect(fit.alphaPerNs).toBeCloseTo(0.2, 2);
    expect([fit.startNs, fit.endNs]).toEqual([25, 30]);
  });

  test("fits a dying run where it still had electrons", () => {
    const {verdict, fit} = judge(
      curve((t) => Math.max(1, 1e4 * Math.exp(-0.5 * t))),
      5,
      1,
    );
    expect(verdict).toBe("decays");
    expect(fit.alphaPerNs).toBeCloseTo(-0.5, 2);
    expect(fit.endNs).toBeLessThan(14.1);
  });

  test("takes a drop to zero from many electrons as a cut-off, and from the last one as death", () => {
    expect(
      judge(
        curve((t) => (t < 20 ? 100 * Math.exp(t) : 0)),
        5,
        1,
      ),
    ).toMatchObject({verdict: "grows", diedOut: false});
    expect(
      judge(
        curve((t) => (t < 20 ? 1e4 * Math.exp(-0.1 * t) : 0)),
        5,
        1,
      ),
    ).toMatchObject({verdict: "undetermined", reason: expect.stringContaining("cut off")});
    expect(
      judge(
        curve((t) => 100 * Math.exp(-5 * t)),
        5,
        1,
      ),
    ).toMatchObject({verdict: "decays", diedOut: true, reason: "it died out"});
  });

  test.each([
    ["decays", 0.1, [500, 400, 410, 260, 150, 70, 20, 10, 10, 10, 10]],
    ["decays", 0.1, [500, 400, 320, 250, 180, 130, 90, 60, 40, 28, 19, 14, 12, 9, 7]],
    ["decays", 0.1, [500, 400, 410, 260, 150, 70, 22, 22, 22, 22, 22]],
    ["undetermined", 0.1, [500, 400, 410, 260, 150, 70, 70, 70, 70]],
    ["undetermined", 0.01, [500, 400, 320, 250, 180, 130, 90, 60, 40, 28, 19, 14, 12, 9, 9, 9, 9]],
  ])("a last bunch may land at once: %s with steps of %f periods, %j", (verdict, stepNs, counts) => {
    const population = [...counts, ...Array(300).fill(0)];
    expect(judge({timeNs: population.map((_, i) => i * stepNs), population}, 5, 1).verdict).toBe(verdict);
  });

  test.each([
    ["it is too short", curve((t) => 100 * Math.exp(t), 1)],
    ["it has too few electrons", curve(() => 3)],
    ["its growth rate is within the noise", curve((t) => 500 + 80 * Math.sin(2.1 * t))],
    ["its growth rate is within the noise", curve(() => 500)],
    ["it never had an electron", curve(() => 0)],
  ])("is undetermined when %s", (reason, run) =>
    expect(judge(run, 5, 1)).toMatchObject({verdict: "undetermined", reason}),
  );

  test.each([
    [1, "had only 1 seed,"],
    [99, "had only 99 seeds,"],
  ])("cannot rule out multipactor from %i seeds", (seeds, reason) =>
    expect(
      judge(
        curve((t) => seeds * Math.exp(-0.06 * t)),
        20,
        1,
      ),
    ).toMatchObject({verdict: "undetermined", reason: expect.stringContaining(reason)}),
  );

  test.each([
    ["sags", (t) => Math.exp(-0.01 * t), 40],
    ["levels off", () => 1, 40],
    ["collapses", (t) => Math.exp(-2 * Math.max(0, t - 25)), 40],
    ["has only just stopped", () => 1, 15],
  ])("gives the rise of a run that saturates and %s", (_, sag, periods) => {
    const growth = judge(
      curve((t) => (1e6 * sag(t)) / (1 + 1e3 * Math.exp(-0.6 * t)), periods),
      5,
      1,
    );
    expect(growth).toMatchObject({verdict: "grows", saturated: true, fit: {alphaPerNs: expect.closeTo(0.57, 1)}});
  });

  test.each([
    ["multiply once and drain", (t) => 1e4 * (1.3 - 0.3 * Math.exp(-2 * t)) * Math.exp(-0.1 * t), "decays"],
    ["go on landing, and then drain", (t) => 1e3 * (9 - 8 * Math.exp(-t / 2)) * Math.exp(-0.15 * t), "decays"],
    [
      "triple, and then sag a little",
      (t) => 1e4 * Math.min(Math.exp(0.1 * t), 3.4 * Math.exp(-0.01 * t)),
      "undetermined",
    ],
  ])("sees no saturation in seeds that %s", (_, populationAt, verdict) =>
    expect(judge(curve(populationAt), 5, 1).verdict).toBe(verdict),
  );

  test.each([
    ["is short", curve((t) => 1e4 * Math.exp(-0.1 * t), 14), 1, "only 14 RF periods long"],
    ["has no frequency", curve((t) => 1e4 * Math.exp(-0.1 * t)), undefined, "length in RF periods is not known"],
    ["levels off", curve((t) => 300 + 1e4 * Math.exp(-0.2 * t)), 1, "levelling off"],
    ["jumps", curve((t) => (t < 12 ? 1e4 : 3e3) * Math.exp(-0.05 * t)), 1, "two runs were joined"],
  ])("does not clear a falling run that %s", (_, run, frequencyGhz, reason) =>
    expect(judge(run, 5, frequencyGhz)).toMatchObject({
      verdict: "undetermined",
      reason: expect.stringContaining(reason),
    }),
  );

  test("counts electrons, however the solver merges them", () => {
    const {timeNs, population: electrons} = curve((t) => 1000 * Math.exp(0.3 * t));
    const population = electrons.map((count) => count / 2 ** Math.floor(Math.log2(count / 1000)));
    expect(judge({timeNs, population, electrons}, 5, 1).fit.alphaPerNs).toBeCloseTo(0.3, 3);
  });

  test("uses the last quarter without a frequency", () => {
    const {fit} = judge(
      curve((t) => 1000 * Math.exp(0.1 * t), 40),
      5,
      undefined,
    );
    expect(fit.startNs).toBe(30);
    expect(fit.alphaPerNs).toBeCloseTo(0.1, 4);
  });
});

test("bands are bracketed by runs that decay, and one growing repeat is enough", () => {
  const runs = [
    [1, -1],
    [2, 3],
    [2, -2],
    [3, null],
    [4, 1],
    [5, -1],
    [6, 2],
  ].map(([level, alphaPerNs], i) => {
    return {
      run: `r${i}`,
      level,
      alphaPerNs,
      seeds: 1000,
      verdict: alphaPerNs === null ? "undetermined" : alphaPerNs > 0 ? "grows" : "decays",
    };
  });
  const [first, second, ...others] = findBands(runs);
  expect(first).toEqual({
    lower: {outside: {level: 1, runs: ["r0"]}, inside: {level: 2, runs: ["r1"]}, threshold: 1.25},
    upper: {inside: {level: 4, runs: ["r4"]}, outside: {level: 5, runs: ["r5"]}, threshold: 4.5},
    growingRuns: 2,
    otherRuns: 2,
  });
  expect(second.upper).toMatchObject({outside: null, threshold: null});
  expect(others).toEqual([]);
});
