/** NestJS's providers as bindings of a container. */
import { REQUEST } from '@nestjs/core';
import { Scope, token, type Container, type Lifetime } from '@tenon/core';
import { ContainerHandle, createError, startProvider, type Binding, type Builder } from '@tenon/core/internal';
import { WorkContext } from '@tenon/core/request';
import { lifetimeOfScope } from '@tenon/modules/internal';
import { withLibraryIds } from './library-classes';
import { nameOfToken, type NestProviders } from './nest-providers';
import type { Import, NestToken, Settings } from './options';
import { callsOf } from './requests/calls';

const NEST = token<NestProviders>('NestJS');

/** The providers of the NestJS app that each container belongs to. */
export const nestProvidersOf = new WeakMap<object, NestProviders>();

/** The NestJS token behind each import. It is kept by the binding's provider, since a fork copies the bindings. */
const importedTokens = new WeakMap<object, NestToken>();

export function importedBy(binding: Binding | undefined): NestToken | undefined {
  return importedTokens.get(binding?.provider ?? {});
}

function findNest(container: object): NestProviders {
  const nest = nestProvidersOf.get(container);
  if (nest) return nest;
  throw createError(
    'missing-binding',
    'a NestJS provider was asked for, and no NestJS app has booted with this container.',
    'import the result of TenonModule.forRoot() in a NestJS module, and create the app first.',
  );
}

/** What NestJS injects as `REQUEST` in the work that a scope belongs to. */
function requestOf(context: WorkContext): object {
  // A scope that the app has opened by itself, as with `jobScope`, has only its context.
  return callsOf(context)?.request ?? context;
}

/** Fetches an import from NestJS, for a request if it is scoped. */
function providerOf({ key, token: nestToken }: Import, lifetime: Lifetime): Builder {
  const builder = startProvider('provide', [key]);
  if (lifetime !== 'scoped') return builder.toAsyncFactory((nest: NestProviders) => nest.fetch(nestToken), [NEST]);
  const fetch = (nest: NestProviders, context: WorkContext): Promise<unknown> =>
    nest.fetchFor(requestOf(context), nestToken);
  return builder.toAsyncFactory(fetch, [NEST, WorkContext]);
}

export function addImports(container: Container, { imports, at }: Settings, givesRequest: boolean): void {
  const entries = withLibraryIds(imports, container);
  const handle = new ContainerHandle(container);
  // NestJS builds these instances, so Tenon neither disposes them nor calls their hooks.
  const add = ({ binding }: Builder, changes: Partial<Binding>): void =>
    handle.add(binding.with({ location: at, externallyOwned: true, ...changes }));

  if (givesRequest) {
    const request = startProvider('provide', [token.for(REQUEST)]).toFactory(requestOf, [WorkContext]);
    add(request, { lifetime: 'scoped', onDemand: true, fallback: true });
  }
  if (imports.length)
    add(startProvider('provide', [NEST]).toFactory(findNest, [Scope]), { lifetime: 'singleton', onDemand: true });
  for (const entry of entries) {
    const lifetime = lifetimeOfScope(entry.scope, nameOfToken(entry.token)) ?? 'singleton';
    const builder = providerOf(entry, lifetime);
    importedTokens.set(builder.binding.provider!, entry.token);
    add(builder, { lifetime, onDemand: entry.isImplied, fallback: entry.isImplied });
  }
}
