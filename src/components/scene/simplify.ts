import {Box3, Vector3} from "three";

/** A rough copy of a mesh: corners that share a cell of a grid become one, and triangles that collapse are dropped. */
export function simplify(corners: Float32Array, cells = 48): Float32Array {
  const box = new Box3().setFromArray(corners);
  const [origin, size] = [box.min.toArray(), box.getSize(new Vector3()).toArray()];
  const firstCorner = new Int32Array((cells + 1) ** 3).fill(-1);
  const representative = (at: number): number => {
    let cell = 0;
    for (let axis = 0; axis < 3; axis++) {
      cell = cell * (cells + 1) + Math.round((cells * (corners[at + axis] - origin[axis])) / (size[axis] || 1));
    }
    return firstCorner[cell] < 0 ? (firstCorner[cell] = at) : firstCorner[cell];
  };
  const kept: number[] = [];
  for (let at = 0; at < corners.length; at += 9) {
    const [a, b, c] = [representative(at), representative(at + 3), representative(at + 6)];
    if (a === b || b === c || c === a) continue;
    for (const corner of [a, b, c]) kept.push(corners[corner], corners[corner + 1], corners[corner + 2]);
  }
  return new Float32Array(kept);
}
