import {readFileSync} from "node:fs";
import {join} from "node:path";
import {JSDOM} from "jsdom";
import {beforeAll, describe, expect, test} from "vitest";
import {sitePicture} from "../../src/components/scene/site-picture.js";
import {studyInNode} from "../../src/data/node-study.js";
import {describeFlights, queryFlights, VERTEX} from "../../src/query/flights.js";
import {closeUpOf} from "../../src/query/site-focus.js";
import {analyze, scratch, succeed} from "../support/cli.js";

let results, study;
beforeAll(async () => {
  results = await analyze("example:waveguide");
  study = studyInNode(results, "Waveguide", {});
});

const parse = (svg) => new JSDOM(svg, {contentType: "image/svg+xml"}).window.document;
const count = async (where) => (await study.rows(`SELECT count(*) AS n FROM particles WHERE ${where}`))[0].n;
const withSummary = (changes) => studyInNode({...results, summary: {...results.summary, ...changes}}, "Changed", {});

async function figure(name, ...flags) {
  const file = join(scratch(), "figure.svg");
  const {stdout} = await succeed(["export", results.folder, "--figure", name, "--out", file, ...flags]);
  return {stdout, svg: parse(readFileSync(file))};
}

describe("the wall map", () => {
  test("shows the avalanche, or with --whole-run every impact", async () => {
    const impacts = async (where) => (await count(`collision_x_mm IS NOT NULL AND ${where}`)).toLocaleString("en");
    expect((await figure("wall-map")).stdout).toContain(`${await impacts("site = 1")} impacts of the sites' electrons`);
    expect((await figure("wall-map", "--whole-run")).stdout).toContain(`${await impacts("true")} impacts, smoothed`);
    const seeds = "kind = 'seed'";
    expect((await figure("wall-map", "--where", seeds)).stdout).toContain(`${await impacts(seeds)} impacts, smoothed`);
  });

  test("gives its maximum where the impacts are densest", async () => {
    const {stdout, svg} = await figure("wall-map", "--cell", 0.5);
    const [, value, ...place] = /maximum is ([\d,.]+) impacts per mm², at \((.+), (.+), (.+)\) mm/.exec(stdout);
    expect(svg.querySelector(`[aria-label="Max. ${value}"]`)).not.toBeNull();
    const edgeOn = await figure("wall-map", "--cell", 0.5, "--view", "x");
    expect(edgeOn.svg.querySelector('[aria-label^="Max."]')).toBeNull();
    expect(edgeOn.svg.documentElement.textContent).toContain(`Max. ${value}: not in view`);
    const [x, y, z] = place.map((mm) => Number(mm.replace("−", "-")));
    const near = await count(
      `site = 1 AND abs(collision_y_mm - ${y}) < 0.01 AND pow(collision_x_mm - ${x}, 2) + pow(collision_z_mm - ${z}, 2) < 0.25`,
    );
    expect(Math.abs(near / (Math.PI * 0.25) / value.replaceAll(",", "") - 1)).toBeLessThan(0.25);
  });

  test("has a pin only on a wall that is seen", async () => {
    const markAlong = async (view) =>
      (await figure("wall-map", "--view", view)).svg.querySelector('[aria-label="Site 1"]');
    const [above, edgeOn] = [await markAlong("y"), await markAlong("x")];
    expect([above.textContent, above.querySelector("path") !== null]).toEqual(["1", true]);
    expect([edgeOn.textContent, edgeOn.querySelector("path")]).toEqual([expect.stringContaining("Hidden"), null]);
  });
});

test("an opaque wall takes the pin of the site behind it", async () => {
  const markAt = async (opacity) =>
    (await figure("trajectories", "--view", "x", "--opacity", opacity)).svg.querySelector('[aria-label="Site 1"]');
  expect((await markAt(0.2)).textContent).toBe("1");
  const {svg} = await figure("trajectories", "--view", "x", "--opacity", 1, "--stretch", 1, "--whole-run");
  expect(svg.querySelector('[aria-label="Site 1"]').textContent).toContain("Hidden");
});

test("the close-up of a ring is the stretch around its densest point", async () => {
  const [site] = results.summary.sites;
  const ring = {...results.summary, sites: [{...site, ring: {radiusMm: 50, axialMm: 0}, spreadMm: 0.25}]};
  const [x, y, z] = site.pointMm;
  const [{furthestMm}] = await study.rows(
    `SELECT max(sqrt(pow(collision_x_mm - ${x}, 2) + pow(collision_y_mm - ${y}, 2) + pow(collision_z_mm - ${z}, 2))) AS "furthestMm"
     FROM particles WHERE ${closeUpOf(ring, 1)}`,
  );
  expect([furthestMm > 0, furthestMm <= 1.5]).toEqual([true, true]);
  expect(await count(closeUpOf(results.summary, 1))).toBe(await count("site = 1"));
  expect(() => closeUpOf(ring, 2)).toThrow("there is no site 2");
});

describe("the flights to play", () => {
  const liveAt = ({starts, vertices}, timeNs) =>
    starts
      .subarray(1)
      .filter(
        (end, i) => vertices[VERTEX.length * starts[i]] <= timeNs && timeNs <= vertices[VERTEX.length * (end - 1)],
      ).length;

  test("are a like share of the particles at all times, when there are too many", async () => {
    const [all, some] = [await queryFlights(study), await queryFlights(study, undefined, {mostSamples: 90_000})];
    expect(describeFlights(all)).toMatch(/^Playing all [\d,]+ selected particles\.$/);
    expect(describeFlights(some)).toMatch(/a random sample of [\d,]+ of .*: 1 in 3/);
    for (const share of [0.2, 0.6, 0.95]) {
      const timeNs = share * results.summary.timeSpanNs[1];
      const expected = liveAt(all, timeNs) / 3;
      expect(Math.abs(liveAt(some, timeNs) - expected)).toBeLessThan(4 * Math.sqrt(expected));
    }
  });

  test("stop early, and say so, when the run is too large to fetch", async () => {
    const files = results.summary.files.map((file) => (file.table === "trajectories" ? {...file, bytes: 3e8} : file));
    const [all, early] = [await queryFlights(study), await queryFlights(withSummary({files}))];
    expect(describeFlights(early)).toContain("too large to fetch");
    expect(liveAt(early, 0.9 * early.untilNs)).toBe(liveAt(all, 0.9 * early.untilNs));
  });
});

describe("the picture of a site", () => {
  const size = {width: 320, height: 200};

  test("marks the site on the part, in the page's colour", async () => {
    const svg = await sitePicture(study, size);
    const {documentElement: root} = parse(svg);
    expect([root.getAttribute("aria-label"), root.textContent]).toEqual(["The part, with site 1 marked", "1"]);
    expect([svg.includes("currentColor"), svg.includes("NaN"), svg.length < 40_000]).toEqual([true, false, true]);
  });

  test("is of the part alone without a site, and absent without a mesh", async () => {
    expect(parse(await sitePicture(withSummary({sites: []}), size)).documentElement.textContent).toBe("");
    expect(await sitePicture(withSummary({counts: {...results.summary.counts, triangles: 0}}), size)).toBeUndefined();
    expect(await sitePicture(withSummary({kind: "sweep"}), size)).toBeUndefined();
  });
});
