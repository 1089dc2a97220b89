/** A campaign is a folder with one result folder for each study. A study whose job failed must not go unnoticed. */
import {readdirSync} from "node:fs";
import {dirname, join, resolve} from "node:path";
import {formatList} from "../formats/text/format.js";
import {statOrUndefined, visibleNames} from "../hosts/node/files.js";
import {isResultFolder} from "../hosts/node/result-folder.js";

export interface Campaign {
  /** The names of the studies' folders. */
  finished: string[];
  missing: string[];
  /** The names of the zips, each of which may hold one more study. */
  zips: string[];
}

const JOB_VARIABLES = ["SLURM_JOB_ID", "SLURM_ARRAY_TASK_ID", "PBS_JOBID", "LSB_JOBID", "SGE_TASK_ID"];
/** What a killed job leaves beside its output. */
const PARTIAL = /^\.(.+)\.partial-[0-9a-f]{8}-\d+-[0-9a-f]{8}$/;

export function readCampaign(folder: string): Campaign {
  const folders = visibleNames(folder).filter((name) => statOrUndefined(join(folder, name))?.isDirectory());
  const finished = folders.filter((name) => isResultFolder(join(folder, name)));
  const killed = readdirSync(folder).flatMap((name) => PARTIAL.exec(name)?.[1] ?? []);
  const isWebsite = (name: string): boolean => statOrUndefined(join(folder, name, "index.html")) !== undefined;
  const missing = [...new Set([...folders, ...killed])].filter((name) => !finished.includes(name) && !isWebsite(name));
  const zips = visibleNames(folder).filter((name) => /\.zip$/i.test(name) && !folders.includes(name));
  return {finished, missing: missing.sort(), zips};
}

/** Whether an output folder is one of a campaign's. It is then made at once, so that a failed job leaves its name. */
export function isInCampaign(out: string): boolean {
  const parent = dirname(resolve(out));
  if (JOB_VARIABLES.some((name) => process.env[name]) || !statOrUndefined(parent)) return true;
  if (parent === process.cwd()) return false;
  const entries = visibleNames(parent).map((name) => join(parent, name));
  const isReserved = (path: string): boolean =>
    statOrUndefined(path)?.isDirectory() === true && readdirSync(path).length === 0;
  return entries.some(isResultFolder) || (entries.length > 0 && entries.every(isReserved));
}

export function describeMissing(names: string[]): string {
  const list = formatList(names.map((name) => `“${name}”`));
  return names.length === 1
    ? `The study ${list} has no results. Its analysis failed or has not finished, so nothing here covers it.`
    : `The studies ${list} have no results. Their analyses failed or have not finished, so nothing here covers them.`;
}
