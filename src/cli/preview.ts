import {join} from "node:path";
import {setTimeout as sleep} from "node:timers/promises";
import {SILENT} from "../analysis/reporter.js";
import {exampleOf} from "../examples/catalogue.js";
import {plan} from "../hosts/node/analyze.js";
import {asInputError} from "../hosts/node/files.js";
import {stamp} from "../hosts/node/fingerprint.js";
import {isResultFolder} from "../hosts/node/result-folder.js";
import {removeAfterDeath} from "../hosts/node/scratch.js";
import {type Project, type Study} from "../project/project.js";
import {SUMMARY_FILE} from "../results/summary.js";
import {leaveOtherDrive} from "../site/drive.js";
import {prepareForFramework} from "../site/framework-process.js";
import {analyseStudies, SiteRoot} from "../site/stage.js";
import {userFiles} from "../site/user-pages.js";
import type {CommonOptions} from "./options.js";
import {projectOrExamples, reportWarnings} from "./studies.js";
import {terminalReporter} from "./terminal.js";

// Polling, unlike watching, also sees changes on network drives and survives editors that replace a file.
const PAGE_POLL_MS = 100;
const INPUT_POLL_MS = 700;

export async function run(
  given: string | undefined,
  flags: CommonOptions & {port?: number; open: boolean},
): Promise<void> {
  const {input, options} = leaveOtherDrive(given, flags);
  const site = new SiteRoot();
  removeAfterDeath(site.folder);
  const reporter = terminalReporter();
  let project = await projectOrExamples(input, options, reporter);
  let [seenInputs, seenPages] = [inputState(project), pageState(project)];
  const analyse = async (next: Project): ReturnType<typeof analyseStudies> => {
    const analysed = await analyseStudies(next, {reporter, threads: options.threads});
    for (const study of analysed) reportWarnings(study, study.results, reporter);
    await site.publish(analysed);
    return analysed;
  };
  let studies = await analyse(project);
  prepareForFramework(project);
  const {startPreview} = await import("../site/preview.js");
  const preview = await startPreview(site.folder, site.stage(project, studies), options.port);
  process.stdout.write(`Preview at ${preview.url} (Ctrl-C stops it)\n`);
  if (options.open) await openBrowser(preview.url);

  /** Runs `step` again and again. A mistake is told once, and the last good report stays up. */
  async function poll(intervalMs: number, step: () => Promise<void> | void): Promise<never> {
    for (let told: string | undefined; ;) {
      await sleep(intervalMs);
      try {
        await step();
        told = undefined;
      } catch (error) {
        const message = asInputError(error)?.message;
        if (message === undefined) throw error;
        if (message !== told) reporter.note(`error: ${message}\nThe preview keeps the last good results.`);
        told = message;
      }
    }
  }

  await Promise.all([
    poll(PAGE_POLL_MS, () => {
      if (seenPages !== (seenPages = pageState(project))) preview.setLayout(site.stage(project, studies));
    }),
    poll(INPUT_POLL_MS, async () => {
      const next = await projectOrExamples(input, options, SILENT);
      if (seenInputs === (seenInputs = inputState(next))) return;
      [studies, project] = [await analyse(next), next];
      preview.setLayout(site.stage(project, studies));
      reporter.note("Updated the preview.");
    }),
  ]);
}

function pageState(project: Project): string {
  return userFiles(project)
    .map((path) => path + stamp(join(project.pages ?? "", path)))
    .join();
}

function inputState(project: Project): string {
  const stateOf = ({input, settings}: Study): string =>
    exampleOf(input) ??
    (isResultFolder(input) ? stamp(join(input, SUMMARY_FILE)) : plan({path: input, settings}).fingerprint);
  return JSON.stringify([project, project.studies.map(stateOf)]);
}

/** A machine without a browser is no fault: the address has been printed. */
async function openBrowser(url: string): Promise<void> {
  const {default: open} = await import("open");
  (await open(url).catch(() => undefined))?.on("error", () => {});
}
