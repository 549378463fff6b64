import { Exchange } from './exchange';
import {
  hasErrored,
  isDisconnected,
  onEndCalled,
  onResponseClosed,
  type NodeRequest,
  type NodeResponse,
} from './node-response';

interface Emitter {
  emit(event: string | symbol, ...args: unknown[]): boolean;
  listenerCount(event: string | symbol): number;
}

/**
 * An exchange for a server on `node:http` or `node:http2`. It watches the response, and calls `abort` and `finish` by
 * itself, so an adapter is left to run handlers and to report their errors.
 */
export class NodeExchange<
  Req extends NodeRequest = NodeRequest,
  Res extends NodeResponse = NodeResponse,
> extends Exchange {
  /** Calls back once, when a response has been sent or can no longer be. That may be at once. */
  static watch(req: NodeRequest, res: NodeResponse, onClose: (sent: boolean) => void): void {
    onResponseClosed(req, res, onClose);
  }

  /** Takes the request and the response that Node made. */
  constructor(
    /** Node's request. */
    readonly req: Req,
    /** Node's response. */
    readonly res: Res,
  ) {
    super();
    onResponseClosed(req, res, (sent) => {
      // The server itself has cut the response off with an error, as `pipeline` does when its source fails.
      const errored = hasErrored(req, res);
      if (errored) this.fail();
      if (!sent) this.abort();
      if (sent || res.writableEnded || errored) this.finish();
      else onEndCalled(res, () => this.finish());
    });
  }

  get name(): string {
    // A router that shortens `url` keeps the whole in `originalUrl`.
    const { method, url = '', originalUrl = url } = this.req as NodeRequest & { originalUrl?: string };
    return `${method} ${originalUrl.split('?', 1)[0]}`;
  }

  header(name: string): string | undefined {
    const value = this.req.headers[name.toLowerCase()];
    if (Array.isArray(value)) return value.join(', ');
    return typeof value === 'string' ? value : undefined;
  }

  /**
   * Makes the scopes ambient in the listeners of `req` and `res`. Their events come from the connection, so a body parser
   * would otherwise go on outside the scope. Call it once.
   */
  bindEvents(): void {
    for (const emitter of [this.req, this.res] as unknown as Emitter[]) {
      const { emit } = emitter;
      emitter.emit = (...args) =>
        emitter.listenerCount(args[0]) > 0 ? this.enter(() => emit.apply(emitter, args)) : emit.apply(emitter, args);
    }
  }

  protected override isDisconnected(): boolean {
    return isDisconnected(this.req, this.res);
  }

  protected disconnect(): void {
    this.res.destroy();
  }
}
