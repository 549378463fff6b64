/** A container within one NestJS app, from its boot to its shutdown. */
import type { Container, Resolvable, Resolving, TenonError } from '@tenon/core';
import type { Service } from '@tenon/core/internal';
import { RunningModules, type Modules } from '@tenon/modules/internal';
import { warnOfUnread, withAdvice } from './advice';
import { importedBy, nestProvidersOf } from './imports';
import { callsOfRequest } from './requests/calls';
import { currentMessage } from './requests/messages';
import { AppScopes, type Host } from './requests/scopes';

export class Bridge {
  private readonly running: RunningModules;
  private readonly scopes: AppScopes;
  private isBooting = true;
  private failure: unknown;

  constructor(
    private readonly container: Container,
    modules: Modules | undefined,
    exports: readonly Resolvable<unknown>[],
    host: Host,
  ) {
    const { providers } = host;
    this.running = new RunningModules(container, modules);
    let services: readonly Service[];
    try {
      services = this.running.startup.verify();
      for (const dependency of exports) this.running.handle.check(dependency);
    } catch (error) {
      const needed = exports.flatMap((dependency) => this.running.handle.preview(dependency).needs);
      throw withAdvice(error, providers, needed);
    }
    warnOfUnread(services.map(({ binding }) => binding));
    for (const { binding, lifetime } of services) {
      const token = importedBy(binding);
      if (token !== undefined) providers.assertImportable(token, lifetime === 'scoped');
    }
    providers.assertNoCycle();
    providers.withholdHooks();
    nestProvidersOf.set(container, providers);
    const needsScope = services.some(({ lifetime }) => lifetime === 'scoped');
    this.scopes = new AppScopes(container, host, needsScope);
  }

  mount(): void {
    this.scopes.mountOnHttp();
  }

  /** The scope of a request, or else the container. It does not rely on the ambient scope, which a callback can lose. */
  private sourceFor(request: object | undefined): Resolving {
    const calls = request && (callsOfRequest(request) ?? currentMessage());
    if (!calls) return this.container;
    calls.request = request;
    return calls.exchange.find(this.container)?.scope ?? this.container;
  }

  /** `request` is NestJS's, for an export that is request-scoped. */
  async resolve(dependency: Resolvable<unknown>, request?: object): Promise<unknown> {
    try {
      return await this.sourceFor(request).getAsync(dependency);
    } catch (error) {
      if (!this.isBooting || request) throw error;
      // The abort is not awaited. It waits for other resolves, and NestJS may be holding those until this one settles.
      if (!this.failure)
        this.running.startup.abort(error as TenonError).catch((last) => last === error || console.error(last));
      throw (this.failure ??= error);
    }
  }

  onModuleInit(): Promise<void> {
    this.isBooting = false;
    return this.running.startup.init();
  }

  onApplicationBootstrap(): Promise<void> {
    return this.running.startup.bootstrap();
  }

  /** NestJS closes the server next, and waits for each response. A stream with no end has to learn of that first. */
  beforeApplicationShutdown(): void {
    void this.scopes.drain();
  }

  /** Tenon's shutdown hooks all run here, since NestJS calls its earlier ones while requests are still in flight. */
  onApplicationShutdown(signal?: string): Promise<void> {
    return this.running.shutDown(signal, [() => this.scopes.drain()]);
  }
}
