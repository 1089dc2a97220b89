import {resolve} from "node:path";
import {isDeepStrictEqual} from "node:util";
import type {Reporter} from "../analysis/runtime/reporter.js";
import {loadStudy, type LoadedStudy} from "../data/load-study.js";
import {inputError, InputError} from "../formats/input-error.js";
import {isWithin} from "../hosts/node/files.js";
import type {HostOptions} from "../hosts/node/host.js";
import {isResultFolder, type Results} from "../hosts/node/result-folder.js";
import {describeMissing} from "../project/campaign.js";
import {exampleProject, findProject, PROJECT_FILE, type Project, type Study} from "../project/project.js";
import type {Summary} from "../results/summary.js";
import {flagsOf, type CommonOptions} from "./options.js";

export async function requireProject(input: string | undefined, options: CommonOptions): Promise<Project> {
  const project = await findProject(input, flagsOf(options));
  if (project) return project;
  throw new InputError(
    `No input was given, and there is no ${PROJECT_FILE} here. Name an export, or try example:waveguide.`,
  );
}

export async function projectOrExamples(
  input: string | undefined,
  options: CommonOptions,
  reporter: Reporter,
): Promise<Project> {
  const project = await findProject(input, flagsOf(options), options.home);
  if (!project) reporter.note(`No input and no ${PROJECT_FILE}: showing the built-in examples, which are simulated.`);
  else reportMissing(project, reporter);
  return project ?? exampleProject(flagsOf(options));
}

export function hostOptions({threads}: CommonOptions, reporter: Reporter): HostOptions {
  return {reporter, threads, mayTuneV8: true};
}

/** Runs the data loader in this process, and prints the study's warnings. */
export async function loadAndWarn(study: Study, options: CommonOptions, reporter: Reporter): Promise<LoadedStudy> {
  const loaded = await loadStudy(study, hostOptions(options, reporter));
  reportWarnings(study, loaded.results, reporter);
  return loaded;
}

export function reportMissing({missing = []}: Project, reporter: Reporter): void {
  if (missing.length > 0) reporter.note(`warning: ${describeMissing(missing)}`);
}

export function reportWarnings(study: Study, {summary}: Results, reporter: Reporter): void {
  for (const warning of summary.warnings) reporter.note(`warning: ${study.name}: ${warning}`);
  const {mesh, run, ...chosen} = study.settings;
  const unused = [
    ...Object.entries(chosen).filter(
      ([key, value]) =>
        key !== "tryYield" && !isDeepStrictEqual(value, summary.settings[key as keyof Summary["settings"]]),
    ),
    ...Object.entries({mesh, run}).filter(
      ([key, path]) => path && summary.kind === "monitor" && !(key in summary.inputs),
    ),
  ].map(([key]) => key);
  if (unused.length > 0 && isResultFolder(study.input)) {
    reporter.note(
      `warning: ${study.name}: stored results keep their own ${unused.join(", ")}. Analyse the export to change that.`,
    );
  }
}

/** Inputs are never changed, so nothing is written among them. */
export function refuseOutputInInput(out: string, studies: Study[]): void {
  const isInside = ({input}: Study): boolean =>
    isResultFolder(input) ? resolve(input) === resolve(out) : isWithin(resolve(input), resolve(out));
  const study = studies.find(isInside);
  if (study)
    throw inputError(out, `the output would be inside the input ${study.input}`, "Choose an output outside it");
}
