/** A container within one NestJS app, from its boot to its shutdown. */
import type { ApplicationConfig, HttpAdapterHost } from '@nestjs/core';
import type { Container, Resolvable, TenonError } from '@tenon/core';
import { checkDependency, createError } from '@tenon/core/internal';
import { requestScope, scopeOf, type RequestContext, type RequestScopeMiddleware } from '@tenon/express';
import { Stage, shutDown } from '@tenon/modules/internal';
import { importedBy, nestOf } from './imports';
import type { NestProviders } from './nest-providers';
import { RequestWatcher } from './requests';

export interface Host {
  readonly providers: NestProviders;
  readonly http: HttpAdapterHost;
  readonly config: ApplicationConfig;
}

export class Bridge {
  private readonly stage: Stage;
  private readonly needsScope: boolean;
  private scopes: RequestScopeMiddleware | undefined;
  private isBooting = true;
  private failure: unknown;

  constructor(
    private readonly container: Container,
    exports: readonly Resolvable<unknown>[],
    private readonly host: Host,
  ) {
    const { providers } = host;
    this.stage = new Stage(container);
    const services = this.stage.verify();
    for (const dependency of exports) checkDependency(container, dependency);
    for (const { binding, lifetime } of services) {
      const token = importedBy(binding);
      if (token !== undefined) providers.assertImportable(token, lifetime === 'scoped');
    }
    providers.assertNoCycle();
    providers.withholdHooks();
    nestOf.set(container, providers);
    this.needsScope = services.some(({ lifetime }) => lifetime === 'scoped');
    this.mount();
  }

  /** On the adapter itself, and ahead of all else, so that it covers middleware, guards and unknown routes too. */
  mount(): void {
    const { container, host } = this;
    const adapter = host.http.httpAdapter;
    if (this.scopes || !adapter) return;
    if (adapter.getType() !== 'express') {
      if (!this.needsScope) return;
      const message = `the container has scoped services, and Tenon has no request scope for ${adapter.getType()}.`;
      throw createError('invalid-module', message, 'use @nestjs/platform-express.');
    }
    this.scopes = requestScope(container);
    adapter.use(this.scopes);
    const watcher = new RequestWatcher(container, this.scopes);
    host.config.getGlobalGuards().unshift(watcher);
    host.config.getGlobalInterceptors().unshift(watcher);
  }

  /** `request` is NestJS's, for an export that is request-scoped. Only over HTTP is it Express's. */
  async resolve(dependency: Resolvable<unknown>, request?: Partial<RequestContext['req']>): Promise<unknown> {
    const { container } = this;
    try {
      const from = request?.originalUrl ? scopeOf(request as RequestContext['req'], container) : container;
      return await from.getAsync(dependency);
    } catch (error) {
      if (!this.isBooting || request) throw error;
      // Not awaited, since the undoing waits for resolves that may be waiting for this one, by way of NestJS.
      if (!this.failure) this.stage.abort(error as TenonError).catch((last) => last === error || console.error(last));
      throw (this.failure ??= error);
    }
  }

  onModuleInit(): Promise<void> {
    this.isBooting = false;
    return this.stage.init();
  }

  onApplicationBootstrap(): Promise<void> {
    return this.stage.bootstrap();
  }

  /** NestJS calls its other shutdown hooks while requests are still in flight. */
  onApplicationShutdown(signal?: string): Promise<void> {
    return shutDown([this.stage], signal, [() => this.scopes?.drain()]);
  }
}
