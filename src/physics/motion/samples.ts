/** A direct-mapped page cache for samples that are kept on disk. */

import {MOTION_STRIDE, type Stash, type Stashed} from "../../formats/particles/snapshot.js";

const PAGE_ROWS = 128;
const PAGE = PAGE_ROWS * MOTION_STRIDE;
const PAGES = 2048;

/**
 * Reads stashed motion through a small cache. Each snapshot is in order of id, so a loop over particles moves slowly
 * through a page of each.
 */
export class SamplePages {
  readonly values = new Float32Array(PAGES * PAGE);
  private readonly blocks = new Int32Array(PAGES).fill(-1);
  private readonly pages = new Int32Array(PAGES);

  constructor(
    private readonly stash: Stash,
    private readonly places: readonly Stashed[],
  ) {}

  /** Where a row of a block is in `values`, until the next call. */
  locate(block: number, row: number): number {
    const page = (row / PAGE_ROWS) | 0;
    const slot = (4 * block + (page & 3)) % PAGES;
    if (this.blocks[slot] !== block || this.pages[slot] !== page) {
      this.stash.get(this.places[block], page * PAGE, this.values.subarray(slot * PAGE, (slot + 1) * PAGE));
      this.blocks[slot] = block;
      this.pages[slot] = page;
    }
    return slot * PAGE + (row - page * PAGE_ROWS) * MOTION_STRIDE;
  }
}

/** The tracks as a thread with this stash can read them. Without one, as they can be sent to another thread. */
export function readableWith<T extends {stashed?: Stashed[]; pages?: SamplePages}>(
  tracks: T,
  stash: Stash | undefined,
): T {
  return {...tracks, pages: stash && tracks.stashed && new SamplePages(stash, tracks.stashed)};
}
