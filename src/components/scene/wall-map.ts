import {queryMesh} from "../../query/paths.js";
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
}

export async function mapWall(study: StudyData, where: string | undefined, options: PaintOptions): Promise<WallMap> {
  const mesh = await queryMesh(study);
  const innerSurface = await study.once("inner surface", async () => {
    const hit = await queryTiles(study, undefined, usualCellMm(study.monitor));
    return innerSurfaceOf(mesh.length / 9 > MOST_TRIANGLES ? simplify(mesh, 160) : mesh, hit);
  });
  const tiles = await queryTiles(study, where, options.cellMm);
  return {mesh, innerSurface, tiles, cellMm: options.cellMm, ...paintWall(innerSurface, tiles, options)};
}
