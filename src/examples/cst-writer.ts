import {mkdirSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {
  ELECTRON_CHARGE_C,
  ELECTRON_MASS_KG,
  track,
  type Device,
  type Electron,
  type TrackerOptions,
} from "./tracker.js";

const COLUMNS = "posX posY posZ momX momY momZ mass charge macro-charge time particleID sourceID".split(" ");
const COLUMN_WIDTH = 17;
const WEIGHT = 1000;
/** With a project in ns, CST's time column holds seconds times 10⁻⁹. */
const RAW_TIME_PER_NS = 1e-18;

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

/** Writes a run as a position monitor folder. `onSnapshot` sees the electrons, which come to know their true events. */
export function writeMonitor(
  folder: string,
  device: Device,
  options: TrackerOptions & {stepsPerSnapshot: number},
  onSnapshot?: (electrons: readonly Electron[], timeNs: number, step: number) => void,
): void {
  mkdirSync(folder, {recursive: true});
  for (const {step, timeNs, electrons} of track(device, options)) {
    if (step % options.stepsPerSnapshot !== 0) continue;
    writeFileSync(
      join(folder, `position monitor 1_${Number(timeNs.toPrecision(12))}.txt`),
      snapshotText(electrons, timeNs),
    );
    onSnapshot?.(electrons, timeNs, step);
  }
}

/** Writes a run as one folder of a parametric export. */
export function writeRun(
  folder: string,
  device: Device,
  options: TrackerOptions,
  parameters: Record<string, number>,
): void {
  const rows = Array.from(
    track(device, options),
    ({timeNs, electrons}) => `${timeNs.toExponential(7)}\t${electrons.length.toExponential(7)}\r\n`,
  );
  mkdirSync(join(folder, "ParticleInfo [PIC]"), {recursive: true});
  writeFileSync(join(folder, "ParticleInfo [PIC]", "Particle vs. Time.txt"), rows.join(""));
  writeFileSync(
    join(folder, "Parameters.txt"),
    Object.entries(parameters)
      .map(([name, value]) => `${name}=${value}\r\n`)
      .join(""),
  );
}

export function binaryStl(corners: Float32Array): Buffer {
  const count = corners.length / 9;
  const bytes = Buffer.alloc(84 + 50 * count);
  bytes.write("Simulated by multipactor-notebook");
  bytes.writeUInt32LE(count, 80);
  corners.forEach((value, i) => bytes.writeFloatLE(value, 84 + 50 * Math.floor(i / 9) + 12 + 4 * (i % 9)));
  return bytes;
}
