import {sum} from "d3-array";
import {inputError} from "../formats/input-error.js";
import {BYTES_PER_SAMPLE, LIMITS} from "../formats/limits.js";
import {encodeSummary, sealed} from "../results/checksum.js";
import {FORMAT_VERSION, OVERVIEW_FILE, SUMMARY_FILE, type Measured, type Summary} from "../results/summary.js";
import {atWorkingPoint} from "../results/working-point.js";
import {scalesOf} from "../settings/settings.js";
import type {Plan} from "./inputs/plan.js";
import {hasParticles} from "./inputs/recognise.js";
import {describeOtherData} from "./inputs/unused.js";
import type {Analysis, Job} from "./job.js";
import type {Host} from "./runtime/host.js";

/** Writes every file of a result folder through the host, the summary last. */
export async function analyze(plan: Plan, fingerprint: string, host: Host): Promise<Summary> {
  const {inputs, settings, simulated} = plan;
  const warnings: string[] = [];
  const job: Job = {
    ...plan,
    write: host.write,
    reporter: host.reporter,
    warn: (message) => void warnings.push(message),
  };
  const {findings, defaults, overview, files, isIncomplete} = await run(job, host);
  const encoder = new TextEncoder();
  files.push(host.write(OVERVIEW_FILE, [encoder.encode(JSON.stringify(overview))]));
  const measured: Measured = {
    formatVersion: FORMAT_VERSION,
    // So that the same command does not take these results for current.
    fingerprint: isIncomplete ? `${fingerprint}-incomplete` : fingerprint,
    simulated,
    inputs,
    settings: {...settings, ...defaults},
    ...findings,
    warnings,
    files,
  };
  const summary = sealed(atWorkingPoint(measured, overview));
  host.write(SUMMARY_FILE, [encodeSummary(summary)]);
  return summary;
}

// The steps are imported late: their libraries take longer to load than an unchanged input takes to check.
async function run(job: Job, host: Host): Promise<Analysis> {
  const {input, unfinished} = job;
  if (unfinished) job.warn(`Left out ${unfinished}: this last snapshot is not complete yet.`);
  for (const warning of describeOtherData(job.unused)) job.warn(warning);
  if (job.surfaces.length > 0 && job.meshes.length === 0) {
    job.warn("No yield curve was tried: a prediction needs a position monitor or trajectories, and a mesh.");
  }
  if (scalesOf(job.settings) && !hasParticles(input))
    job.warn("No other field level was predicted: that needs a position monitor or trajectories, and a mesh.");
  if (!hasParticles(input)) return (await import("./analyze-sweep.js")).analyzeSweep(input, job);
  const bytes = sum(input.files.map((file) => file.bytes));
  if (bytes > BYTES_PER_SAMPLE * LIMITS.samples) {
    throw inputError(job.path, `the export is above the limit of ${LIMITS.samples} samples`, "Export fewer snapshots");
  }
  const pool = await host.startPool(bytes);
  try {
    return await (await import("./kernels.js")).analyzeMonitor(input, pool, job);
  } finally {
    await pool.close();
  }
}
