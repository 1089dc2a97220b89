import * as Inputs from "@observablehq/inputs";
import {html} from "../browser/html.js";
import {card} from "../browser/card.js";
import {numberBox, onInput} from "../browser/controls.js";
import {follow} from "../browser/follow.js";
import {mount} from "../browser/mount.js";
import type {PathPanel, PathStyle} from "../browser/path-panel.js";
import type {Study} from "../browser/study.js";
import {DEFAULT_TRAJECTORIES, queryMesh, queryPaths, type PathOptions} from "../query/paths.js";
import {describePaths} from "../scene/paths.js";

const MOST_TRAJECTORIES = 100_000;

export type TrajectoryOptions = Partial<Omit<PathStyle, "frequencyGhz">> & PathOptions & {title?: string};

/** The mesh and the selected trajectories in 3D. Clicking a trajectory selects it. */
export function trajectories(study: Study, options: TrajectoryOptions = {}): HTMLElement {
  return pathView(study, options, () => study.selection.where(options.where), true);
}

/** With `isFull` false it shows the picture alone, for the few particles that `where` gives. */
export function pathView(
  study: Study,
  options: TrajectoryOptions,
  where: () => string | undefined,
  isFull: boolean,
): HTMLElement {
  const {title = "Trajectories", height = 500} = options;
  const limit = numberBox("Trajectories to draw", options.limit ?? DEFAULT_TRAJECTORIES, {
    min: 1,
    max: MOST_TRAJECTORIES,
  });
  const wholeRun = Inputs.toggle({label: "Sample the whole run", value: options.wholeRun});
  const [actions, above, below] = [
    html`<span></span>`,
    html`<div class="mp-controls"></div>`,
    html`<div class="mp-controls"></div>`,
  ];
  const placeholder = html`<div class="mp-stage" style=${{height: `${height}px`}}></div>`;
  const {nodes, note, fail} = card(title, actions, [], above, placeholder, below);
  let panel: PathPanel | undefined;

  // Three.js is fetched only once there is something to draw.
  const makePanel = async (): Promise<PathPanel> => {
    const {PathPanel} = await import("../browser/path-panel.js");
    if (panel) return panel;
    panel = new PathPanel(`${study.title} ${title}`, {
      ...study.display,
      ...options,
      frequencyGhz: study.summary.settings.frequency,
    });
    placeholder.replaceWith(panel.scene.host);
    actions.append(panel.scene.download);
    if (!isFull) return panel;
    above.append(...panel.scene.controls);
    below.append(limit, wholeRun, ...panel.controls);
    panel.onPick = (uid) => void study.selection.set({uid: String(uid), particle: ""});
    panel.onPlay = () => {
      if (wholeRun.value || !panel?.playback.isActive) return;
      wholeRun.value = true;
      wholeRun.dispatchEvent(new Event("input"));
    };
    return panel;
  };

  const element = mount("mp-card mp-trajectories", nodes, () => {
    const following = follow(study, element, {
      isSlow: true,
      query: () => ({
        where: where(),
        limit: Math.min(MOST_TRAJECTORIES, Math.max(0, Math.floor(limit.value ?? DEFAULT_TRAJECTORIES))),
        wholeRun: wholeRun.value,
      }),
      load: async (query) => ({
        paths: await queryPaths(study, query),
        mesh: await queryMesh(study),
        ready: await makePanel(),
      }),
      show({paths, mesh, ready}) {
        ready.show(paths, mesh);
        if (isFull) note.textContent = describePaths(paths);
      },
      fail,
    });
    onInput([limit, wholeRun], following.refresh);
    return () => {
      following.stop();
      panel?.close();
    };
  });
  return element;
}
