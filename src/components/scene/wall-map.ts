import {least} from "d3-array";
import {formatEnergy, formatNumber} from "../../formats/text/format.js";
import {queryMesh} from "../../query/paths.js";
import {closeUpOf, describeCloseUp} from "../../query/site-focus.js";
import {allOf} from "../../query/sql.js";
import type {StudyData} from "../../query/study-data.js";
import {describeTiles, queryTiles, type Tile, usualCellMm} from "../../query/wall-tiles.js";
import {paintImpacts, type PaintOptions, type Peak} from "./impact-paint.js";
import {innerSurfaceOf} from "./inner-surface.js";
import type {PaintedWall} from "./paint.js";
import {drawable} from "./weld.js";

const PEAK_COLOR = "#3b3f46";

/** The wall, painted by its impacts. */
export interface WallMap extends PaintedWall {
  points: Tile[];
  cellMm: number;
  /** Says what is painted, and what is not. */
  note: string;
}

export interface MapOptions extends Omit<PaintOptions, "cellMm"> {
  /** Chosen from the sites when absent. */
  cellMm?: number;
  /** Only this site, close up. */
  site?: number;
  /** All impacts. Otherwise those of the sites' electrons, since the seeds' can outnumber them by far. */
  wholeRun?: boolean;
}

export async function mapWall(study: StudyData, where: string | undefined, options: MapOptions): Promise<WallMap> {
  const mesh = await queryMesh(study);
  const innerSurface = await study.once("inner surface", async () => {
    const hit = await queryTiles(study, undefined, usualCellMm(study.monitor));
    return innerSurfaceOf(drawable(mesh), hit);
  });
  const {site, wholeRun} = options;
  const usualMm = usualCellMm(study.monitor, site);
  const cellMm = Math.max(options.cellMm || usualMm, usualMm / 20);
  const wantsAvalanche = !wholeRun && site === undefined && (study.monitor.sites ?? []).length > 0;
  const ofSites = wantsAvalanche ? await queryTiles(study, allOf([where, "site IS NOT NULL"]), cellMm) : [];
  const isAvalanche = ofSites.length > 0;
  const tiles = isAvalanche ? ofSites : await queryTiles(study, closeUpOf(study.monitor, site, where), cellMm);
  const {patches, ramp, peak} = paintImpacts(innerSurface, tiles, {...options, cellMm});
  const note = describeTiles(tiles, cellMm, isAvalanche) + describeCloseUp(study.monitor, site);
  const map = {mesh, innerSurface, patches, legends: tiles.length > 0 ? [ramp] : [], points: tiles, cellMm, note};
  if (!peak) return map;

  const [value, unit] = wordsFor(peak, options);
  const decimals = Math.max(0, -Math.floor(Math.log10(cellMm)));
  // The walls of a thin gap are much less than a cell apart.
  const rounded = (mm: number): number => Number(mm.toFixed(decimals + (Math.abs(mm) < cellMm ? 1 : 0)));
  const place = peak.point.toArray().map((mm) => formatNumber(rounded(mm), 9));
  const nearest = least(
    tiles,
    (tile) => peak.point.distanceTo(tile) - peak.normal.dot({x: tile.nx, y: tile.ny, z: tile.nz}) * cellMm,
  );
  return {
    ...map,
    note: `${note} The maximum is ${value}${unit}, at (${place.join(", ")}) mm.`,
    points: tiles.map((tile) => (tile === nearest ? {...tile, mustBeSeen: true} : tile)),
    callouts: [{color: PEAK_COLOR, pin: {label: `Max. ${value}`, places: [peak], isExact: true}}],
  };
}

function wordsFor({value}: Peak, {measure, countElectrons}: MapOptions): [value: string, unit: string] {
  if (measure === "energy") return [formatEnergy(value), ""];
  const unit = measure === "yield" ? "secondaries per impact" : `${countElectrons ? "electrons" : "impacts"} per mm²`;
  return [formatNumber(value), ` ${unit}`];
}
