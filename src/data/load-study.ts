/**
 * The body of the study loader: from an export to the files that a page reads. Framework runs it as a process, through
 * `[study].zip.ts`. Our own commands call it directly, which saves that process and a zip.
 */
import {readFileSync, statSync} from "node:fs";
import {greatest} from "d3-array";
import type {Zippable} from "fflate";
import type {ParticleInput} from "../analysis/inputs/recognise.js";
import {nameOf} from "../formats/input-error.js";
import {parseSnapshotName} from "../formats/particles/monitor.js";
import {plan} from "../hosts/node/analyze.js";
import {resultsOf} from "../hosts/node/cache.js";
import {asInputError} from "../hosts/node/files.js";
import type {HostOptions} from "../hosts/node/host.js";
import {isResultFolder, openResults, type Results} from "../hosts/node/result-folder.js";
import {sourceOf, type Study} from "../project/project.js";
import {withSampledTrajectories} from "../query/trajectory-sample.js";
import {publishedFiles} from "./publication.js";

export interface LoadedStudy extends Study {
  results: Results;
  /** A part of a table that is published in place of the one in the result folder. */
  sample?: {path: string; pieces: Uint8Array[]};
}

/** Analyses a study, unless the cache or a result folder already holds its results. */
export async function loadStudy(study: Study, options: HostOptions): Promise<LoadedStudy> {
  const results = isResultFolder(study.input)
    ? await (await import("./revise.js")).revisedResults(openResults(study.input), study.settings)
    : await resultsOf(await sourceOf(study, options.reporter), options);
  return {...study, results};
}

/** The study with few enough trajectories for one file, and the same ones as its report would hold. */
export async function sampledStudy(study: LoadedStudy): Promise<LoadedStudy> {
  const {results, title, display} = study;
  const data = (await import("./node-study.js")).studyInNode(results, title, display);
  const {summary, sample} = await withSampledTrajectories(data);
  return {...study, results: {...results, summary}, sample, display: {...display, maxTrajectories: undefined}};
}

/** The same for a simulation that may still be running. Its last snapshot is left out if that cannot be read yet. */
export async function loadRunningStudy(study: Study, options: HostOptions): Promise<LoadedStudy> {
  const startMs = Date.now();
  try {
    return await loadStudy(study, options);
  } catch (error) {
    const file = asInputError(error)?.parts?.file;
    if (file === undefined || !parseSnapshotName(nameOf(file))) throw error;
    const source = {path: study.input, settings: study.settings};
    const {files = []} = plan(source).input as Partial<ParticleInput>;
    if (files.length < 2) throw error;
    if (greatest(files, ({name}) => parseSnapshotName(name)?.time)?.path !== file) {
      // It may have been the last when it was read, and have been finished since.
      const {mtimeMs} = statSync(file);
      if (mtimeMs < startMs || mtimeMs > Date.now()) throw error;
      return loadRunningStudy(study, options);
    }
    return {...study, results: await resultsOf({...source, unfinished: nameOf(file)}, options)};
  }
}

/** The loader's output. Parquet gains little from compression, so the files are stored as they are. */
export async function zipStudy(study: LoadedStudy, otherFiles: Zippable = {}): Promise<Uint8Array> {
  const {zipSync} = await import("fflate");
  const files = Array.from(
    await publishedFiles(study),
    ([path, content]) => [path, typeof content === "string" ? readFileSync(content) : content] as const,
  );
  return zipSync({...otherFiles, ...Object.fromEntries(files)}, {level: 0});
}
