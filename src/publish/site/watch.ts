/** Keeps a preview's source root in step with the project's pages, settings and exports. */
import {readdirSync} from "node:fs";
import {join} from "node:path";
import {setTimeout as sleep} from "node:timers/promises";
import type {LoadedStudy} from "../../data/load-study.js";
import {exampleOf} from "../../examples/catalogue.js";
import {plan} from "../../hosts/node/analyze.js";
import {asInputError} from "../../hosts/node/files.js";
import {stamp} from "../../hosts/node/fingerprint.js";
import {isResultFolder} from "../../hosts/node/result-folder.js";
import type {Project, Study} from "../../project/project.js";
import {SUMMARY_FILE} from "../../results/summary.js";
import {ifPath} from "../../settings/materials.js";
import type {WebsiteLayout} from "../framework/config.js";
import {TEMPLATES} from "./generated.js";
import type {SourceRoot} from "./source-root.js";
import {userFiles} from "./user-pages.js";

// Polling, unlike watching, also sees changes on network drives and survives editors that replace a file.
const POLL_MS = {pages: 100, inputs: 700};

export interface ProjectSource {
  find(): Promise<Project>;
  load(study: Study): Promise<LoadedStudy>;
  note(message: string): void;
}

export class ProjectWatcher {
  /** Set by `start`. */
  layout!: WebsiteLayout;
  private studies: LoadedStudy[] = [];
  private seen: {pages: string; inputs: string};
  private readonly problems = new Map<string, string>();

  constructor(
    private project: Project,
    private readonly root: SourceRoot,
    private readonly source: ProjectSource,
  ) {
    this.seen = {pages: pageState(project), inputs: inputState(project)};
  }

  async start(): Promise<void> {
    await this.load(this.project);
    this.layout = {...this.root.stage(this.project, this.studies), problems: []};
  }

  /** Ends only with a fault of the program. A user's mistake is reported once, and the last good results stay. */
  async watch(onChange: (layout: WebsiteLayout) => void): Promise<void> {
    const steps = {
      pages: () => this.seen.pages !== (this.seen.pages = pageState(this.project)),
      inputs: () => this.reload(),
    };
    const poll = async (name: keyof typeof steps): Promise<never> => {
      for (;;) {
        await sleep(POLL_MS[name]);
        if (await this.restage(name, steps[name])) onChange(this.layout);
      }
    };
    await Promise.all([poll("pages"), poll("inputs")]);
  }

  /** Whether open pages must hear of something. */
  private async restage(name: string, hasChanged: () => Promise<boolean> | boolean): Promise<boolean> {
    try {
      if (!(await hasChanged())) return false;
      this.layout = this.root.stage(this.project, this.studies);
      this.problems.delete(name);
    } catch (error) {
      const message = asInputError(error)?.message;
      if (message === undefined) throw error;
      if (message === this.problems.get(name)) return false;
      this.source.note(`error: ${message}\nThe preview keeps the last good results.`);
      this.problems.set(name, message);
    }
    this.layout = {...this.layout, problems: [...new Set(this.problems.values())]};
    return true;
  }

  private async reload(): Promise<boolean> {
    // A mistake that is undone gives the state from before it, which must then count as a change.
    const before = this.seen.inputs;
    this.seen.inputs = "";
    const next = await this.source.find();
    if (before === (this.seen.inputs = inputState(next))) return false;
    await this.load(next);
    this.source.note("Updated the preview.");
    return true;
  }

  private async load(project: Project): Promise<void> {
    const studies: LoadedStudy[] = [];
    for (const study of project.studies) studies.push(await this.source.load(study));
    await this.root.publish(studies);
    [this.project, this.studies] = [project, studies];
  }
}

function pageState(project: Project): string {
  const templates = readdirSync(TEMPLATES).map((name) => join(TEMPLATES, name));
  return [...templates, ...userFiles(project).map((path) => join(project.pages ?? "", path))]
    .map((file) => file + stamp(file))
    .join();
}

function inputState(project: Project): string {
  const stateOf = ({input, settings}: Study): string =>
    exampleOf(input) ??
    (isResultFolder(input)
      ? [stamp(join(input, SUMMARY_FILE)), settings.tryYield?.map(ifPath(stamp))].join()
      : plan({path: input, settings}).fingerprint);
  return JSON.stringify([project, project.studies.map(stateOf)]);
}
