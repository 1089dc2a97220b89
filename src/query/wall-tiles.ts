import {sum} from "d3-array";
import {formatNumber, plural} from "../formats/text/format.js";
import type {MonitorSummary} from "../results/summary.js";
import {siteNumbered} from "./site-focus.js";
import {allOf, double} from "./sql.js";
import type {StudyData} from "./study-data.js";

export const WALL_MEASURES = {density: "impact density", energy: "mean impact energy", yield: "yield"};
export type WallMeasure = keyof typeof WALL_MEASURES;

/** The impacts in one cell of the wall: their mean place and normal, and what they add up to. */
export interface Tile {
  x: number;
  y: number;
  z: number;
  nx: number;
  ny: number;
  nz: number;
  impacts: number;
  electrons: number;
  energyEv: number;
  secondaryYield: number | null;
}

/** Small enough to resolve the narrowest site, and large enough that a cell holds several impacts. */
export function usualCellMm(summary: MonitorSummary, closeUpSite?: number): number {
  const {impacts, counts, sites = []} = summary;
  const cellsAcross = Math.min(20, Math.max(10, Math.sqrt(counts.collided) / 14));
  const overallMm = (impacts?.hotSpot?.radiusMm || 1) / cellsAcross;
  const narrowestMm = Math.min(...sites.map(({spreadMm}) => spreadMm / 4));
  const closeUpMm = (closeUpSite !== undefined && siteNumbered(summary, closeUpSite).spreadMm / 3) || Infinity;
  return Number(Math.min(overallMm, closeUpMm, Math.max(narrowestMm, overallMm / 2)).toPrecision(1));
}

export function describeTiles(tiles: Tile[], cellMm: number, isAvalanche = false): string {
  const impacts = sum(tiles, (tile) => tile.impacts);
  if (impacts === 0) return "No selected particle has a collision point.";
  return `${plural(impacts, "impact")}${isAvalanche ? " of the sites' electrons" : ""}, smoothed over ${formatNumber(cellMm)} mm. Walls are seen from the vacuum, so the near ones are cut away.`;
}

/**
 * Impacts gathered in square cells of the wall, whatever the size of its triangles. A cell belongs to the axis
 * that its normal is nearest to, and to that side, which keeps the two walls of a thin gap apart.
 */
export function queryTiles(study: StudyData, where: string | undefined, cellMm: number): Promise<Tile[]> {
  const cell = (axis: number, name: string): string =>
    `floor(${name} / ${double(cellMm)} / CASE WHEN axis = ${axis} THEN 4 ELSE 1 END + 0.5)`;
  return study.rows<Tile>(`
    WITH impacts AS (
      SELECT collision_x_mm AS x, collision_y_mm AS y, collision_z_mm AS z, collision_energy_ev AS energy,
        collision_normal_x AS nx, collision_normal_y AS ny, collision_normal_z AS nz,
        coalesce(weight, 1) AS electrons, secondary_yield,
        CASE WHEN abs(nx) >= greatest(abs(ny), abs(nz)) THEN 0 WHEN abs(ny) >= abs(nz) THEN 1 ELSE 2 END AS axis
      FROM particles WHERE collision_x_mm IS NOT NULL AND ${allOf([where])}
    )
    SELECT avg(x) AS x, avg(y) AS y, avg(z) AS z, avg(nx) AS nx, avg(ny) AS ny, avg(nz) AS nz,
      count(*) AS impacts, sum(electrons) AS electrons, sum(electrons * energy) / sum(electrons) AS "energyEv",
      sum(electrons * secondary_yield) / sum(electrons) FILTER (secondary_yield IS NOT NULL) AS "secondaryYield"
    FROM impacts
    GROUP BY axis, (CASE axis WHEN 0 THEN nx WHEN 1 THEN ny ELSE nz END) > 0, ${cell(0, "x")}, ${cell(1, "y")}, ${cell(2, "z")}`);
}
