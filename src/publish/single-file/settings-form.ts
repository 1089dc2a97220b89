import {stemOf} from "../../analysis/inputs/entry.js";
import {fileInput} from "../../components/widgets/file-target.js";
import {html} from "../../components/widgets/html.js";
import {InputError, nameOf, readAt} from "../../formats/input-error.js";
import {capitalised} from "../../formats/text/format.js";
import type {Candidate} from "../../hosts/browser/find-studies.js";
import type {Order} from "../../hosts/browser/messages.js";
import {type Picked, pickedIn} from "../../hosts/browser/picked.js";
import {materialOf, NAMED_MATERIALS} from "../../settings/materials.js";
import {oneOf, scalesOf, SETTING_READERS, type Settings, settingsAsText} from "../../settings/settings.js";
import {type Batch, filesAt, numbered, type RunChoice, runsOf} from "./batch.js";
import {FIELD_NAMES, type TypedKey} from "./field-names.js";
import {FileList} from "./file-list.js";

/** An example, what a field needs to have an effect, and the unit of a bare number where that may surprise. */
const FIELDS: Record<TypedKey, {example: string; needs?: "particles" | "mesh" | "prediction"; unit?: string}> = {
  frequency: {example: "1.3 GHz", unit: "GHz"},
  operating: {example: "12 MV/m"},
  requiredMargin: {example: "6 dB"},
  eAcc: {example: "1MV/m..30MV/m", unit: "V/m"},
  power: {example: "100W, 200W", unit: "W"},
  scan: {example: "E_acc=MV/m"},
  timeUnit: {example: "ns, us or ps"},
  fitPeriods: {example: "5"},
  meshUnit: {example: "mm, m, um or mil", needs: "mesh"},
  dielectric: {example: "window, support", needs: "mesh"},
  region: {example: "-5..5,0..2,10..40 mm", needs: "particles"},
  fieldScales: {example: "0.25..2", needs: "prediction"},
  seedSources: {example: "0, 2", needs: "particles"},
  first: {example: "10000", needs: "particles"},
};

const NO_MESH = "Not used, because no mesh is ticked.";
let fieldCount = 0;

interface Field {
  key: TypedKey;
  input: HTMLInputElement;
  remark: HTMLElement;
  element: HTMLElement;
}

function fieldOf(key: TypedKey, text: string): Field {
  const remark = html`<small id=${`mp-remark-${++fieldCount}`} aria-live="polite"></small>`;
  const input = html<HTMLInputElement>`<input
    type="text"
    value=${text}
    placeholder=${`as in ${FIELDS[key].example}`}
    aria-describedby=${remark.id}
    spellcheck="false"
  />`;
  const label = html`<label><span>${FIELD_NAMES[key]}</span>${input}</label>`;
  return {key, input, remark, element: html`<div class="mp-field">${label}${remark}</div>`};
}

/** The settings of one export: the frequency and the meshes, and out of the way those that are seldom needed. */
export class SettingsForm {
  readonly element: HTMLElement;
  /** Since it was last analysed. */
  isEdited = false;
  private readonly fields: Field[];
  private readonly meshNote = html`<small></small>`;
  private readonly meshes = new FileList(FIELD_NAMES.mesh, this.meshNote);
  private readonly curveNote = html`<small></small>`;
  private readonly curves: FileList;
  private readonly runs: RunChoice[] = [];
  private readonly runMenu = html<HTMLSelectElement>`<select>
    <option>None</option>
  </select>`;
  private readonly predict = html<HTMLInputElement>`<input type="checkbox" />`;
  private readonly predictNote = html`<small></small>`;
  private readonly count = html`<span></span>`;
  private readonly more: HTMLDetailsElement;

  /** `take` is given the files that are chosen in this form. */
  constructor(
    private readonly kind: Exclude<Candidate["kind"], "results">,
    settings: Settings,
    batch: Batch,
    take: (files: Picked[]) => unknown,
  ) {
    const hasParticles = kind === "particles";
    const texts = {...settings, ...settingsAsText(settings)};
    this.fields = (Object.keys(FIELDS) as TypedKey[])
      .filter((key) => hasParticles || !FIELDS[key].needs)
      .map((key) => fieldOf(key, (texts[key] as string | number | undefined)?.toString() ?? ""));
    const chooser = fileInput((input) => take(pickedIn(input)), {multiple: true});
    this.curves = new FileList(
      FIELD_NAMES.tryYield,
      html`<div>${this.curveNote}<label class="mp-choose">Add SEY curves${chooser}</label></div>`,
    );
    const [frequency, ...others] = this.fields.map(({element}) => element);
    const run = html`<div class="mp-field">
      <label><span>${FIELD_NAMES.run}</span>${this.runMenu}</label>
    </div>`;
    const predict = html`<label class="mp-predict">
      ${this.predict}
      <div>${FIELD_NAMES.predict} ${this.predictNote}</div>
    </label>`;
    this.more = html<HTMLDetailsElement>`<details>
      <summary>More settings${this.count}</summary>
      <div class="mp-fields">${others}${hasParticles ? run : null}</div>
      ${hasParticles ? this.curves.element : null}
    </details>`;
    const parts = hasParticles ? [this.meshes.element, frequency, predict] : [frequency];
    this.element = html`<div class="mp-settings">${parts}${this.more}</div>`;
    this.element.addEventListener("input", ({target}) => {
      // Naming the levels asks for a prediction, as it does in the command.
      if (this.fields.some(({key, input}) => key === "fieldScales" && input === target && input.value))
        this.predict.checked = true;
      this.isEdited = true;
      this.update();
    });
    if (hasParticles) this.listFiles(settings, batch);
    this.update();
  }

  private listFiles(settings: Settings, batch: Batch): void {
    const list = (into: FileList, named: string[], others: string[], isMaterial: (path: string) => unknown): void => {
      for (const path of new Set([...named, ...others])) {
        const file = filesAt(batch, [path]).at(0);
        into.add(file ?? {path}, named.includes(path), file || isMaterial(path) ? "" : "Not among the chosen files.");
      }
    };
    list(this.meshes, settings.mesh ?? [], batch.meshes, () => false);
    list(this.curves, settings.tryYield ?? [], [...batch.curves, ...NAMED_MATERIALS.keys()], materialOf);
    this.predict.checked = scalesOf(settings) !== undefined;
    if (settings.run === undefined) return;
    // A folder that is missing is listed too, so that the analysis says what is wrong with it.
    const {run: label} = settings;
    this.offerRuns([runsOf(batch).find((run) => run.label === label) ?? {label, path: label, files: []}]);
    this.runMenu.selectedIndex = 1;
  }

  get takesFiles(): boolean {
    return this.kind === "particles";
  }

  /** Nothing else changes. */
  add(meshes: Picked[], curves: Picked[], isTicked: boolean): void {
    for (const file of meshes) this.meshes.add(file, isTicked);
    for (const file of curves) this.curves.add(file, isTicked);
    if (isTicked && curves.length > 0) this.more.open = true;
    this.update();
  }

  /** The same export was chosen again. What was ticked stays so, and its meshes are ticked only if there were none. */
  refresh({mesh = []}: Settings, batch: Batch): void {
    if (!this.takesFiles) return;
    if (this.meshes.size === 0) this.add(filesAt(batch, mesh), [], true);
    this.add(filesAt(batch, batch.meshes), filesAt(batch, batch.curves), false);
  }

  offerRuns(runs: RunChoice[]): void {
    const keyOf = ({label, files}: RunChoice): string =>
      [label, ...files.map(({blob}) => `${blob.size} ${(blob as File).lastModified}`)].join();
    const known = new Set(this.runs.map(keyOf));
    const labels = Array.from(this.runMenu.options, ({text}) => text);
    for (const run of runs.filter((offered) => !known.has(keyOf(offered)))) {
      const label = numbered(run.label, labels);
      labels.push(label);
      this.runs.push(run);
      this.runMenu.add(new Option(label));
    }
  }

  /** Checked by the readers of the command's flags. `picked` are the files that the settings name. */
  read(): Pick<Order, "settings" | "picked"> {
    const entries = this.fields
      .filter((field) => this.isUsed(field))
      .map((field) => {
        try {
          return [field.key, readAt(FIELD_NAMES[field.key], () => this.valueOf(field))];
        } catch (error) {
          this.more.open ||= this.more.contains(field.input);
          field.input.focus();
          throw error;
        }
      });
    const meshes = this.meshes.ticked();
    const curves = meshes.length > 0 ? this.curves.ticked() : [];
    const run = this.runMenu.selectedIndex > 0 ? this.runs[this.runMenu.selectedIndex - 1] : undefined;
    const settings: Settings = {
      ...(Object.fromEntries(entries) as Settings),
      mesh: meshes.map(({path}) => path),
      tryYield: curves.map(({path}) => path),
      run: run?.path,
      ...(this.predict.checked && {predict: true}),
    };
    const files = [...meshes, ...curves].filter((file): file is Picked => file.blob !== undefined);
    return {settings, picked: [...files, ...(run?.files ?? [])]};
  }

  private isUsed(field: Field): boolean {
    return field.input.value.trim() !== "" && !this.whyUnused(field);
  }

  private whyUnused({key}: Field): string {
    const {needs} = FIELDS[key];
    if (needs === "prediction" && !this.predict.checked)
      return `Not used, because “${FIELD_NAMES.predict}” is not ticked.`;
    return needs === "mesh" && this.meshes.ticked().length === 0 ? NO_MESH : "";
  }

  private valueOf({key, input}: Field): unknown {
    const text = input.value.trim();
    if (key !== "dielectric") return SETTING_READERS[key](text);
    const parts = this.meshes.ticked().map(({path}) => stemOf({name: nameOf(path)}));
    return parts.includes(text) ? [text] : text.split(/\s*,\s*/).map((part) => oneOf(part, parts));
  }

  /** What must be said beside a field, and whether its text is refused. */
  private remarkOn(field: Field): [remark: string, isRefused: boolean] {
    const {value} = field.input;
    if (!this.isUsed(field)) return [value.trim() && this.whyUnused(field), false];
    try {
      this.valueOf(field);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [capitalised(error.message), true];
    }
    const {unit} = FIELDS[field.key];
    return [unit && /^[\d\s.,;e+-]+$/i.test(value) ? `Read in ${unit}.` : "", false];
  }

  private update(): void {
    for (const field of this.fields) {
      const [remark, isRefused] = this.remarkOn(field);
      [field.remark.textContent, field.input.ariaInvalid] = [remark, String(isRefused)];
    }
    const [hasMesh, curveCount] = [this.meshes.ticked().length > 0, this.curves.ticked().length];
    const without = this.meshes.size > 0 ? "None is ticked." : "None yet. Drop or choose them as STL, one per part.";
    this.meshNote.textContent = hasMesh ? "" : `${without} The walls are needed to find where the avalanche is.`;
    this.curveNote.textContent = !hasMesh && curveCount > 0 ? NO_MESH : "";
    this.predictNote.textContent =
      this.predict.checked && !hasMesh
        ? "Nothing can be predicted, because no mesh is ticked."
        : "Tracks electrons again at other field levels. It needs a mesh, and takes longer.";
    const typed = this.fields.filter(({input}) => this.more.contains(input) && input.value.trim() !== "");
    const count = typed.length + curveCount + Number(this.runMenu.selectedIndex > 0);
    this.count.textContent = count > 0 ? ` (${count} given)` : "";
  }
}
