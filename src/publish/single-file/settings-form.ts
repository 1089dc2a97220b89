import {html} from "../../components/widgets/html.js";
import {readAt} from "../../formats/input-error.js";
import type {Candidate} from "../../hosts/browser/find-studies.js";
import {type Picked, pickedIn} from "../../hosts/browser/picked.js";
import {keysKnownTo, SETTING_READERS, type Settings, settingsAsText} from "../../settings/settings.js";

type Key = Exclude<keyof Settings, "mesh" | "monitor" | "tryYield" | "predict">;

/** The label, an example, and which inputs it is for. */
const FIELDS: Record<Key, [label: string, example: string, kind?: Candidate["kind"]]> = {
  frequency: ["Frequency", "1.3 GHz"],
  meshUnit: ["Unit of the mesh", "mm, m, um, in or mil", "particles"],
  dielectric: ["Parts that are not metal", "window, support", "particles"],
  seedSources: ["Source ids of seeds", "0, 2", "particles"],
  first: ["Only ids up to", "10000", "particles"],
  run: ["Run folder", "its path among the files", "particles"],
  scan: ["Scanned parameter", "E_acc=MV/m", "runs"],
  eAcc: ["Field of each run", "1MV/m..30MV/m"],
  power: ["Mean power of each run", "100W, 200W"],
  operating: ["Working point", "12 MV/m"],
  requiredMargin: ["Required margin", "6 dB"],
  fieldScales: ["Field levels to predict", "0.25..2", "particles"],
  region: ["Region to assess, in mm", "-5..5,0..2,10..40", "particles"],
  timeUnit: ["Unit of time", "ns, us or ps"],
  fitPeriods: ["Periods to fit", "5"],
};

/** The frequency and the meshes, and out of the way the settings that are seldom needed. */
export class SettingsForm {
  readonly element: HTMLElement;
  private readonly meshes = html`<fieldset class="mp-meshes"></fieldset>`;
  private readonly fields = (Object.keys(FIELDS) as Key[]).map((key) => {
    const [label, example, kind] = FIELDS[key];
    const input = html<HTMLInputElement>`<input type="text" placeholder=${`as in ${example}`} spellcheck="false" />`;
    return {key, label, kind, input, element: html`<label><span>${label}</span>${input}</label>`};
  });
  private readonly curves = html<HTMLInputElement>`<input type="file" multiple />`;
  private readonly curvesField = html`<label><span>Yield curves to try</span>${this.curves}</label>`;
  private readonly predict = html<HTMLInputElement>`<input type="checkbox" />`;
  private readonly predictField = html`<label class="mp-predict"
    >${this.predict}
    <div>
      Predict the threshold
      <small>Tracks electrons again at other field levels. It needs a mesh, and takes longer.</small>
    </div></label
  >`;
  /** The study's own settings that have no field. */
  private kept: Settings = {};

  constructor() {
    const [frequency, ...others] = this.fields.map(({element}) => element);
    this.element = html`<div class="mp-settings">
      ${this.meshes}${frequency}${this.predictField}
      <details>
        <summary>More settings</summary>
        <div>${others}${this.curvesField}</div>
      </details>
    </div>`;
    this.show(undefined, []);
  }

  /** What has been typed stays, unless the study brings its own. */
  show(candidate: Candidate | undefined, meshes: string[]): void {
    const {settings = {}, kind} = candidate ?? {};
    const texts = {...settings, ...settingsAsText(settings)};
    this.kept = keysKnownTo(SETTING_READERS, {monitor: settings.monitor, tryYield: settings.tryYield});
    this.curvesField.hidden = this.predictField.hidden = kind === "runs";
    this.predict.checked = settings.predict ?? this.predict.checked;
    this.element.hidden = kind === "results";
    for (const {key, kind: only, input, element} of this.fields) {
      element.hidden = only !== undefined && kind !== undefined && only !== kind;
      input.value = (texts[key] as string | number | undefined)?.toString() ?? input.value;
    }
    const boxes = meshes.map(
      (path) =>
        html`<label
          ><input type="checkbox" value=${path} checked=${settings.mesh?.includes(path) ?? true} /> ${path}</label
        >`,
    );
    const none = html`<p class="mp-note">
      None yet. Drop or choose the walls as STL, one file per part, to find where the avalanche is.
    </p>`;
    this.meshes.replaceChildren(html`<legend>Meshes</legend>`, ...(boxes.length > 0 ? boxes : [none]));
    this.meshes.hidden = kind !== "particles" && (kind !== undefined || boxes.length === 0);
  }

  /** Checked by the readers of the command's flags. */
  read(): Settings {
    const typed = this.fields.filter(({input, element}) => !element.hidden && input.value.trim() !== "");
    const entries = typed.map(({key, label, input}) => {
      const text = input.value.trim();
      return [key, key === "dielectric" ? text.split(/\s*,\s*/) : readAt(label, () => SETTING_READERS[key](text))];
    });
    const mesh = Array.from(this.meshes.querySelectorAll<HTMLInputElement>(":checked"), ({value}) => value);
    const tryYield = [...(this.kept.tryYield ?? []), ...this.files().map(({path}) => path)];
    return {
      ...(Object.fromEntries(entries) as Settings),
      ...this.kept,
      mesh,
      tryYield,
      ...(this.predict.checked && !this.predictField.hidden && {predict: true}),
    };
  }

  /** The yield curves, in a folder of their own so that they are not taken for a part of the export. */
  files(): Picked[] {
    return this.curvesField.hidden
      ? []
      : pickedIn(this.curves).map((file) => ({...file, path: `yield curves/${file.path}`}));
  }
}
