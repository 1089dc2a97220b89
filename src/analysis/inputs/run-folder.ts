import {parseSingleNumber, type Run, type TimeUnit} from "../../formats/runs/curve.js";
import {parseParameters, withoutRoundingNoise} from "../../formats/runs/parameters.js";
import {parsePopulation} from "../../formats/runs/plot-data.js";
import {childNamed, foldersIn, type Entry} from "./entry.js";

export const PARAMETERS_NAME = /^parameters\.txt$/i;
const POPULATION_NAME = /^particles? vs\.? time\.txt$/i;

/** CST 2026 uses the second name. */
const HOLDS_POPULATION = /^(?:particleinfo|solver statistics)/i;

/** The files of one CST run. An unfinished run has no population. */
export interface RunFolder {
  name: string;
  population?: Entry;
  parameters?: Entry;
  field?: Entry;
}

export function findRunFolder(folder: Entry): RunFolder | undefined {
  const population = [...foldersIn(folder).filter(({name}) => HOLDS_POPULATION.test(name)), folder]
    .map((place) => childNamed(place, POPULATION_NAME))
    .find(Boolean);
  const parameters = childNamed(folder, PARAMETERS_NAME);
  if (!population && !parameters) return undefined;
  return {name: folder.name, population, parameters, field: childNamed(folder, /^e_acc in mv per m\.txt$/i)};
}

export function filesOfRun({population, parameters, field}: RunFolder): Entry[] {
  return [population, parameters, field].filter((file) => file !== undefined);
}

export function readRunFolder(
  {name, population, parameters, field}: RunFolder,
  timeUnit?: TimeUnit,
  leaveOut?: (column: string) => void,
): Run {
  const fieldMvPerM = field?.bytes ? parseSingleNumber(field.read(), field.path) : undefined;
  return {
    name,
    file: `${name}/${parameters?.name}`,
    ...(population
      ? parsePopulation(population.read(), population.path, {timeUnit, leaveOut})
      : {timeNs: [], population: []}),
    parameters: parameters ? parseParameters(parameters.read(), parameters.path) : [],
    field:
      fieldMvPerM === undefined
        ? undefined
        : {value: withoutRoundingNoise(fieldMvPerM * 1e6), unit: "MV/m", why: `as the name "${field?.name}" says`},
  };
}
