/** Applies to stored results the settings that need no export: other surfaces, and the working point. */

import {copyFileSync} from "node:fs";
import {dirname, join} from "node:path";
import type {Storage} from "../analysis/runtime/storage.js";
import {readSurfaces} from "../analysis/inputs/read-surfaces.js";
import {trialRow} from "../analysis/tables/monitor-columns.js";
import {writeRows} from "../analysis/tables/parts.js";
import {cacheEntry} from "../hosts/node/cache.js";
import {entryAt} from "../hosts/node/disk-entry.js";
import {makeFolder} from "../hosts/node/disk.js";
import {codeVersion, hashOf, stamp} from "../hosts/node/fingerprint.js";
import {writeFolder} from "../hosts/node/output-folder.js";
import {wholeResults, resultsIn, writeResultFile, type Results} from "../hosts/node/result-folder.js";
import type {NamedSurface} from "../physics/sey/surfaces.js";
import {querySiteResponses} from "../query/site-responses.js";
import {encodeSummary, sealed} from "../results/checksum.js";
import {OVERVIEW_FILE, SUMMARY_FILE, type MonitorSummary, type Summary} from "../results/summary.js";
import {trialsOf, triedSurface} from "../results/trials.js";
import {atWorkingPoint} from "../results/working-point.js";
import {ifPath} from "../settings/materials.js";
import type {Settings} from "../settings/settings.js";

const NO_SITES = "No yield curve was tried: these results have no sites. Analyse a position monitor with its mesh.";

/** Undefined if the settings change nothing. Else it differs whenever the revised results would. */
function revisionOf({summary}: Results, {tryYield = [], operating, requiredMargin}: Settings): string | undefined {
  if (tryYield.length === 0 && !operating && requiredMargin === undefined) return undefined;
  return hashOf([codeVersion(), summary, tryYield.map(ifPath(stamp)), operating, requiredMargin]);
}

/** The results with those settings applied, from the cache. */
export async function revisedResults(stored: Results, settings: Settings): Promise<Results> {
  const fingerprint = revisionOf(stored, settings);
  if (!fingerprint) return stored;
  const folder = cacheEntry("results", fingerprint);
  return wholeResults(folder, fingerprint) ?? writeRevised(stored, settings, folder);
}

/** Writes a copy of the results, with those settings applied. */
export async function writeRevised(stored: Results, settings: Settings, folder: string): Promise<Results> {
  const fingerprint = revisionOf(stored, settings);
  const summary = await writeFolder(folder, SUMMARY_FILE, async (staging) => {
    for (const path of [SUMMARY_FILE, ...stored.summary.files.map((file) => file.path)]) {
      makeFolder(dirname(join(staging, path)));
      copyFileSync(join(stored.folder, path), join(staging, path));
    }
    if (!fingerprint) return stored.summary;
    const write: Storage["write"] = (path, pieces) => writeResultFile(staging, path, pieces);
    const revised = sealed({...(await revise(stored, settings, write)), fingerprint});
    write(SUMMARY_FILE, [encodeSummary(revised)]);
    return revised;
  });
  return resultsIn(folder, summary);
}

async function revise(stored: Results, settings: Settings, write: Storage["write"]): Promise<Summary> {
  const {summary} = stored;
  const ofTables: string[] = [];
  const surfaces = readSurfaces((settings.tryYield ?? []).map(ifPath(entryAt)), (warning) => ofTables.push(warning));
  const canTry = summary.kind === "monitor" && summary.sites !== undefined;
  const warnings = [
    ...new Set([...summary.warnings, ...ofTables]),
    ...(surfaces.length > 0 && !canTry ? [NO_SITES] : []),
  ];
  const moved = atWorkingPoint({...summary, warnings}, stored.overview, settings);
  if (moved.kind === "sweep" || surfaces.length === 0 || !canTry) return moved;
  if (moved.prediction)
    moved.warnings.push(
      "The new surfaces are predicted at the run's own level only. For their thresholds, analyse the export again.",
    );
  return atWorkingPoint(await withTrials(stored, moved, surfaces, write), stored.overview);
}

/** Earlier trials stay, unless a new surface has their name. */
async function withTrials(
  stored: Results,
  summary: MonitorSummary,
  added: NamedSurface[],
  write: Storage["write"],
): Promise<MonitorSummary> {
  const study = (await import("./node-study.js")).studyInNode(stored, "", {});
  const responses = await querySiteResponses(study);
  const stays = (name: string): boolean => !added.some((surface) => surface.name === name);
  const trials = [
    ...(summary.trials ?? []).filter(({surface}) => stays(surface)),
    ...responses.flatMap(({site, response}) => trialsOf(site, response, added)),
  ].sort((a, b) => a.site - b.site);
  const surfaces = [...(study.overview.surfaces ?? []).filter(({name}) => stays(name)), ...added];
  const written = [
    writeRows(write, "trials", trials.map(trialRow)),
    write(OVERVIEW_FILE, [Buffer.from(JSON.stringify({...study.overview, surfaces}))]),
  ];
  return {
    ...summary,
    inputs: {
      ...summary.inputs,
      tryYield: [...(summary.inputs.tryYield ?? []).filter(stays), ...added.map(({name}) => name)],
    },
    trials,
    surfaces: surfaces.map(triedSurface),
    files: [...summary.files.filter(({path}) => !written.some((file) => file.path === path)), ...written],
  };
}
