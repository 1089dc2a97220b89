type Update = () => Promise<void>;

/**
 * Gives views their turn at the engine, one at a time. A view works out its query when its turn comes,
 * so a selection that has been superseded by then is never queried.
 */
export class Coordinator {
  private readonly waiting = {quick: new Set<Update>(), slow: new Set<Update>()};
  private isRunning = false;

  request(update: Update, isSlow: boolean): void {
    this.waiting[isSlow ? "slow" : "quick"].add(update);
    if (!this.isRunning) void this.run();
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    await Promise.resolve(); // Lets every view that the same change concerns join the queue.
    for (;;) {
      const queue = this.waiting.quick.size > 0 ? this.waiting.quick : this.waiting.slow;
      const [update] = queue;
      if (!update) break;
      queue.delete(update);
      await update();
    }
    this.isRunning = false;
  }
}
