import {basename, join, resolve} from "node:path";
import {cstRun} from "../formats/cst-run.js";
import {parsePopulation, parseSingleNumber, type Run} from "../formats/curve.js";
import {parseParameters} from "../formats/parameters.js";
import {readInput, statOrUndefined, visibleNames} from "./files.js";

/** The files of one CST run. An unfinished run has no population. */
export interface RunFolder {
  name: string;
  population?: string;
  parameters?: string;
  field?: string;
}

function findIn(folder: string | undefined, pattern: RegExp): string | undefined {
  if (folder === undefined || !statOrUndefined(folder)?.isDirectory()) return undefined;
  const name = visibleNames(folder).find((candidate) => pattern.test(candidate));
  return name && join(folder, name);
}

export function findRunFolder(folder: string): RunFolder | undefined {
  const populationName = /^particles? vs\.? time\.txt$/i;
  const population = findIn(findIn(folder, /^particleinfo/i), populationName) ?? findIn(folder, populationName);
  const parameters = findIn(folder, /^parameters\.txt$/i);
  if (!population && !parameters) return undefined;
  return {name: basename(resolve(folder)), population, parameters, field: findIn(folder, /^e_acc in mv per m\.txt$/i)};
}

export function readRunFolder({name, population, parameters, field}: RunFolder): Run {
  const fieldBytes = field ? readInput(field) : undefined;
  return cstRun(
    name,
    population ? parsePopulation(readInput(population), population) : {timeNs: [], population: []},
    parameters ? parseParameters(readInput(parameters), parameters) : [],
    field && fieldBytes?.length ? parseSingleNumber(fieldBytes, field) : undefined,
  );
}
