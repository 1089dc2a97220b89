import {closeSync, openSync, readSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {threadId} from "node:worker_threads";
import type {Column, Stash, Stashed} from "../../formats/particles/snapshot.js";

/** A file for each thread to write, which all can read. */
export class DiskStash implements Stash {
  private readonly descriptors = new Map<number, number>();
  private writtenBytes = 0;

  constructor(private readonly folder: string) {}

  put(values: Column): Stashed {
    const place = [threadId, this.writtenBytes] as const;
    writeFileSync(this.descriptorOf(threadId), values);
    this.writtenBytes += values.byteLength;
    return place;
  }

  get([store, atByte]: Stashed, start: number, target: Column): void {
    readSync(this.descriptorOf(store), target, 0, target.byteLength, atByte + start * target.BYTES_PER_ELEMENT);
  }

  /** A worker's files are closed when it ends. */
  close(): void {
    for (const descriptor of this.descriptors.values()) closeSync(descriptor);
    this.descriptors.clear();
  }

  private descriptorOf(store: number): number {
    const descriptor = this.descriptors.get(store) ?? openSync(join(this.folder, String(store)), "a+");
    this.descriptors.set(store, descriptor);
    return descriptor;
  }
}
