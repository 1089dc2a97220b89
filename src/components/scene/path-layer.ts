import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DataTexture,
  Group,
  type InterleavedBufferAttribute,
  LinearFilter,
  Points,
  PointsMaterial,
} from "three";
import {LineMaterial} from "three/addons/lines/LineMaterial.js";
import {LineSegments2} from "three/addons/lines/LineSegments2.js";
import {LineSegmentsGeometry} from "three/addons/lines/LineSegmentsGeometry.js";
import type {Paths} from "../../query/paths.js";
import {type Ramp, rampColor} from "../charts/legend.js";
import {COLOR_BY, type ColorBy, forEachSegment, pathRamp} from "./paths.js";
import {BEFORE_THE_WALL} from "./wall-layer.js";

const DISC_PX = 32;

export function disc(): DataTexture {
  const pixels = new Uint8Array(4 * DISC_PX ** 2).fill(255);
  for (let i = 0; i < DISC_PX ** 2; i++) {
    const radius = Math.hypot((i % DISC_PX) + 0.5 - DISC_PX / 2, Math.floor(i / DISC_PX) + 0.5 - DISC_PX / 2);
    if (radius > DISC_PX / 2) pixels[4 * i + 3] = 0;
  }
  return Object.assign(new DataTexture(pixels, DISC_PX, DISC_PX), {needsUpdate: true, magFilter: LinearFilter});
}

/** All trajectories in one draw call, and their end points in one each. */
export class PathLayer extends Group {
  private readonly lines = new LineSegments2(
    new LineSegmentsGeometry(),
    new LineMaterial({vertexColors: true, transparent: true}),
  );
  private readonly marks: Record<"emissions" | "collisions", Points<BufferGeometry, PointsMaterial>>;
  private colors = new Float32Array(0);

  constructor(emissionColor: string, collisionColor: string) {
    super();
    const map = disc();
    const points = (color: string): Points<BufferGeometry, PointsMaterial> =>
      new Points(
        new BufferGeometry(),
        new PointsMaterial({color, map, alphaTest: 0.5, transparent: true, sizeAttenuation: false}),
      );
    this.marks = {emissions: points(emissionColor), collisions: points(collisionColor)};
    for (const object of [this.lines, this.marks.emissions, this.marks.collisions])
      this.add(Object.assign(object, {frustumCulled: false, renderOrder: BEFORE_THE_WALL}));
    this.visible = false;
  }

  setSizes(lineWidth: number, pointSize: number): void {
    this.lines.material.linewidth = lineWidth;
    for (const points of Object.values(this.marks)) {
      points.material.size = pointSize;
      points.visible = pointSize > 0;
    }
  }

  /** Returns the scale of the colours. */
  setPaths(paths: Paths, colorBy: ColorBy): Ramp {
    const ramp = pathRamp(paths, colorBy);
    this.visible = paths.vertices.length > 0;
    this.colors = this.vertexColors(paths, colorBy, ramp);
    // Buffers on the graphics card are freed only by `dispose`.
    const room = (): Float32Array => new Float32Array(6 * Math.max(1, paths.vertices.length));
    this.lines.geometry.dispose();
    this.lines.geometry = new LineSegmentsGeometry().setPositions(room()).setColors(room());
    for (const name of ["emissions", "collisions"] as const) {
      this.marks[name].geometry.dispose();
      this.marks[name].geometry = new BufferGeometry().setAttribute(
        "position",
        new BufferAttribute(new Float32Array(3 * paths[name].length), 3),
      );
    }
    this.fill(paths);
    return ramp;
  }

  private fill(paths: Paths): void {
    const {colors} = this;
    const {geometry} = this.lines;
    const [places, tints] = ["instanceStart", "instanceColorStart"].map(
      (name) => (geometry.getAttribute(name) as InterleavedBufferAttribute).data,
    );
    let count = 0;
    forEachSegment(paths, (vertex) => {
      const [a, b] = [paths.vertices[vertex], paths.vertices[vertex + 1]];
      places.array.set([a.x, a.y, a.z, b.x, b.y, b.z], 6 * count);
      tints.array.set(colors.subarray(3 * vertex, 3 * vertex + 6), 6 * count++);
    });
    geometry.instanceCount = count;
    places.needsUpdate = tints.needsUpdate = true;

    for (const name of ["emissions", "collisions"] as const) {
      const position = this.marks[name].geometry.getAttribute("position");
      const shown = paths[name].map((index) => paths.vertices[index]);
      shown.forEach(({x, y, z}, i) => position.setXYZ(i, x, y, z));
      position.needsUpdate = true;
      this.marks[name].geometry.setDrawRange(0, shown.length);
    }
  }

  private vertexColors({vertices}: Paths, colorBy: ColorBy, ramp: Ramp): Float32Array<ArrayBuffer> {
    const colorOf = rampColor(ramp);
    const parsed = new Map<string, Color>();
    const colors = new Float32Array(3 * vertices.length);
    vertices.forEach((vertex, i) => {
      const css = colorOf(vertex[COLOR_BY[colorBy].key]);
      if (!parsed.has(css)) parsed.set(css, new Color(css));
      parsed.get(css)?.toArray(colors, 3 * i);
    });
    return colors;
  }
}
