import {html} from "../browser/html.js";
import {mount} from "../browser/mount.js";
import type {Study} from "../browser/study.js";
import {answerOf} from "../results/answer.js";
import {formatCount} from "../results/format.js";

export function figureList(figures: [label: string, value: string][]): HTMLElement {
  return html`<dl class="mp-figures">
    ${figures.map(
      ([label, value]) =>
        html`<div>
          <dt>${label}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
}

/** What the study shows, in words, with its warnings. */
export function answer({summary, overview, display}: Study): HTMLElement {
  const {verdict, headline, sentences, items} = answerOf(summary, overview);
  const {first} = summary.settings;
  const published = display.maxTrajectories ?? Infinity;
  const notices = [
    ...summary.warnings,
    first !== undefined && summary.kind === "monitor"
      ? `Only particles with ids up to ${formatCount(first)} were analysed.`
      : "",
    summary.kind === "monitor" && published < summary.counts.particles
      ? `This site has all particles, but the trajectories of only the first ${formatCount(published)}.`
      : "",
  ].filter(Boolean);
  const tag = summary.simulated ? html`<span class="mp-tag">Simulated example</span>` : null;
  return mount("mp-answer", [
    html`<p class="mp-verdict" data-verdict=${verdict}><strong>${headline} ${tag}</strong> ${sentences.join(" ")}</p>`,
    items.length > 0
      ? html`<ul>
          ${items.map((item) => html`<li>${item}</li>`)}
        </ul>`
      : "",
    ...notices.map((notice) => html`<p class="mp-warning" role="note">${notice}</p>`),
  ]);
}

/** How many particles, or runs, of each kind the whole study has. */
export function counts({summary}: Study): HTMLElement {
  const figures =
    summary.kind === "monitor"
      ? (["particles", "seeds", "secondaries", "collided", "escaped", "alive"] as const).map(
          (name) => [name, summary.counts[name]] as const,
        )
      : Object.entries({
          runs: summary.counts.runs,
          growing: summary.counts.grows,
          decaying: summary.counts.decays,
          undetermined: summary.counts.undetermined,
        });
  return mount("mp-card mp-counts", [
    figureList(figures.map(([name, count]) => [name[0].toUpperCase() + name.slice(1), formatCount(count)])),
  ]);
}
