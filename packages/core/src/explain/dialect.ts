/** A fix is written in the way that the service was declared: by decorators, in a module, or on a container. */
import type { Binding, Dialect } from '../model/binding';

const BUILDER: Dialect = {
  register: 'container.register',
  makeScoped: (name) => `make ${name} scoped`,
  shareOne: (name) => `register ${name} once, as itself, and make each other key a .toAlias(${name})`,
  suppress: (code) => `add .suppress('${code}', reason)`,
};

const DECORATORS: Dialect = {
  ...BUILDER,
  makeScoped: (name) => `give ${name} { lifetime: 'scoped' } in its decorator`,
  suppress: (code) => `add { suppress: { '${code}': reason } } to its decorator`,
};

export function dialectOf(binding: Binding | undefined): Dialect {
  return binding?.found ? DECORATORS : (binding?.module?.dialect ?? BUILDER);
}

/** How to give a binding a lifetime, as in `make it .transient()`. */
export function giveLifetime(binding: Binding, lifetime: string): string {
  return binding.found ? `give it { lifetime: '${lifetime}' } in its decorator` : `make it .${lifetime}()`;
}
