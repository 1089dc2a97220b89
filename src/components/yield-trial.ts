import {range} from "d3-array";
import {InputError} from "../formats/input-error.js";
import {parseYieldTable, type YieldCurve} from "../formats/yield-curve.js";
import type {Verdict} from "../physics/growth/growth.js";
import type {Prediction, SurfaceResponse} from "../physics/prediction/surface-response.js";
import {nearestVaughan, surfaceOf, type SurfaceModel} from "../physics/sey/surfaces.js";
import type {Changes} from "../query/selection/address.js";
import type {Study} from "../query/selection/study.js";
import {triedSurface} from "../results/trials.js";
import {ASSUMPTIONS, describeCure, describePrediction} from "../results/words/cure-words.js";
import {worstFirst} from "../results/assessment/worst-first.js";
import {describeRate} from "../results/words/site-words.js";
import {describeAngles, describeRecoveredYield} from "../results/words/yield-words.js";
import {type Material, NAMED_MATERIALS} from "../settings/materials.js";
import {yieldTrialChart} from "./charts/yield-trial.js";
import {chartView, type ViewOptions} from "./widgets/chart-view.js";
import {choicesOf} from "./widgets/choices.js";
import {menu, numberField} from "./widgets/fields.js";
import {fileChooser, onFileDropped} from "./widgets/file-target.js";
import {html} from "./widgets/html.js";
import {nothing} from "./widgets/mount.js";
import {prose} from "./widgets/prose.js";
import {addStyle} from "./widgets/style.js";
import {PEAKS_EV, VaughanSliders} from "./widgets/vaughan-sliders.js";
import css from "./yield-trial.css";

addStyle(css);

export interface YieldTrialOptions extends ViewOptions {
  /** With any of these, it starts on Vaughan's curve. Without them, it starts on the run's own surface. */
  peak?: number;
  peakEv?: number;
  crossoverEv?: number;
}

const OWN = "own";
const BY_SLIDERS = "vaughan";
/** The cure is searched for down to this. */
const MOST_LOWERING_PERCENT = 95;
const COURSES = {grows: "grows", decays: "decays", undetermined: "may or may not grow"};

interface DroppedFile {
  curves: YieldCurve[];
  warning: string;
}

/** As the entry `file` has it. Undefined if that is damaged. */
function readDropped(text: string | undefined): DroppedFile | undefined {
  const isCurve = ({angleDeg, energiesEv, yields}: YieldCurve): boolean =>
    energiesEv.length > 1 &&
    energiesEv.length === yields.length &&
    [angleDeg, ...energiesEv, ...yields].every(Number.isFinite);
  try {
    const file = JSON.parse(text ?? "") as DroppedFile;
    return file.curves.length > 0 && file.curves.every(isCurve) ? file : undefined;
  } catch {
    return undefined;
  }
}

function describeMaterial({peak, peakEv, crossoverEv}: Material): string {
  const crossover = peak <= 1 ? "no crossover" : crossoverEv && `a first crossover of ${crossoverEv} eV`;
  return `Vaughan's curve with a peak yield of ${peak} at ${peakEv} eV${crossover ? ` and ${crossover}` : ""}`;
}

/** Another surface's yield curve, with each site's predicted growth. It shows nothing without sites. */
export function yieldTrial(study: Study, options: YieldTrialOptions = {}): HTMLElement {
  if (!study.monitor.sites?.length) return nothing();
  const choices = choicesOf(study, "trial", options);
  const known = new Map<string, SurfaceModel>([
    ...(study.overview.surfaces ?? []).map(({name, model}) => [name, model] as const),
    ...NAMED_MATERIALS,
  ]);
  /** The address holds only the file in use. The others stay in the menu while the page is open. */
  const files = new Map<string, DroppedFile>();
  const models = (): Map<string, SurfaceModel> => {
    const [name, file] = [choices.get("surface"), readDropped(choices.get("file"))];
    if (name && file) files.set(name, file);
    return new Map([...known, ...Array.from(files, ([own, {curves}]) => [own, curves] as const)]);
  };
  const changesFor = (name: string, file = files.get(name)): Changes => ({
    ...(name === BY_SLIDERS ? sliders.entries() : VaughanSliders.CLEARED),
    lower: "",
    file: JSON.stringify(file),
  });
  const {peak = 2, peakEv = 300, crossoverEv} = options;
  const surfaces = menu(choices, "surface", {
    label: "Surface",
    usual: (options.peak ?? options.peakEv ?? crossoverEv) === undefined ? OWN : BY_SLIDERS,
    offered: () => [
      [OWN, "The run's own"] as const,
      ...models().keys(),
      [BY_SLIDERS, "Vaughan's curve, from the sliders"] as const,
    ],
    also: (name) => changesFor(name),
  });
  const lowering = numberField(choices, "lower", {
    label: "Lower the run's own by (%)",
    usual: 0,
    limits: [0, MOST_LOWERING_PERCENT],
    slider: {step: 1},
    also: () => ({...changesFor(OWN), surface: OWN}),
  });
  /** Vaughan's curve that is nearest to the run's own, once that is loaded. */
  let nearest: Material | undefined;
  const start = (): Material => {
    const model = models().get(surfaces.value);
    if (model && !Array.isArray(model)) return model;
    return (surfaces.value !== BY_SLIDERS && nearest) || {peak, peakEv, crossoverEv};
  };
  const sliders: VaughanSliders = new VaughanSliders(choices, start, {surface: BY_SLIDERS, lower: "", file: ""});
  const chosenModel = (): SurfaceModel | undefined =>
    surfaces.value === BY_SLIDERS ? sliders.read() : models().get(surfaces.value);

  const problem = html`<p class="mp-error" role="alert"></p>`;
  const predictions = html`<ul class="mp-predictions" aria-live="polite"></ul>`;
  const query = (): {model?: SurfaceModel; percent: number} => ({model: chosenModel(), percent: lowering.value});
  const warn = (): void => void (problem.textContent = files.get(surfaces.value)?.warning ?? "");
  warn();
  choices.onChange(() => [query(), surfaces.value], warn);
  async function take(file: File): Promise<void> {
    try {
      let warning = "";
      const curves = parseYieldTable(new Uint8Array(await file.arrayBuffer()), file.name, (text) => (warning = text));
      choices.set({...changesFor(file.name, {curves, warning}), surface: file.name});
      warn();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problem.textContent = error.message;
    }
  }

  const [remark, inUse] = [html`<span class="mp-number"></span>`, html`<p class="mp-in-use"></p>`];
  const sliderRow = html`<div class="mp-sliders">${sliders.controls}${remark}</div>`;
  choices.bind(() => {
    const [name, model] = [surfaces.value, chosenModel()];
    const material = Array.isArray(model) ? undefined : model;
    sliderRow.classList.toggle("mp-unused", !material);
    const noCrossover = material && material.peak <= 1 ? "A peak of 1 or less has no crossover." : "";
    remark.textContent = material ? noCrossover : "These three are not in use. Move one to try Vaughan's curve.";
    const own = `the run's own${lowering.value > 0 ? `, lowered by ${lowering.value} %` : ""}`;
    const words = [name === OWN ? own : name !== BY_SLIDERS && name, material && describeMaterial(material)];
    inUse.textContent = `Surface: ${words.filter(Boolean).join(", ")}.`;
  });
  const element = chartView(study, options, {
    name: "yield-trial",
    title: "Try another surface",
    choices,
    controls: [surfaces, lowering, fileChooser("Open a yield curve", (file) => void take(file)), sliderRow],
    isSlow: true,
    lead: html`<div class="mp-result">${problem}${inUse}${predictions}</div>`,
    query,
    async load({model, percent}) {
      const responses = await study.once("site responses", async () => {
        await study.rows("SELECT 1"); // The physics brings in Three.js, which must not hold up the first charts.
        return (await import("../query/site-responses.js")).querySiteResponses(study);
      });
      const sites = responses.map(({site, response}) => ({site, points: response.bins.map(({point}) => point)}));
      const recovered = sites.flatMap(({points}) => points);
      if (!nearest && recovered.length > 0) {
        nearest = nearestVaughan(recovered, range(...PEAKS_EV, 10));
        choices.sync();
      }
      const surface = model && surfaceOf(model);
      const predict = (predictionOf: (response: SurfaceResponse) => Prediction): void =>
        predictions.replaceChildren(
          ...responses.map(({site, response}) => {
            const prediction = predictionOf(response);
            return siteItem(site, prediction.verdict, describePrediction(prediction));
          }),
        );
      if (surface) {
        predict((response) => response.try(surface));
        const note = `${describeAngles(triedSurface({name: "", model}))} ${ASSUMPTIONS}`;
        return {...yieldTrialChart(surface, sites), note};
      }
      if (percent > 0) {
        const scale = 1 - percent / 100;
        predict((response) => response.tryScale(scale));
        return {...yieldTrialChart(scale, sites), note: ASSUMPTIONS};
      }
      const {items, note} = asSimulated(study);
      predictions.replaceChildren(...items);
      return {...yieldTrialChart(undefined, sites), note};
    },
  });
  onFileDropped(element, (dropped) => {
    if (dropped.length === 1) void take(dropped[0]);
    else problem.textContent = `None of these ${dropped.length} files was used. Drop one SEY table at a time.`;
  });
  return element;
}

/** The run's own surface, in the words of the headline. */
function asSimulated({monitor}: Study): {items: HTMLElement[]; note: string} {
  const sites = worstFirst(monitor);
  const cure = describeCure(monitor);
  return {
    items: sites.map(({site, verdict, fit}) =>
      siteItem(site, verdict, `${COURSES[verdict]} as simulated${fit ? `, with ${describeRate(fit, undefined)}` : ""}`),
    ),
    note: [...cure, ...(monitor.recoveredYield ? [describeRecoveredYield(monitor.recoveredYield)] : [])].join(" "),
  };
}

function siteItem(site: number, verdict: Verdict, course: string): HTMLElement {
  return html`<li data-verdict=${verdict}><strong>Site ${site}</strong> ${prose(course)}.</li>`;
}
