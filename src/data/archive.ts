// The package's public surface in Node, for the data loaders of other Framework apps.
import {readFileSync} from "node:fs";
import {zipSync, type Zippable} from "fflate";
import {SILENT} from "../analysis/reporter.js";
import {resultsOf} from "../hosts/node/cache.js";
import {chooseStudy, findProject, sourceOf, type Project} from "../project/project.js";
import {ENGINE_FILE, STUDY_FILE} from "../results/summary.js";
import {enginePath} from "./package-files.js";
import {publishedFiles} from "./publication.js";

/**
 * Analyses a study and packs it, with the query engine, for `openStudy(FileAttachment(…))`.
 * `input` is anything that the command takes; `name` chooses among a project's studies.
 */
export async function studyArchive(input: string, name?: string): Promise<Uint8Array> {
  const project = (await findProject(input, {})) as Project;
  const study = name === undefined ? project.studies[0] : chooseStudy(project, name);
  const results = await resultsOf(await sourceOf(study, SILENT), {reporter: SILENT});
  const entries: Zippable = {
    [STUDY_FILE]: Buffer.from(JSON.stringify({title: study.title, display: study.display})),
    [ENGINE_FILE]: [readFileSync(enginePath()), {level: 3}],
  };
  for (const [path, content] of await publishedFiles(results, study.display.maxTrajectories)) {
    entries[path] = typeof content === "string" ? readFileSync(content) : content;
  }
  return zipSync(entries, {level: 0});
}
