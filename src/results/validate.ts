/** The shape of `summary.json` in every format version. A value that a later version added is optional. */

import * as v from "valibot";
import {unitsSpelled} from "../formats/units.js";
import {CHECK_TITLES} from "../physics/checks/check.js";
import {OVERVIEW_FILE, type Summary} from "./summary.js";
import {TABLE_NAMES} from "./tables.js";

export const RESULT_PATH = /^(?:[a-z]+\/part-\d+\.parquet|overview\.json)$/;

const [number, text, flag] = [v.number(), v.string(), v.boolean()];
const [numberOrNull, textOrNull] = [v.nullable(number), v.nullable(text)];
const [pair, vector] = [v.tuple([number, number]), v.tuple([number, number, number])];
const verdict = v.picklist(["grows", "decays", "undetermined"]);
const all = <Schema extends v.GenericSchema>(names: string, schema: Schema): Record<string, Schema> =>
  Object.fromEntries(names.split(" ").map((name) => [name, schema]));

const fit = v.nullable(v.object(all("alphaPerNs alphaErrorPerNs startNs endNs startPopulation", number)));
const growth = {verdict, reason: textOrNull, fit};
const levels = v.optional(v.union([v.array(number), v.object(all("from to", number))]));
const margin = v.pipe(
  v.object({
    operating: number,
    position: v.picklist(["inside", "edge", "below", "above", "undetermined", "no band"]),
    leastDb: numberOrNull,
    ...all("undeterminedAt requiredDb", v.optional(number)),
    mostDb: numberOrNull,
  }),
  v.check(({position, mostDb}) => position === "no band" || mostDb !== null),
);

const bracket = v.object({level: number, runs: v.array(text)});
const edge = v.object({inside: bracket, outside: v.nullable(bracket), threshold: numberOrNull});
const bands = v.array(v.object({...all("lower upper", edge), ...all("growingRuns otherRuns", number)}));

const box = v.tuple([vector, vector]);

const common = {
  formatVersion: v.pipe(number, v.minValue(1)),
  fingerprint: text,
  simulated: flag,
  inputs: v.object({
    ...all("input format", text),
    ...all("mesh run", v.optional(text)),
    ...all("parts tryYield", v.optional(v.array(text))),
  }),
  settings: v.object({
    ...all("frequency first fitPeriods requiredMargin", v.optional(number)),
    ...all("eAcc power fieldScales", levels),
    region: v.optional(box),
    seedSources: v.optional(v.array(number)),
    operating: v.optional(v.object({quantity: v.picklist(["field", "power"]), value: number})),
  }),
  warnings: v.array(text),
  checks: v.optional(
    v.array(
      v.object({
        check: v.picklist(Object.keys(CHECK_TITLES)),
        status: v.picklist(["passed", "failed", "skipped"]),
        detail: text,
        isNotable: v.optional(v.literal(true)),
      }),
    ),
  ),
  files: v.pipe(
    v.array(
      v.object({
        // A folder from elsewhere must not make a website publish files from outside it.
        path: v.pipe(text, v.regex(RESULT_PATH)),
        bytes: number,
        sha256: text,
        table: v.optional(v.picklist(TABLE_NAMES)),
        uids: v.optional(pair),
      }),
    ),
    v.check((files) => files.some(({path}) => path === OVERVIEW_FILE)),
  ),
};

const site = v.object({
  ...growth,
  ...all("site finalPopulation spreadMm", number),
  ...all("impactEnergyEv transitPeriods order", numberOrNull),
  ...all(
    "criticalYieldScale safeYieldScale lengthMm widthMm rfFieldVPerM rfFluxDensityT gapMm gapVoltageV fdGhzMm",
    v.nullish(number),
  ),
  resonance: textOrNull,
  ...all("criticalYieldReason safeYieldReason", v.nullish(text)),
  pointMm: vector,
  parts: v.array(text),
  ring: v.nullable(v.object(all("radiusMm axialMm", number))),
});

const monitor = v.object({
  ...common,
  kind: v.literal("monitor"),
  detected: v.object({
    ...all("timeUnitSeconds momentumLagNs", number),
    meshUnit: textOrNull,
    wallOffsetMm: numberOrNull,
    frequency: v.nullish(number),
  }),
  counts: v.object({
    ...all("particles seeds secondaries collided escaped alive samples snapshots triangles", number),
    merged: v.optional(number),
  }),
  timeSpanNs: pair,
  meshBoundsMm: v.nullable(box),
  growth: v.object(growth),
  sites: v.optional(v.array(site)),
  trials: v.optional(
    v.array(
      v.object({
        site: number,
        surface: text,
        verdict,
        reason: textOrNull,
        ...all("alphaPerNs alphaErrorPerNs", numberOrNull),
      }),
    ),
  ),
  surfaces: v.optional(v.array(v.object({name: text, anglesDeg: v.nullable(v.array(number))}))),
  coverage: v.optional(
    v.object({
      seedsMm: v.nullable(box),
      testedShare: numberOrNull,
      resolutionMm: v.optional(number),
      untested: v.array(
        v.object({
          boxMm: box,
          furthestMm: v.optional(vector),
          areaMm2: number,
          gapMm: numberOrNull,
          parts: v.array(text),
        }),
      ),
    }),
  ),
  recoveredYield: v.nullish(
    v.object({
      ...all("firstCrossoverEv peak peakEnergyEv", numberOrNull),
      ...all("firstCrossoverErrorEv peakError peakEnergyErrorEv", v.optional(numberOrNull)),
      rangeEv: pair,
    }),
  ),
  prediction: v.optional(
    v.object({reason: textOrNull, surfaces: v.array(v.object({surface: textOrNull, bands, margin}))}),
  ),
  symmetryAxis: v.nullish(v.object(all("originMm direction", vector))),
  resonance: v.nullable(v.object({surfaces: text, ...all("order share flights medianTransitPeriods", number)})),
  impacts: v.nullable(
    v.object({
      energyEv: vector,
      hotSpot: v.nullable(v.object({centreMm: vector, radiusMm: number})),
      extentMm: v.nullable(v.object(all("low high", vector))),
    }),
  ),
  quality: v.object({
    ...all("stepNs snapshotsPerPeriod snapshotsWanted typicalEnergyError linkedShare", numberOrNull),
    collisionMethods: v.object(all("traced nearest_wall last_sample", number)),
    emissionMethods: v.object(all("traced nearest_wall first_sample", number)),
  }),
});

const scanAxis = v.variant("kind", [
  v.object({kind: v.literal("parameter"), name: text, unit: v.optional(text), labels: v.optional(v.array(text))}),
  v.object({
    kind: v.picklist(["field", "power", "run"]),
    unit: v.optional(
      v.pipe(
        text,
        v.check((unit) => unitsSpelled(unit).length > 0),
      ),
    ),
  }),
]);

const sweep = v.object({
  ...common,
  kind: v.literal("sweep"),
  counts: v.object(all("runs grows decays undetermined", number)),
  unfinished: v.optional(number),
  unfinishedLevels: v.optional(v.array(number)),
  axis: scanAxis,
  scanned: v.tuple([v.nullish(number), v.nullish(number)]),
  unitsTaken: v.optional(v.array(v.object({...all("unit why", text), isGiven: v.optional(flag)}))),
  bands,
  margin: v.optional(margin),
});

const SUMMARY = v.variant("kind", [monitor, sweep]);
/** From these versions on, the upgrade does not make up for a missing value. */
const NEEDED_SINCE = {checks: 3, unfinished: 4, unfinishedLevels: 4, unitsTaken: 4};

/** The path of the first value that is missing or of the wrong type, such as `growth.fit`. Undefined if there is none. */
export function findDamage(summary: Summary): string | undefined {
  const [issue] = v.safeParse(SUMMARY, summary, {abortEarly: true}).issues ?? [];
  if (issue) return v.getDotPath(issue) ?? "kind";
  const {entries} = summary.kind === "sweep" ? sweep : monitor;
  return Object.entries(NEEDED_SINCE).find(
    ([key, since]) => summary.formatVersion >= since && key in entries && !(key in summary),
  )?.[0];
}
