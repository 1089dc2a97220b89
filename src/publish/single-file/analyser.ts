import {button, linkButton} from "../../components/widgets/controls.js";
import {fileInput} from "../../components/widgets/file-target.js";
import {html} from "../../components/widgets/html.js";
import {mount} from "../../components/widgets/mount.js";
import {addStyle} from "../../components/widgets/style.js";
import {EXAMPLE_NAMES, EXAMPLE_PREFIX, EXAMPLES} from "../../examples/catalogue.js";
import {InputError} from "../../formats/input-error.js";
import type {Progress} from "../../hosts/browser/messages.js";
import type {UnusedFile} from "../../hosts/browser/other-files.js";
import {type Picked, pickedIn} from "../../hosts/browser/picked.js";
import {Workers} from "../../hosts/browser/workers.js";
import {address} from "../../query/selection/address.js";
import css from "./analyser.css";
import type {Batch} from "./batch.js";
import {onPageDrop, trySurfaces} from "./drops.js";
import {ExportList, orderOf, type Subject, whyTooLarge} from "./export-list.js";
import {withFieldNames} from "./field-names.js";
import {unpack} from "./packing.js";
import {type ResultView, resultView} from "./result-view.js";
import {ANALYSER_TITLE, WORKER_FILE} from "./single-file.js";
import {unusedList} from "./unused-list.js";

addStyle(css);

/** Marks the form's steps in the browser's history. The steps of a report have no mark. */
const FORM_STEP = "form";

/** The entry of the address that says which report its choices are of. */
const REPORT_KEY = "report";

/** Whether a drop on a report is meant as a surface. A table that cannot be read then gets its error there. */
function isSurface({picked, curves, unused}: Batch): boolean {
  const isOneTable = picked.length === 1 && unused.length === 1 && !/\.(?:zip|ya?ml)$/i.test(picked[0].path);
  return isOneTable || (picked.length > 0 && curves.length === picked.length);
}

/** The page that takes exports, analyses one in workers, and shows its report. */
export class Analyser {
  readonly element: HTMLElement;
  private readonly workers = new Workers(
    unpack(WORKER_FILE).then((code) => URL.createObjectURL(new Blob([code as BlobPart], {type: "text/javascript"}))),
  );
  private readonly exports = new ExportList(
    () => this.showProblem(""),
    (files) => this.take(files),
  );
  private readonly unused = html`<div role="status"></div>`;
  private readonly error = html`<p class="mp-error" role="alert"></p>`;
  private readonly bar = html<HTMLProgressElement>`<progress></progress>`;
  private readonly task = html`<span role="status"></span>`;
  private readonly progress = html`<div class="mp-progress" hidden>
    ${this.bar}${this.task}${button("Cancel", () => this.running?.abort())}
  </div>`;
  private readonly start = html<HTMLButtonElement>`<button type="submit" class="mp-start" disabled>Analyse</button>`;
  private readonly examples = html<HTMLFieldSetElement>`<fieldset class="mp-examples"></fieldset>`;
  private readonly kept = html`<p class="mp-kept" hidden></p>`;
  private readonly form: HTMLElement;
  private readonly output = html`<div></div>`;
  /** It stays behind the form, until another takes its place. */
  private report: ResultView | undefined;
  private reportId = "";
  private running: AbortController | undefined;
  private isAnalysing = false;
  /** Work is done in turn, so that a second drop does not cancel the first. */
  private queue = Promise.resolve();
  private queued = 0;

  constructor() {
    const chooser = (label: string, attributes: object): HTMLElement => {
      const input = fileInput((chosen) => this.take(pickedIn(chosen)), {...attributes, multiple: true});
      return html`<label class="mp-choose">${label}${input}</label>`;
    };
    this.examples.append(
      html`<span>Or open a simulated example:</span>`,
      ...EXAMPLE_NAMES.map((name) => {
        const [{title}, input] = [EXAMPLES[name], EXAMPLE_PREFIX + name];
        return button(title, () => this.analyse({title, picked: [], candidate: {input, settings: {}, display: {}}}));
      }),
    );
    const submit = (event: Event): void => {
      event.preventDefault();
      if (this.exports.chosen) this.analyse(this.exports.chosen);
    };
    this.form = mount("mp-analyser", [
      html`<h1>${ANALYSER_TITLE}</h1>`,
      html`<p>
        Is there multipactor, where, and of which kind? Your files are read by this page, and never leave this computer.
      </p>`,
      this.kept,
      html`<div class="mp-drop">
        <strong>Drop a CST or SPARK3D export here</strong>
        <span
          >A position monitor's folder with the walls as STL, a parameter sweep, SPARK3D's results, or results saved
          earlier</span
        >
        <div>${chooser("Choose a folder", {webkitdirectory: true})}${chooser("Choose files", {})}</div>
      </div>`,
      html`<form onsubmit=${submit} oninput=${() => this.showProblem("")}>
        ${this.unused}${this.exports.element}${this.error}${this.start}${this.progress}
      </form>`,
      this.examples,
    ]);
    this.element = html`<div>${this.form}${this.output}</div>`;
    onPageDrop((files) => this.take(files));
    history.replaceState(FORM_STEP, "", this.bareUrl());
    addEventListener("popstate", () => this.showStep());
    addEventListener("beforeunload", (event) => {
      if (this.isAnalysing || this.exports.isEdited || this.report?.isUnsaved()) event.preventDefault();
    });
  }

  private take(coming: Picked[] | Promise<Picked[]>): void {
    const listing = Promise.resolve(coming).catch(() => undefined);
    const isRefused = this.isAnalysing && !confirm("Stop the analysis, to take these files?");
    if (isRefused) return void listing.then((files = []) => this.showUnused(files, "An analysis was running."));
    if (this.isAnalysing) this.running?.abort();
    this.work("Looking at the files", async (signal) => {
      const picked = await listing;
      let batch: Batch;
      try {
        if (!picked)
          throw new InputError('The browser would not list what was dropped. Use "Choose a folder" instead.');
        if (picked.length === 0) throw new InputError("There is no file in what was chosen. Choose an export.");
        batch = {...(await this.workers.findStudies(picked, signal)), picked};
      } catch (error) {
        this.goTo("form");
        this.showUnused(picked ?? [], signal.aborted ? "Reading was cancelled." : "See the error below.");
        throw error;
      }
      if (this.form.hidden && isSurface(batch) && trySurfaces(picked)) return;
      this.goTo("form");
      const {problem} = batch;
      this.listUnused(this.exports.add(batch).filter(({path}) => !problem?.startsWith(`${path}: `)));
      if (problem) throw new InputError(problem);
    });
  }

  private showUnused(files: Picked[], reason: string): void {
    this.listUnused(files.map(({path}) => ({path, reason})));
  }

  private listUnused(unused: UnusedFile[]): void {
    this.unused.replaceChildren(unusedList(unused));
  }

  private analyse(subject: Subject): void {
    const {title, candidate, form} = subject;
    this.work("Analysing", async (signal) => {
      const order = orderOf(subject);
      const question = `The report of “${this.report?.title}” is not saved. Replace it?`;
      if (this.report?.isUnsaved() && !confirm(question)) return;
      this.isAnalysing = true;
      this.updateControls();
      const files = await this.workers.analyse(order, signal, (progress) => this.showProgress(progress));
      this.output.replaceChildren();
      [this.report, this.reportId] = [undefined, Date.now().toString(36)];
      history.pushState(null, "", this.bareUrl());
      try {
        this.report = await resultView(title, candidate.display, files, !form, () => this.goTo("form"));
        this.output.replaceChildren(this.report.element);
        if (form) form.isEdited = false;
      } finally {
        this.showStep();
      }
    });
  }

  /** As a step of the history, so that Back returns. The report's choices stay in the address. */
  private goTo(view: "form" | "report"): void {
    if (this.form.hidden === (view === "report")) return;
    address.commit();
    history.pushState(view === "form" ? FORM_STEP : null, "");
    this.showStep();
  }

  /** With no choices. */
  private bareUrl(): URL {
    return Object.assign(new URL(location.href), {search: this.reportId && `${REPORT_KEY}=${this.reportId}`, hash: ""});
  }

  private showStep(): void {
    // The choices of a report that was replaced must not be applied to the next.
    if ((new URLSearchParams(location.search).get(REPORT_KEY) ?? "") !== this.reportId)
      history.replaceState(FORM_STEP, "", this.bareUrl());
    const shown = history.state === FORM_STEP ? undefined : this.report;
    if (this.form.hidden !== (shown !== undefined)) scrollTo(0, 0);
    [this.form.hidden, this.output.hidden] = [shown !== undefined, !shown];
    document.title = shown?.title ?? ANALYSER_TITLE;
    this.kept.hidden = !this.report;
    this.kept.replaceChildren(
      `The report of “${this.report?.title}” stays until another replaces it. `,
      linkButton("Back to the report", () => this.goTo("report")),
    );
  }

  private work(task: string, run: (signal: AbortSignal) => Promise<void>): void {
    this.queued++;
    this.updateControls();
    this.queue = this.queue.then(async () => {
      const {signal} = (this.running = new AbortController());
      this.showProblem("");
      this.showProgress({task, done: 0, total: 0});
      try {
        await run(signal);
      } catch (error) {
        const fault = `The analyser has a fault. Please report it with this line: ${String(error)}`;
        if (!signal.aborted) this.showProblem(error instanceof InputError ? withFieldNames(error.message) : fault);
      }
      this.queued--;
      this.isAnalysing = false;
      this.updateControls();
    });
  }

  private showProblem(message: string): void {
    const {chosen} = this.exports;
    this.error.textContent = message || (chosen ? whyTooLarge(chosen.candidate) : "");
    if (message) this.error.scrollIntoView({block: "nearest"});
    this.updateControls();
  }

  private showProgress({task, done, total}: Progress): void {
    this.task.textContent = total > 0 ? `${task}: ${done} of ${total}` : `${task}…`;
    if (total > 0) this.bar.value = done / total;
    else this.bar.removeAttribute("value");
  }

  private updateControls(): void {
    const [{chosen}, isBusy] = [this.exports, this.queued > 0];
    [this.progress.hidden, this.element.ariaBusy, this.examples.disabled] = [!isBusy, String(isBusy), isBusy];
    this.start.disabled = isBusy || !chosen || chosen.candidate.isTooLarge === true;
    // The form must go on showing the settings that are being used.
    this.exports.element.disabled = this.isAnalysing;
  }
}
