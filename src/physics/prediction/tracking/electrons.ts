/** The electrons in flight, as records in two flat arrays: what every step reads, and what only an impact does. */

/** The position in mm, and βγ. */
export const POSITION = 0;
export const MOMENTUM = 3;
/** From the position to the place at which the field is taken. It makes up for the flatness of the facets. */
export const SHIFT = 6;
/** The length of the next kick, in steps. It is 1 except in an electron's first step. */
export const KICK = 9;
/** Where the records of its cell of the field and of its leaf of the octree start. */
export const CELL = 10;
export const LEAF = 11;
export const STATE_RECORD = 12;

/** The key of its random numbers. */
export const KEY = 0;
/** The electrons that it stands for with the upper and the lower bound of the SEY, for each with the SEY itself. */
export const UPPER = 1;
export const LOWER = 2;
/** 1 once it has flown where the field was not measured. */
export const HAS_STRAYED = 3;
/** When it left the wall, in steps, and where, and the wall's normal there. The time is NaN for a seed. */
export const BORN = 4;
export const BIRTHPLACE = 5;
export const BIRTH_NORMAL = 8;
export const HISTORY_RECORD = 11;

export class Electrons {
  count = 0;
  /** Both are replaced when they grow, so read them again after `add`. */
  states = new Float64Array(1024 * STATE_RECORD);
  histories = new Float64Array(1024 * HISTORY_RECORD);

  /** Returns the index of a new electron, whose records the caller must fill. */
  add(): number {
    if (STATE_RECORD * this.count === this.states.length) {
      const [states, histories] = [this.states, this.histories];
      (this.states = new Float64Array(2 * states.length)).set(states);
      (this.histories = new Float64Array(2 * histories.length)).set(histories);
    }
    return this.count++;
  }

  /** The last electron takes its place. */
  remove(index: number): void {
    const {states, histories} = this;
    const last = --this.count;
    for (let i = 0; i < STATE_RECORD; i++) states[STATE_RECORD * index + i] = states[STATE_RECORD * last + i];
    for (let i = 0; i < HISTORY_RECORD; i++)
      histories[HISTORY_RECORD * index + i] = histories[HISTORY_RECORD * last + i];
  }
}
