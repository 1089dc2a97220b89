// Devices from a tracker that shares no code with the product. See docs/sites.md.
import {writeFileSync} from "node:fs";
import {createRequire} from "node:module";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {mean, range, sum} from "d3";
import {analyze, scratch} from "./cli.js";
import {openTables} from "./sql.js";
import {truthCsv} from "./truth.js";

const nativeImport = createRequire(import.meta.url)("./import.cjs");
export const {MULTIPACTOR_DEVICES: DEVICES} = process.env;
const load = (name) => (DEVICES ? nativeImport(pathToFileURL(join(DEVICES, `${name}.mjs`)).href) : {});
export const [
  {simulate},
  {cases},
  {coarse, coax, gaps, sphere, vaughan, waveguide, window},
  {draw, lastingRate},
  {mistakes},
] = await Promise.all(["tracker", "cases", "devices", "random", "mistakes"].map(load));
export const {post} = await load("shaped");
export const {blindSpots, writeBlindSpot} = await load("blind-spots");

export const narrow = {name: "narrow", height: 0.0007, volts: 95};
export const wide = {name: "wide", height: 0.002, volts: 320};

/** Simulates a device and analyses its export. */
export async function runDevice(device, options, ...flags) {
  const out = scratch();
  const {all} = simulate(device, {...options, out});
  const meshes = Object.keys(device.parts()).flatMap((part) => ["--mesh", join(out, `${part}.stl`)]);
  const monitor = join(out, "monitor");
  const results = await analyze(monitor, ...meshes, "--frequency", device.frequencyHz / 1e9, ...flags);
  const electrons = all.map(({source, id, parent, bornEv, hit}) => ({
    sourceId: source,
    particleId: id,
    parentId: parent,
    emission: parent && {energyEv: bornEv},
    collision: hit,
  }));
  return {...results, monitor, tables: await openTables(results.folder), truth: () => truthCsv(electrons)};
}

/** α of the electrons in flight from one part over the last 5 periods, as the mean of two simulations. */
export function trueAlphaPerNs(device, options, part) {
  const periodNs = 1e9 / device.frequencyHz;
  const timesNs = range(101).map((i) => (options.periods - i / 20) * periodNs);
  return mean([2, 3], (seed) => {
    const {all} = simulate(device, {...options, seed});
    const own = all.filter(({parent}) => all[parent - 1]?.hit.part === part);
    const logs = timesNs.map((ns) => Math.log(sum(own, (p) => p.born <= ns / 1e9 && !(p.hit?.time <= ns / 1e9))));
    const middleNs = mean(timesNs);
    return sum(timesNs, (ns, i) => (ns - middleNs) * logs[i]) / sum(timesNs, (ns) => (ns - middleNs) ** 2);
  });
}

/** The flags that try a curve of Vaughan's, the same at every angle, named `peak-peakEv`. */
export function trying(peak, peakEv) {
  const file = join(scratch(), `${peak}-${peakEv}.txt`);
  writeFileSync(
    file,
    range(0, 20_000, 2)
      .map((energyEv) => `${energyEv}${` ${vaughan(peak, peakEv)({energyEv})}`.repeat(2)}\n`)
      .reduce((table, row) => table + row, "0 0 90\n"),
  );
  return ["--try-yield", file];
}

/** Each site's predictions beside what simulating again gives. `surfaces` are [peak, peak energy], the run's own first. */
export async function compareTrials({makeDevice, surfaces: [own, ...others], options, again}) {
  const {tables} = await runDevice(
    makeDevice(vaughan(...own)),
    options,
    ...others.flatMap((other) => trying(...other)),
  );
  const truthOf = (peak, peakEv, part) => trueAlphaPerNs(makeDevice(vaughan(peak, peakEv), part), again, part);
  const sites = await tables.all("FROM sites WHERE verdict = 'grows' ORDER BY site");
  const trials = await tables.all(
    "SELECT trials.*, parts FROM trials JOIN sites USING (site) WHERE sites.verdict = 'grows' ORDER BY site, surface",
  );
  return {
    trials: trials.map((trial) => ({...trial, truth: truthOf(...trial.surface.split("-").map(Number), trial.parts)})),
    scales: sites.map(({parts, critical_yield_scale: predicted}) => {
      const [low, high] = [-0.04, 0.04].map((step) => truthOf((predicted + step) * own[0], own[1], parts));
      return {parts, predicted, truth: predicted - 0.04 + (0.08 * low) / (low - high)};
    }),
  };
}

const twoGaps = (frequencyHz) => (material, part) => {
  const list = [
    {...narrow, share: 0.1},
    {...wide, share: 0.9},
  ].map((gap) => ({...gap, height: (gap.height * 2e9) / frequencyHz}));
  return gaps(part ? list.filter(({name}) => name === part).map((gap) => ({...gap, share: 1})) : list, {
    material,
    frequencyHz,
  });
};

export const TRIALS = {
  "Two gaps, 2 GHz": {
    makeDevice: twoGaps(2e9),
    surfaces: [
      [2.2, 250],
      [2, 250],
      [1.7, 250],
      [2.1, 220],
      [2.2, 400],
    ],
    options: {seeds: 700, periods: 16},
    again: {seeds: 300, periods: 14, steps: 100},
  },
  "Two gaps, 1.6 GHz": {
    makeDevice: twoGaps(1.6e9),
    surfaces: [
      [2.2, 250],
      [1.9, 200],
      [2.6, 450],
    ],
    options: {seeds: 700, periods: 16},
    again: {seeds: 1500, periods: 16, steps: 100},
  },
  "Coax, 1.3 GHz": {
    makeDevice: (material) => coax({volts: 11_000, material}),
    surfaces: [
      [2.2, 350],
      [1.8, 350],
      [1.3, 250],
      [1.9, 600],
    ],
    options: {seeds: 150, periods: 20},
    again: {seeds: 600, periods: 20},
  },
};

/** The numbers of the first random waveguides, pillboxes and lines. */
export const ORDINARY = range(1, 72).filter((number) => [1, 2, 3].includes(number % 6));

/** The status of each check, for a random device that is run with 1,000 seeds or more. */
export async function scopeChecksOf(number, options) {
  const {at, run} = draw(number);
  const {summary} = await runDevice(at(), {...run, seeds: Math.max(1000, run.seeds), ...options}, "--threads", 1);
  return Object.fromEntries(summary.checks.map(({check, status}) => [check, status]));
}

export const SCALES = [0.35, 0.5, 0.7, 1, 1.4];

/** The prediction for each level of a random device beside its truth. Rates are per RF period. */
export async function comparePrediction(number, scales = SCALES) {
  const {at, run, kind} = draw(number);
  const dielectric = kind === "window" ? ["--dielectric", "window"] : [];
  const {summary, tables} = await runDevice(at(), run, "--field-scales", scales.join(), ...dielectric);
  const rows = summary.prediction.reason ? [] : await tables.all("FROM predictions ORDER BY field_scale");
  const truths = scales.map((scale) => lastingRate(at(scale), {periods: 30}));
  return scales.map((scale, i) => ({
    kind,
    scale,
    verdict: rows[i]?.verdict ?? "undetermined",
    rate: (rows[i]?.alpha_per_ns ?? NaN) / summary.settings.frequency,
    truth: truths[i],
    // A slow drain has a rate near 0 too, but no growth beside it.
    isAtEdge: Math.abs(truths[i]) <= 0.04 && truths.slice(Math.max(0, i - 1), i + 2).some((truth) => truth > 0),
  }));
}

export const isWrong = ({verdict, truth}) =>
  (verdict === "decays" && truth > 0.04) || (verdict === "grows" && truth < -0.04);
export const isClose = ({rate, truth}) => Math.abs(rate - truth) <= Math.max(0.05, 0.15 * Math.abs(truth));
