import {
  type Device,
  type Electron,
  ELECTRON_CHARGE_C,
  ELECTRON_MASS_KG,
  track,
  type TrackerOptions,
} from "./tracker.js";

const COLUMNS = "posX posY posZ momX momY momZ mass charge macro-charge time particleID sourceID".split(" ");
const COLUMN_WIDTH = 17;
const WEIGHT = 1000;
/** With a project in ns, CST's time column holds seconds times 10⁻⁹. */
const RAW_TIME_PER_NS = 1e-18;

export type GeneratedFile = [path: string, content: string | Uint8Array];

const cell = (value: number): string => value.toExponential(7).padStart(COLUMN_WIDTH);

export function snapshotText(electrons: readonly Electron[], timeNs: number): string {
  const header = `% Simulated by multipactor-notebook\r\n%${COLUMNS.map((name) => name.padStart(COLUMN_WIDTH)).join("")}\r\n\r\n`;
  const common = [ELECTRON_MASS_KG, ELECTRON_CHARGE_C, WEIGHT * ELECTRON_CHARGE_C, timeNs * RAW_TIME_PER_NS]
    .map(cell)
    .join("");
  const rows = electrons.map(({position: {x, y, z}, momentum: u, particleId, sourceId}) => {
    const ids = String(particleId).padStart(COLUMN_WIDTH) + String(sourceId).padStart(COLUMN_WIDTH);
    return `${[x / 1000, y / 1000, z / 1000, u.x, u.y, u.z].map(cell).join("")}${common}${ids}\r\n`;
  });
  return header + rows.join("");
}

/** A run as a position monitor folder. `onSnapshot` sees the electrons, which come to know their true events. */
export function* monitorFiles(
  folder: string,
  device: Device,
  options: TrackerOptions & {stepsPerSnapshot: number},
  onSnapshot?: (electrons: readonly Electron[], timeNs: number, step: number) => void,
): Generator<GeneratedFile> {
  for (const {step, timeNs, electrons} of track(device, options)) {
    if (step % options.stepsPerSnapshot !== 0) continue;
    yield [`${folder}/position monitor 1_${Number(timeNs.toPrecision(12))}.txt`, snapshotText(electrons, timeNs)];
    onSnapshot?.(electrons, timeNs, step);
  }
}

/** A run as one folder of a parametric export. */
export function* runFiles(
  folder: string,
  device: Device,
  options: TrackerOptions,
  parameters: Record<string, number>,
): Generator<GeneratedFile> {
  const rows = Array.from(
    track(device, options),
    ({timeNs, electrons}) => `${timeNs.toExponential(7)}\t${electrons.length.toExponential(7)}\r\n`,
  );
  yield [`${folder}/ParticleInfo [PIC]/Particle vs. Time.txt`, rows.join("")];
  yield [
    `${folder}/Parameters.txt`,
    Object.entries(parameters)
      .map(([name, value]) => `${name}=${value}\r\n`)
      .join(""),
  ];
}

export function binaryStl(corners: Float32Array): Uint8Array {
  const count = corners.length / 9;
  const bytes = new Uint8Array(84 + 50 * count);
  const view = new DataView(bytes.buffer);
  new TextEncoder().encodeInto("Simulated by multipactor-notebook", bytes);
  view.setUint32(80, count, true);
  corners.forEach((value, i) => view.setFloat32(84 + 50 * Math.floor(i / 9) + 12 + 4 * (i % 9), value, true));
  return bytes;
}
