/** Does each piece of work once. A failure is forgotten, so that the next call tries again. */
export class Once {
  private readonly started = new Map<string, Promise<unknown>>();

  has(key: string): boolean {
    return this.started.has(key);
  }

  do<T>(key: string, work: () => Promise<T>): Promise<T> {
    if (!this.started.has(key)) {
      const promise = work();
      promise.catch(() => this.started.delete(key));
      this.started.set(key, promise);
    }
    return this.started.get(key) as Promise<T>;
  }
}
