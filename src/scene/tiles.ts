import {extent} from "d3";
import type {Ramp} from "../charts/legend.js";
import {quantile} from "../physics/statistics.js";
import type {Tile} from "../query/wall-tiles.js";

export type WallMeasure = "density" | "energy" | "yield";

/** Gives each tile's corners. On the side of a gap that is thinner than a cell, they stay within the gap. */
export function tileShaper(tiles: Tile[], cellMm: number): (tile: Tile) => number[][] {
  const limits = (["x", "y", "z"] as const).map((axis) => {
    const [low = 0, high = 0] = extent(tiles, (tile) => tile[axis]);
    return high > low && high - low < cellMm ? [low, high] : [-Infinity, Infinity];
  });
  const clamp = (value: number, axis: number): number => Math.min(limits[axis][1], Math.max(limits[axis][0], value));
  return (tile) => tileCorners(tile, cellMm).map((corner) => corner.map(clamp));
}

/** The corners of the cell, in order around it, on the plane of its wall. */
function tileCorners(tile: Tile, cellMm: number): number[][] {
  const [centre, normal] = [
    [tile.x, tile.y, tile.z],
    [tile.nx, tile.ny, tile.nz],
  ];
  const [u, v] = [(tile.axis + 1) % 3, (tile.axis + 2) % 3];
  return [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([du, dv]) => {
    const corner = [...centre];
    corner[u] = (Math.floor(centre[u] / cellMm + 0.5) + du / 2) * cellMm;
    corner[v] = (Math.floor(centre[v] / cellMm + 0.5) + dv / 2) * cellMm;
    corner[tile.axis] -=
      (normal[u] * (corner[u] - centre[u]) + normal[v] * (corner[v] - centre[v])) / normal[tile.axis];
    return corner;
  });
}

export function measureTiles(
  tiles: Tile[],
  measure: WallMeasure,
  cellMm: number,
  countElectrons: boolean,
): {values: number[]; ramp: Ramp} {
  const values = tiles.map((tile) => {
    if (measure !== "density") return measure === "energy" ? tile.energyEv : (tile.secondaryYield ?? NaN);
    const normal = [tile.nx, tile.ny, tile.nz];
    const areaMm2 = (cellMm ** 2 * Math.hypot(...normal)) / Math.abs(normal[tile.axis]);
    return (countElectrons ? tile.electrons : tile.impacts) / areaMm2;
  });
  const [low, high] = [quantile(values, 0) || 0, quantile(values, 1) || 1];
  if (measure === "yield") return {values, ramp: {label: "Secondaries per impact", domain: [0, 2], diverging: true}};
  const label =
    measure === "energy" ? "Mean impact energy (eV)" : `${countElectrons ? "Electrons" : "Impacts"} per mm²`;
  const log = measure === "energy" && low > 0 && high > 1000;
  return {values, ramp: {label, domain: [log ? low : 0, high], log}};
}
