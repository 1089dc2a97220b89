import {html} from "../../components/widgets/html.js";
import {exampleOf} from "../../examples/catalogue.js";
import {formatNumber, plural} from "../../formats/text/format.js";
import type {Candidate} from "../../hosts/browser/find-studies.js";
import type {Order} from "../../hosts/browser/messages.js";
import type {UnusedFile} from "../../hosts/browser/other-files.js";
import type {Picked} from "../../hosts/browser/picked.js";
import type {Settings} from "../../settings/settings.js";
import {type Batch, filesAt, numbered, type RunChoice, runsOf} from "./batch.js";
import {FIELD_NAMES} from "./field-names.js";
import {SettingsForm} from "./settings-form.js";

/** What a report is made from, with the files that it came with. Results and examples have no form. */
export interface Subject {
  title: string;
  candidate: Pick<Candidate, "input" | "settings" | "display">;
  picked: Picked[];
  form?: SettingsForm;
}

interface Export extends Subject {
  candidate: Candidate;
}

function sizeOf(bytes: number): string {
  const [perUnit, unit] = bytes >= 1e9 ? [1e9, "GB"] : bytes >= 1e6 ? [1e6, "MB"] : [1e3, "kB"];
  return `${formatNumber(bytes / perUnit, 2)} ${unit}`;
}

/** Empty if a browser can take it. */
export function whyTooLarge({input, bytes, kind, settings, isTooLarge}: Candidate): string {
  if (!isTooLarge) return "";
  const meshes = kind === "particles" ? (settings.mesh ?? []).map((path) => ` --mesh "${path}"`) : [];
  const command = `multipactor preview "${input}"${meshes.join("")}${kind === "results" ? "" : " --frequency …GHz"}`;
  return `${input}: at ${sizeOf(bytes)} this is too large for a browser. Run the command instead: ${command}`;
}

export function orderOf({candidate: {input, settings}, picked, form}: Subject): Order {
  if (!form) return {input, picked, settings};
  const chosen = form.read();
  const files = new Map([...picked, ...chosen.picked].map((file) => [file.path, file]));
  const {monitor} = settings;
  return {input, picked: [...files.values()], settings: {...chosen.settings, ...(monitor && {monitor})}};
}

/** By its files, since many exports have the same name. A simulation that still runs may have added some. */
function isSame(earlier: Candidate, later: Candidate): boolean {
  const stamps = new Set(later.stamps);
  return earlier.study === later.study && earlier.stamps.every((stamp) => stamps.has(stamp));
}

function noteOnResults({input, settings, study}: Candidate): HTMLElement {
  if (exampleOf(input)) return html`<small>The example takes its settings from the project file.</small>`;
  const given = (Object.keys(settings) as (keyof Settings)[]).filter((key) => study && settings[key] !== undefined);
  const labels = given.map((key) => `“${FIELD_NAMES[key]}”`).join(", ");
  return html`<small>
    Results keep the settings of their analysis. The working point and the surface can be changed in the report.
    ${labels && `Not used from the project file: ${labels}.`}
  </small>`;
}

/** Every export that the page was given, and the settings of the one that is chosen. */
export class ExportList {
  chosen: Export | undefined;
  private readonly exports: Export[] = [];
  private readonly runs: RunChoice[] = [];
  /** Meshes and SEY curves that came before an export that can use them. */
  private waiting: {meshes: Picked[]; curves: Picked[]} = {meshes: [], curves: []};
  private readonly rows = html`<fieldset class="mp-found" hidden></fieldset>`;
  private readonly settings = html`<div></div>`;
  readonly element = html<HTMLFieldSetElement>`<fieldset>${this.rows}${this.settings}</fieldset>`;

  constructor(
    private readonly onChoice: () => void,
    private readonly take: (files: Picked[]) => unknown,
  ) {}

  get isEdited(): boolean {
    return this.exports.some(({form}) => form?.isEdited);
  }

  /** An export joins the list, and is chosen. Meshes and curves alone join the chosen one. Returns what has no use. */
  add(batch: Batch): UnusedFile[] {
    const added = batch.candidates.map((candidate) => this.place(candidate, batch));
    this.runs.push(...runsOf(batch));
    for (const {form} of this.exports) if (form?.takesFiles) form.offerRuns(this.runs);
    this.choose(added.at(0) ?? this.chosen);

    const [meshes, curves] = [filesAt(batch, batch.meshes), filesAt(batch, batch.curves)];
    const taker = this.chosen?.form?.takesFiles ? this.chosen.form : undefined;
    // A mesh beside data that cannot be read may well be of another device.
    const isSure = batch.problem === undefined;
    const unusable = (files: Picked[], reason: string): UnusedFile[] => files.map(({path}) => ({path, reason}));
    const unused = [...batch.unused];
    if (added.length > 0) {
      if (!taker) unused.push(...unusable([...meshes, ...curves], "Only an export with particles can use this."));
    } else if (taker) taker.add(meshes, curves, isSure);
    else if (!isSure) unused.push(...unusable([...meshes, ...curves], "It came with no export that can be read."));
    else this.waiting = {meshes: [...this.waiting.meshes, ...meshes], curves: [...this.waiting.curves, ...curves]};
    if (taker && added.length > 0) {
      taker.add(this.waiting.meshes, this.waiting.curves, true);
      this.waiting = {meshes: [], curves: []};
    }
    const reason = "Kept for the next export with particles: a position monitor or a trajectory export.";
    return [...unusable([...this.waiting.meshes, ...this.waiting.curves], reason), ...unused];
  }

  private place(candidate: Candidate, batch: Batch): Export {
    const {kind, settings} = candidate;
    const known = this.exports.find((own) => own.picked !== batch.picked && isSame(own.candidate, candidate));
    if (known) {
      known.form?.refresh(settings, batch);
      return Object.assign(known, {candidate, picked: batch.picked});
    }
    const titles = this.exports.map(({title}) => title);
    const form = kind === "results" ? undefined : new SettingsForm(kind, settings, batch, this.take);
    const own = {title: numbered(candidate.title, titles), candidate, picked: batch.picked, form};
    this.exports.push(own);
    return own;
  }

  private choose(first: Export | undefined): void {
    const show = (own: Export | undefined): void => {
      this.chosen = own;
      this.settings.replaceChildren(own ? (own.form?.element ?? noteOnResults(own.candidate)) : "");
      this.onChoice();
    };
    const rows = this.exports.map((own) => {
      const {format, stamps, bytes} = own.candidate;
      const size = stamps.length > 0 ? `, ${plural(stamps.length, "file")}, ${sizeOf(bytes)}` : "";
      return html`<label>
        <input type="radio" name="study" checked=${own === first} onchange=${() => show(own)} />
        <span><strong>${own.title}</strong>: ${format}${size}</span>
      </label>`;
    });
    const note = rows.length > 1 ? html`<small>Each export has its own settings.</small>` : "";
    this.rows.replaceChildren(html`<legend>${FIELD_NAMES.monitor}</legend>`, ...rows, note);
    this.rows.hidden = rows.length === 0;
    show(first);
  }
}
