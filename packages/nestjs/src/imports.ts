/** NestJS's providers as bindings of a container. */
import { Scope, token, type Container } from '@tenon/core';
import { addBinding, Builder, createError, lifetimeOfScope, serviceBinding } from '@tenon/core/internal';
import type { Binding } from '@tenon/core/internal';
import { RequestContext } from '@tenon/express';
import { nameOfToken, type NestProviders } from './nest-providers';
import type { NestToken, Settings } from './options';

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

export function addImports(container: Container, { imports, at }: Settings): void {
  const add = (key: unknown, changes: Partial<Binding>): Builder => {
    const binding = serviceBinding('service', 'imports', [key]).with({ location: at, ...changes });
    addBinding(container, binding);
    // NestJS made it, so NestJS ends it.
    binding.externallyOwned = true;
    return new Builder(binding, { assertUnlocked: () => undefined });
  };
  if (imports.length) add(NEST, { lifetime: 'singleton', onDemand: true }).toFactory(findNest, [Scope]);
  for (const { token: nestToken, key, scope, isImplied } of imports) {
    const lifetime = lifetimeOfScope(scope, nameOfToken(nestToken), 'invalid-module') ?? 'singleton';
    const builder = add(key, { lifetime, onDemand: isImplied, fallback: isImplied });
    if (lifetime === 'scoped') {
      const fetch = (nest: NestProviders, { req }: RequestContext): Promise<unknown> => nest.fetchFor(req, nestToken);
      builder.toAsyncFactory(fetch, [NEST, RequestContext]);
    } else builder.toAsyncFactory((nest: NestProviders) => nest.fetch(nestToken), [NEST]);
    importedTokens.set(builder.binding.provider!, nestToken);
  }
}
