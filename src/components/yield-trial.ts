import * as Inputs from "@observablehq/inputs";
import {nearestVaughan, vaughan} from "../physics/prediction/surfaces.js";
import type {Study} from "../query/selection/study.js";
import {querySurfacePredictors} from "../query/surface-predictors.js";
import {ASSUMPTIONS, describePrediction} from "../results/words/cure-words.js";
import {yieldTrialChart} from "./charts/yield-trial.js";
import {chartView, type ViewOptions} from "./widgets/chart-view.js";
import {html} from "./widgets/html.js";
import {nothing} from "./widgets/mount.js";
import {prose} from "./widgets/prose.js";
import {addStyle} from "./widgets/style.js";
import "./widgets/verdict.js";
import css from "./yield-trial.css";

addStyle(css);

export interface YieldTrialOptions extends ViewOptions {
  /** Where the sliders start. Without them, at the curve that is nearest to the run's own. */
  peak?: number;
  peakEv?: number;
}

const PEAKS: [number, number] = [0.5, 5];
const PEAKS_EV: [number, number] = [20, 1500];

/** Sliders for another surface's yield curve, with each site's predicted growth. It shows nothing without sites. */
export function yieldTrial(study: Study, options: YieldTrialOptions = {}): HTMLElement {
  if (!study.monitor.sites?.length) return nothing();
  const peak = Inputs.range(PEAKS, {label: "Peak yield", step: 0.01, value: options.peak ?? 2});
  const peakEv = Inputs.range(PEAKS_EV, {label: "Peak energy (eV)", step: 1, value: options.peakEv ?? 300});
  const predictions = html`<ul class="mp-predictions" aria-live="polite"></ul>`;
  let isSet = options.peak !== undefined || options.peakEv !== undefined;
  let queried: ReturnType<typeof querySurfacePredictors> | undefined;
  for (const slider of [peak, peakEv]) slider.addEventListener("input", () => (isSet = true));

  return chartView(study, {
    name: "yield-trial",
    title: options.title ?? "Try another surface",
    height: options.height,
    controls: [peak, peakEv],
    isSlow: true,
    lead: predictions,
    query: () => (isSet ? [peak.value, peakEv.value] : []),
    async load() {
      const predictors = await (queried ??= querySurfacePredictors(study));
      const sites = predictors.map(({site, predictor}) => ({site, bins: predictor.bins}));
      const recovered = sites.flatMap(({bins}) => bins);
      if (!isSet && recovered.length > 0) {
        const nearest = nearestVaughan(
          recovered,
          Array.from({length: 149}, (_, i) => PEAKS_EV[0] + 10 * i),
        );
        [peak.value, peakEv.value] = [Math.max(PEAKS[0], Math.min(PEAKS[1], nearest.peak)), nearest.peakEv];
      }
      const surface = vaughan(peak.value, peakEv.value);
      predictions.replaceChildren(
        ...predictors.map(({site, predictor}) => {
          const prediction = predictor.predict(surface);
          return html`<li data-verdict=${prediction.verdict}>
            <strong>Site ${site}</strong> ${prose(describePrediction(prediction))}.
          </li>`;
        }),
      );
      return {...yieldTrialChart(surface, sites), note: `The curve is Vaughan's. ${ASSUMPTIONS}`};
    },
  });
}
