import type { Container, Scope } from '../container/api';
import { BeforeSendQueue } from './before-send';
import { WorkContext, type RequestOutcome } from './context';
import { endScope, enterScope, holdsOn, isThenable, toFunction, watchHolds } from './core';
import { alreadyFailed, deadlineExceeded, earlyResponse, outlivedGrace, scopeEnded, type Holders } from './errors';
import type { Settings } from './options';
import { after, nextTurn, type Timer } from './timers';

/** A scope of a request, with the container that it was made from. */
export interface OpenScope {
  /** Resolves the request's services. */
  readonly scope: Scope;
  /** The one that was chosen for this request, or else that of the `RequestScopes`. */
  readonly container: Container;
}

/** What an exchange needs of a `RequestScopes` that it came through. A request has several if an app mounts several. */
export interface Owner {
  readonly container: Container;
  readonly settings: Settings;
  readonly isDraining: boolean;
}

/** The entry of an exchange in an owner's list of open requests. */
export interface Membership {
  readonly owner: Owner;
  /** Removes the entry. The exchange calls it once its scopes are disposed. */
  leave(): void;
}

/** The scope that one call of `RequestScopes.open` gave to a request. */
export interface ScopeUse extends OpenScope {
  readonly owner: Owner;
  /** An earlier call opened this scope for the same container, so it is disposed with that call's entry. */
  readonly shared: boolean;
}

/** The private operations of an exchange that an owner needs. As methods, they would be part of the public API. */
interface Control {
  /** Throws if the exchange has ended. The first owner sets its time limits. */
  join(exchange: Exchange, membership: Membership): void;
  scopesOf(exchange: Exchange): ScopeUse[];
  holdersOf(exchange: Exchange): Holders;
  announceShutdown(exchange: Exchange): void;
  /** Aborts the request, and ends it whatever holds it. */
  cutOff(exchange: Exchange, reason: Error): void;
}

export let control: Control;

/**
 * The life of one request: its scopes, what holds them open, and how it ends. An adapter extends it with the objects of
 * its framework, gives it to {@link RequestScopes.open}, and tells it what happens. Services get it as their
 * {@link WorkContext}.
 *
 * The scopes are disposed one turn of the event loop after {@link finish} was called and the last hold was released.
 */
export abstract class Exchange extends WorkContext {
  static {
    control = {
      join: (exchange, membership) => exchange.#join(membership),
      scopesOf: (exchange) => exchange.#scopes,
      holdersOf: (exchange) => exchange.#holders(),
      announceShutdown: (exchange) => exchange.enter(() => exchange.#shutdown?.abort()),
      cutOff: (exchange, reason) => exchange.#cutOff(reason),
    };
  }

  readonly #memberships: Membership[] = [];
  readonly #scopes: ScopeUse[] = [];
  #outcome: RequestOutcome | undefined;
  /**
   * - `abandoned`: the client has left, and the code that was answering it may still be at work.
   * - `given up`: it was abandoned, and Tenon has stopped waiting for that code.
   */
  #response: 'open' | 'abandoned' | 'given up' | 'over' = 'open';
  #stage: 'live' | 'disposing' | 'disposed' = 'live';
  #handlers = 0;
  #hasFailed = false;
  // Most requests need none of the fields below, so each is made on demand.
  #beforeSend: BeforeSendQueue | undefined;
  #abort: AbortController | undefined;
  #shutdown: AbortController | undefined;
  #onDisposed: (() => void)[] | undefined;
  #watchedScopes: Set<Scope> | undefined;
  #graceTimer: Timer;
  #deadlineTimer: Timer;

  get outcome(): RequestOutcome | undefined {
    return this.#outcome;
  }

  get signal(): AbortSignal {
    return (this.#abort ??= new AbortController()).signal;
  }

  get shutdown(): AbortSignal {
    this.#shutdown ??= new AbortController();
    if (this.#memberships.some(({ owner }) => owner.isDraining)) this.#shutdown.abort();
    return this.#shutdown.signal;
  }

  /** Whether the disposal of its scopes has begun. */
  get hasEnded(): boolean {
    return this.#stage !== 'live';
  }

  /** Whether {@link fail} has been called, so that what is sent now tells of an error. */
  get hasFailed(): boolean {
    return this.#hasFailed;
  }

  /** Whether success can be sent with no call of {@link complete}. */
  get isComplete(): boolean {
    return this.#beforeSend?.isDone ?? true;
  }

  beforeSend(callback: () => unknown): void {
    this.#assertLive('add a beforeSend callback');
    (this.#beforeSend ??= new BeforeSendQueue()).add(toFunction(callback, 'beforeSend()'));
    if (this.#hasFailed) this.#beforeSend.drop();
  }

  async complete(): Promise<void> {
    this.hold('complete the request');
    try {
      const queue = this.#beforeSend;
      if (queue && !queue.isDone && !(await this.enter(() => queue.run()))) throw alreadyFailed(this.name);
    } catch (error) {
      this.fail();
      throw error;
    } finally {
      this.release();
    }
  }

  /** The scope that was opened for a container, or with none given the one that was opened last. */
  find(container?: Container): OpenScope | undefined {
    if (!container) return this.#scopes.at(-1);
    return this.#scopes.findLast((use) => use.owner.container === container || use.container === container);
  }

  /** Calls a function with every scope of the request ambient. That works after their disposal too, for late events. */
  enter<R>(fn: () => R): R {
    return this.#enterFrom(0, fn);
  }

  /**
   * Calls a handler as {@link enter} does, and holds the scopes until it has returned or its promise has settled. If it
   * throws or rejects, the request has failed, and the caller gets the error.
   */
  run<R>(handler: () => PromiseLike<R>): Promise<R>;
  /** The same for a synchronous handler. */
  run<R>(handler: () => R): R;
  run(handler: () => unknown): unknown {
    const succeed = (value: unknown): unknown => {
      this.release();
      return value;
    };
    const fail = (error: unknown): never => {
      this.fail();
      this.release();
      throw error;
    };
    this.hold();
    let result: unknown;
    try {
      result = this.enter(() => {
        const returned = handler();
        // A lazy thenable, such as a query builder, starts its work in the scope that awaits it.
        return isThenable(returned) ? Promise.resolve(returned) : returned;
      });
    } catch (error) {
      return fail(error);
    }
    return isThenable(result) ? result.then(succeed, fail) : succeed(result);
  }

  /** Keeps the scopes open until {@link release}. If they have ended, it throws that it cannot do the `action`. */
  hold(action = 'run a handler'): void {
    this.#assertLive(action);
    this.#handlers++;
  }

  /** Ends one {@link hold}. */
  release(): void {
    this.#handlers--;
    if (this.hasEnded) return;
    // The grace period starts again, since the handler may have passed the request on to a callback.
    if (this.#response === 'abandoned') this.#startGrace();
    else if (this.#response !== 'open') this.#endSoonIfFree();
  }

  /** Says that a handler has failed. No `beforeSend` callback runs after this, whenever it is added. */
  fail(): void {
    this.#hasFailed = true;
    if (this.hasEnded) return;
    // An error that comes after the client has left is usually caused by that, so it counts as an abort.
    this.#outcome ??= this.#response === 'open' && this.isDisconnected() ? 'aborted' : 'failed';
    this.#beforeSend?.drop();
  }

  /**
   * Says that an error handler has dealt with the failure and resumed the request, which has not been answered. If no
   * callback had been added by then, no work was lost, and later ones can run.
   */
  recover(): void {
    this.#hasFailed = false;
  }

  /** Says that the client has left. The scopes stay until {@link finish}, or for `grace` after the last handler. */
  abort(): void {
    if (this.#response !== 'open') return;
    this.#response = 'abandoned';
    this.#outcome ??= 'aborted';
    this.#startGrace();
    this.#signalAbort();
    this.#endSoonIfFree();
  }

  /** Says that the response is over: it has been sent, or after {@link abort} that nobody is working on it. */
  finish(): void {
    const before = this.#response;
    if (before === 'over') return;
    this.#response = 'over';
    if (before !== 'given up' || !this.hasEnded) return this.#endSoonIfFree();
    this.report(outlivedGrace(this.name, this.#settings.grace));
  }

  /** Resolves once its scopes have been disposed. It never rejects, since errors of disposal go to `onError`. */
  disposed(): Promise<void> {
    if (this.#stage === 'disposed' || this.#memberships.length === 0) return Promise.resolve();
    return new Promise((resolve) => (this.#onDisposed ??= []).push(resolve));
  }

  /** Gives `onError` an error that comes too late for a response. Call it only after {@link RequestScopes.open}. */
  report(error: unknown): void {
    this.#settings.report(error, this);
  }

  /** Override it to say that the client has left, where that can be seen before it is announced. */
  protected isDisconnected(): boolean {
    return false;
  }

  /** Cuts the response off, because shutdown has run out of time. */
  protected abstract disconnect(reason: Error): void;

  get #settings(): Settings {
    return this.#memberships[0].owner.settings;
  }

  #assertLive(action: string): void {
    if (this.hasEnded) throw scopeEnded(this.name, action);
  }

  #join(membership: Membership): void {
    this.#assertLive('open a request scope');
    this.#memberships.push(membership);
    if (this.#memberships.length > 1 || this.#response === 'open') return;
    // The response closed before the first owner came, when there were no settings to start the timers with.
    if (this.#response === 'abandoned') this.#startGrace();
    this.#endSoonIfFree();
  }

  #enterFrom<R>(index: number, fn: () => R): R {
    const uses = this.#scopes;
    if (index >= uses.length) return fn();
    return enterScope(uses[index].scope, index === uses.length - 1 ? fn : () => this.#enterFrom(index + 1, fn));
  }

  #signalAbort(reason?: Error): void {
    this.enter(() => (this.#abort ??= new AbortController()).abort(reason));
  }

  #holders(): Holders {
    return {
      handlers: this.#handlers,
      holds: this.#scopes.reduce((sum, { scope, shared }) => sum + (shared ? 0 : holdsOn(scope)), 0),
      response: this.#response === 'open',
      disposers: this.hasEnded,
    };
  }

  #startGrace(): void {
    if (this.#memberships.length === 0) return;
    clearTimeout(this.#graceTimer);
    this.#graceTimer = after(this.#settings.grace, () => {
      if (this.#handlers > 0 || this.#response !== 'abandoned') return;
      this.#response = 'given up';
      this.#endSoonIfFree();
    });
  }

  /** The wait lets the code that released the last hold take another, and lets the response's listeners use the scope. */
  #endSoonIfFree(): void {
    nextTurn(() => this.#endIfFree());
  }

  #endIfFree(): void {
    if (this.hasEnded || this.#memberships.length === 0) return;
    const held = this.#scopes.find(({ scope }) => holdsOn(scope) > 0)?.scope;
    if (!held && this.#handlers === 0 && this.#response !== 'abandoned') return this.#end();

    // The deadline starts only here, so that a request which nothing holds needs no timer.
    this.#deadlineTimer ??= after(this.#settings.deadline, () => this.#expire());
    if (!held || this.#watchedScopes?.has(held)) return;
    (this.#watchedScopes ??= new Set()).add(held);
    watchHolds(held, () => this.#endSoonIfFree());
  }

  #expire(): void {
    const holders = this.#holders();
    if (holders.holds > 0 || holders.handlers > 0) {
      this.report(deadlineExceeded(this.name, this.#settings.deadline, holders));
    } else if (this.#response === 'abandoned') {
      this.#response = 'given up';
    }
    this.#end();
  }

  #cutOff(reason: Error): void {
    const wasOpen = this.#response === 'open';
    const wasOver = this.#response === 'over';
    this.#response = 'over';
    this.#outcome ??= wasOpen || this.#beforeSend?.hasWaiting ? 'aborted' : 'completed';
    this.#hasFailed = true;
    this.#beforeSend?.drop();
    this.#signalAbort(reason);
    try {
      if (!wasOver) this.enter(() => this.disconnect(reason));
    } catch (error) {
      this.report(error);
    }
    // A handler that heeds the signal gets one turn to unwind while its services are whole.
    nextTurn(() => this.hasEnded || this.#end());
  }

  #end(): void {
    if (this.#graceTimer) clearTimeout(this.#graceTimer);
    if (this.#deadlineTimer) clearTimeout(this.#deadlineTimer);
    const answeredEarly = this.#outcome === undefined && this.#beforeSend?.hasWaiting;
    this.#outcome ??= answeredEarly ? 'failed' : 'completed';
    this.#beforeSend?.drop();
    this.#stage = 'disposing';
    // The last hold may have been released from within another request, whose scope must not reach the disposers.
    this.enter(() => {
      if (answeredEarly) this.report(earlyResponse(this.name));
      this.#disposeFrom(this.#scopes.length - 1);
    });
  }

  #disposeFrom(index: number): void {
    if (index < 0) return this.#leave();
    const { owner, scope, shared } = this.#scopes[index];
    const disposal = shared ? undefined : endScope(scope);
    if (!disposal) return this.#disposeFrom(index - 1);
    const proceed = (): void => this.#disposeFrom(index - 1);
    disposal.then(proceed, (error) => {
      owner.settings.report(error, this);
      proceed();
    });
  }

  #leave(): void {
    this.#stage = 'disposed';
    for (const membership of this.#memberships) membership.leave();
    this.#onDisposed?.forEach((resolve) => resolve());
  }
}
