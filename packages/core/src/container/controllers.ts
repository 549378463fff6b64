/** The controllers among the classes that `discover()` finds. */
import type { Binding, Class } from '../model/binding';
import type { ClassKey, Dependency } from '../model/keys';
import { marksFor, marksOf } from '../model/marks';
import { wrap } from '../model/types';
import { isActive, markedClassOf } from '../read/found';
import { dependency } from '../read/requests';
import type { Container } from './api';
import { rootOf } from './extensions';

/** A controller that a container has found. */
export interface FoundController {
  readonly cls: ClassKey<unknown>;
  /** What to ask a scope for to get an instance. */
  readonly dependency: Dependency<unknown>;
}

/**
 * For a class decorator to call, with its own arguments: makes `discover()` find the class as a controller, which has
 * the longest lifetime that is safe unless it states one. The decorator's TSDoc needs the tag `tenonMark`.
 */
export function markController(cls: ClassKey<unknown>, context?: object): void {
  // Standard decorators share their marks through this object, and marks on the class itself would hide those.
  const { metadata } = (context ?? {}) as { metadata?: object };
  marksFor(metadata ?? cls).controller = true;
}

export function isController(cls: Class | undefined): boolean {
  const marked = markedClassOf(cls);
  return Boolean(marked && marksOf(marked)!.controller);
}

/** The controllers that a container and its parents have found, by path and line, less those that a profile excludes. */
export function foundControllers(container: Container): FoundController[] {
  return rootOf(container)
    .everyBinding()
    .filter((binding) => binding.found && isController(binding.cls) && existsIn(container, binding))
    .map(({ cls, key, name }) => ({
      cls: cls!,
      dependency: dependency(name === undefined ? key : wrap('Named', key, name)),
    }));
}

/** Whether a binding exists under the profiles of a container. */
export function existsIn(container: Container, binding: Binding): boolean {
  return isActive(binding, rootOf(container).settings.profiles);
}
