/** The life of one request: its scopes, what holds them open, and how it ends. */
import type { EventEmitter } from 'node:events';
import type { Container, Scope } from '@tenon/core';
import { enterScope, holdsOn, toFunction, watchHolds } from '@tenon/core/internal';
import type { Application, Request, Response } from 'express';
import { Completion } from './completion';
import { RequestContext, type RequestOutcome } from './context';
import { alreadyFailed, deadlineExceeded, earlyResponse, scopeEnded } from './errors';
import type { Settings } from './options';
import { isDisconnected, onEndCalled, onResponseClosed } from './response';

const EXCHANGE = Symbol.for('tenon.express.exchange');
const SCOPE_OPTIONS = { tag: 'request' };

type Carrier = Request & { [EXCHANGE]?: Exchange };

/** One call of `requestScope`. */
export interface Mount {
  readonly container: Container;
  readonly settings: Settings;
  /** A request that came through it is over. */
  leave(): void;
}

/** A request's passage through a mount. */
export interface Visit {
  readonly mount: Mount;
  readonly app: Application;
  /** The mount's container, or the one that it chose. */
  readonly container: Container;
  readonly scope: Scope;
  /** An earlier visit opened the scope, and disposes it. */
  readonly shared: boolean;
}

export function exchangeOf(req: Request): Exchange | undefined {
  return (req as Carrier)[EXCHANGE];
}

function isWithin(app: Application | undefined, outer: Application): boolean {
  return app !== undefined && (app === outer || isWithin((app as { parent?: Application }).parent, outer));
}

function after(delay: number, callback: () => void): NodeJS.Timeout | undefined {
  return delay === Infinity ? undefined : setTimeout(callback, delay);
}

export class Exchange extends RequestContext {
  outcome: RequestOutcome | undefined;
  readonly #settings: Settings;
  readonly #visits: Visit[] = [];
  #completion: Completion | undefined;
  #abort: AbortController | undefined;
  /** `abandoned`: the client has left, and whoever was answering it may still be at work. */
  #response: 'open' | 'abandoned' | 'over' = 'open';
  #handlers = 0;
  #ended = false;
  #watched: Set<Scope> | undefined;
  #grace: NodeJS.Timeout | undefined;
  #deadline: NodeJS.Timeout | undefined;

  private constructor(
    readonly req: Request,
    readonly res: Response,
    settings: Settings,
  ) {
    super();
    this.#settings = settings;
  }

  /** Gives the request a scope of this container, unless it has one. The first mount sets the time limits. */
  static visit(req: Request, res: Response, mount: Mount, container: Container): Exchange {
    const known = exchangeOf(req);
    const exchange = known ?? new Exchange(req, res, mount.settings);
    exchange.#add(mount, container);
    if (known) return known;

    (req as Carrier)[EXCHANGE] = exchange;
    exchange.#bindEvents(req);
    exchange.#bindEvents(res);
    onResponseClosed(req, res, (sent) => exchange.#close(sent));
    return exchange;
  }

  get signal(): AbortSignal {
    return (this.#abort ??= new AbortController()).signal;
  }

  /** Whether success can be sent with no call of `complete`. */
  get isComplete(): boolean {
    return this.#completion?.done ?? true;
  }

  beforeSend(callback: () => unknown): void {
    this.#assertOpen('add a beforeSend callback');
    (this.#completion ??= new Completion()).add(toFunction(callback, 'beforeSend()'));
  }

  async complete(): Promise<void> {
    this.hold('complete the request');
    try {
      if (!this.isComplete && !(await this.enter(() => this.#completion!.run()))) throw alreadyFailed(this.req);
    } catch (error) {
      this.fail();
      throw error;
    } finally {
      this.release();
    }
  }

  /** The visit for a container. With none given, that of the innermost app which the request is in now. */
  find(container?: Container): Visit | undefined {
    const visits = this.#visits;
    if (container) return visits.findLast((each) => each.mount.container === container || each.container === container);
    return visits.length === 1
      ? visits[0]
      : (visits.findLast(({ app }) => isWithin(this.req.app, app)) ?? visits.at(-1));
  }

  /** Runs a function with every scope of the request ambient. Events and errors still come here after their disposal. */
  enter<R>(fn: () => R, from = 0): R {
    const { scope } = this.#visits[from];
    return enterScope(scope, from === this.#visits.length - 1 ? fn : () => this.enter(fn, from + 1));
  }

  get ended(): boolean {
    return this.#ended;
  }

  /** Keeps the scopes open for a handler, until {@link release}. */
  hold(action: string): void {
    this.#assertOpen(action);
    this.#handlers++;
  }

  release(): void {
    this.#handlers--;
    if (this.#response === 'over') this.#settleSoon();
    // The handler may have passed the request on to work that cannot be seen.
    else if (!this.#ended) this.#grace?.refresh();
  }

  fail(): void {
    if (this.#ended) return;
    // An error that follows the client's leaving is mostly caused by it.
    this.outcome ??= this.#response === 'open' && isDisconnected(this.req) ? 'aborted' : 'failed';
    this.#completion?.drop();
    this.#handlers++;
    this.#followError();
  }

  /**
   * Holds the scopes until an error has reached its handler. Express takes a turn of the event loop to leave each
   * router, and changes `req.next` as it does. Two turns here see that move, whichever of the two was queued first.
   */
  #followError(): void {
    const from = this.req.next;
    setImmediate(setImmediate, () => (this.req.next === from ? this.release() : this.#followError()));
  }

  #assertOpen(action: string): void {
    if (this.#ended) throw scopeEnded(this.req, action);
  }

  #add(mount: Mount, container: Container): void {
    this.#assertOpen('open a request scope');
    const earlier = this.#visits.find((visit) => visit.container === container);
    const scope = earlier?.scope ?? container.createScope(SCOPE_OPTIONS);
    if (!earlier) scope.set(RequestContext, this);
    this.#visits.push({ mount, app: this.req.app, container, scope, shared: earlier !== undefined });
  }

  /** Events come from the connection, so body and upload parsers would otherwise call `next` outside the scope. */
  #bindEvents(emitter: EventEmitter): void {
    const { emit } = emitter;
    emitter.emit = (...args) => this.enter(() => emit.apply(emitter, args));
  }

  #close(sent: boolean): void {
    this.#response = sent || this.res.writableEnded ? 'over' : 'abandoned';
    if (this.#response === 'abandoned') {
      const giveUp = (): void => {
        this.#response = 'over';
        this.#settleSoon();
      };
      onEndCalled(this.res, giveUp);
      this.#grace = after(this.#settings.grace, () => this.#handlers === 0 && giveUp());
    }
    if (!sent) {
      this.outcome ??= 'aborted';
      this.enter(() => (this.#abort ??= new AbortController()).abort());
    }
    this.#settleSoon();
  }

  /** The wait lets the code that released the last hold take another, and lets `close` listeners use the scope. */
  #settleSoon(): void {
    setImmediate(() => this.#settle());
  }

  #settle(): void {
    if (this.#ended) return;
    const held = this.#visits.find(({ scope }) => holdsOn(scope) > 0)?.scope;
    if (!held && this.#handlers === 0 && this.#response === 'over') return this.#end();

    // Most requests never get here, and so need no timer.
    this.#deadline ??= after(this.#settings.deadline, () => this.#expire());
    if (!held || this.#watched?.has(held)) return;
    (this.#watched ??= new Set()).add(held);
    watchHolds(held, () => this.#settleSoon());
  }

  #expire(): void {
    const holds = this.#visits.reduce((sum, { scope, shared }) => sum + (shared ? 0 : holdsOn(scope)), 0);
    if (holds > 0 || this.#handlers > 0) {
      this.#settings.report(deadlineExceeded(this.req, this.#settings.deadline, this.#handlers, holds), this);
    }
    this.#end();
  }

  #end(): void {
    clearTimeout(this.#grace);
    clearTimeout(this.#deadline);
    const early = this.outcome === undefined && this.#completion?.waiting;
    this.outcome ??= early ? 'failed' : 'completed';
    this.#completion?.drop();
    this.#ended = true;
    // The last hold may have been released from within another request, whose scope must not reach the disposers.
    this.enter(() => {
      if (early) this.#settings.report(earlyResponse(this.req), this);
      this.#dispose(this.#visits.length - 1);
    });
  }

  #dispose(index: number): void {
    if (index < 0) return;
    const { mount, scope, shared } = this.#visits[index];
    const proceed = (): void => {
      mount.leave();
      this.#dispose(index - 1);
    };
    if (shared) return proceed();
    scope.dispose().then(proceed, (error) => {
      mount.settings.report(error, this);
      proceed();
    });
  }
}
