import {inputError, quote, suggest} from "../../formats/input-error.js";
import type {Summary} from "../../results/summary.js";
import {type Entry, stemOf} from "./entry.js";
import {filesOf, hasParticles, type Input, recognise} from "./recognise.js";
import {filesOfRun, findRunFolder, type RunFolder} from "./run-folder.js";

/** An export, and how to analyse it. */
export interface Request {
  input: Entry;
  /** Asked for only if the export has particles: a project's defaults may name them for its other studies. */
  companions(): {meshes: Entry[]; run?: Entry};
  yieldCurves: Entry[];
  settings: Summary["settings"];
  simulated: boolean;
}

/** What an export was found to be, before any of it is read in full. */
export interface Plan extends Pick<Summary, "inputs" | "settings" | "simulated"> {
  /** The input as the user named it. */
  path: string;
  input: Input;
  meshes: Entry[];
  yieldCurves: Entry[];
  run: RunFolder | undefined;
  /** Plain data that differs whenever the results would, given the same code. */
  identity: unknown;
}

export function planOf(request: Request): Plan {
  const {settings, simulated, yieldCurves} = request;
  const input = recognise(request.input, settings.monitor);
  const {meshes, run: runEntry} = hasParticles(input) ? request.companions() : {meshes: []};
  const run = runEntry && findRunFolder(runEntry);
  if (runEntry && !run)
    throw inputError(runEntry.path, "this is not a CST run folder", "Give the folder that holds Parameters.txt");
  const inputs = {
    input: request.input.name,
    format: input.format,
    ...(meshes.length > 0 && {mesh: meshes.map(({name}) => name).join(", "), parts: namesOf(meshes, "mesh", "part")}),
    ...(yieldCurves.length > 0 && {tryYield: namesOf(yieldCurves, "yield curve", "surface")}),
    run: run?.name,
  };
  refuseUnknownParts(settings.dielectric ?? [], inputs.parts, request.input.path);
  const files = [...filesOf(input), ...(run ? filesOfRun(run) : []), ...meshes, ...yieldCurves];
  const folders =
    "runs" in input ? [input.runs.map(({name}) => name), input.strays] : "places" in input ? input.places : [];
  const chosen = Object.entries(settings).sort(([a], [b]) => (a < b ? -1 : 1));
  const identity = [inputs, chosen, simulated, folders, files.map(({stamp}) => stamp)];
  return {path: request.input.path, input, meshes, yieldCurves, run, inputs, settings, simulated, identity};
}

function refuseUnknownParts(named: string[], parts: string[] | undefined, path: string): void {
  const unknown = parts && named.find((name) => !parts.includes(name));
  if (!parts || unknown === undefined) return;
  throw inputError(path, `--dielectric names ${quote(unknown)}, but no mesh has that name`, suggest(unknown, parts));
}

/** A part's or a surface's name is its file's stem. */
function namesOf(files: Entry[], kind: string, thing: string): string[] {
  const names = files.map(stemOf);
  const twin = names.findIndex((name, i) => names.indexOf(name) < i);
  if (twin < 0) return names;
  const problem = `an earlier ${kind} is also named ${quote(names[twin])}, and a ${thing} is known by its file's name`;
  throw inputError(files[twin].path, problem, `Give each ${thing} once, and rename one of the files if they differ`);
}
