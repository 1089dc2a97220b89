import {polygonArea, range, rgb, sum} from "d3";
import {JSDOM} from "jsdom";
import {CircleGeometry, Color, PlaneGeometry, Vector3} from "three";
import {describe, expect, test} from "vitest";
import {projectionOf} from "../../src/components/scene/camera.js";
import {cornersOf, frameOf} from "../../src/components/scene/framing.js";
import {paintNearest} from "../../src/components/scene/nearest-paint.js";
import {PaintLayer} from "../../src/components/scene/paint-layer.js";
import {facetsOf} from "../../src/components/scene/polygon.js";
import {wallSvg} from "../../src/publish/figures/scene-svg.js";

const [RED, GREEN, BLUE] = ["#c80000", "#00c800", "#0000c8"];
const square = (x, z) => new PlaneGeometry(10, 10).translate(x, 0, z).toNonIndexed().getAttribute("position").array;
// Two squares that face +z. The second hides the right 30 % of the first.
const mesh = new Float32Array([...square(0, 0), ...square(7, 4)]);
const painted = (colors, legends = []) => {
  const patches = facetsOf(mesh).flatMap((facet, i) =>
    colors[i] ? {...facet, colors: Array(3).fill(rgb(colors[i]))} : [],
  );
  return {mesh, innerSurface: mesh, patches, legends, points: []};
};

function drawn(wall) {
  const svg = wallSvg(wall, {width: 800, height: 500, view: "z", sites: []});
  const {document} = new JSDOM(svg, {contentType: "image/svg+xml"}).window;
  const areaOf = (color) =>
    [...document.querySelectorAll(`path[fill="${color}"]`)]
      .flatMap((path) => path.getAttribute("d").match(/[^Mz]+/g))
      .map((shape) => Math.abs(polygonArea(shape.split(" ").map((point) => point.split(",").map(Number)))))
      .reduce((a, b) => a + b, 0);
  return {areaOf, text: document.documentElement.textContent};
}

test("a file shows each triangle in its colour, with the legend of the classes", () => {
  const {areaOf, text} = drawn(painted([undefined, undefined, GREEN, BLUE], [[{label: "Tested", color: GREEN}]]));
  expect(areaOf(GREEN)).toBeGreaterThan(10_000);
  expect(areaOf(GREEN) / areaOf(BLUE)).toBeCloseTo(1, 2);
  expect(text).toContain("Tested");
});

test("a file shows only that part of a large triangle which no wall hides", () => {
  const [behind, before] = [
    [RED, RED],
    [undefined, undefined, RED, RED],
  ].map((colors) => drawn(painted(colors)).areaOf(RED));
  expect(behind / before).toBeCloseTo(0.7, 2);
});

test("the screen takes the same paint", () => {
  const layer = new PaintLayer();
  layer.show(painted([undefined, RED, "rgba(0, 0, 200, 0.5)"]));
  const {position, color} = layer.paint.geometry.attributes;
  expect(position.array).toEqual(mesh.slice(9, 27));
  const tints = [0, 1, 2, 3, 4, 5].map((i) => [
    `#${new Color().fromBufferAttribute(color, i).getHexString()}`,
    color.getW(i),
  ]);
  expect(tints).toEqual([...Array(3).fill([RED, 1]), ...Array(3).fill([BLUE, 0.5])]);
});

test.each([1, 60])("samples paint a wall of %i cells across by nearness, and not through a thin gap", (cells) => {
  const wall = facetsOf(new PlaneGeometry(10, 10, cells, cells).toNonIndexed().getAttribute("position").array);
  const [red, green, blue] = [RED, GREEN, BLUE].map((color) => rgb(color));
  const sample = (x, y, z, nz, color) => ({
    point: new Vector3(x, y, z),
    normal: new Vector3(0, 0, nz),
    sizeMm: 0.5,
    color,
  });
  // Rows at x = −4.5, −3.5, … 4.5. The three on the right are red. Those of the facing wall lie between them.
  const samples = Array.from({length: 100}, (_, i) => [(i % 10) - 4.5, Math.floor(i / 10) - 4.5]).flatMap(([x, y]) => [
    sample(x, y, 0, 1, x > 2 ? red : green),
    sample(x + 0.5, y + 0.5, 0.01, -1, blue),
  ]);
  const areaOf = (patches, color) =>
    sum(patches, ({corners, colors}) => (colors[0] === color) * Math.abs(polygonArea(corners.map(({x, y}) => [x, y]))));
  const {patches} = paintNearest(wall, samples, 2);
  expect(Math.abs(areaOf(patches, red) - 30)).toBeLessThan(1);
  expect([areaOf(patches, red) + areaOf(patches, green), areaOf(patches, blue)]).toEqual([expect.closeTo(100, 3), 0]);
  // One sample paints a disc of its reach, give or take a piece.
  const disc = paintNearest(wall, [sample(0, 0, 0, 1, red)], 2);
  expect(areaOf(disc.patches, red) / (4 * Math.PI)).toBeCloseTo(1, 0);
  const bare = disc.bare.map((facet) => ({...facet, colors: [blue]}));
  expect(areaOf(disc.patches, red) + areaOf(bare, blue)).toBeCloseTo(100, 3);
});

describe("a thin pillbox", () => {
  const GAP_MM = 0.34;
  const plate = (zMm, turnRad) =>
    new CircleGeometry(29, 48).rotateY(turnRad).translate(0, 0, zMm).toNonIndexed().getAttribute("position").array;
  const plates = new Float32Array([...plate(0, 0), ...plate(GAP_MM, Math.PI)]);
  const axis = {originMm: [0, 0, 0], direction: [0, 0, 1], roughnessMm: 0.2};
  const ring = {site: 1, pointMm: [19, 0, GAP_MM], normal: [0, 0, -1], gapMm: GAP_MM, spreadMm: 1, axis};
  const points = range(200).map((i) => ({x: 22 * Math.cos(i), y: 22 * Math.sin(i), z: GAP_MM * (i % 2)}));
  const svgOf = (style) => {
    const wall = {
      mesh: plates,
      innerSurface: plates,
      patches: [],
      legends: [{label: "Impacts", domain: [0, 1]}],
      points,
    };
    return new JSDOM(wallSvg(wall, {sites: [ring], ...style}), {contentType: "image/svg+xml"}).window.document;
  };

  test("shows its ring on whichever plate faces the eye", () => {
    for (const pointMm of [ring.pointMm, [19, 0, 0]]) {
      const sites = [{...ring, pointMm, normal: [0, 0, pointMm[2] > 0 ? -1 : 1]}];
      expect(svgOf({width: 325, height: 313, sites}).querySelector('[aria-label="Site 1"]').textContent).toBe("1");
    }
  });

  test.each([
    [800, 500],
    [673, 417],
    [325, 313],
  ])("gives its stretch, and keeps the axes' names within %i × %i px", (width, height) => {
    const svg = svgOf({width, height});
    expect(svg.documentElement.textContent).toMatch(/z (\(mm\), )?×30/);
    const ends = [...svg.querySelectorAll('text[transform*="rotate"]')].flatMap((name) => {
      const [x, y, deg] = name
        .getAttribute("transform")
        .match(/-?[\d.]+/g)
        .map(Number);
      const [halfPx, rad] = [3.6 * name.textContent.length, (deg * Math.PI) / 180];
      return [-halfPx, halfPx].map((px) => [x + px * Math.cos(rad), y + px * Math.sin(rad)]);
    });
    expect(ends.length).toBeGreaterThanOrEqual(4);
    expect(ends.filter(([x, y]) => x < 5 || y < 5 || x > width - 5 || y > height - 5)).toEqual([]);
  });
});

test("a tall part stays within a narrow picture, below the legend", () => {
  const tall = new PlaneGeometry(10, 40).toNonIndexed().getAttribute("position").array;
  const frame = frameOf([], tall, {stretch: 1});
  const {project} = projectionOf({frame, towardsEye: new Vector3(0, 0, 1)}, {width: 325, height: 313});
  for (const corner of cornersOf(frame)) expect(project(corner)).toSatisfy(({x, y}) => x < 325 - 30 && y > 83);
});
