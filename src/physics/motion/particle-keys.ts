import {shared} from "../../formats/snapshot.js";

const SLOT = 3; // particle id, source id, number + 1

/** Numbers each pair of source id and particle id. A hash table in one typed array: a Map is several times slower. */
export class ParticleKeys {
  count = 0;
  private mask: number;
  private slots: Int32Array;

  /** Starts with the room that so many rows usually need, within reason: growing takes a sixth of the time. */
  constructor(rows: number) {
    this.mask = 2 ** Math.min(19, Math.max(10, Math.ceil(Math.log2(rows / 4)))) - 1;
    this.slots = new Int32Array(SLOT * (this.mask + 1));
  }

  numberOf(sourceId: number, particleId: number): number {
    const at = this.find(sourceId, particleId);
    if (this.slots[at + 2] > 0) return this.slots[at + 2] - 1;
    this.store(at, sourceId, particleId, ++this.count);
    if (this.count > 0.6 * this.mask) this.grow();
    return this.count - 1;
  }

  /** The ids in order of particle id and then source id, and each number's place in that order. */
  sorted(): {uids: Int32Array; particleIds: Int32Array; sourceIds: Int32Array} {
    const {slots, count} = this;
    const keys = new BigUint64Array(count);
    const halves = new Int32Array(keys.buffer); // Little-endian: the second half sorts first.
    for (let at = 0; at < slots.length; at += SLOT) {
      if (slots[at + 2] === 0) continue;
      halves[2 * slots[at + 2] - 2] = slots[at + 1];
      halves[2 * slots[at + 2] - 1] = slots[at];
    }
    keys.sort();
    const uids = new Int32Array(count);
    const particleIds = shared<Int32Array>(Int32Array, count);
    const sourceIds = shared<Int32Array>(Int32Array, count);
    for (let uid = 0; uid < count; uid++) {
      sourceIds[uid] = halves[2 * uid];
      particleIds[uid] = halves[2 * uid + 1];
      uids[this.numberOf(sourceIds[uid], particleIds[uid])] = uid;
    }
    return {uids, particleIds, sourceIds};
  }

  private find(sourceId: number, particleId: number): number {
    const {slots, mask} = this;
    // Sixteen consecutive ids stay side by side, which suits the processor's cache; their blocks are scattered.
    const block = Math.imul((particleId >>> 4) ^ Math.imul(sourceId, 0x85ebca6b), 0x9e3779b1);
    for (let slot = ((block >>> 4) ^ (block >>> 18)) * 16 + (particleId & 15); ; slot += 17) {
      const at = (slot & mask) * SLOT;
      if (slots[at + 2] === 0 || (slots[at] === particleId && slots[at + 1] === sourceId)) return at;
    }
  }

  private store(at: number, sourceId: number, particleId: number, numberPlusOne: number): void {
    this.slots[at] = particleId;
    this.slots[at + 1] = sourceId;
    this.slots[at + 2] = numberPlusOne;
  }

  private grow(): void {
    const old = this.slots;
    this.mask = 2 * this.mask + 1;
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += SLOT) {
      if (old[at + 2] > 0) this.store(this.find(old[at + 1], old[at]), old[at + 1], old[at], old[at + 2]);
    }
  }
}
