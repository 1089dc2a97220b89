import {SILENT} from "../analysis/reporter.js";
import {exampleProject, findProject} from "../project/project.js";
import {THROUGH_FRAMEWORK} from "./assets.js";
import {siteConfig} from "./config.js";
import {prepareForFramework} from "./framework-process.js";
import {analyseStudies, SiteRoot} from "./stage.js";

/** Stages a project, or else the built-in examples, and gives the configuration that Framework's own command needs. */
export async function appConfig(input?: string): Promise<object> {
  const project = (await findProject(input, {})) ?? exampleProject({});
  prepareForFramework(project);
  const [site, studies] = [new SiteRoot(THROUGH_FRAMEWORK), await analyseStudies(project, {reporter: SILENT})];
  await site.publish(studies);
  return siteConfig(site.stage(project, studies));
}
