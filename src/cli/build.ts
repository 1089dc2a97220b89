import {statSync} from "node:fs";
import {join, resolve} from "node:path";
import {sum} from "d3-array";
import type {LoadedStudy} from "../data/load-study.js";
import {inputError} from "../formats/input-error.js";
import {formatNumber, plural} from "../formats/text/format.js";
import {filesBelow, isWithin} from "../hosts/node/files.js";
import {writeFolder} from "../hosts/node/output-folder.js";
import {chooseStudy} from "../project/project.js";
import {moveToInstall} from "../publish/framework/drive.js";
import {prepareForFramework} from "../publish/framework/process.js";
import {sizeWarnings} from "../publish/site/size.js";
import {SourceRoot} from "../publish/site/source-root.js";
import type {CommonOptions} from "./options.js";
import {loadAndWarn, projectOrExamples, refuseOutputInInput} from "./studies.js";
import {printable, terminalReporter} from "./terminal.js";

export async function run(
  given: string | undefined,
  flags: CommonOptions & {out?: string; singleFile?: boolean; study?: string},
): Promise<void> {
  if (flags.singleFile) return (await import("./single-file.js")).writeReport(given, flags);
  const {input, options} = moveToInstall(given, {out: "dist", ...flags});
  const {out} = options;
  const reporter = terminalReporter();
  const whole = await projectOrExamples(input, options, reporter);
  const project = options.study === undefined ? whole : {...whole, studies: [chooseStudy(whole, options.study)]};
  refuseOutputInInput(out, project.studies);
  if (project.pages !== undefined && isWithin(resolve(project.pages), resolve(out))) {
    throw inputError(out, "the output would be among the pages", "Choose an output outside them");
  }
  prepareForFramework(project);
  const files = await writeFolder(out, "index.html", async (staging) => {
    const studies: LoadedStudy[] = [];
    for (const study of project.studies) studies.push(await loadAndWarn(study, options, reporter));
    reporter.note("Building the website");
    const root = new SourceRoot();
    await root.publish(studies);
    const layout = root.stage(project, studies);
    const {buildWebsite} = await import("../publish/framework/build.js");
    await buildWebsite(layout, staging, project.pages ?? "", (message) => reporter.note(message));
    return filesBelow(staging).map((path) => ({path, bytes: statSync(join(staging, path)).size}));
  });
  for (const warning of sizeWarnings(files)) reporter.note(`warning: ${warning}`);
  const megabytes = formatNumber(sum(files, ({bytes}) => bytes) / 1e6);
  process.stdout.write(
    printable(
      `Built ${plural(project.studies.length, "study", "studies")} in ${out} (${megabytes} MB). Put the folder on any static web host.\n`,
    ),
  );
}
