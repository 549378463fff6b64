import type { Container, Scope } from '../container/api';
import type { ClassKey } from '../model/keys';
import { WorkContext } from './context';
import { isThenable, setterFor, verifyExcept } from './core';
import { scopeEnded } from './errors';
import { control, type Exchange, type OpenScope } from './exchange';
import { toContainer, toSettings, type Adapter, type RequestOptions } from './options';
import { Roster } from './roster';

type Setter = (scope: Scope, exchange: Exchange) => void;

const SCOPE_OPTIONS = { tag: 'request' };
const verified = new WeakSet<Container>();

function verify(value: unknown, where: string): Container {
  if (verified.has(value as Container)) return value as Container;
  const container = toContainer(value, where);
  // The request's scope disposes its transients.
  verifyExcept(container, ['disposable-transient']);
  verified.add(container);
  return container;
}

/**
 * Opens a scope for each request of a server, and waits for them at shutdown. An adapter makes one as it is set up.
 *
 * @example
 * const scopes = new RequestScopes(container, options, { name: 'koaScope()' });
 * const { scope } = scopes.open(new NodeExchange(req, res));
 */
export class RequestScopes<E extends Exchange = Exchange> {
  /** The container that it was given. */
  readonly container: Container;
  readonly #roster: Roster;
  /** The scope values under which a scope gets its exchange, and the quick way to set them in each container. */
  readonly #keys: readonly ClassKey<unknown>[];
  readonly #setters = new WeakMap<Container, readonly Setter[]>();

  /** Checks the options, and verifies the container. It allows `disposable-transient`, since a scope disposes those. */
  constructor(container: Container, options: RequestOptions<E> = {}, adapter: Adapter = { name: 'RequestScopes' }) {
    const settings = toSettings(options, adapter);
    this.container = verify(container, `the container given to ${adapter.name}`);
    this.#roster = new Roster(container, settings);
    this.#keys = adapter.context ? [WorkContext, adapter.context] : [WorkContext];
  }

  /** Gives a request a scope tagged `request`, unless it has one of this container. */
  open(exchange: E): OpenScope;
  /**
   * The same with a container that is chosen for this request, such as a tenant's. Each is verified at its first
   * request. If `choose` gives a promise, so does this, and the request counts as open meanwhile.
   */
  open(exchange: E, choose: (() => Container | PromiseLike<Container>) | undefined): OpenScope | Promise<OpenScope>;
  open(exchange: E, choose?: () => Container | PromiseLike<Container>): OpenScope | Promise<OpenScope> {
    this.#roster.admit(exchange);
    if (!choose) return this.#openIn(this.container, exchange);
    const proceed = (chosen: unknown): OpenScope =>
      this.#openIn(verify(chosen, 'what the option "container" gave'), exchange);
    return exchange.run(() => {
      const chosen = choose();
      return isThenable(chosen) ? Promise.resolve(chosen).then(proceed) : proceed(chosen);
    });
  }

  /**
   * Begins shutdown: aborts the `shutdown` signal of each request, and resolves once all of their scopes are disposed.
   * The option `shutdown` limits the wait. Stop taking requests first, and dispose the container afterwards.
   */
  drain(): Promise<void> {
    return this.#roster.drain();
  }

  #settersIn(container: Container): readonly Setter[] {
    let setters = this.#setters.get(container);
    if (!setters) {
      setters = this.#keys.map((key) => setterFor(container, key));
      this.#setters.set(container, setters);
    }
    return setters;
  }

  #openIn(container: Container, exchange: E): OpenScope {
    if (exchange.hasEnded) throw scopeEnded(exchange.name, 'open a request scope');
    const visits = control.visitsOf(exchange);
    const earlier = visits.find((visit) => visit.container === container);
    const scope = earlier?.scope ?? container.createScope(SCOPE_OPTIONS);
    const visit = { owner: this.#roster, container, scope, shared: earlier !== undefined };
    visits.push(visit);
    if (!earlier) for (const set of this.#settersIn(container)) set(scope, exchange);
    return visit;
  }
}
