import {readFileSync} from "node:fs";
import {enginePath, libPath} from "../../hosts/node/package-files.js";
import type {StudyData} from "../../query/study-data.js";
import {ENGINE_FILE} from "../../results/summary.js";
import {pack} from "./packing.js";
import {ANALYSER_TITLE, NOTICES_FILE, PROGRAM_FILE, reportFile, singleFile, WORKER_FILE} from "./single-file.js";

function packedFromLib(name: string): Promise<string> {
  return pack(name, readFileSync(libPath(`standalone/${name}`)));
}

function common(): Promise<string[]> {
  return Promise.all([
    packedFromLib(NOTICES_FILE),
    pack(ENGINE_FILE, readFileSync(enginePath())),
    packedFromLib(PROGRAM_FILE),
  ]);
}

export async function analyserHtml(): Promise<string> {
  return singleFile(ANALYSER_TITLE, [await packedFromLib(WORKER_FILE), ...(await common())]);
}

export async function reportHtml(study: StudyData, description: string | undefined): Promise<string> {
  return reportFile(study, await common(), description);
}
