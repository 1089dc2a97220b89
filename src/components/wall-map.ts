import {queryMesh} from "../query/paths.js";
import type {Study} from "../query/selection/study.js";
import {siteMarksOf} from "../query/site-focus.js";
import {usualCellMm, WALL_MEASURES, type WallMeasure} from "../query/wall-tiles.js";
import {countedOf} from "./filters.js";
import type {SceneOptions} from "./panels/scene-panel.js";
import {sceneView} from "./panels/scene-view.js";
import {card} from "./widgets/card.js";
import {choicesOf} from "./widgets/choices.js";
import {numberField, radios, toggle} from "./widgets/fields.js";
import {html} from "./widgets/html.js";
import {mount} from "./widgets/mount.js";

const PICKED_CELLS = 3;

export interface WallMapOptions extends SceneOptions {
  title?: string;
  color?: WallMeasure;
  cellMm?: number;
  where?: string;
  /** All impacts, not only those of the sites' electrons. */
  wholeRun?: boolean;
}

/** The wall in 3D, coloured by the selected impacts. Clicking it selects the impacts around that place. */
export function wallMap(study: Study, options: WallMapOptions = {}): HTMLElement {
  const {title = "The wall", height, site} = options;
  if (study.monitor.counts.triangles === 0) {
    const why = html`<p class="mp-note">This needs the walls: add a mesh.</p>`;
    return mount("mp-card mp-wall", card(title, undefined, [], why).nodes);
  }
  const {sites = []} = study.monitor;
  // A site that does not exist is named by the query, inside the card.
  const usualMm = usualCellMm(study.monitor, sites.find((known) => known.site === Number(site))?.site);
  const choices = choicesOf(study, "wall", options);
  const wholeRun = toggle(choices, "whole-run", {label: "All impacts", usual: Boolean(options.wholeRun)});
  const measure = radios(choices, "color", {
    label: "Colour by",
    usual: options.color ?? "density",
    offered: Object.entries(WALL_MEASURES) as [WallMeasure, string][],
  });
  const length = {isPositive: true, placeholder: "auto"};
  const cell = numberField<number | undefined>(choices, "cell", {
    label: "Cell (mm)",
    usual: options.cellMm ?? usualMm,
    ...length,
  });
  const radius = numberField(choices, "radius", {label: "Pick radius (mm)", usual: undefined, ...length});

  return sceneView(study, {
    name: "wall",
    title,
    height,
    choices,
    controls: [measure, ...(sites.length > 0 && site === undefined ? [wholeRun] : []), cell, radius],
    async makePanel() {
      const {WallPanel} = await import("./panels/wall-panel.js");
      return new WallPanel(`${study.title} ${title}`, choices, {
        meshOpacity: 0,
        ...options,
        sites: siteMarksOf(study.monitor),
      });
    },
    query: () => ({
      where: study.selection.where(options.where),
      site,
      wholeRun: wholeRun.value,
      measure: measure.value,
      cellMm: cell.value,
      countElectrons: countedOf(study.selection) === "electrons",
    }),
    async load({where, ...paint}) {
      await queryMesh(study); // First, so that Three.js does not hold up the first charts.
      return (await import("./scene/wall-map.js")).mapWall(study, where, paint);
    },
    show(panel, map) {
      panel.show(map, ({x, y, z}) => {
        const near = [x, y, z, radius.value ?? PICKED_CELLS * map.cellMm].map((value) => Number(value.toPrecision(6)));
        void study.selection.set({near: near.join()});
      });
      return map.note + (map.points.length > 0 ? " Click to select the impacts around a place." : "");
    },
  });
}
