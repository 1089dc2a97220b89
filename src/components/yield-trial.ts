import * as Inputs from "@observablehq/inputs";
import {range} from "d3-array";
import {InputError} from "../formats/input-error.js";
import {parseYieldTable} from "../formats/yield-curve.js";
import type {Verdict} from "../physics/growth/growth.js";
import type {Prediction, SurfaceResponse} from "../physics/prediction/surface-response.js";
import {nearestVaughan, surfaceOf, type SurfaceModel} from "../physics/sey/surfaces.js";
import {Study} from "../query/selection/study.js";
import {triedSurface} from "../results/trials.js";
import {ASSUMPTIONS, describeCure, describePrediction} from "../results/words/cure-words.js";
import {worstFirst} from "../results/assessment/worst-first.js";
import {describeRate} from "../results/words/site-words.js";
import {describeAngles, describeRecoveredYield} from "../results/words/yield-words.js";
import {NAMED_MATERIALS} from "../settings/materials.js";
import {yieldTrialChart} from "./charts/yield-trial.js";
import {chartView, type ViewOptions} from "./widgets/chart-view.js";
import {onInput} from "./widgets/controls.js";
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

const OWN = "The run's own";
const BY_SLIDERS = "Vaughan's curve, from the sliders";
/** The cure is searched for down to this. */
const MOST_LOWERING_PERCENT = 95;
const COURSES = {grows: "grows", decays: "decays", undetermined: "may or may not grow"};

/** Another surface's yield curve, with each site's predicted growth. It shows nothing without sites. */
export function yieldTrial(study: Study, options: YieldTrialOptions = {}): HTMLElement {
  if (!study.monitor.sites?.length) return nothing();
  const models = new Map<string, SurfaceModel>([
    ...(study.overview.surfaces ?? []).map(({name, model}) => [name, model] as const),
    ...NAMED_MATERIALS,
  ]);
  const menu = html<HTMLSelectElement>`<select>
    ${[OWN, ...models.keys(), BY_SLIDERS].map((name) => new Option(name))}
  </select>`;
  const {peak = 2, peakEv = 300, crossoverEv} = options;
  const sliders = new VaughanSliders({peak, peakEv, crossoverEv});
  if ((options.peak ?? options.peakEv ?? crossoverEv) !== undefined) menu.value = BY_SLIDERS;
  onInput(sliders.controls, () => (menu.value = BY_SLIDERS));
  const lowering = Inputs.range([0, MOST_LOWERING_PERCENT], {label: "Lower the run's own by (%)", step: 1, value: 0});
  onInput([lowering], () => (menu.value = OWN));
  onInput([menu, ...sliders.controls], () => (lowering.value = 0));
  onInput([menu], () => {
    const model = models.get(menu.value);
    if (model && !Array.isArray(model)) sliders.show(model);
  });

  const problem = html`<p class="mp-error" role="alert"></p>`;
  const predictions = html`<ul class="mp-predictions" aria-live="polite"></ul>`;
  onInput([menu, lowering, ...sliders.controls], () => (problem.textContent = ""));
  let filesTaken = 0;
  async function take(file: File): Promise<void> {
    try {
      let warning = "";
      const model = parseYieldTable(new Uint8Array(await file.arrayBuffer()), file.name, (text) => (warning = text));
      if (!models.has(file.name)) menu.add(new Option(file.name));
      models.set(file.name, model);
      menu.value = file.name;
      filesTaken++;
      menu.dispatchEvent(new Event("input", {bubbles: true}));
      problem.textContent = warning;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problem.textContent = error.message;
    }
  }

  const sliderRow = html`<div class="mp-sliders">${sliders.controls}</div>`;
  const element = chartView(study, options, {
    name: "yield-trial",
    title: "Try another surface",
    controls: [
      html`<label class="mp-number">Surface ${menu}</label>`,
      lowering,
      fileChooser("Open a yield curve", (file) => void take(file)),
      sliderRow,
    ],
    isSlow: true,
    lead: html`<div>${problem}${predictions}</div>`,
    query: () => [menu.value, filesTaken, lowering.value, menu.value === BY_SLIDERS && sliders.read()],
    async load() {
      const responses = await study.once("site responses", async () => {
        await study.rows("SELECT 1"); // The physics brings in Three.js, which must not hold up the first charts.
        return (await import("../query/site-responses.js")).querySiteResponses(study);
      });
      const sites = responses.map(({site, response}) => ({site, points: response.bins.map(({point}) => point)}));
      const model = menu.value === BY_SLIDERS ? sliders.read() : models.get(menu.value);
      const surface = model && surfaceOf(model);
      sliderRow.classList.toggle("mp-unused", !model || Array.isArray(model));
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
      const recovered = sites.flatMap(({points}) => points);
      if (recovered.length > 0) sliders.show(nearestVaughan(recovered, range(...PEAKS_EV, 10)));
      if (lowering.value > 0) {
        const scale = 1 - lowering.value / 100;
        predict((response) => response.tryScale(scale));
        return {...yieldTrialChart(scale, sites), note: ASSUMPTIONS};
      }
      const {items, note} = asSimulated(study);
      predictions.replaceChildren(...items);
      return {...yieldTrialChart(undefined, sites), note};
    },
  });
  onFileDropped(element, (file) => void take(file));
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
