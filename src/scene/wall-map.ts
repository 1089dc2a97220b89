import {queryMesh} from "../query/paths.js";
import type {StudyData} from "../query/study-data.js";
import {queryTiles, usualCellMm, type Tile} from "../query/wall-tiles.js";
import {liningOf} from "./lining.js";
import {simplify} from "./simplify.js";
import {paintWall, type Paint, type PaintOptions} from "./wall-paint.js";

const MOST_TRIANGLES = 200_000;

/** Everything that a wall map draws. */
export interface WallMap extends Paint {
  mesh: Float32Array;
  lining: Float32Array;
  tiles: Tile[];
  cellMm: number;
}

export async function mapWall(study: StudyData, where: string | undefined, options: PaintOptions): Promise<WallMap> {
  const mesh = await queryMesh(study);
  const lining = await study.once("lining", async () => {
    const hit = await queryTiles(study, undefined, usualCellMm(study.monitor));
    return liningOf(mesh.length / 9 > MOST_TRIANGLES ? simplify(mesh, 160) : mesh, hit);
  });
  const tiles = await queryTiles(study, where, options.cellMm);
  return {mesh, lining, tiles, cellMm: options.cellMm, ...paintWall(lining, tiles, options)};
}
