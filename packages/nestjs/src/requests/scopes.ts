/** Gives a container a scope for each request and message of one NestJS app, or refuses the app. */
import type { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { TenonError, type Container, type Diagnostic } from '@tenon/core';
import { createError, toDiagnostic } from '@tenon/core/internal';
import type { NestProviders } from '../nest-providers';
import { handlesMessages, roleWithoutScope } from './entry-points';
import { PLATFORMS, type Drainable } from './http';
import { mountOnServer, type Server } from './messages';
import { watchApp, watchMessagesOf } from './watcher';

/** The parts of a NestJS app that the bridge needs. */
export interface Host {
  readonly modules: ModulesContainer;
  readonly providers: NestProviders;
  readonly http: HttpAdapterHost;
  readonly config: ApplicationConfig;
}

/** The first version of NestJS that says which microservices an app has. */
const FIRST_WITH_SERVERS = '11.1.4';

export class AppScopes implements Drainable {
  private readonly mounted: Drainable[] = [];
  private isOnHttp = false;

  constructor(
    private readonly container: Container,
    private readonly host: Host,
    /** Whether the container has a scoped service. */
    private readonly isNeeded: boolean,
  ) {
    if (isNeeded) {
      this.refuseWorkWithoutScope();
      this.mountOnMessages();
    }
    this.mountOnHttp();
    // An app from `@nestjs/testing` gets its HTTP adapter later. An early NestJS 11 does not announce that.
    host.http.init$?.subscribe(() => PLATFORMS[host.http.httpAdapter?.getType()] && this.mountOnHttp());
  }

  /** Does nothing until the app has an HTTP adapter, nor a second time. */
  mountOnHttp(): void {
    const { container, host } = this;
    const platform = host.http.httpAdapter;
    if (this.isOnHttp || !platform) return;
    const mount = PLATFORMS[platform.getType()];
    if (!mount) {
      if (!this.isNeeded) return;
      const message = `the container has scoped services, and Tenon has no request scope for ${platform.getType()}.`;
      throw createError('invalid-module', message, 'use @nestjs/platform-express or @nestjs/platform-fastify.');
    }
    this.isOnHttp = true;
    this.mounted.push(mount(container, platform));
    watchApp(host.config);
  }

  private mountOnMessages(): void {
    const { modules, providers, config } = this.host;
    modules.getRpcTargetRegistry?.<Server>().subscribe((server) => {
      this.mounted.push(mountOnServer(this.container, server));
      watchApp(config);
      providers.controllers().filter(handlesMessages).forEach(watchMessagesOf);
    });
  }

  private refuseWorkWithoutScope(): void {
    const { modules, providers } = this.host;
    const knowsServers = 'getRpcTargetRegistry' in modules;
    const isRefused = (cls: unknown): boolean => !!roleWithoutScope(cls) || (!knowsServers && handlesMessages(cls));
    const faults = providers.holdersOfScopedExports(isRefused).map(({ cls, path }): Diagnostic => {
      const [holder, held] = [path[0].name, path.at(-1)!.name];
      const role = roleWithoutScope(cls);
      const message = `${holder} needs the scoped ${held}, but is ${role ?? 'a handler of messages'}, whose work gets no scope.`;
      const fix = role
        ? `export a Tenon singleton that takes Factory<Owned<${held}>>, and inject that in its place.`
        : `upgrade @nestjs/core and @nestjs/microservices to ${FIRST_WITH_SERVERS} or later.`;
      return toDiagnostic({ code: 'captive-dependency', message, fix }, path);
    });
    if (faults.length) throw new TenonError(faults);
  }

  async drain(): Promise<void> {
    await Promise.all(this.mounted.map((scopes) => scopes.drain()));
  }
}
