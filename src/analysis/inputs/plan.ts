import {inputError, quote, suggest} from "../../formats/input-error.js";
import type {Summary} from "../../results/summary.js";
import {distinctNames, type Entry} from "./entry.js";
import {namesOfSurfaces, type SurfaceSource} from "./read-surfaces.js";
import {filesOf, hasParticles, recognise, type Input} from "./recognise.js";
import {filesOfRun, findRunFolder, type RunFolder} from "./run-folder.js";

/** An export, and how to analyse it. */
export interface Request {
  input: Entry;
  /** Asked for only if the export has particles: a project's defaults may name them for its other studies. */
  companions(): {meshes: Entry[]; run?: Entry};
  surfaces: SurfaceSource[];
  settings: Summary["settings"];
  simulated: boolean;
}

/** What an export was found to be, before any of it is read in full. */
export interface Plan extends Pick<Summary, "inputs" | "settings" | "simulated"> {
  /** The input as the user named it. */
  path: string;
  input: Input;
  meshes: Entry[];
  surfaces: SurfaceSource[];
  run: RunFolder | undefined;
  /** Plain data that differs whenever the results would, given the same code. */
  identity: unknown;
}

export function planOf(request: Request): Plan {
  const {settings, simulated, surfaces} = request;
  const input = recognise(request.input, settings.monitor);
  const {meshes, run: runEntry} = hasParticles(input) ? request.companions() : {meshes: []};
  const run = runEntry && findRunFolder(runEntry);
  if (runEntry && !run)
    throw inputError(runEntry.path, "this is not a CST run folder", "Give the folder that holds Parameters.txt");
  const inputs = {
    input: request.input.name,
    format: input.format,
    ...(meshes.length > 0 && {
      mesh: meshes.map(({name}) => name).join(", "),
      parts: distinctNames(meshes, "mesh", "part"),
    }),
    ...(surfaces.length > 0 && {tryYield: namesOfSurfaces(surfaces)}),
    run: run?.name,
  };
  refuseUnknownParts(settings.dielectric ?? [], inputs.parts, request.input.path);
  const files = [
    ...filesOf(input),
    ...(run ? filesOfRun(run) : []),
    ...meshes,
    ...surfaces.filter((surface) => typeof surface !== "string"),
  ];
  const folders =
    "runs" in input ? [input.runs.map(({name}) => name), input.strays] : "places" in input ? input.places : [];
  const chosen = Object.entries(settings).sort(([a], [b]) => (a < b ? -1 : 1));
  const identity = [inputs, chosen, simulated, folders, files.map(({stamp}) => stamp)];
  return {path: request.input.path, input, meshes, surfaces, run, inputs, settings, simulated, identity};
}

function refuseUnknownParts(named: string[], parts: string[] | undefined, path: string): void {
  const unknown = parts && named.find((name) => !parts.includes(name));
  if (!parts || unknown === undefined) return;
  throw inputError(path, `--dielectric names ${quote(unknown)}, but no mesh has that name`, suggest(unknown, parts));
}
