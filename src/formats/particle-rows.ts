import {LIMITS} from "./limits.js";
import {NumberRows} from "./number-rows.js";
import type {ParticleHeader} from "./particle-header.js";
import {
  allocateColumns,
  emptySnapshot,
  MOTION_STRIDE,
  inOrderOfId,
  type Columns,
  type Snapshot,
  type Stash,
} from "./snapshot.js";
import type {Line} from "./text.js";

const ELECTRON_CHARGE_C = -1.602176634e-19;
const MM_PER_M = 1000;
/** Far beyond any position in mm or βγ, and small enough that its square fits a 32-bit float. */
const LARGEST_VALUE = 1e12;

export function particleRows(text: Uint8Array, file: string, header: ParticleHeader, first: Line): NumberRows {
  const needed = Object.values(header.columns).filter((column) => column >= 0);
  return new NumberRows(text, file, first, {names: header.names, needed});
}

/** Collects rows of a particle export into one snapshot. */
export class SnapshotBuilder {
  private readonly snapshot: Snapshot;
  private readonly motionColumns: Int32Array;
  private readonly columns: ParticleHeader["columns"];
  private kept = 0;

  constructor(
    file: string,
    {columns}: ParticleHeader,
    /** Where rows are collected. It grows as needed, and can serve the next builder once this one has finished. */
    private readonly room: Columns,
    private readonly highestId: number,
  ) {
    this.snapshot = emptySnapshot(file, room);
    this.columns = columns;
    const {posX, posY, posZ, momX, momY, momZ} = columns;
    this.motionColumns = Int32Array.of(posX, posY, posZ, momX, momY, momZ);
  }

  add(rows: NumberRows): void {
    if (this.kept === this.snapshot.weights.length) this.grow();
    const {snapshot, columns, motionColumns} = this;
    const {values} = rows;
    if (columns.time >= 0) this.checkTime(rows, values[columns.time]);
    const macroCharge = columns["macro-charge"];
    const chargeC = columns.charge < 0 ? ELECTRON_CHARGE_C : values[columns.charge];
    const weight = macroCharge < 0 ? NaN : Math.fround(Math.abs(values[macroCharge] / chargeC));
    snapshot.population++;
    snapshot.electrons += weight;
    const particleId = wholeNumber(rows, "particleID", values[columns.particleID]);
    if (particleId > this.highestId) return;
    const row = this.kept++;
    snapshot.particleIds[row] = particleId;
    snapshot.speciesIndex[row] = this.speciesOf(rows, chargeC);
    snapshot.weights[row] = weight;
    for (let i = 0; i < MOTION_STRIDE; i++) {
      const value = values[motionColumns[i]] * (i < 3 ? MM_PER_M : 1);
      if (!(Math.abs(value) < LARGEST_VALUE)) throw rows.error("a position or momentum is too large to be physical");
      snapshot.motion[row * MOTION_STRIDE + i] = value;
    }
  }

  finish(stash?: Stash): Snapshot {
    return inOrderOfId(this.snapshot, this.kept, stash);
  }

  /** The rows in the order of the file, still in `room`. */
  finishUnsorted(): Snapshot {
    return {...this.snapshot, particleIds: this.snapshot.particleIds.subarray(0, this.kept)};
  }

  private grow(): void {
    const larger = allocateColumns(2 * this.kept + 16);
    for (const name of Object.keys(larger) as (keyof Columns)[]) larger[name].set(this.room[name]);
    Object.assign(this.room, larger);
    Object.assign(this.snapshot, larger);
  }

  private checkTime(rows: NumberRows, rawTime: number): void {
    const expected = (this.snapshot.rawTime ??= rawTime);
    if (Math.abs(rawTime - expected) <= 1e-6 * Math.abs(expected)) return;
    throw rows.error(
      "the time differs from that of the rows above, but a snapshot has one time",
      "If this is a trajectory export, give the file itself as the input",
    );
  }

  private speciesOf(rows: NumberRows, chargeC: number): number {
    const {columns} = this;
    const {species} = this.snapshot;
    const sourceId = columns.sourceID < 0 ? 0 : rows.values[columns.sourceID];
    const massKg = rows.values[columns.mass];
    const isPrimary = columns.SEEGeneration < 0 ? undefined : rows.values[columns.SEEGeneration] === 0;
    for (let i = 0; i < species.length; i++) {
      const known = species[i];
      if (
        known.sourceId === sourceId &&
        known.massKg === massKg &&
        known.chargeC === chargeC &&
        known.isPrimary === isPrimary
      )
        return i;
    }
    if (!(massKg > 0 && massKg < 1) || chargeC === 0) throw rows.error("the mass or the charge is not a particle's");
    if (species.length === LIMITS.species) {
      throw rows.error(`more than the limit of ${LIMITS.species} combinations of source, mass and charge`);
    }
    return species.push({sourceId: wholeNumber(rows, "sourceID", sourceId), massKg, chargeC, isPrimary}) - 1;
  }
}

function wholeNumber(rows: NumberRows, name: string, value: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= LIMITS.particleId) return value;
  throw rows.error(`${name} is ${value}, not a whole number from 0 to ${LIMITS.particleId}`);
}
