/** Registrations that nothing tells apart. */
import type { Binding, Provider } from '../model/binding';
import type { TypeData } from '../model/metadata';
import { NONE, serialOf, textOf } from '../model/types';
import { areRivals } from '../read/identity';
import { signatureOf } from './matching';

function isUnconditional({ role, conditions, incidental }: Binding): boolean {
  return role === 'service' && conditions.length === 0 && !incidental;
}

/** Whether nothing could ever choose between two services. If `a` is a child's and `b` its parent's, `a` replaces `b`. */
export function areTwins(a: Binding, b: Binding): boolean {
  if (!isUnconditional(a) || !isUnconditional(b) || a.fallback !== b.fallback) return false;
  const isInherited = a.depth !== b.depth;
  // Found classes may share a key, and an explicit registration beats them.
  if (a.found || (b.found && !isInherited)) return false;
  if (a.module !== b.module && !(isInherited && !a.module)) return false;
  return !areRivals(a.key, b.key) && signatureOf(a) === signatureOf(b);
}

const exactly = (types: readonly TypeData[] = NONE): string => types.map((type) => textOf(type, true)).join();

function describeProvider(provider: Provider | undefined): string {
  switch (provider?.kind) {
    case 'class':
      return [serialOf(provider.cls), exactly(provider.deps), exactly(provider.typeArgs)].join('|');
    case 'factory':
      return [serialOf(provider.fn), provider.async, exactly(provider.deps)].join('|');
    case 'value':
      return serialOf(provider.value);
    case 'alias':
      return textOf(provider.target, true);
    case 'scope-value':
    case undefined:
      return '';
  }
}

/** Equal for two bindings that make the same thing in the same way. */
export function recipeOf(binding: Binding): string {
  const { provider, lifetime, tag, hooks, onDispose, externallyOwned, metadata } = binding;
  const given = [...(binding.arguments ?? NONE)].map(([name, type]) => name + textOf(type, true));
  const lifeCycle = [...hooks.map(({ run }) => run), onDispose, externallyOwned, metadata].map(serialOf);
  return JSON.stringify([provider?.kind, describeProvider(provider), lifetime, tag, given, lifeCycle]);
}
