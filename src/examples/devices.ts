import {Vector3} from "three";
import {LIGHT_MM_PER_NS} from "../physics/kinematics.js";
import type {Device} from "./tracker.js";

const VACUUM_IMPEDANCE_OHM = 376.73;
const FIRST_ROOT_OF_J0 = 2.404826;

/** The usual universal curve of secondary yield, through its peak. */
export function yieldCurve(peakYield: number, peakEnergyEv: number): (energyEv: number) => number {
  return (energyEv) => {
    const ratio = energyEv / peakEnergyEv;
    return (peakYield * 1.35 * ratio) / (0.35 + ratio ** 1.35);
  };
}

/** A reduced-height X-band guide with open ends, carrying a TE10 wave along z. */
export function waveguide(powerW: number, peakYield = 2.2): Device {
  const [widthMm, gapMm, lengthMm, frequencyGhz] = [22.86, 0.12, 24, 10];
  const omega = 2 * Math.PI * frequencyGhz;
  const [kFree, kAcross] = [omega / LIGHT_MM_PER_NS, Math.PI / widthMm];
  const kAlong = Math.sqrt(kFree ** 2 - kAcross ** 2);
  const peakVPerMm = Math.sqrt((4 * powerW * VACUUM_IMPEDANCE_OHM * kFree) / (kAlong * widthMm * gapMm));
  return {
    frequencyGhz,
    field({x, z}, timeNs, electric, magnetic) {
      const phase = omega * timeNs - kAlong * z;
      const field = peakVPerMm * Math.cos(kAcross * x) * Math.sin(phase);
      electric.set(0, field, 0);
      magnetic.set(
        (-kAlong / kFree) * field,
        0,
        (-kAcross / kFree) * peakVPerMm * Math.sin(kAcross * x) * Math.cos(phase),
      );
    },
    clearanceMm({x, y}, normal) {
      const [toSide, toBroad] = [widthMm / 2 - Math.abs(x), gapMm / 2 - Math.abs(y)];
      if (toSide < toBroad) normal.set(-Math.sign(x), 0, 0);
      else normal.set(0, -Math.sign(y), 0);
      return Math.min(toSide, toBroad);
    },
    isOpenAt: ({z}) => Math.abs(z) > lengthMm / 2,
    seedPosition: (random) =>
      new Vector3(0.9 * widthMm * (random() - 0.5), gapMm * (random() - 0.5), 0.8 * lengthMm * (random() - 0.5)),
    secondaryYield: yieldCurve(peakYield, 165),
    triangles() {
      const around = [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
      ];
      return sheet(4, 1, (i, j) => [
        (around[i % 4][0] * widthMm) / 2,
        (around[i % 4][1] * gapMm) / 2,
        (j - 0.5) * lengthMm,
      ]);
    },
  };
}

/** A 1.3 GHz pillbox in its TM010 mode, with a beam hole in each end. Its mesh has `rings` on each side. */
export function cavity(peakVPerMm: number, segments = 96, rings = 1): Device {
  const [lengthMm, holeMm, frequencyGhz] = [100, 24, 1.3];
  const omega = 2 * Math.PI * frequencyGhz;
  const radiusMm = (FIRST_ROOT_OF_J0 * LIGHT_MM_PER_NS) / omega;
  return {
    frequencyGhz,
    field({x, y}, timeNs, electric, magnetic) {
      const r = Math.hypot(x, y);
      const kr = (omega * r) / LIGHT_MM_PER_NS;
      const azimuthal = (peakVPerMm * bessel(1, kr) * Math.cos(omega * timeNs)) / (r || 1);
      electric.set(0, 0, peakVPerMm * bessel(0, kr) * Math.sin(omega * timeNs));
      magnetic.set(-y * azimuthal, x * azimuthal, 0);
    },
    clearanceMm({x, y, z}, normal) {
      const r = Math.hypot(x, y);
      const [toBarrel, toEnd] = [radiusMm - r, lengthMm / 2 - Math.abs(z)];
      if (toBarrel < toEnd) normal.set(-x / r, -y / r, 0);
      else normal.set(0, 0, -Math.sign(z));
      return Math.min(toBarrel, toEnd);
    },
    isOpenAt: ({x, y, z}) => Math.abs(z) > lengthMm / 2 && Math.hypot(x, y) < holeMm,
    seedPosition(random) {
      const [r, angle] = [0.95 * radiusMm * random(), 2 * Math.PI * random()];
      return new Vector3(r * Math.cos(angle), r * Math.sin(angle), 0.9 * lengthMm * (random() - 0.5));
    },
    secondaryYield: yieldCurve(1.6, 400),
    triangles() {
      const profile = [
        [holeMm, -0.5],
        [radiusMm, -0.5],
        [radiusMm, 0.5],
        [holeMm, 0.5],
      ];
      return sheet(segments, 3 * rings, (i, j) => {
        const side = Math.min(2, Math.floor(j / rings));
        const [r, z] = profile[side].map((from, k) => from + (profile[side + 1][k] - from) * (j / rings - side));
        const angle = (2 * Math.PI * (i % segments)) / segments;
        return [r * Math.cos(angle), r * Math.sin(angle), z * lengthMm];
      });
    },
  };
}

/** J₀ or J₁ by its series, which converges quickly inside the cavity. */
function bessel(order: 0 | 1, x: number): number {
  let term = order === 0 ? 1 : x / 2;
  let sum = term;
  for (let k = 1; k < 10; k++) sum += term *= -(x * x) / (4 * k * (k + order));
  return sum;
}

/** Two triangles for each cell of a grid of points. */
function sheet(columns: number, rows: number, pointAt: (i: number, j: number) => number[]): Float32Array {
  const corners = new Float32Array(columns * rows * 18);
  for (let cell = 0; cell < columns * rows; cell++) {
    const [i, j] = [cell % columns, Math.floor(cell / columns)];
    const [a, b, c, d] = [pointAt(i, j), pointAt(i + 1, j), pointAt(i + 1, j + 1), pointAt(i, j + 1)];
    corners.set([a, b, c, a, c, d].flat(), cell * 18);
  }
  return corners;
}
