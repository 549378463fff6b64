import type { Container, Scope } from '../container/api';
import type { ClassKey } from '../model/keys';
import { WorkContext } from './context';
import { isThenable, setterFor, verifyExcept } from './core';
import { scopeEnded } from './errors';
import { control, type Exchange, type OpenScope } from './exchange';
import { toContainer, toSettings, type Adapter, type RequestOptions } from './options';
import { OpenRequests } from './open-requests';

type Setter = (scope: Scope, exchange: Exchange) => void;

const SCOPE_OPTIONS = { tag: 'request' };
const verified = new WeakSet<Container>();

function verify(value: unknown, where: string): Container {
  if (verified.has(value as Container)) return value as Container;
  const container = toContainer(value, where);
  // The warning does not apply here, since the request's scope disposes its transients.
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
  readonly #requests: OpenRequests;
  /** The scope values under which a scope gets its exchange. */
  readonly #keys: readonly ClassKey<unknown>[];
  /** A setter for each of those keys, so that no request has to look a key up. */
  readonly #setters = new WeakMap<Container, readonly Setter[]>();

  /** Checks the options, and verifies the container. It allows `disposable-transient`, since a scope disposes those. */
  constructor(container: Container, options: RequestOptions<E> = {}, adapter: Adapter = { name: 'RequestScopes' }) {
    const settings = toSettings(options, adapter);
    this.container = verify(container, `the container given to ${adapter.name}`);
    this.#requests = new OpenRequests(container, settings);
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
    this.#requests.admit(exchange);
    if (!choose) return this.#openIn(this.container, exchange);
    const proceed = (chosen: unknown): OpenScope =>
      this.#openIn(verify(chosen, 'what was chosen for the request'), exchange);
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
    return this.#requests.drain();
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
    const uses = control.scopesOf(exchange);
    const earlier = uses.find((use) => use.container === container);
    const scope = earlier?.scope ?? container.createScope(SCOPE_OPTIONS);
    const use = { owner: this.#requests, container, scope, shared: earlier !== undefined };
    uses.push(use);
    if (!earlier) for (const set of this.#settersIn(container)) set(scope, exchange);
    return use;
  }
}
