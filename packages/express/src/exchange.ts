import type { Container } from '@tenon/core';
import { NodeExchange, type OpenScope } from '@tenon/core/request';
import type { Application, Request, Response } from 'express';

const EXCHANGE = Symbol.for('tenon.express.exchange');

type Carrier = Request & { [EXCHANGE]?: ExpressExchange };

export function exchangeOf(req: Request): ExpressExchange | undefined {
  return (req as Carrier)[EXCHANGE];
}

function isWithin(app: Application | undefined, outer: Application): boolean {
  return app !== undefined && (app === outer || isWithin((app as { parent?: Application }).parent, outer));
}

/** What Express adds to the life of a request: sub-apps with their own containers, and errors that take turns to arrive. */
export class ExpressExchange extends NodeExchange<Request, Response> {
  readonly #mounts: { readonly app: Application; readonly opened: OpenScope }[] = [];

  constructor(req: Request, res: Response) {
    super(req, res);
    (req as Carrier)[EXCHANGE] = this;
  }

  /** Notes that a scope belongs to the app which the request is in now. */
  mounted(opened: OpenScope): void {
    this.#mounts.push({ app: this.req.app, opened });
  }

  /** With no container given, it is the scope of the innermost app which the request is in now. */
  override find(container?: Container): OpenScope | undefined {
    if (container || this.#mounts.length < 2) return super.find(container);
    return this.#mounts.findLast(({ app }) => isWithin(this.req.app, app))?.opened ?? super.find();
  }

  override fail(): void {
    super.fail();
    if (this.hasEnded) return;
    this.hold();
    this.#holdUntilHandled();
  }

  /**
   * Releases the hold once an error has reached its handler. Express takes a turn of the event loop to leave each router,
   * and changes `req.next` as it does. So if `req.next` is the same after two turns, the error has stopped moving. One
   * turn would not do, since this callback may be queued ahead of Express's.
   */
  #holdUntilHandled(): void {
    const from = this.req.next;
    setImmediate(setImmediate, () => (this.req.next === from ? this.release() : this.#holdUntilHandled()));
  }
}
