import {follow} from "../../query/selection/follow.js";
import type {Study} from "../../query/selection/study.js";
import {card} from "../widgets/card.js";
import type {Choices} from "../widgets/choices.js";
import {html} from "../widgets/html.js";
import {mount} from "../widgets/mount.js";
import {prose} from "../widgets/prose.js";
import type {ScenePanel} from "./scene-panel.js";
import {viewportBox} from "./viewport-box.js";

type Panel = ScenePanel & {controls?: HTMLElement[]; playback?: {element: HTMLElement}};

interface SceneView<Own extends Panel, Query, Data> {
  name: string;
  title: string;
  height?: number;
  choices: Choices;
  /** Those that change the query. Absent for a bare picture, which has no controls at all. */
  controls?: HTMLElement[];
  /** Called once there is something to draw, so that Three.js is fetched only then. */
  makePanel(): Promise<Own>;
  query(): Query;
  load(query: Query): Promise<Data>;
  /** Returns the note. */
  show(panel: Own, data: Data): string;
}

/** A 3D view in a card that follows the selection. */
export function sceneView<Own extends Panel, Query, Data>(
  study: Study,
  view: SceneView<Own, Query, Data>,
): HTMLElement {
  const {name, title, height, choices, controls} = view;
  const [actions, placeholder] = [html`<span></span>`, viewportBox(height)];
  const [above, below] = [html`<div class="mp-controls"></div>`, html`<div class="mp-controls">${controls}</div>`];
  const {nodes, note, fail} = card(title, actions, [], above, placeholder, choices.notice, below);
  let made: Promise<Own> | undefined;
  let shown: Own | undefined;

  const makePanel = async (): Promise<Own> => {
    const panel = await view.makePanel();
    placeholder.replaceWith(panel.host);
    actions.append(panel.download);
    if (!controls) return panel;
    above.append(...panel.viewControls);
    if (panel.playback) below.before(panel.playback.element);
    below.append(...(panel.controls ?? []));
    return panel;
  };

  return mount(`mp-card mp-${name}`, nodes, (mounted) => {
    choices.follow(mounted.signal);
    follow(study, mounted, {
      isSlow: true,
      query: () => view.query(),
      load: async (query) => ({data: await view.load(query), panel: await (made ??= makePanel())}),
      show: ({panel, data}) => note.replaceChildren(...prose(view.show((shown = panel), data))),
      fail,
    });
    mounted.signal.addEventListener("abort", () => shown?.close());
  });
}
