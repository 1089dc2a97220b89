import {basename, resolve} from "node:path";
import {inputError} from "../formats/input-error.js";
import {LIMITS} from "../formats/limits.js";
import type {Settings} from "../formats/settings.js";
import {FORMAT_VERSION, OVERVIEW_FILE, SUMMARY_FILE, type Summary} from "../results/summary.js";
import {entryAt} from "./disk-entry.js";
import {codeVersion, hashOf} from "./fingerprint.js";
import type {Analysis, Job} from "./job.js";
import {refuseIfTooLarge, roomUnderUlimit} from "./memory.js";
import {partNamesOf} from "./part-names.js";
import {writeFolder} from "./output-folder.js";
import {Pool, threadsFor} from "./pool.js";
import {filesOf, hasParticles, recognise, type Input} from "./recognise.js";
import type {Reporter} from "./reporter.js";
import {currentResults, writeResultFile, type Results} from "./result-folder.js";
import {filesOfRun, findRunFolder, type RunFolder} from "./run-folder.js";

/** The width of a row as CST writes it, to judge an export's size before reading it. */
const BYTES_PER_SAMPLE = 200;
const MEMORY_PER_SAMPLE = 65;
const LEAST_MEMORY_BYTES = 150e6;
/** The addresses that a thread reserves, whether it uses them or not. */
const RESERVED_PER_THREAD = 1e9;

/** An export, and how to analyse it. */
export interface Source {
  path: string;
  settings: Settings;
  simulated?: boolean;
}

export interface AnalyzeOptions {
  reporter: Reporter;
  threads?: number;
}

/** What was found on disk for a source, before any of it is read in full. */
interface Plan {
  input: Input;
  run: RunFolder | undefined;
  inputs: Summary["inputs"];
  settings: Summary["settings"];
  fingerprint: string;
}

export function plan({path, settings: {mesh, run: runPath, ...settings}, simulated = false}: Source): Plan {
  const input = recognise(entryAt(path), settings.monitor);
  if (!hasParticles(input)) mesh = runPath = undefined; // A project's defaults may name them for its other studies.
  const run = runPath === undefined ? undefined : findRunFolder(entryAt(runPath));
  if (runPath !== undefined && !run) {
    throw inputError(runPath, "this is not a CST run folder", "Give the folder that holds Parameters.txt");
  }
  const inputs = {
    input: basename(resolve(path)),
    format: input.format,
    mesh: mesh?.map((file) => basename(file)).join(", "),
    parts: mesh && partNamesOf(mesh),
    run: run?.name,
  };
  const files = [...filesOf(input), ...(run ? filesOfRun(run) : []), ...(mesh ?? []).map((file) => entryAt(file))];
  const folders =
    "runs" in input ? [input.runs.map(({name}) => name), input.strays] : "places" in input ? input.places : [];
  const chosen = Object.entries(settings).sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    input,
    run,
    inputs,
    settings,
    fingerprint: hashOf([codeVersion(), inputs, chosen, simulated, folders, files.map(({stamp}) => stamp)]),
  };
}

/** Analyses a source into `folder`, unless that already holds the same results. */
export async function analyze(source: Source, folder: string, {reporter, threads}: AnalyzeOptions): Promise<Results> {
  const planned = plan(source);
  const {inputs, settings, fingerprint} = planned;
  const current = currentResults(folder, fingerprint);
  if (current) {
    reporter.note(`${inputs.input} is unchanged; using the earlier results.`);
    return current;
  }
  reporter.note(`Analysing ${inputs.input} (${inputs.format})`);
  const summary = await writeFolder(folder, SUMMARY_FILE, async (staging) => {
    const warnings: string[] = [];
    const job: Job = {...source, folder: staging, threads, reporter, warn: (message) => void warnings.push(message)};
    const {findings, defaults, overview, files} = await run(planned, job);
    files.push(writeResultFile(staging, OVERVIEW_FILE, [Buffer.from(JSON.stringify(overview))]));
    const simulated = source.simulated ?? false;
    const made: Summary = {
      formatVersion: FORMAT_VERSION,
      fingerprint,
      simulated,
      inputs,
      settings: {...settings, ...defaults},
      ...findings,
      warnings,
      files,
    };
    writeResultFile(staging, SUMMARY_FILE, [Buffer.from(`${JSON.stringify(made, null, 2)}\n`)]);
    return made;
  });
  return {folder, summary};
}

// The analyses are imported late: their libraries take longer to load than an unchanged input takes to check.
async function run({input, run: runFolder}: Plan, job: Job): Promise<Analysis> {
  if (!hasParticles(input)) {
    return (await import("./analyze-sweep.js")).analyzeSweep(input, job);
  }
  const bytes = input.files.reduce((sum, file) => sum + file.bytes, 0);
  if (bytes > BYTES_PER_SAMPLE * LIMITS.samples) {
    throw inputError(job.path, `the export is above the limit of ${LIMITS.samples} samples`, "Export fewer snapshots");
  }
  const neededBytes = job.settings.first ? 0 : (MEMORY_PER_SAMPLE * bytes) / BYTES_PER_SAMPLE;
  refuseIfTooLarge(job.path, LEAST_MEMORY_BYTES + neededBytes);
  const spareThreads = Math.floor((roomUnderUlimit() - LEAST_MEMORY_BYTES - neededBytes) / RESERVED_PER_THREAD);
  const pool = await Pool.start(Math.min(job.threads ?? threadsFor(bytes), 1 + spareThreads));
  try {
    return await (await import("./analyze-monitor.js")).analyzeMonitor(input, runFolder, pool, job);
  } finally {
    await pool.close();
  }
}
