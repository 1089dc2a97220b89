/**
 * Keeps a preview's source root in step with the project. The pages, the project file and the exports are each followed
 * by a loop of their own, so that an edit never waits for an analysis.
 */
import {readdirSync} from "node:fs";
import {join} from "node:path";
import {setTimeout as sleep} from "node:timers/promises";
import type {Reporter} from "../../analysis/runtime/reporter.js";
import {type LoadedStudy, loadRunningStudy, loadStudy} from "../../data/load-study.js";
import {exampleOf} from "../../examples/catalogue.js";
import {plan} from "../../hosts/node/analyze.js";
import {asInputError} from "../../hosts/node/files.js";
import {stamp} from "../../hosts/node/fingerprint.js";
import type {HostOptions} from "../../hosts/node/host.js";
import {isResultFolder, type Results} from "../../hosts/node/result-folder.js";
import type {Project, Study} from "../../project/project.js";
import {SUMMARY_FILE} from "../../results/summary.js";
import {ifPath} from "../../settings/materials.js";
import type {WebsiteLayout} from "../framework/config.js";
import {loadInBackground} from "./background.js";
import {TEMPLATES} from "./generated.js";
import type {SourceRoot} from "./source-root.js";
import {userFiles} from "./user-pages.js";

// Polling, unlike watching, also sees changes on network drives and survives editors that replace a file.
const POLL_MS = {pages: 100, project: 300, inputs: 700};
/**
 * How many times as long as it took a loop waits before it does the same again. A running simulation changes its export
 * all the time, and needs the processor itself.
 */
const REST = {afterListing: 10, afterAnalysis: 2};

export interface ProjectSource {
  find(): Promise<Project>;
  host: HostOptions;
  /** False if a snapshot that is cut off must be an error, as in a build. */
  isRunning?: boolean;
  onLoad?(study: LoadedStudy): void;
  note: Reporter["note"];
}

/** What is known of the study of one name. */
interface Followed {
  /** The last good ones. */
  results?: Results;
  /** Of the last attempt to analyse it. */
  choices: string;
  files: string;
  restsUntilMs: number;
}

export class ProjectWatcher {
  /** Set by `start`. */
  layout!: WebsiteLayout;
  private readonly followed = new Map<string, Followed>();
  /** By what has them: "pages", "project", or a study's name after "study ". */
  private readonly problems = new Map<string, string>();
  private seenPages: string;
  private staging: Promise<unknown> = Promise.resolve();

  constructor(
    private project: Project,
    private readonly root: SourceRoot,
    private readonly source: ProjectSource,
  ) {
    this.seenPages = pageState(project);
  }

  /** No page is open yet, so this analyses in the process itself, and a mistake ends the preview. */
  async start(): Promise<void> {
    const {host, isRunning = true} = this.source;
    const load = isRunning ? loadRunningStudy : loadStudy;
    for (const study of this.project.studies) {
      const state = {choices: choicesOf(study), files: filesOf(study), restsUntilMs: 0};
      const loaded = await load(study, host);
      this.followed.set(study.name, {...state, results: loaded.results});
      this.source.onLoad?.(loaded);
    }
    await this.stage();
  }

  /** Ends only with a fault of the program. A user's mistake is reported once, and the last good results stay. */
  async watch(onChange: (layout: WebsiteLayout) => void): Promise<void> {
    const show = (): Promise<unknown> =>
      (this.staging = this.staging.then(async () => {
        await this.attempt("pages", () => this.stage());
        onChange((this.layout = {...this.layout, problems: [...new Set(this.problems.values())]}));
      }));
    const poll = async (everyMs: number, step: () => Promise<number | void>): Promise<never> => {
      for (let restMs = 0; ; restMs = (await step()) ?? 0) await sleep(Math.max(everyMs, restMs));
    };
    await Promise.all([
      poll(POLL_MS.pages, async () => {
        if (this.seenPages !== (this.seenPages = pageState(this.project))) await show();
      }),
      poll(POLL_MS.project, async () => {
        if (await this.followProject()) await show();
      }),
      poll(POLL_MS.inputs, async () => {
        let listingMs = 0;
        for (const study of this.project.studies) {
          const startMs = performance.now();
          const files = orProblem(() => filesOf(study));
          listingMs += performance.now() - startMs;
          if (await this.followStudy(study, files)) await show();
        }
        return REST.afterListing * listingMs;
      }),
    ]);
  }

  /** Whether open pages must hear of something. */
  private async followProject(): Promise<boolean> {
    const before = JSON.stringify([this.project, [...this.problems]]);
    await this.attempt("project", async () => void (this.project = await this.source.find()));
    for (const name of this.followed.keys()) {
      if (this.project.studies.some((study) => study.name === name)) continue;
      this.followed.delete(name);
      this.problems.delete(`study ${name}`);
    }
    return before !== JSON.stringify([this.project, [...this.problems]]);
  }

  private async followStudy(study: Study, files: string): Promise<boolean> {
    const [known, choices] = [this.followed.get(study.name), choicesOf(study)];
    const startMs = performance.now();
    if (known?.choices === choices && (known.files === files || startMs < known.restsUntilMs)) return false;
    const next: Followed = {results: known?.results, choices, files, restsUntilMs: 0};
    await this.attempt(`study ${study.name}`, async () => {
      const loaded = await loadInBackground(study, this.source.host, this.project.studies.length > 1);
      next.results = loaded.results;
      this.source.onLoad?.(loaded);
      this.source.note("Updated the preview.");
    });
    next.restsUntilMs = performance.now() + REST.afterAnalysis * (performance.now() - startMs);
    this.followed.set(study.name, next);
    return true;
  }

  /** A study that is new to the project appears once it has results. */
  private async stage(): Promise<void> {
    const {project} = this;
    const studies = project.studies.flatMap((study) => {
      const results = this.followed.get(study.name)?.results;
      return results ? {...study, results} : [];
    });
    if (studies.length === 0) return;
    await this.root.publish(studies);
    this.layout = {...this.root.stage(project, studies), problems: []};
  }

  private async attempt(subject: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
      this.problems.delete(subject);
    } catch (error) {
      const message = asInputError(error)?.message;
      if (message === undefined) throw error;
      if (![...this.problems.values()].includes(message))
        this.source.note(`error: ${message}\nThe preview keeps the last good results.`);
      this.problems.set(subject, message);
    }
  }
}

/** A mistake is a state like any other: the work that follows a change meets it again, and reports it. */
function orProblem(stateOf: () => string): string {
  try {
    return stateOf();
  } catch (error) {
    const problem = asInputError(error);
    if (!problem) throw error;
    return problem.message;
  }
}

function pageState(project: Project): string {
  return orProblem(() => {
    const templates = readdirSync(TEMPLATES).map((name) => join(TEMPLATES, name));
    return [...templates, ...userFiles(project).map((path) => join(project.pages ?? "", path))]
      .map((file) => file + stamp(file))
      .join();
  });
}

function choicesOf({input, settings}: Study): string {
  return JSON.stringify([input, settings]);
}

function filesOf({input, settings}: Study): string {
  if (exampleOf(input) || isResultFolder(input)) {
    const summary = exampleOf(input) ?? stamp(join(input, SUMMARY_FILE));
    return [summary, settings.tryYield?.map(ifPath(stamp))].join();
  }
  return plan({path: input, settings}).fingerprint;
}
