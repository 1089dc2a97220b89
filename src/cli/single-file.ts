import {tmpdir} from "node:os";
import {basename} from "node:path";
import {studyInNode} from "../data/node-study.js";
import {inputError, InputError, quote, suggest} from "../formats/input-error.js";
import {formatNumber} from "../formats/text/format.js";
import {makeScratch} from "../hosts/node/scratch.js";
import {refuseForeignFile, saveSigned} from "../hosts/node/signed-file.js";
import {chooseStudies, type Project, type Study} from "../project/project.js";
import {moveToInstall} from "../publish/framework/drive.js";
import {analyserHtml, reportHtml} from "../publish/single-file/assemble.js";
import {isPage, userFiles} from "../publish/site/user-pages.js";
import type {CommonOptions} from "./options.js";
import {loadAndWarn, refuseOutputInInput, requireProject} from "./studies.js";
import {print, terminalReporter} from "./terminal.js";
import {writeWebsite} from "./website.js";

const OPENS_ALONE = "It opens with a double click, and needs nothing beside it.";

interface Output {
  out: string;
  force?: boolean;
}

async function write({out, force}: Output, advice: string, make: () => Promise<string>): Promise<void> {
  if (!/\.html?$/i.test(out)) throw inputError(out, "the output is one HTML file", "End its name in .html");
  if (!force) refuseForeignFile(out);
  const html = await make();
  await saveSigned(out, html);
  print(`Wrote ${out} (${formatNumber(html.length / 1e6)} MB). ${advice}`);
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
  const study = onlyStudy(chooseStudies(project, options.study));
  refuseOutputInInput(out, [study]);
  const hasPages = pageNames(project).length > 0;
  await write(
    {out, force},
    `${OPENS_ALONE}${hasPages ? " To save a page of your own instead, add --page with its name." : ""}`,
    async () => {
      const {results} = await loadAndWarn(study, options, terminalReporter());
      return reportHtml(studyInNode(results, study.title, study.display), study.description);
    },
  );
}

function pageNames(project: Project): string[] {
  return userFiles(project)
    .filter(isPage)
    .map((path) => path.slice(0, -".md".length));
}

function onlyStudy(studies: Study[]): Study {
  if (studies.length === 1) return studies[0];
  throw new InputError(
    "--single-file holds the report of one study, and this project has several studies. " +
      `Choose one with --study (${studies.map(({name}) => name).join(", ")}), or build the whole website without --single-file.`,
  );
}

/** One of the user's own pages, with all that it needs. */
export async function writePage(
  given: string | undefined,
  flags: CommonOptions & Partial<Output> & {page: string; study?: string},
): Promise<void> {
  const name = flags.page.replaceAll("\\", "/").replace(/^(?:.*\/)?pages\/|\.(?:md|html)$/g, "");
  const {input, options} = moveToInstall(given, {out: `${basename(name)}.html`, ...flags});
  const whole = await requireProject(input, options);
  const pages = pageNames(whole);
  if (!pages.includes(name)) {
    const remedy = pages.length > 0 ? suggest(name, pages) : "It has no pages of its own: multipactor init writes one";
    throw new InputError(`--page: the project has no page ${quote(name)}. ${remedy}.`);
  }
  const studies = chooseStudies(whole, options.study);
  refuseOutputInInput(options.out, studies);
  await write(options, OPENS_ALONE, async () => {
    const folder = makeScratch(tmpdir(), "multipactor-page");
    const reporter = terminalReporter();
    await writeWebsite({...whole, studies}, folder, {...options, page: name}, reporter, {sections: [], hasApp: false});
    return (await import("../publish/site/one-page.js")).packPage(folder, name, reporter.note);
  });
}
