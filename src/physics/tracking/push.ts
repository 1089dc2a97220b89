/**
 * Runs the kernel that takes the free steps. It is `push.wat`, or `plain-push.ts` where that cannot run. Both give the
 * same bits.
 */

import {CAPACITY, STEPS_PER_PERIOD, TrackerMemory} from "./memory.js";
import {plainKernel, type Kernel, type LeafFinder} from "./plain-push.js";
import code from "./push.wat";
import type {WallOctree} from "./wall-octree.js";

let compiled: WebAssembly.Module | undefined;

export class Pusher {
  private readonly kernel: Kernel;

  constructor(memory: TrackerMemory, octree: WallOctree) {
    const {wasm} = memory;
    const leafAt: LeafFinder = (x, y, z) => octree.leafAt(x, y, z);
    this.kernel =
      wasm && WebAssembly.validate(code)
        ? (new WebAssembly.Instance((compiled ??= new WebAssembly.Module(code)), {host: {leafAt, memory: wasm}})
            .exports as unknown as Kernel)
        : plainKernel(memory, leafAt);
  }

  /**
   * Kicks all `count` electrons, and moves those whose step is free. It lists the others in the memory's `stopped`, and
   * returns their number. One that is beyond the reach of the field is among them, with a momentum of NaN.
   */
  push(count: number, step: number): number {
    if (count === 0) return 0;
    this.kernel.kick(0, 4 * count, step % STEPS_PER_PERIOD);
    return this.kernel.drift(4 * count);
  }

  /** Changes the momentum of the first electrons of `stopped`, each by its `kick`. */
  kickStopped(count: number, step: number): void {
    for (let first = 0; first < count; first += CAPACITY.spare)
      this.kernel.kickStopped(4 * first, 4 * Math.min(count, first + CAPACITY.spare), step % STEPS_PER_PERIOD);
  }
}
