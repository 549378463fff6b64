/** The providers of a NestJS app that is booting. All that depends on NestJS's internals is here. */
import { Inject, Scope } from '@nestjs/common';
import { ContextIdFactory, ModuleRef, type ModulesContainer } from '@nestjs/core';
import { REQUEST_CONTEXT_ID } from '@nestjs/core/router/request/request-constants.js';
import { TenonError, type PathStep } from '@tenon/core';
import { createError, isClass, list, toDiagnostic } from '@tenon/core/internal';
import { tokensNeededBy } from './nest-metadata';
import type { NestToken } from './options';

type NestModule = NonNullable<ReturnType<ModulesContainer['get']>>;
type Wrapper = NonNullable<ReturnType<NestModule['providers']['get']>>;

/** By the factory of each export: the NestJS providers that Tenon needs to build it. */
export const neededByExport = new WeakMap<object, readonly NestToken[]>();

export function nameOfToken(token: unknown): string {
  return isClass(token) ? token.name : String(token);
}

/** As NestJS's injector looks: in the module, and then in the exports of its imports. */
function visibleIn(module: NestModule, token: unknown): Wrapper | undefined {
  const key = token as string;
  if (module.providers.has(key)) return module.providers.get(key);
  const reached = new Set(module.imports);
  for (const each of reached) {
    if (each.exports.has(key) && each.providers.has(key)) return each.providers.get(key);
    for (const next of each.imports) if (each.exports.has(next.metatype)) reached.add(next);
  }
  return undefined;
}

export class NestProviders {
  private readonly own: NestModule;
  private readonly firstInstances = new Map<NestToken, unknown>();

  /** `marker` is a token that only the bridge's own module provides. */
  constructor(
    private readonly modules: ModulesContainer,
    marker: symbol,
  ) {
    this.own = [...modules.values()].find(({ providers }) => providers.has(marker))!;
  }

  /** Hides the exports from NestJS's life cycle. Tenon calls their hooks, and NestJS would call them a second time. */
  withholdHooks(): void {
    const all = this.own.getNonAliasProviders.bind(this.own);
    this.own.getNonAliasProviders = () => all().filter(([, { metatype }]) => !neededByExport.has(metatype!));
  }

  private find(token: unknown, from = this.own): Wrapper {
    const visible = visibleIn(from, token);
    if (visible) return visible;
    const owners = [...this.modules.values()].filter(({ providers }) => providers.has(token as string));
    if (owners.length === 1) return owners[0].providers.get(token as string)!;
    const name = nameOfToken(token);
    throw owners.length
      ? createError(
          'ambiguous-binding',
          `TenonModule imports ${name}, which the NestJS modules ${list(owners.map((each) => each.name))} each provide.`,
          'list the one that you mean in the imports of TenonModule.forRoot(), and export it there.',
        )
      : createError(
          'missing-binding',
          `TenonModule imports ${name}, which no NestJS module provides.`,
          'add it to the providers of a NestJS module, or remove it from the imports of TenonModule.forRoot().',
        );
  }

  private dependenciesOf({ metatype, inject, host }: Wrapper): Wrapper[] {
    const viaTenon = neededByExport.get(metatype!);
    if (viaTenon) return viaTenon.map((token) => this.find(token, host));
    return tokensNeededBy(metatype, inject).flatMap((token) => visibleIn(host!, token) ?? []);
  }

  /** The shortest chain of dependencies from a provider to one under it that `isGoal` accepts. */
  private chainFrom(start: Wrapper, isGoal: (wrapper: Wrapper) => boolean): Wrapper[] | undefined {
    const chains = new Map([[start, [start]]]);
    for (const [wrapper, chain] of chains) {
      for (const next of this.dependenciesOf(wrapper)) {
        if (isGoal(next)) return [...chain, next];
        if (!chains.has(next)) chains.set(next, [...chain, next]);
      }
    }
    return undefined;
  }

  /** Refuses a cycle through both sides. Neither sees all of it, so each would wait for the other for ever. */
  assertNoCycle(): void {
    for (const wrapper of this.own.providers.values()) {
      const chain = neededByExport.has(wrapper.metatype!) && this.chainFrom(wrapper, (each) => each === wrapper);
      if (!chain) continue;
      const [name, next] = chain.map(({ token }) => nameOfToken(token));
      const message = `${name} needs itself, through NestJS's ${next}.`;
      const fix = `let the Tenon service take Lazy<${next}>, and use it once the app has started.`;
      throw new TenonError([toDiagnostic({ code: 'cycle', message, fix }, this.pathOf(chain))]);
    }
  }

  /** Throws if NestJS has no such provider, or if it is request-scoped there and Tenon's import is not. */
  assertImportable(token: NestToken, isScoped: boolean): void {
    const wrapper = this.find(token);
    const isPerRequest = ({ scope }: Wrapper): boolean => scope === Scope.REQUEST;
    const chain = !isScoped && (isPerRequest(wrapper) ? [wrapper] : this.chainFrom(wrapper, isPerRequest));
    if (!chain) return;
    const name = nameOfToken(token);
    const message = `${name} is request-scoped in NestJS, but TenonModule imports it for longer than a request.`;
    const fix = `import it as { provide: ${name}, useExisting: ${name}, scope: Scope.REQUEST }.`;
    throw new TenonError([toDiagnostic({ code: 'captive-dependency', message, fix }, this.pathOf(chain))]);
  }

  private all(list: 'providers' | 'controllers'): Wrapper[] {
    return [...this.modules.values()].flatMap((module) => [...module[list].values()] as Wrapper[]);
  }

  controllers(): unknown[] {
    return this.all('controllers').map(({ metatype }) => metatype);
  }

  /** The providers of other modules whose token has this name. */
  named(name: string): { token: unknown; module: string; isFromBridge: boolean }[] {
    return this.all('providers')
      .filter(({ token, host }) => host !== this.own && token !== ModuleRef && nameOfToken(token) === name)
      .map(({ token, host, metatype }) => ({ token, module: host!.name, isFromBridge: neededByExport.has(metatype!) }));
  }

  /** The providers and controllers that `isWanted` accepts, and that need a scoped export of this bridge at any depth. */
  holdersOfScopedExports(isWanted: (cls: unknown) => boolean): { cls: unknown; path: PathStep[] }[] {
    const isScopedExport = ({ host, scope }: Wrapper): boolean => host === this.own && scope === Scope.REQUEST;
    return [...this.all('providers'), ...this.all('controllers')].flatMap((wrapper) => {
      const chain = isWanted(wrapper.metatype) && this.chainFrom(wrapper, isScopedExport);
      return chain ? [{ cls: wrapper.metatype, path: this.pathOf(chain) }] : [];
    });
  }

  private pathOf(chain: readonly Wrapper[]): { name: string; note: string }[] {
    return chain.map(({ token, host }) => ({ name: nameOfToken(token), note: `in ${host!.name}` }));
  }

  private moduleRefOf(token: NestToken): ModuleRef {
    return this.find(token).host!.getProviderByKey<ModuleRef>(ModuleRef as never).instance;
  }

  /**
   * Gives the instance of a provider. `moduleRef.get` would give a placeholder while NestJS boots. So NestJS is made to
   * inject the provider into a class, for which it waits until the provider is built.
   */
  async fetch(token: NestToken): Promise<unknown> {
    class TenonImport {
      constructor(readonly value: unknown) {}
    }
    Inject(token as string)(TenonImport, undefined, 0);
    const moduleRef = this.moduleRefOf(token);
    const { value } = await moduleRef.create(TenonImport);
    if (!this.find(token).isTransient) return value;
    // An early NestJS 11 gives every such consumer one instance of a transient.
    if (this.firstInstances.get(token) === value) return moduleRef.resolve(token as string);
    if (!this.firstInstances.has(token)) this.firstInstances.set(token, value);
    return value;
  }

  /** Gives the instance that NestJS's own consumers get for this request. */
  fetchFor(request: object, token: NestToken): Promise<unknown> {
    const moduleRef = this.moduleRefOf(token);
    const contextId = ContextIdFactory.getByRequest(request);
    // NestJS gives a request its id only once a route needs one. It keeps an id that is set here first.
    if (!(REQUEST_CONTEXT_ID in request)) {
      Object.defineProperty(request, REQUEST_CONTEXT_ID, { value: contextId });
      moduleRef.registerRequestByContextId(Object.assign(request, contextId.payload), contextId);
    }
    return moduleRef.resolve(token as string, contextId);
  }
}
