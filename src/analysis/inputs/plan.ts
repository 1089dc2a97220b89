import {inputError, quote, suggest} from "../../formats/input-error.js";
import type {Summary} from "../../results/summary.js";
import {ifPath} from "../../settings/materials.js";
import type {Settings} from "../../settings/settings.js";
import {distinctNames, type Entry} from "./entry.js";
import {namesOfSurfaces, type SurfaceSource} from "./read-surfaces.js";
import {filesOf, hasParticles, recognise, type Input} from "./recognise.js";
import {filesOfRun, findRunFolder, type RunFolder} from "./run-folder.js";
import {findUnused, type Unused} from "./unused.js";

/** An export, and how to analyse it. */
export interface Source {
  path: string;
  settings: Settings;
  simulated?: boolean;
  /** The name of a snapshot to leave out, because it is still being written. */
  unfinished?: string;
}

/** What an export was found to be, before any of it is read in full. */
export interface Plan extends Pick<Summary, "inputs" | "settings" | "simulated">, Pick<Source, "unfinished"> {
  /** The input as the user named it. */
  path: string;
  input: Input;
  meshes: Entry[];
  surfaces: SurfaceSource[];
  run: RunFolder | undefined;
  unused: Unused[];
  /** Plain data that differs whenever the results would, given the same code. */
  identity: unknown;
}

/** `entryAt` is how the host finds a path. */
export function planOf(source: Source, entryAt: (path: string) => Entry): Plan {
  const {path, settings: given, simulated = false, unfinished} = source;
  const {mesh = [], run: runPath, tryYield = [], ...settings} = given;
  const entry = entryAt(path);
  const surfaces = tryYield.map(ifPath(entryAt));
  const input = recognise(entry, settings.monitor);
  if (hasParticles(input)) input.files = input.files.filter(({name}) => name !== unfinished);
  // Only an export with particles has these: a project's defaults may name them for its other studies.
  const meshes = hasParticles(input) ? mesh.map(entryAt) : [];
  const runEntry = hasParticles(input) && runPath !== undefined ? entryAt(runPath) : undefined;
  const run = runEntry && findRunFolder(runEntry);
  if (runEntry && !run)
    throw inputError(runEntry.path, "this is not a CST run folder", "Give the folder that holds Parameters.txt");
  const inputs = {
    input: entry.name,
    format: input.format,
    ...(meshes.length > 0 && {
      mesh: meshes.map(({name}) => name).join(", "),
      parts: distinctNames(meshes, "mesh", "part"),
    }),
    ...(surfaces.length > 0 && {tryYield: namesOfSurfaces(surfaces)}),
    run: run?.name,
  };
  refuseUnknownParts(settings.dielectric ?? [], inputs.parts, path);
  const others = [
    ...(run ? filesOfRun(run) : []),
    ...meshes,
    ...surfaces.filter((surface) => typeof surface !== "string"),
  ];
  const files = [...filesOf(input), ...others];
  const unused = findUnused(entry, input, others);
  const folders =
    "runs" in input ? [input.runs.map(({name}) => name), input.strays] : "places" in input ? input.places : [];
  const chosen = Object.entries(settings).sort(([a], [b]) => (a < b ? -1 : 1));
  const identity = [inputs, chosen, simulated, unfinished, folders, unused, files.map(({stamp}) => stamp)];
  return {path, input, meshes, surfaces, run, unused, inputs, settings, simulated, unfinished, identity};
}

function refuseUnknownParts(named: string[], parts: string[] | undefined, path: string): void {
  const unknown = parts && named.find((name) => !parts.includes(name));
  if (!parts || unknown === undefined) return;
  throw inputError(path, `--dielectric names ${quote(unknown)}, but no mesh has that name`, suggest(unknown, parts));
}
