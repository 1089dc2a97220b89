import {queryMesh} from "../../query/paths.js";
import {closeUpOf} from "../../query/site-focus.js";
import {allOf} from "../../query/sql.js";
import type {StudyData} from "../../query/study-data.js";
import {queryTiles, type Tile, usualCellMm} from "../../query/wall-tiles.js";
import {innerSurfaceOf} from "./inner-surface.js";
import {simplify} from "./simplify.js";
import {type Paint, type PaintOptions, paintWall} from "./wall-paint.js";

const MOST_TRIANGLES = 200_000;

/** Everything that a wall map draws. */
export interface WallMap extends Paint {
  mesh: Float32Array;
  innerSurface: Float32Array;
  tiles: Tile[];
  cellMm: number;
  /** Whether the impacts of particles that belong to no site were left out. */
  isAvalanche: boolean;
}

export interface MapOptions extends PaintOptions {
  /** Only this site, close up. */
  site?: number;
  /** All impacts. Otherwise those of the sites' electrons, since the seeds' can outnumber them by far. */
  wholeRun?: boolean;
}

export async function mapWall(study: StudyData, where: string | undefined, options: MapOptions): Promise<WallMap> {
  const mesh = await queryMesh(study);
  const innerSurface = await study.once("inner surface", async () => {
    const hit = await queryTiles(study, undefined, usualCellMm(study.monitor));
    return innerSurfaceOf(mesh.length / 9 > MOST_TRIANGLES ? simplify(mesh, 160) : mesh, hit);
  });
  const {site, wholeRun, cellMm} = options;
  const wantsAvalanche = !wholeRun && site === undefined && (study.monitor.sites ?? []).length > 0;
  const ofSites = wantsAvalanche ? await queryTiles(study, allOf([where, "site IS NOT NULL"]), cellMm) : [];
  const isAvalanche = ofSites.length > 0;
  const tiles = isAvalanche ? ofSites : await queryTiles(study, closeUpOf(study.monitor, site, where), cellMm);
  return {mesh, innerSurface, tiles, cellMm, isAvalanche, ...paintWall(innerSurface, tiles, options)};
}
