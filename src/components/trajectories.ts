import {queryFlights} from "../query/flights.js";
import {DEFAULT_TRAJECTORIES, type PathOptions, queryMesh, queryPaths} from "../query/paths.js";
import type {Study} from "../query/selection/study.js";
import {closeUpOf, describeCloseUp, siteMarksOf} from "../query/site-focus.js";
import type {PathPanel, PathStyle} from "./panels/path-panel.js";
import {sceneView} from "./panels/scene-view.js";
import {describePaths} from "./scene/paths.js";
import {choicesOf} from "./widgets/choices.js";
import {numberField, toggle} from "./widgets/fields.js";

const MOST_TRAJECTORIES = 100_000;
/** The entry for a parent or a child of the clicked particle, which is then shown in its place. */
export const RELATIVE_KEY = "relative";

export type TrajectoryOptions = Partial<Omit<PathStyle, "frequencyGhz" | "sites">> & PathOptions & {title?: string};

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
  const {title = "Trajectories", height, site} = options;
  const choices = choicesOf(study, isFull ? "paths" : "path", isFull ? options : {});
  const limit = numberField(choices, "limit", {
    label: "Trajectories to draw",
    usual: Math.min(MOST_TRAJECTORIES, Math.max(0, Math.floor(options.limit ?? DEFAULT_TRAJECTORIES))),
    limits: [0, MOST_TRAJECTORIES],
    isWhole: true,
  });
  const wholeRun = toggle(choices, "whole-run", {label: "Sample the whole run", usual: Boolean(options.wholeRun)});

  async function makePanel(): Promise<PathPanel> {
    const {PathPanel} = await import("./panels/path-panel.js");
    const panel = new PathPanel(`${study.title} ${title}`, choices, {
      ...study.display,
      ...options,
      frequencyGhz: study.summary.settings.frequency,
      sites: isFull ? siteMarksOf(study.monitor) : [],
    });
    if (isFull) panel.onPick = (uid) => void study.selection.set({uid: String(uid), particle: "", [RELATIVE_KEY]: ""});
    return panel;
  }

  return sceneView(study, {
    name: "trajectories",
    title,
    height,
    choices,
    controls: isFull ? [limit, wholeRun] : undefined,
    makePanel,
    query: () => ({
      where: where(),
      limit: limit.value,
      wholeRun: wholeRun.value,
      site,
    }),
    load: async (query) => ({query, paths: await queryPaths(study, query), mesh: await queryMesh(study)}),
    show(panel, {query, paths, mesh}) {
      const {monitor} = study;
      panel.show(paths, mesh, {
        spanNs: monitor.timeSpanNs,
        load: (onProgress) => queryFlights(study, closeUpOf(monitor, site, query.where), {onProgress}),
      });
      return isFull ? describePaths(paths) + describeCloseUp(monitor, site) : "";
    },
  });
}
