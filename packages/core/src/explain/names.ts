/** What messages call steps and bindings. */
import { aside } from '../diagnostics/format';
import type { Binding } from '../model/binding';
import type { SourceLocation } from '../model/metadata';
import type { Step } from '../model/plan';
import { isBound } from '../model/steps';
import { nameOf } from '../model/types';
import { className, dataOf } from '../read/classes';
import { bindingName } from '../read/definition';

/** The class with its type arguments, or else the key. */
export function nameOfStep(step: Step): string {
  if (!isBound(step)) return nameOf(step.key);
  const { binding, typeArguments } = step;
  if (!binding.cls) return nameOf(step.key) + (binding.role === 'decorator' ? ' decorator' : '');
  const known = typeArguments.filter((type) => type !== undefined);
  const areAllKnown = known.length > 0 && known.length === typeArguments.length;
  return className(binding.cls) + (areAllKnown ? `<${known.map(nameOf).join(', ')}>` : '');
}

/** Where its class or factory is declared, or else where it is registered. */
export function locationOf(step: Step): SourceLocation | undefined {
  if (!isBound(step)) return undefined;
  const { provider, location } = step.binding;
  if (provider?.kind === 'class') return dataOf(provider.cls) ?? location;
  return (provider?.kind === 'factory' && provider.call) || location;
}

/** The class or `@Provides` method behind a binding, if there is one. */
export function providerName(binding: Binding): string | undefined {
  const { provider } = binding;
  if (provider?.kind === 'alias' && provider.of) return providerName(provider.of);
  if (provider?.kind === 'factory') return provider.method?.label;
  return binding.cls && bindingName(binding);
}

/** Such as `SmtpMailer in MailModule (src/mail.ts:4:1)`, or `a factory`. */
export function describeBinding(binding: Binding): string {
  const kind = binding.provider?.kind.replace('-', ' ') ?? 'registration';
  const what = providerName(binding) ?? `${kind === 'alias' ? 'an' : 'a'} ${kind}`;
  return what + (binding.module ? ` in ${binding.module.name}` : '') + aside(binding.location);
}
