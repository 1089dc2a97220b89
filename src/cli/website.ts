import type {Reporter} from "../analysis/runtime/reporter.js";
import type {Project} from "../project/project.js";
import {type LoadedStudy, sampledStudy} from "../data/load-study.js";
import type {WebsiteLayout} from "../publish/framework/config.js";
import {prepareForFramework} from "../publish/framework/process.js";
import {stagedPage} from "../publish/framework/references.js";
import {SourceRoot} from "../publish/site/source-root.js";
import type {CommonOptions} from "./options.js";
import {loadAndWarn} from "./studies.js";

/** Builds a project's website into an empty folder, or with `page`, only that page. `adapt` replaces parts of its layout. */
export async function writeWebsite(
  project: Project,
  folder: string,
  options: CommonOptions & {strict?: boolean; page?: string},
  reporter: Reporter,
  adapt: Partial<WebsiteLayout> = {},
): Promise<void> {
  prepareForFramework(project);
  const studies: LoadedStudy[] = [];
  for (const study of project.studies) {
    const loaded = await loadAndWarn(study, options, reporter);
    studies.push(options.page === undefined ? loaded : await sampledStudy(loaded));
  }
  reporter.note("Building the website");
  const root = new SourceRoot();
  await root.publish(studies);
  const layout = {...root.stage(project, studies, options.page), ...adapt};
  const {buildWebsite} = await import("../publish/framework/build.js");
  const sources = {
    assets: root.assets,
    pages: project.pages ?? "",
    onlyPage: options.page && `/${stagedPage(options.page)}`,
    strictWith: options.strict ? studies : undefined,
  };
  await buildWebsite(layout, folder, sources, reporter.note);
}
