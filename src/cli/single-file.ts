import {studyInNode} from "../data/node-study.js";
import {inputError, InputError} from "../formats/input-error.js";
import {formatNumber} from "../formats/text/format.js";
import {refuseForeignFile, saveSigned} from "../hosts/node/signed-file.js";
import {chooseStudy, type Project, type Study} from "../project/project.js";
import {analyserHtml, reportHtml} from "../publish/single-file/assemble.js";
import {userFiles} from "../publish/site/user-pages.js";
import type {CommonOptions} from "./options.js";
import {loadAndWarn, refuseOutputInInput, requireProject} from "./studies.js";
import {printable, terminalReporter} from "./terminal.js";

interface Output {
  out: string;
  force?: boolean;
}

async function write({out, force}: Output, advice: string, make: () => Promise<string>): Promise<void> {
  if (!/\.html?$/i.test(out)) throw inputError(out, "the output is one HTML file", "End its name in .html");
  if (!force) refuseForeignFile(out);
  const html = await make();
  await saveSigned(out, html);
  console.log(printable(`Wrote ${out} (${formatNumber(html.length / 1e6)} MB). ${advice}`));
}

export function writeAnalyser(options: Output): Promise<void> {
  return write(options, "Open it in a browser, and drop an export on it.", analyserHtml);
}

export async function writeReport(
  input: string | undefined,
  options: CommonOptions & Partial<Output> & {study?: string},
): Promise<void> {
  const {out = "report.html", force} = options;
  const project = await requireProject(input, options);
  const study = options.study === undefined ? onlyPage(project) : chooseStudy(project, options.study);
  refuseOutputInInput(out, [study]);
  await write({out, force}, "It opens with a double click, and needs nothing beside it.", async () => {
    const {results} = await loadAndWarn(study, options, terminalReporter());
    return reportHtml(studyInNode(results, study.title, study.display), study.description);
  });
}

function onlyPage(project: Project): Study {
  const {studies} = project;
  if (studies.length === 1 && !userFiles(project).some((path) => path.endsWith(".md"))) return studies[0];
  throw new InputError(
    `--single-file holds the report of one study, and this project has ${studies.length > 1 ? "several studies" : "pages of its own too"}. ` +
      `Choose one with --study (${studies.map(({name}) => name).join(", ")}), or build the whole website without --single-file.`,
  );
}
