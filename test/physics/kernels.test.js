// Each tuned kernel against a plain version of itself.
import {quantile as plainQuantile} from "d3";
import fc from "fast-check";
import {Ray, Vector3} from "three";
import {expect, test} from "vitest";
import {cavity} from "../../src/examples/devices.js";
import {allocateColumns, emptySnapshot, inOrderOfId} from "../../src/formats/snapshot.js";
import {kineticEnergyEv, phaseDeg, restEnergyEv} from "../../src/physics/kinematics.js";
import {indexTracks, Track} from "../../src/physics/motion/tracks.js";
import {quantile} from "../../src/physics/statistics.js";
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

test("the index of tracks equals a map from the pair of ids to samples", () => {
  const id = fc.oneof(fc.nat(3000), fc.nat(2 ** 31 - 1));
  const snapshotRows = fc.uniqueArray(fc.tuple(fc.nat(2), id), {selector: String, maxLength: 400, size: "max"});
  fc.assert(
    fc.property(fc.array(snapshotRows, {minLength: 1, maxLength: 6}), (export_) => {
      const plain = new Map();
      const snapshots = export_.map((rows, index) => {
        const snapshot = {
          ...emptySnapshot("f", allocateColumns(rows.length)),
          species: [0, 1, 2].map((sourceId) => ({sourceId, massKg: 1e-30})),
        };
        rows.forEach(([source, particle], row) => {
          [snapshot.speciesIndex[row], snapshot.particleIds[row], snapshot.motion[6 * row]] = [source, particle, row];
          plain.set(`${particle},${source}`, [...(plain.get(`${particle},${source}`) ?? []), [index, row]]);
        });
        return inOrderOfId(snapshot, rows.length);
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

test("the wall's tree finds the hit that trying every triangle finds, after sharing and scaling", () => {
  const corners = cavity(0, 24).triangles();
  const built = Wall.build(corners.map((mm) => mm / 8));
  built.scale(8);
  const wall = Wall.fromShared(built.share());
  const point = fc
    .tuple(...[0.13, 0.29, 0.41].map((offset) => fc.integer({min: -120, max: 120}).map((mm) => mm + offset)))
    .map((xyz) => new Vector3(...xyz));
  fc.assert(
    fc.property(point, point, (from, to) => {
      const ray = new Ray(from, to.clone().sub(from).normalize());
      const distances = Array.from({length: corners.length / 9}, (_, i) => {
        const [a, b, c] = [0, 3, 6].map((at) => new Vector3().fromArray(corners, 9 * i + at));
        return ray.intersectTriangle(a, b, c, false, new Vector3())?.distanceTo(from) ?? Infinity;
      });
      const nearest = Math.min(...distances);
      expect(wall.cross(from, to)).toBe(nearest <= from.distanceTo(to));
      if (nearest <= from.distanceTo(to)) expect(wall.point.distanceTo(from)).toBeCloseTo(nearest, 6);
    }),
    SEEDED,
  );
});
