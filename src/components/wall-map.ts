import * as Inputs from "@observablehq/inputs";
import {html} from "../browser/html.js";
import {card} from "../browser/card.js";
import {numberBox, onInput} from "../browser/controls.js";
import {follow} from "../browser/follow.js";
import {mount} from "../browser/mount.js";
import type {SceneOptions} from "../browser/scene-panel.js";
import type {Study} from "../browser/study.js";
import type {TilePanel} from "../browser/tile-panel.js";
import {queryMesh} from "../query/paths.js";
import {queryTiles} from "../query/wall-tiles.js";
import {formatNumber, plural} from "../results/format.js";
import type {MonitorSummary} from "../results/summary.js";
import type {WallMeasure} from "../scene/tiles.js";
import {countedOf} from "./filters.js";

const MEASURE_LABELS: Record<WallMeasure, string> = {
  density: "impact density",
  energy: "mean impact energy",
  yield: "yield",
};
const PICKED_CELLS = 3;

export interface WallMapOptions extends SceneOptions {
  title?: string;
  color?: WallMeasure;
  cellMm?: number;
  where?: string;
}

/** Small enough to resolve the hot spot, and large enough that a cell holds several impacts. */
function defaultCellMm({impacts, counts}: MonitorSummary): number {
  const cellsAcross = Math.min(40, Math.max(6, Math.sqrt(counts.collided) / 14));
  return Number(((impacts?.hotSpot?.radiusMm || 1) / cellsAcross).toPrecision(1));
}

/** The wall in 3D, coloured by the selected impacts. Clicking it selects the impacts around that place. */
export function wallMap(study: Study, options: WallMapOptions = {}): HTMLElement {
  const {title = "The wall", height = 460} = options;
  if (study.monitor.counts.triangles === 0) {
    return mount(
      "mp-card mp-wall",
      card(title, undefined, [], html`<p class="mp-note">This needs the walls: add a mesh.</p>`).nodes,
    );
  }
  const usualCellMm = defaultCellMm(study.monitor);
  const measure = Inputs.radio(Object.keys(MEASURE_LABELS) as WallMeasure[], {
    label: "Colour by",
    value: options.color ?? "density",
    format: (name) => MEASURE_LABELS[name],
  });
  const cell = numberBox("Cell (mm)", options.cellMm ?? usualCellMm, {min: 0});
  const radius = numberBox("Pick radius (mm)", undefined, {min: 0});
  const [actions, above] = [html`<span></span>`, html`<div class="mp-controls"></div>`];
  const placeholder = html`<div class="mp-stage" style=${{height: `${height}px`}}></div>`;
  const {nodes, note, fail} = card(
    title,
    actions,
    [],
    above,
    placeholder,
    html`<div class="mp-controls">${[measure, cell, radius]}</div>`,
  );
  let panel: TilePanel | undefined;

  const makePanel = async (): Promise<TilePanel> => {
    const {TilePanel} = await import("../browser/tile-panel.js");
    if (panel) return panel;
    panel = new TilePanel(`${study.title} ${title}`, {
      height,
      meshOpacity: Math.min(0.1, study.display.meshOpacity),
      ...options,
    });
    placeholder.replaceWith(panel.scene.host);
    actions.append(panel.scene.download);
    above.append(...panel.scene.controls);
    panel.onPick = ({x, y, z}, cellMm) => {
      const near = [x, y, z, radius.value ?? PICKED_CELLS * cellMm].map((value) => Number(value.toPrecision(6)));
      void study.selection.set({near: near.join()});
    };
    return panel;
  };

  const element = mount("mp-card mp-wall", nodes, () => {
    const following = follow(study, element, {
      isSlow: true,
      query: () => ({
        where: study.selection.where(options.where),
        measure: measure.value,
        cellMm: Math.max(cell.value || usualCellMm, usualCellMm / 20),
        countElectrons: countedOf(study.selection) === "electrons",
      }),
      load: async (query) => ({
        ...query,
        tiles: await queryTiles(study, query.where, query.cellMm),
        mesh: await queryMesh(study),
        ready: await makePanel(),
      }),
      show({ready, mesh, ...data}) {
        ready.show(data, mesh);
        const impacts = data.tiles.reduce((sum, tile) => sum + tile.impacts, 0);
        const shown = `${plural(impacts, "impact")} in cells of ${formatNumber(data.cellMm)} mm. Click the wall to select the impacts around that place.`;
        note.textContent = impacts > 0 ? shown : "No selected particle has a collision point.";
      },
      fail,
    });
    onInput([measure, cell], following.refresh);
    return () => {
      following.stop();
      panel?.scene.close();
    };
  });
  return element;
}
