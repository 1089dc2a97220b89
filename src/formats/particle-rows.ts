import {LIMITS} from "./limits.js";
import {NumberRows} from "./number-rows.js";
import type {ParticleHeader} from "./particle-header.js";
import {
  allocateColumns,
  MOTION_STRIDE,
  inOrderOfId,
  type Columns,
  type Snapshot,
  type Species,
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
  private readonly columns: ParticleHeader["columns"];
  private readonly species: Species[] = [];
  private rawTime = NaN;
  private population = 0;
  private electrons = 0;
  private kept = 0;

  constructor(
    private readonly file: string,
    {columns}: ParticleHeader,
    /** Where rows are collected. It grows as needed, and can serve the next builder once this one has finished. */
    private readonly room: Columns,
    private readonly highestId: number,
  ) {
    this.columns = columns;
  }

  add(rows: NumberRows): void {
    const {room, columns} = this;
    if (this.kept === room.weights.length) this.grow();
    if (columns.time >= 0 && rows.value(columns.time) !== this.rawTime) this.checkTime(rows);
    const macroCharge = columns["macro-charge"];
    const chargeC = columns.charge < 0 ? ELECTRON_CHARGE_C : rows.value(columns.charge);
    const weight = macroCharge < 0 ? NaN : Math.fround(Math.abs(rows.value(macroCharge) / chargeC));
    this.population++;
    this.electrons += weight;
    const particleId = wholeNumber(rows, "particleID", rows.value(columns.particleID));
    if (particleId > this.highestId) return;
    const row = this.kept++;
    room.particleIds[row] = particleId;
    room.speciesIndex[row] = this.speciesOf(rows, chargeC);
    room.weights[row] = weight;
    const {motion} = room;
    const at = row * MOTION_STRIDE;
    motion[at] = physical(rows, rows.value(columns.posX) * MM_PER_M);
    motion[at + 1] = physical(rows, rows.value(columns.posY) * MM_PER_M);
    motion[at + 2] = physical(rows, rows.value(columns.posZ) * MM_PER_M);
    motion[at + 3] = physical(rows, rows.value(columns.momX));
    motion[at + 4] = physical(rows, rows.value(columns.momY));
    motion[at + 5] = physical(rows, rows.value(columns.momZ));
  }

  finish(stash?: Stash): Snapshot {
    return inOrderOfId(this.finishUnsorted(), stash);
  }

  /** The rows in the order of the file, still in `room`. */
  finishUnsorted(): Snapshot {
    const {file, rawTime, population, electrons, species, room} = this;
    return {
      file,
      rawTime: Number.isNaN(rawTime) ? null : rawTime,
      population,
      electrons,
      species,
      ...room,
      particleIds: room.particleIds.subarray(0, this.kept),
    };
  }

  private grow(): void {
    const larger = allocateColumns(2 * this.kept + 16);
    for (const name of Object.keys(larger) as (keyof Columns)[]) larger[name].set(this.room[name]);
    Object.assign(this.room, larger);
  }

  private checkTime(rows: NumberRows): void {
    const rawTime = rows.value(this.columns.time);
    if (Number.isNaN(this.rawTime)) this.rawTime = rawTime;
    if (Math.abs(rawTime - this.rawTime) <= 1e-6 * Math.abs(this.rawTime)) return;
    throw rows.error(
      "the time differs from that of the rows above, but a snapshot has one time",
      "If this is a trajectory export, give the file itself as the input",
    );
  }

  private speciesOf(rows: NumberRows, chargeC: number): number {
    const {columns, species} = this;
    const sourceId = columns.sourceID < 0 ? 0 : rows.value(columns.sourceID);
    const massKg = rows.value(columns.mass);
    const isPrimary = columns.SEEGeneration < 0 ? undefined : rows.value(columns.SEEGeneration) === 0;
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
    return this.addSpecies(rows, {sourceId, massKg, chargeC, isPrimary});
  }

  private addSpecies(rows: NumberRows, added: Species): number {
    const {sourceId, massKg, chargeC} = added;
    if (!(massKg > 0 && massKg < 1) || chargeC === 0) throw rows.error("the mass or the charge is not a particle's");
    if (this.species.length === LIMITS.species) {
      throw rows.error(`more than the limit of ${LIMITS.species} combinations of source, mass and charge`);
    }
    wholeNumber(rows, "sourceID", sourceId);
    return this.species.push(added) - 1;
  }
}

function physical(rows: NumberRows, value: number): number {
  if (Math.abs(value) < LARGEST_VALUE) return value;
  throw rows.error("a position or momentum is too large to be physical");
}

function wholeNumber(rows: NumberRows, name: string, value: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= LIMITS.particleId) return value;
  throw rows.error(`${name} is ${value}, not a whole number from 0 to ${LIMITS.particleId}`);
}
