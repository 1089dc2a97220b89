/**
 * Relativistic kinematics. CST exports the normalised momentum u = βγ, so that:
 *
 *     γ = √(1 + u²),   v = c u / γ,   kinetic energy = m c² u² / (γ + 1).
 */

export const LIGHT_MM_PER_NS = 299.792458;
export const ELEMENTARY_CHARGE_C = 1.602176634e-19;
export const DEGREES_PER_RADIAN = 180 / Math.PI;
/** With fewer snapshots a period, short flights go unseen and the rest are placed too roughly to be timed. */
export const FEWEST_SNAPSHOTS_PER_PERIOD = 3.5;

export function restEnergyEv(massKg: number): number {
  return (massKg * (LIGHT_MM_PER_NS * 1e6) ** 2) / ELEMENTARY_CHARGE_C;
}

/** The squared length of the vector at `at`. */
export function squaredLength(values: ArrayLike<number>, at: number): number {
  return values[at] * values[at] + values[at + 1] * values[at + 1] + values[at + 2] * values[at + 2];
}

export function lorentzFactor(uSquared: number): number {
  return Math.sqrt(1 + uSquared);
}

/** (γ − 1) m c², in the form that keeps its digits for slow electrons. */
export function kineticEnergyEv(uSquared: number, restEv: number): number {
  return (restEv * uSquared) / (lorentzFactor(uSquared) + 1);
}

export function speedMmPerNs(uSquared: number): number {
  return LIGHT_MM_PER_NS * Math.sqrt(uSquared / (1 + uSquared));
}

/** From 0 up to, but never reaching, 360, even as a 32-bit float. */
export function phaseDeg(timeNs: number, frequencyGhz: number): number {
  const periods = timeNs * frequencyGhz;
  return Math.fround(360 * (periods - Math.floor(periods))) % 360;
}
