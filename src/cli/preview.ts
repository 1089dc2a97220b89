import {join} from "node:path";
import {setTimeout as sleep} from "node:timers/promises";
import {SILENT, type Reporter} from "../analysis/reporter.js";
import {exampleOf} from "../examples/catalogue.js";
import {plan} from "../hosts/node/analyze.js";
import {asInputError} from "../hosts/node/files.js";
import {stamp} from "../hosts/node/fingerprint.js";
import {isResultFolder} from "../hosts/node/result-folder.js";
import {removeAfterDeath} from "../hosts/node/scratch.js";
import {type Project, type Study} from "../project/project.js";
import {SUMMARY_FILE} from "../results/summary.js";
import {moveToInstall} from "../site/drive.js";
import {prepareForFramework} from "../site/framework-process.js";
import {startPreview, type Preview} from "../site/preview.js";
import {quietFramework} from "../site/quiet.js";
import {analyseStudies, SiteRoot} from "../site/stage.js";
import {userFiles} from "../site/user-pages.js";
import type {CommonOptions} from "./options.js";
import {projectOrExamples, reportWarnings} from "./studies.js";
import {terminalReporter} from "./terminal.js";

// Polling, unlike watching, also sees changes on network drives and survives editors that replace a file.
const PAGE_POLL_MS = 100;
const INPUT_POLL_MS = 700;

type Options = CommonOptions & {port?: number; open: boolean};

export async function run(given: string | undefined, flags: Options): Promise<void> {
  const {input, options} = moveToInstall(given, flags);
  const preview = await startPreview(options.port);
  try {
    await keepUpToDate(preview, input, options);
  } finally {
    preview.close();
  }
}

async function keepUpToDate(preview: Preview, input: string | undefined, options: Options): Promise<void> {
  const site = new SiteRoot();
  removeAfterDeath(site.folder);
  let isAnnounced = false;
  const announce = (): void => {
    if (isAnnounced) return;
    isAnnounced = true;
    process.stdout.write(`Preview at ${preview.url} (Ctrl-C stops it)\n`);
    if (options.open) void openBrowser(preview.url);
  };
  const terminal = terminalReporter();
  const reporter: Reporter = {
    ...terminal,
    // By the first progress the input has been recognised, and the browser can start while it is analysed.
    progress(task, done, total) {
      announce();
      terminal.progress(task, done, total);
      preview.waiting.show(task, done / total);
    },
  };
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
  quietFramework((message) => reporter.note(message));
  let layout = site.stage(project, studies);
  const live = new (await import("../site/live-site.js")).LiveSite(site.folder, {...layout, problems: []});
  preview.serve(live);
  announce();

  const problems = new Map<string, string>();
  /** Runs `step` again and again, and stages the site when it finds a change. A mistake is told once, and the last good report stays up. */
  async function poll(name: string, intervalMs: number, step: () => Promise<boolean> | boolean): Promise<never> {
    for (;;) {
      await sleep(intervalMs);
      try {
        if (!(await step())) continue;
        layout = site.stage(project, studies);
        problems.delete(name);
      } catch (error) {
        const message = asInputError(error)?.message;
        if (message === undefined) throw error;
        if (message === problems.get(name)) continue;
        reporter.note(`error: ${message}\nThe preview keeps the last good results.`);
        problems.set(name, message);
      }
      live.restaged({...layout, problems: [...new Set(problems.values())]});
    }
  }

  await Promise.all([
    poll("pages", PAGE_POLL_MS, () => seenPages !== (seenPages = pageState(project))),
    poll("inputs", INPUT_POLL_MS, async () => {
      // A mistake that is undone gives the state from before it, which must then count as a change.
      const before = seenInputs;
      seenInputs = "";
      const next = await projectOrExamples(input, options, SILENT);
      if (before === (seenInputs = inputState(next))) return false;
      [studies, project] = [await analyse(next), next];
      reporter.note("Updated the preview.");
      return true;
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
