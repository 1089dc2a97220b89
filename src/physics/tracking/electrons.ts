/** The electrons in flight, with the state that every step reads, and the history that only an impact does. */

import type {Seed} from "./inputs.js";
import {CAPACITY, COLUMN, LEAVES, POSITION, STATE, TrackerMemory} from "./memory.js";

/** The key of its random numbers, or NaN once it has ended. */
export const KEY = 0;
/** The electrons that it stands for with the upper and the lower bound of the SEY, for each with the SEY itself. */
export const UPPER = 1;
export const LOWER = 2;
/** When it left the wall, in steps, and where, and the wall's normal there. The time is NaN for a seed. */
export const BORN = 3;
export const BIRTHPLACE = 4;
export const BIRTH_NORMAL = 7;
export const HISTORY_RECORD = 10;

export class Electrons {
  count = 0;
  readonly histories = new Float64Array(CAPACITY.electrons * HISTORY_RECORD);
  private readonly ended = new Int32Array(CAPACITY.electrons);
  private endedCount = 0;

  constructor(private readonly memory: TrackerMemory) {}

  addSeed({positionMm, momentum, kick}: Seed, key: number): void {
    const {floats, doubles, words} = this.memory;
    const {histories} = this;
    const index = this.count++;
    for (let at = STATE.shiftX; at <= STATE.hasStrayed; at += COLUMN) words[at + index] = 0;
    for (let axis = 0; axis < 3; axis++) {
      doubles[POSITION.x + (axis * COLUMN) / 2 + index] = positionMm[axis];
      floats[STATE.ux + axis * COLUMN + index] = momentum[axis];
    }
    floats[STATE.kick + index] = kick;
    words[STATE.leaf + index] = 4 * LEAVES;
    const past = HISTORY_RECORD * index;
    histories[past + KEY] = key;
    histories[past + UPPER] = histories[past + LOWER] = 1;
    histories[past + BORN] = NaN;
  }

  /** Returns the index of the copy. It takes the place of one that has ended, if there is any, which saves moving another. */
  addCopy(index: number): number {
    const target = this.endedCount > 0 ? this.ended[--this.endedCount] : this.count++;
    this.copy(index, target);
    return target;
  }

  /** It keeps its place until `compact`, so that the indices of the others hold. */
  end(index: number): void {
    this.histories[HISTORY_RECORD * index + KEY] = NaN;
    this.ended[this.endedCount++] = index;
  }

  /** The last electrons take the places of those that have ended. */
  compact(): void {
    while (this.endedCount > 0) {
      while (this.count > 0 && Number.isNaN(this.histories[HISTORY_RECORD * (this.count - 1) + KEY])) this.count--;
      const index = this.ended[--this.endedCount];
      if (index < this.count) this.copy(--this.count, index);
    }
  }

  private copy(source: number, target: number): void {
    const {histories} = this;
    const {doubles, words} = this.memory;
    for (let at = POSITION.x; at <= POSITION.z; at += COLUMN / 2) doubles[at + target] = doubles[at + source];
    for (let at = STATE.ux; at <= STATE.hasStrayed; at += COLUMN) words[at + target] = words[at + source];
    for (let i = 0; i < HISTORY_RECORD; i++)
      histories[HISTORY_RECORD * target + i] = histories[HISTORY_RECORD * source + i];
  }
}
