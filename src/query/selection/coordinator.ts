type Update = () => Promise<void>;

/**
 * Gives views their turn at the engine, one at a time. A view works out its query when its turn comes,
 * so a selection that has been superseded by then is never queried.
 */
export class Coordinator {
  /** What each view that follows a drag does to be ready for one. */
  readonly prefetches = new Set<Update>();
  private readonly waiting = {quick: new Set<Update>(), slow: new Set<Update>(), idle: new Set<Update>()};
  private isRunning = false;

  request(update: Update, urgency: keyof Coordinator["waiting"]): void {
    this.waiting[urgency].add(update);
    if (!this.isRunning) void this.run();
  }

  prefetch(): void {
    for (const prefetch of this.prefetches) this.request(prefetch, "idle");
  }

  cancelPrefetches(): void {
    this.waiting.idle.clear();
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    await Promise.resolve(); // Lets every view that the same change concerns join the queue.
    for (;;) {
      const queue = Object.values(this.waiting).find(({size}) => size > 0);
      if (!queue) break;
      const [update] = queue;
      queue.delete(update);
      await update();
    }
    this.isRunning = false;
  }
}
