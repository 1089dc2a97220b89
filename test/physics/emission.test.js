import {mean, median, randomLcg, range} from "d3";
import {Vector3} from "three";
import {expect, test} from "vitest";
import {cosineLaw, hashOfKey} from "../../src/physics/random.js";
import {fitFocus} from "../../src/physics/sey/emission-direction.js";
import {fitEmissionLaws} from "../../src/physics/sey/emission-law.js";
import {drawEmissionEv, emissionSamplesOf, fitPartEmissions} from "../../src/physics/sey/emission.js";
import {gridIndexOf} from "../../src/physics/sey/yield-table.js";

/** Secondaries of impacts from 2 eV to `highestEv`, as a solver emits them. */
function emitted({count = 3000, highestEv = 16, temperatureEv = 7.5, drawsAgain = false, elasticShare = 0, seed = 5}) {
  const random = randomLcg(seed);
  const after = (impactEv) => {
    const energyEv = -temperatureEv * Math.log(random() * random());
    return energyEv < impactEv ? energyEv : drawsAgain ? after(impactEv) : random() * impactEv;
  };
  return range(count)
    .map(() => 2 + (highestEv - 2) * random())
    .map((impactEv) => ({impactEv, energyEv: random() < elasticShare ? impactEv : after(impactEv)}));
}

const drawn = (emission, impactEv) =>
  range(4000).map((key) => drawEmissionEv(emission, impactEv, gridIndexOf(impactEv), hashOfKey(key, 0)));

test.each([false, true])("slow impacts give the spectrum of fast ones (the solver draws again: %s)", (drawsAgain) => {
  const samples = emitted({drawsAgain});
  const emission = emissionSamplesOf(samples);
  expect(Math.abs(mean(drawn(emission, 200)) / 15 - 1)).toBeLessThan(0.15);
  const near = samples.filter(({impactEv}) => Math.abs(impactEv - 10) < 1).map(({energyEv}) => energyEv);
  expect(Math.abs(mean(drawn(emission, 10)) / mean(near) - 1)).toBeLessThan(0.08);
});

test.each([0, 0.2])("slow impacts show an elastic share of %f", (elasticShare) => {
  const energiesEv = drawn(emissionSamplesOf(emitted({temperatureEv: 3, elasticShare})), 200);
  expect(mean(energiesEv, (energyEv) => energyEv > 160)).toBeCloseTo(elasticShare, 1);
});

test("impacts that are too slow to show the temperature allow a high one", () => {
  // The bound is of two standard errors, so it may miss now and then.
  const bounds = range(20).map((seed) => fitEmissionLaws(emitted({count: 200, highestEv: 4, seed})).hottest);
  expect(mean(bounds, ({temperatureEv}) => temperatureEv > 7.5)).toBeGreaterThanOrEqual(0.9);
});

test("a part has its own spectrum only if that differs", () => {
  const [cold, alike, hot] = fitPartEmissions(
    [1.5, 1.5, 7.5].map((temperatureEv, i) => emitted({count: i ? 400 : 3000, highestEv: 60, temperatureEv, seed: i})),
  );
  expect(alike).toBe(cold);
  // The median of the spectrum is 1.68 T.
  const [coldEv, hotEv] = [cold, hot].map(({emission}) => median(drawn(emission, 200)) / 1.68);
  expect(Math.max(Math.abs(coldEv / 1.5 - 1), Math.abs(hotEv / 7.5 - 1))).toBeLessThan(0.15);
});

test.each([
  ["the cosine law", (share) => Math.acos(Math.sqrt(share)), 2 / 3],
  ["a density of cos θ in θ", Math.asin, Math.PI / 4],
  ["the normal", () => 0, 1],
])("secondaries that follow %s keep their mean cosine", (_, angleOf, cosine) => {
  const focus = fitFocus(range(1000).map((i) => (180 / Math.PI) * angleOf((i + 0.5) / 1000)));
  const [random, normal] = [randomLcg(1), new Vector3(0.6, 0, 0.8)];
  const cosines = range(20_000).map(() => cosineLaw(normal, random(), random(), new Vector3(), focus).dot(normal));
  expect(Math.abs(mean(cosines) - cosine)).toBeLessThan(0.01);
});
