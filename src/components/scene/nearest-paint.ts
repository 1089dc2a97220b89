// Paints each place of a wall as the nearest of some samples, whatever the size of the wall's triangles.
import {groups, minIndex, type RGBColor} from "d3";
import {Box3, Plane, Vector3} from "three";
import type {Patch} from "./paint.js";
import {crop, type Facet} from "./polygon.js";

/** The facing wall of a thin gap is near too, so a sample must face roughly as the wall does. */
const LEAST_COSINE = 0.3;
/** In sizes of a sample: how finely the border between two colours is drawn. */
const BORDER = 0.4;

export interface Sample {
  point: Vector3;
  normal: Vector3;
  sizeMm: number;
  /** Samples of one colour share one object. */
  color: RGBColor;
}

interface Area {
  /** Indices of `Pieces.facets`. */
  members: number[];
  color: RGBColor | undefined;
}

/** Facets with their bounds in one flat list. Reading each corner again at every halving took a fifth of a map's time. */
class Pieces {
  readonly facets: Facet[] = [];
  private readonly boundsMm: number[] = [];
  private readonly box = new Box3();

  add(facet: Facet): number {
    const {min, max} = this.box.setFromPoints(facet.corners);
    this.boundsMm.push(min.x, min.y, min.z, max.x, max.y, max.z);
    return this.facets.push(facet) - 1;
  }

  boxOf(members: number[]): Box3 {
    const ends = new Float64Array(6).fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (const member of members) {
      for (let axis = 0; axis < 3; axis++) {
        ends[axis] = Math.min(ends[axis], this.boundsMm[6 * member + axis]);
        ends[axis + 3] = Math.max(ends[axis + 3], this.boundsMm[6 * member + axis + 3]);
      }
    }
    return new Box3().setFromArray(ends);
  }

  /** Facets are sorted to the two sides whole, which is quick on a fine mesh. They are cut only if that parts none. */
  halve(members: number[], axis: number, atMm: number): number[][] {
    const sides: number[][] = [[], []];
    for (const member of members) {
      const middleMm = (this.boundsMm[6 * member + axis] + this.boundsMm[6 * member + axis + 3]) / 2;
      sides[middleMm < atMm ? 0 : 1].push(member);
    }
    if (sides.every(({length}) => length > 0)) return sides;
    const cut = new Plane(new Vector3().setComponent(axis, 1), -atMm);
    return [cut, cut.clone().negate()].map((side) =>
      members.flatMap((member) => {
        const {corners, normal} = this.facets[member];
        const kept = crop(corners, side);
        return kept.length > 2 ? this.add({corners: kept, normal}) : [];
      }),
    );
  }
}

/** The wall stays `bare` beyond `reachMm` from every sample. */
export function paintNearest(wall: Facet[], samples: Sample[], reachMm: number): {patches: Patch[]; bare: Facet[]} {
  const pieces = new Pieces();

  /** Halves the box around the facets until one colour holds for all of it. */
  function divide(members: number[], candidates: Sample[]): Area[] {
    if (members.length === 0) return [];
    const box = pieces.boxOf(members);
    const [centre, size] = [box.getCenter(new Vector3()), box.getSize(new Vector3())];
    const radiusMm = size.length() / 2;
    const distancesMm = candidates.map(({point}) => centre.distanceTo(point));
    const index = minIndex(distancesMm);
    const [nearest, nearestMm] = [candidates.at(index), distancesMm[index]];
    if (!nearest || nearestMm - radiusMm > reachMm) return [{members, color: undefined}];
    const near = candidates.filter((_, i) => distancesMm[i] <= nearestMm + 2 * radiusMm);
    const isMixed = near.some(({color}) => color !== nearest.color);
    if (2 * radiusMm <= (isMixed ? Math.max(BORDER * nearest.sizeMm, reachMm / 100) : reachMm))
      return [{members, color: nearestMm <= reachMm ? nearest.color : undefined}];

    const axis = size.toArray().indexOf(Math.max(size.x, size.y, size.z));
    const halves = pieces.halve(members, axis, centre.getComponent(axis));
    const areas = halves.flatMap((half) => divide(half, near));
    return areas.every(({color}) => color === areas[0].color) ? [{members, color: areas[0].color}] : areas;
  }

  // Facets that face alike are divided together.
  const sides = groups(wall, ({normal}) => 9 * Math.round(normal.x) + 3 * Math.round(normal.y) + Math.round(normal.z));
  const areas = sides.flatMap(([, facets]) => {
    const facing = facets[0].normal.clone().round().normalize();
    return divide(
      facets.map((facet) => pieces.add(facet)),
      samples.filter(({normal}) => normal.dot(facing) > LEAST_COSINE),
    );
  });
  const [patches, bare]: [Patch[], Facet[]] = [[], []];
  for (const {members, color} of areas) {
    for (const member of members) {
      const {corners, normal} = pieces.facets[member];
      if (color) patches.push({corners, normal, colors: corners.map(() => color)});
      else bare.push({corners, normal});
    }
  }
  return {patches, bare};
}
