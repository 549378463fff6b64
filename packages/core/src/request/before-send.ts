/** The `beforeSend` callbacks of one request. Each runs at most once, and none runs after one has been dropped. */
export class BeforeSendQueue {
  readonly #waiting: (() => unknown)[] = [];
  #running: Promise<boolean> | undefined;
  #dropped = false;

  /** Whether a callback has yet to start. */
  get hasWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  /** Whether success can be sent with no call of {@link run}. */
  get isDone(): boolean {
    return !this.hasWaiting && !this.#running && !this.#dropped;
  }

  add(callback: () => unknown): void {
    this.#waiting.push(callback);
  }

  drop(): void {
    if (this.#waiting.splice(0).length > 0) this.#dropped = true;
  }

  /** Gives false if callbacks were dropped. Concurrent callers share one run, so that none of them responds early. */
  run(): Promise<boolean> {
    return (this.#running ??= this.#runAll().finally(() => (this.#running = undefined)));
  }

  async #runAll(): Promise<boolean> {
    try {
      while (!this.#dropped && this.hasWaiting) await this.#waiting.shift()!();
    } catch (error) {
      this.#dropped = true;
      throw error;
    }
    return !this.#dropped;
  }
}
