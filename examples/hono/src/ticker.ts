import { setTimeout as sleep } from 'node:timers/promises';
import type { WorkContext } from '@tenon/core/request';

export class Audience {
  size = 0;
}

/** One listener's place in the audience, which it has for as long as its stream lasts. It knows nothing of Hono. */
export class Ticker {
  constructor(
    private readonly audience: Audience,
    private readonly context: WorkContext,
  ) {
    audience.size++;
  }

  /** Gives the size of the audience each second, until the listener leaves or the server shuts down. */
  async *ticks(): AsyncGenerator<number> {
    const signal = AbortSignal.any([this.context.signal, this.context.shutdown]);
    while (!signal.aborted) {
      yield this.audience.size;
      await sleep(1000, undefined, { signal }).catch(() => undefined);
    }
  }

  dispose(): void {
    this.audience.size--;
  }
}
