import { checkOptions } from '../diagnostics/options';
import { CONTAINER_OPTIONS, notAProfile } from '../explain/misuse/options';
import type { ContainerOptions } from './settings';

function toProfile(name: unknown, index: number): string {
  if (typeof name === 'string' && name.trim()) return name;
  throw notAProfile(name, index);
}

/** Checks the options and copies them, so that a later change to the object or its array changes no container. */
export function readOptions(options: ContainerOptions): ContainerOptions {
  checkOptions(options, CONTAINER_OPTIONS);
  const { defaultLifetime, propertySelector, strict, concurrent, profiles } = options;
  return {
    defaultLifetime,
    propertySelector,
    strict,
    concurrent,
    profiles: profiles && Array.from(profiles, toProfile),
  };
}
