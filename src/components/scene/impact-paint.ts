import {greatest, rgb} from "d3";
import {Box3, Plane, Vector3} from "three";
import {quantile} from "../../physics/statistics.js";
import type {Tile, WallMeasure} from "../../query/wall-tiles.js";
import {type Ramp, rampColor} from "../charts/legend.js";
import type {Patch} from "./paint.js";
import {crop, type Facet, facetsOf} from "./polygon.js";

/** An impact counts this many cells from its place, less and less. */
const REACH_CELLS = 1.6;
const AXES = ["x", "y", "z"] as const;

export interface PaintOptions {
  cellMm: number;
  measure: WallMeasure;
  countElectrons: boolean;
}

/** A piece of the wall no larger than a cell. At each corner: the measure, and how fully the paint covers, up to 1. */
interface Measured extends Facet {
  values: number[];
  covers: number[];
}

/** The highest value of a map, and its place. */
export interface Peak {
  value: number;
  point: Vector3;
  normal: Vector3;
}

/** Cuts the inner surface along the cells near impacts, so that the map lies on the wall whatever the size of its triangles. */
export function paintImpacts(
  innerSurface: Float32Array,
  tiles: Tile[],
  options: PaintOptions,
): {patches: Patch[]; ramp: Ramp; peak?: Peak} {
  const reachMm = REACH_CELLS * options.cellMm;
  const measured: Measured[] = [];

  function divide(box: Box3, pieces: Facet[], near: Tile[]): void {
    if (pieces.length === 0 || near.length === 0) return;
    const cells = box.getSize(new Vector3()).divideScalar(options.cellMm).toArray();
    const widest = cells.indexOf(Math.max(...cells));
    if (cells[widest] < 1.01) {
      for (const piece of pieces) {
        const found = measurePiece(piece, near, reachMm, options);
        if (found) measured.push(found);
      }
      return;
    }
    const axis = AXES[widest];
    const cutMm = box.min[axis] + Math.ceil(cells[widest] / 2 - 0.01) * options.cellMm;
    for (const side of [-1, 1]) {
      const plane = new Plane(new Vector3().setComponent(widest, side), -side * cutMm);
      const half = box.clone();
      half[side < 0 ? "max" : "min"][axis] = cutMm;
      const kept: Facet[] = [];
      for (const piece of pieces) {
        if (piece.corners.every((corner) => side * (corner[axis] - cutMm) < 0)) continue;
        const corners = crop(piece.corners, plane);
        if (corners.length > 2) kept.push(corners === piece.corners ? piece : {corners, normal: piece.normal});
      }
      divide(
        half,
        kept,
        near.filter((tile) => side * (tile[axis] - cutMm) > -reachMm),
      );
    }
  }

  // The margin keeps a flat wall from lying in a cut.
  divide(new Box3().setFromArray(innerSurface).expandByScalar(0.137 * options.cellMm), facetsOf(innerSurface), tiles);
  const ramp = rampOf(measured, options);
  const colorOf = rampColor(ramp);
  const patches = measured.map(({corners, normal, values, covers}) => ({
    corners,
    normal,
    colors: values.map((value, i) => Object.assign(rgb(colorOf(value)), {opacity: covers[i]})),
  }));
  return {patches, ramp, peak: peakOf(measured)};
}

/** A mean is the same all round a lone impact, so of equal values that under the fullest paint is taken. */
function peakOf(pieces: Measured[]): Peak | undefined {
  const corners = pieces.flatMap(({corners, normal, values, covers}) =>
    corners.map((point, i) => ({point, normal, value: values[i], cover: covers[i]})),
  );
  return greatest(corners, (a, b) => Math.fround(a.value) - Math.fround(b.value) || a.cover - b.cover);
}

function measurePiece(
  piece: Facet,
  near: Tile[],
  reachMm: number,
  {measure, countElectrons}: PaintOptions,
): Measured | undefined {
  const {corners, normal} = piece;
  // The facing wall of a thin gap is near too.
  const tiles = near.filter(({nx, ny, nz}) => nx * normal.x + ny * normal.y + nz * normal.z > 0.3);
  const covers: number[] = [];
  const values = corners.map((corner) => {
    let [cover, total, weights] = [0, 0, 0];
    for (const tile of tiles) {
      const nearness = Math.max(0, 1 - corner.distanceToSquared(tile) / reachMm ** 2) ** 2;
      const value = measure === "energy" ? tile.energyEv : tile.secondaryYield;
      cover += nearness;
      if (measure === "density") total += nearness * (countElectrons ? tile.electrons : tile.impacts);
      else if (value !== null)
        [total, weights] = [total + nearness * tile.electrons * value, weights + nearness * tile.electrons];
    }
    covers.push(Math.min(1, 4 * cover));
    return cover === 0 ? NaN : total / (measure === "density" ? (Math.PI * reachMm ** 2) / 3 : weights);
  });
  const known = values.find((value) => !Number.isNaN(value));
  if (known === undefined) return undefined;
  return {
    ...piece,
    covers,
    values: values.map((value) => (Number.isNaN(value) ? (measure === "density" ? 0 : known) : value)),
  };
}

function rampOf(pieces: Measured[], {measure, countElectrons}: PaintOptions): Ramp {
  if (measure === "yield") return {label: "Secondaries per impact", domain: [0, 2], scheme: "diverging"};
  const values = pieces.flatMap((piece) => piece.values);
  const [low, high] = [quantile(values, 0) || 0, quantile(values, 1) || 1];
  const naming =
    measure === "energy"
      ? {label: "Mean impact energy", unit: "eV"}
      : {label: `${countElectrons ? "Electrons" : "Impacts"} per mm²`};
  const log = measure === "energy" && low > 0 && high > 1000;
  return {...naming, domain: [log ? low : 0, high], log, scheme: measure === "density" ? "heat" : undefined};
}
