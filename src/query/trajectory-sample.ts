import {sum} from "d3-array";
import type {ColumnData} from "../results/parquet/column.js";
import {encodeParquet, type TableData} from "../results/parquet/file.js";
import type {ResultFile, Summary} from "../results/summary.js";
import {readParquet} from "./engine/session.js";
import type {StudyData} from "./study-data.js";

/** About 4 MB. */
const MOST_SAMPLES = 150_000;
const MOST_BYTES_READ = 300e6;
/** Of the samples kept, the share for particles that belong to no site. */
const STRAY_SHARE = 0.2;

/** The rows of these parts of `trajectories` whose particles meet a condition, as one part. */
export async function encodeTrajectories(
  study: StudyData,
  parts: ResultFile[],
  where: string,
): Promise<{pieces: Uint8Array[]; rows: number}> {
  const sql = `SELECT * FROM ${readParquet(parts)} WHERE ${where} ORDER BY uid, time_ns`;
  return encodeParquet(
    "trajectories",
    (await study.arrays<Record<string, ColumnData>>(sql, parts)) as TableData<"trajectories">,
  );
}

/** The results as one file holds them: a summary, and the pieces of the one part that replaces `trajectories`, if any. */
export async function withSampledTrajectories(
  study: StudyData,
): Promise<{summary: Summary; sample?: {path: string; pieces: Uint8Array[]}}> {
  const {summary} = study;
  const sample = await sampleTrajectories(study);
  if (!sample) return {summary};
  const {pieces, rows, kept} = sample;
  const [first] = study.partsOf("trajectories");
  const bytes = sum(pieces, ({length}) => length);
  const part: ResultFile = {...first, bytes, sha256: "", rows, uids: [0, study.monitor.counts.particles - 1]};
  const files = [...summary.files.filter(({table}) => table !== "trajectories"), part];
  return {summary: {...study.monitor, files, trajectoriesKept: kept}, sample: {path: first.path, pieces}};
}

/** A like number of samples for each site, and fewer for the strays. Undefined if all trajectories can be kept. */
async function sampleTrajectories(
  study: StudyData,
): Promise<{pieces: Uint8Array[]; rows: number; kept: number} | undefined> {
  const {summary, display} = study;
  const limit = display.maxTrajectories ?? Infinity;
  if (summary.kind !== "monitor" || (summary.counts.samples <= MOST_SAMPLES && summary.counts.particles <= limit))
    return undefined;
  const all = study.partsOf("trajectories");
  const stride = Math.ceil(sum(all.map(({bytes}) => bytes)) / MOST_BYTES_READ);
  const parts = all.filter((_, index) => (all.length - 1 - index) % stride === 0);
  const sites = summary.sites?.length ?? 0;
  const quota = `CASE WHEN site IS NULL THEN ${sites > 0 ? STRAY_SHARE : 1} ELSE ${(1 - STRAY_SHARE) / Math.max(1, sites)} END * ${MOST_SAMPLES}`;
  const chosen = `
    SELECT uid FROM particles WHERE ${parts.map(({uids = []}) => `uid BETWEEN ${uids.join(" AND ")}`).join(" OR ")}
    QUALIFY sum(samples) OVER (PARTITION BY site ORDER BY hash(uid)) - samples < ${quota}
    ORDER BY site IS NULL, hash(uid) LIMIT ${Math.min(limit, summary.counts.particles)}`;
  const [{kept}] = await study.rows<{kept: number}>(`SELECT count(*) AS kept FROM (${chosen})`);
  return {...(await encodeTrajectories(study, parts, `uid IN (${chosen})`)), kept};
}
