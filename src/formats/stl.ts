import {inputError, nameOf, quote} from "./input-error.js";
import {LIMITS} from "./limits.js";
import {decode, lines, openText} from "./text/decode.js";
import {parseNumber} from "./text/fields.js";
import {joinInto} from "./typed-arrays.js";

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const NORMAL_BYTES = 12;
const LARGEST_COORDINATE = 1e12;
/** Below any rounding error. Bytes that are read out of step give such numbers. */
const SMALLEST_COORDINATE = 1e-35;
const EXPORT_AGAIN = "Export the mesh again as STL";

export const EXPORT_AS_STL = "Export the walls as STL, from CST or from your CAD program";

const OTHER_FORMATS: [what: string, content: RegExp, extension: RegExp][] = [
  ["a PLY file", /^ply\s+(?:format|comment)/, /\.ply$/i],
  ["a STEP file", /^\s*ISO-10303-21;/, /\.ste?p$/i],
  ["an OBJ file", /^(?:mtllib \S|v +[-+.\d]\S* +[-+.\d]\S* +[-+.\d])/m, /\.obj$/i],
];

/** What a file is, by its start or else by its name, if it is a mesh or a model but not STL. */
export function otherMeshFormat(name: string, head: string): string | undefined {
  const byContent = OTHER_FORMATS.find(([, content]) => content.test(head));
  return (byContent ?? OTHER_FORMATS.find(([, , extension]) => extension.test(name) && !/^\s*solid/.test(head)))?.[0];
}

/** Nine coordinates per triangle, in the file's own unit. Stored normals and triangles without area are dropped. */
export function parseStl(bytes: Uint8Array, file: string, warn: (message: string) => void = () => {}): Float32Array {
  const other = otherMeshFormat(file, decode(bytes.subarray(0, 4096)));
  if (other) throw inputError(file, `this is ${other}, and only STL meshes can be read`, EXPORT_AS_STL);
  const triangles = withoutDegenerate(isBinary(bytes) ? parseBinary(bytes, file, warn) : parseAscii(bytes, file));
  if (triangles.length === 0) throw inputError(file, "the mesh has no triangle with an area", EXPORT_AGAIN);
  return triangles;
}

function declaredTriangles(bytes: Uint8Array): number {
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(HEADER_BYTES - 4, true);
}

// A binary header may begin with "solid", so the first word decides nothing.
function isBinary(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES) return false;
  if (bytes.length === HEADER_BYTES + FACET_BYTES * declaredTriangles(bytes)) return true;
  const head = bytes.subarray(0, 1024);
  if (/facet\s+normal|outer\s+loop/i.test(decode(head.filter((byte) => byte !== 0)).slice(7))) {
    return !/vertex/i.test(decode(head.filter((byte) => byte !== 0)));
  }
  return head.some((byte) => byte < 9);
}

function parseBinary(bytes: Uint8Array, file: string, warn: (message: string) => void): Float32Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const {count, hasExtras} = layoutOf(bytes, view, file);
  if (count !== declaredTriangles(bytes))
    warn(`The mesh ${nameOf(file)} declares ${declaredTriangles(bytes)} triangles, but holds ${count}. All were read.`);
  const triangles = new Float32Array(count * 9);
  for (let triangle = 0, at = HEADER_BYTES; triangle < count; triangle++) {
    for (let i = 0; i < 9; i++) {
      const value = view.getFloat32(at + NORMAL_BYTES + i * 4, true);
      if (!(Math.abs(value) < LARGEST_COORDINATE)) {
        throw inputError(file, `a corner of triangle ${triangle + 1} is not a usable number`, EXPORT_AGAIN);
      }
      triangles[triangle * 9 + i] = value;
    }
    at = hasExtras ? endWithExtras(view, at) : at + FACET_BYTES;
  }
  return triangles;
}

/** A facet ends in a count of extra bytes. Most programs store a colour there, and write no extra bytes. */
function endWithExtras(view: DataView, start: number): number {
  return start + FACET_BYTES + view.getUint16(start + FACET_BYTES - 2, true);
}

/** The file's size must bear out its count of triangles, or else walls would be dropped or garbled. */
function layoutOf(bytes: Uint8Array, view: DataView, file: string): {count: number; hasExtras?: true} {
  const declared = declaredTriangles(bytes);
  const room = (bytes.length - HEADER_BYTES) / FACET_BYTES;
  const count = Number.isInteger(room) ? room : declared;
  if (count > LIMITS.triangles) {
    const problem = `the file declares or holds ${count} triangles, above the limit of ${LIMITS.triangles}`;
    throw inputError(file, problem, "Check that this is an STL file, or export a coarser mesh");
  }
  if (room === declared) return {count};
  if (room < declared) {
    const problem = `the file is cut off in triangle ${Math.floor(room) + 1} of ${declared}, or that count is wrong: it holds ${Math.floor(room)}`;
    throw inputError(file, problem, EXPORT_AGAIN);
  }
  let [walked, end] = [0, HEADER_BYTES];
  for (; walked < declared && end + FACET_BYTES <= bytes.length; walked++) end = endWithExtras(view, end);
  if (walked === declared && end === bytes.length) return {count: declared, hasExtras: true};

  // Some programs end the file with a line break, a word or padding.
  const tail = bytes.subarray(HEADER_BYTES + FACET_BYTES * declared);
  const isPadded = tail.every((byte) => byte === 0) || /^[\s\x20-\x7e]+$/.test(decode(tail.subarray(0, 1024)));
  const found = isPadded ? declared : room;
  if (Number.isInteger(found) && areFacets(view, found)) return {count: found};
  const problem = `its size does not match its count: it declares ${declared} triangles, but has the bytes of ${Number(room.toFixed(2))}`;
  throw inputError(file, problem, `${EXPORT_AGAIN}, and copy it as a binary file`);
}

/** Whether each record starts with a normal, which is of unit length or zero. Records of another size would not. */
function areFacets(view: DataView, count: number): boolean {
  for (let at = HEADER_BYTES; at < HEADER_BYTES + FACET_BYTES * count; at += FACET_BYTES) {
    const length = Math.hypot(...[0, 4, 8].map((offset) => view.getFloat32(at + offset, true)));
    const isTiny = (i: number): boolean => {
      const size = Math.abs(view.getFloat32(at + NORMAL_BYTES + 4 * i, true));
      return size > 0 && size < SMALLEST_COORDINATE;
    };
    if ((length !== 0 && !(Math.abs(length - 1) < 0.01)) || [0, 1, 2, 3, 4, 5, 6, 7, 8].some(isTiny)) return false;
  }
  return true;
}

function parseAscii(bytes: Uint8Array, file: string): Float32Array {
  let coordinates = new Float32Array(9 * 1024);
  let length = 0;
  let facetStart = 0;
  let isOpen = false;
  let lastLine = 1;
  for (const {text, line} of lines(openText(bytes, file), file)) {
    const [word, ...fields] = text.replace(/^end[\s_]+/i, "end").split(/\s+/);
    const keyword = word.toLowerCase();
    const fault = (problem: string): Error => inputError({file, line}, problem, EXPORT_AGAIN);
    lastLine = line;
    if (keyword === "facet") isOpen = true;
    else if (keyword.startsWith("endsolid")) isOpen = false;
    else if (keyword === "endfacet") {
      if (length - facetStart !== 9) throw fault("the facet does not have three corners");
      if (length > 9 * LIMITS.triangles) throw fault(`more than the limit of ${LIMITS.triangles} triangles`);
      facetStart = length;
    } else if (keyword === "vertex") {
      if (fields.length !== 3) throw fault("the vertex does not have three coordinates");
      if (length === coordinates.length) coordinates = joinInto(new Float32Array(2 * length), [coordinates]);
      for (const field of fields) {
        const value = parseNumber(field);
        if (!(Math.abs(value) < LARGEST_COORDINATE)) throw fault(`${quote(field)} is not a usable number`);
        coordinates[length++] = value;
      }
    }
  }
  if (isOpen || length !== facetStart) {
    throw inputError({file, line: lastLine}, 'the file is cut off before "endsolid"', EXPORT_AGAIN);
  }
  if (length === 0) throw inputError({file, line: 1}, "this is not an STL mesh with triangles", EXPORT_AGAIN);
  return coordinates.subarray(0, length);
}

function withoutDegenerate(corners: Float32Array): Float32Array {
  let length = 0;
  for (let at = 0; at < corners.length; at += 9) {
    const edge = (corner: number, axis: number): number => corners[at + 3 * corner + axis] - corners[at + axis];
    const spans = (a: number, b: number): boolean => edge(1, a) * edge(2, b) !== edge(1, b) * edge(2, a);
    if (!spans(0, 1) && !spans(1, 2) && !spans(2, 0)) continue;
    if (length !== at) corners.copyWithin(length, at, at + 9);
    length += 9;
  }
  return corners.subarray(0, length);
}
