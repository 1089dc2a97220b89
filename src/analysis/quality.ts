import type {Family} from "../physics/avalanche/family.js";
import type {Tracks} from "../physics/motion/tracks.js";
import {median, orNull, spread} from "../physics/statistics.js";
import {Fate, Method, type Lives} from "../physics/wall/wall-events.js";
import type {Counts, Quality} from "../results/summary.js";
import {samplingOf} from "./avalanche.js";
import type {Scene} from "./tasks.js";
import {isPlausibleFrequency} from "./warnings.js";

const SNAPSHOTS_PER_PERIOD = {plain: {enough: 9.5, advised: 20}, withField: {enough: 3.9, advised: 10}};
const MOSTLY_FITTED = 0.9;

function tally(codes: Uint8Array): number[] {
  const counts = [0, 0, 0, 0];
  for (let i = 0; i < codes.length; i++) counts[codes[i]]++;
  return counts;
}

export function countParticles(tracks: Tracks, lives: Lives, triangles: number): Counts {
  const [secondaries, seeds] = tally(lives.isSeed);
  const fates = tally(lives.fate);
  return {
    particles: tracks.count,
    seeds,
    secondaries,
    collided: fates[Fate.collided],
    escaped: fates[Fate.escaped],
    alive: fates[Fate.alive],
    samples: tracks.rows.length,
    snapshots: tracks.timesNs.length,
    triangles,
  };
}

export function judgeQuality(scene: Scene, family: Family, counts: Counts): Quality {
  const {lives, survey, frequencyGhz = NaN} = scene;
  const {timesNs} = scene.tracks;
  const {stepNs, perPeriod} = samplingOf(scene);
  const spanNs = timesNs[timesNs.length - 1] - timesNs[0];
  const {enough, advised} = SNAPSHOTS_PER_PERIOD[survey.fieldShare >= MOSTLY_FITTED ? "withField" : "plain"];
  const tooFew = perPeriod < enough && isPlausibleFrequency(frequencyGhz, stepNs, spanNs);
  const [collisions, emissions] = [tally(lives.collisions.method), tally(lives.emissions.method)];
  const {energyErrorEv, energyEv} = lives.collisions;
  const linked = family.parents.reduce((sum, parent) => sum + Number(parent >= 0), 0);
  return {
    stepNs: orNull(stepNs),
    snapshotsPerPeriod: orNull(perPeriod),
    snapshotsWanted: tooFew ? Math.ceil(advised * spanNs * frequencyGhz) : null,
    collisionMethods: {
      traced: collisions[Method.traced],
      nearest_wall: collisions[Method.nearestWall],
      last_sample: collisions[Method.sample],
    },
    emissionMethods: {
      traced: emissions[Method.traced],
      nearest_wall: emissions[Method.nearestWall],
      first_sample: emissions[Method.sample] - counts.seeds,
    },
    typicalEnergyError: orNull(
      median(spread(counts.particles, 20_000).map((uid) => energyErrorEv[uid] / energyEv[uid])),
    ),
    linkedShare: counts.triangles > 0 ? orNull(linked / counts.secondaries) : null,
    fieldShare: survey.fieldShare,
  };
}
