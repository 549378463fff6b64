/** NestJS's providers as bindings of a container. */
import { REQUEST } from '@nestjs/core';
import { Scope, token, type Container } from '@tenon/core';
import { addBinding, Builder, createError, serviceBinding } from '@tenon/core/internal';
import type { Binding } from '@tenon/core/internal';
import { WorkContext } from '@tenon/core/request';
import { lifetimeOfScope } from '@tenon/modules/internal';
import { withLibraryIds } from './library-classes';
import { nameOfToken, type NestProviders } from './nest-providers';
import type { NestToken, Settings } from './options';
import { callsOf } from './requests/calls';

const NEST = token<NestProviders>('NestJS');

/** The NestJS app that a container belongs to. */
export const nestOf = new WeakMap<object, NestProviders>();

/** By the provider, which the bindings of a fork share. */
const importedTokens = new WeakMap<object, NestToken>();

export function importedBy(binding: Binding | undefined): NestToken | undefined {
  return importedTokens.get(binding?.provider ?? {});
}

function findNest(container: object): NestProviders {
  const nest = nestOf.get(container);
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

export function addImports(container: Container, { imports, at }: Settings, givesRequest: boolean): void {
  const entries = withLibraryIds(imports, container);
  const add = (key: unknown, changes: Partial<Binding>): Builder => {
    // NestJS made it, so NestJS ends it.
    const binding = serviceBinding('service', 'imports', [key]).with({
      location: at,
      ...changes,
      externallyOwned: true,
    });
    addBinding(container, binding);
    return new Builder(binding, { assertUnlocked: () => undefined });
  };
  if (givesRequest)
    add(token.for(REQUEST), { lifetime: 'scoped', onDemand: true, fallback: true }).toFactory(requestOf, [WorkContext]);
  if (imports.length) add(NEST, { lifetime: 'singleton', onDemand: true }).toFactory(findNest, [Scope]);
  for (const { token: nestToken, key, scope, isImplied } of entries) {
    const lifetime = lifetimeOfScope(scope, nameOfToken(nestToken)) ?? 'singleton';
    const builder = add(key, { lifetime, onDemand: isImplied, fallback: isImplied });
    if (lifetime === 'scoped') {
      const fetch = (nest: NestProviders, context: WorkContext): Promise<unknown> =>
        nest.fetchFor(requestOf(context), nestToken);
      builder.toAsyncFactory(fetch, [NEST, WorkContext]);
    } else builder.toAsyncFactory((nest: NestProviders) => nest.fetch(nestToken), [NEST]);
    importedTokens.set(builder.binding.provider!, nestToken);
  }
}
