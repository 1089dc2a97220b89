// Each tuned kernel against a plain version of itself.
import {min, quantile as plainQuantile, randomLcg, range, sum} from "d3";
import fc from "fast-check";
import {Ray, Triangle, Vector3} from "three";
import {ConvexHull} from "three/addons/math/ConvexHull.js";
import {expect, test} from "vitest";
import {cavity} from "../../src/examples/devices.js";
import {allocateColumns, emptySnapshot, inOrderOfId} from "../../src/formats/particles/snapshot.js";
import {findLeverages, LeastSquares} from "../../src/physics/field/least-squares.js";
import {leafAt, leavesOf, partition} from "../../src/physics/field/partition.js";
import {MIDDLE_MM, RECORD} from "../../src/physics/field/segments.js";
import {kineticEnergyEv, phaseDeg, restEnergyEv} from "../../src/physics/kinematics.js";
import {indexTracks} from "../../src/physics/motion/snapshots.js";
import {Track} from "../../src/physics/motion/tracks.js";
import {quantile, sampleOf, sampleWhere, weightedMedian} from "../../src/physics/statistics.js";
import {isOutside, trackedRegion} from "../../src/physics/wall/region.js";
import {Wall} from "../../src/physics/wall/wall.js";

const SEEDED = {seed: 1, numRuns: 100};

test("energy is relativistic, and keeps its digits when slow", () => {
  expect(restEnergyEv(9.1093837e-31)).toBeCloseTo(510998.95, 1);
  expect(kineticEnergyEv(3, 511e3)).toBe(511e3);
  expect(kineticEnergyEv(1e-20, 2)).toBe(1e-20);
  expect([phaseDeg(2.25, 1), phaseDeg(1 - 1e-12, 1)]).toEqual([90, 0]);
});

test("quantiles by selection equal those by sorting", () => {
  const values = fc.array(fc.oneof(fc.integer({min: -20, max: 20}), fc.constant(NaN)), {maxLength: 60});
  fc.assert(
    fc.property(values, fc.double({min: 0, max: 1, noNaN: true}), (list, p) => {
      const expected = plainQuantile(list, p);
      if (expected === undefined) expect(quantile(list, p)).toBeNaN();
      else expect(quantile(list, p)).toBeCloseTo(expected, 9);
    }),
    SEEDED,
  );
});

test("a weighted median is that of the values repeated, and a sample without a list is that of the list", () => {
  const pairs = fc.array(fc.tuple(fc.integer({min: -20, max: 20}), fc.nat(4)), {maxLength: 40});
  fc.assert(
    fc.property(pairs, fc.nat(12), (list, most) => {
      const [values, weights] = [0, 1].map((i) => list.map((pair) => pair[i]));
      const repeated = list.flatMap(([value, weight]) => Array(weight).fill(value)).sort((a, b) => a - b);
      expect(weightedMedian(values, weights)).toBe(repeated[(repeated.length - 1) >> 1] ?? NaN);
      const holds = (i) => weights[i] > 1;
      expect(sampleWhere(list.length, most, holds)).toEqual(sampleOf(range(list.length).filter(holds), most));
    }),
    SEEDED,
  );
});

test("least squares give back exact coefficients, forget what is taken back, and have leverages that add up", () => {
  const [random, terms, count] = [randomLcg(1), 9, 40];
  const coefficients = range(3).map(() => range(terms).map(random));
  const observed = range(count).map(() => range(terms).map(() => random() - 0.5));
  const rows = observed.flatMap((row) => [...row, ...coefficients.map((side) => sum(row, (x, i) => x * side[i]))]);
  const withStray = Float64Array.from([...rows, ...range(terms + 3)]);
  const fit = new LeastSquares(terms);
  fit.add(withStray, 0, count + 1, 1);
  fit.add(withStray, rows.length, 1, -1);
  fit.solve(0);
  expect([...fit.solution]).toEqual(coefficients.flat().map((value) => expect.closeTo(value, 9)));

  const leverages = range(0, count, 4).flatMap((first) => {
    const sets = Float64Array.from(range(4 * terms), (i) => observed[first + (i % 4)][i >> 2]);
    const four = new Float64Array(4);
    findLeverages(fit.factor, terms, sets, four);
    return [...four];
  });
  expect(sum(leverages)).toBeCloseTo(terms, 9);
});

test("a partition puts each segment in one cell of a fair size, which is the cell found at its place", () => {
  const [random, count] = [randomLcg(2), 1000];
  const records = Float64Array.from(range(count * RECORD), () => Math.fround(random() ** 3));
  const tree = partition(records, 60, (segments) => segments);
  const cells = leavesOf(tree);
  expect(cells.flat().sort((a, b) => a - b)).toEqual(range(0, records.length, RECORD));
  expect(cells.filter(({length}) => length < 30 || length > 60)).toEqual([]);
  for (const at of cells.flat()) expect(leafAt(tree, records.subarray(at + MIDDLE_MM))).toContain(at);
});

test("the index of tracks equals a map from the pair of ids to samples", () => {
  const id = fc.oneof(fc.nat(3000), fc.nat(2 ** 31 - 1));
  const snapshotRows = fc.uniqueArray(fc.tuple(fc.nat(2), id), {selector: String, maxLength: 400, size: "max"});
  fc.assert(
    fc.property(fc.array(snapshotRows, {minLength: 1, maxLength: 6}), (export_) => {
      const plain = new Map();
      const snapshots = export_.map((rows, index) => {
        const snapshot = {
          ...emptySnapshot("f"),
          ...allocateColumns(rows.length),
          species: [0, 1, 2].map((sourceId) => ({sourceId, massKg: 1e-30})),
        };
        rows.forEach(([source, particle], row) => {
          [snapshot.speciesIndex[row], snapshot.particleIds[row], snapshot.motion[6 * row]] = [source, particle, row];
          plain.set(`${particle},${source}`, [...(plain.get(`${particle},${source}`) ?? []), [index, row]]);
        });
        return inOrderOfId(snapshot);
      });
      const tracks = indexTracks(snapshots, Float64Array.from(snapshots.keys()));
      const track = new Track(tracks);
      const found = Array.from({length: tracks.count}, (_, uid) => {
        const {length, timesNs, motion} = track.load(uid);
        return [
          `${tracks.particleIds[uid]},${tracks.sourceIds[uid]}`,
          Array.from({length}, (_, i) => [timesNs[i], motion[6 * i]]),
        ];
      });
      const order = (key) => key.split(",").reduce((particle, source) => 4 * particle + Number(source));
      expect(found).toEqual([...plain].sort(([a], [b]) => order(a) - order(b)));
    }),
    {...SEEDED, numRuns: 30},
  );
});

test("the tracked region is the hull of all the samples, though most are never added to it", () => {
  const [random, count] = [randomLcg(3), 3000];
  const snapshot = {...emptySnapshot("f"), ...allocateColumns(count), species: [{sourceId: 0, massKg: 1e-30}]};
  snapshot.particleIds.set(range(count));
  snapshot.motion.set(range(6 * count).map(() => random() + random()));
  const hull = new ConvexHull().setFromPoints(
    range(count).map((row) => new Vector3().fromArray(snapshot.motion, 6 * row)),
  );
  const region = trackedRegion(indexTracks([snapshot], Float64Array.of(0)));
  const probes = range(2000).map(() => new Vector3(random(), random(), random()).multiplyScalar(2));
  expect(probes.map((probe) => isOutside(region, probe))).toEqual(probes.map((probe) => !hull.containsPoint(probe)));
});

test("the wall's tree finds the hit, the nearest point and the neighbours that trying every triangle finds", () => {
  const corners = cavity(0, 24).triangles();
  const built = Wall.build(corners.map((mm) => mm / 8));
  built.scale(8);
  const wall = new Wall(built.share());
  const facets = range(0, corners.length, 9).map(
    (start) => new Triangle(...[0, 3, 6].map((at) => new Vector3().fromArray(corners, start + at))),
  );
  const point = fc
    .tuple(...[0.13, 0.29, 0.41].map((offset) => fc.integer({min: -120, max: 120}).map((mm) => mm + offset)))
    .map((xyz) => new Vector3(...xyz));
  fc.assert(
    fc.property(point, point, (from, to) => {
      const ray = new Ray(from, to.clone().sub(from).normalize());
      const distances = facets.map(
        ({a, b, c}) => ray.intersectTriangle(a, b, c, false, new Vector3())?.distanceTo(from) ?? Infinity,
      );
      const nearest = Math.min(...distances);
      expect(wall.cross(from, to)).toBe(nearest <= from.distanceTo(to));
      if (nearest <= from.distanceTo(to)) expect(wall.point.distanceTo(from)).toBeCloseTo(nearest, 6);

      const gap = min(facets, (facet) => facet.closestPointToPoint(from, new Vector3()).distanceTo(from));
      expect([wall.nearest(from, 0.999 * gap), wall.nearest(from, 1.001 * gap)]).toEqual([Infinity, gap]);
      const facet = facets[wall.triangle];
      expect(wall.normal.distanceTo(facet.getNormal(new Vector3()))).toBeLessThan(1e-12);
      const shares = facet.getBarycoord(wall.point, new Vector3());
      expect(wall.sharesOf(wall.point, new Vector3()).distanceTo(shares)).toBeLessThan(1e-9);
      const around = facets.filter(({a, b, c}) => [a, b, c].some((corner) => corner.equals(facet.a)));
      expect(wall.normalsAt(facet.a)).toHaveLength(around.length);
    }),
    SEEDED,
  );
});
