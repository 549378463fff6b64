/** What is known of a class as a type. */
import { createError } from '../diagnostics/error';
import type { Class } from '../model/binding';
import type { Lifetime } from '../model/keys';
import { marksOf, ownValue } from '../model/marks';
import { CLASS_DATA, DESCRIBED_CLASSES, METADATA_VERSION, type ClassData, type TypeData } from '../model/metadata';
import { NONE, bareName, serialOf } from '../model/types';

/** A class with this static property needs no registration: a scope supplies it. The value is the class's type id. */
export const SCOPE_VALUE: unique symbol = Symbol.for('tenon.scopeValue');

export function checkVersion(data: { readonly $tenon?: number }, what: string): void {
  if (data.$tenon === METADATA_VERSION) return;
  throw createError(
    'unsupported-metadata',
    `${what} was compiled to metadata format ${data.$tenon}, and this release reads format ${METADATA_VERSION}.`,
    'upgrade @tenon/core, or rebuild that code with a matching @tenon/compiler.',
  );
}

/** A function with no `prototype` (an arrow or a method) cannot be a class. */
export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && value.prototype !== undefined;
}

export function dataOf(cls: Class): ClassData | undefined {
  const described = (globalThis as { [DESCRIBED_CLASSES]?: WeakMap<Class, ClassData> })[DESCRIBED_CLASSES];
  const data = (ownValue(cls, CLASS_DATA) as ClassData | undefined) ?? described?.get(cls);
  // Reading a class's name takes a microsecond, since no two classes have the same shape.
  if (data && data.$tenon !== METADATA_VERSION) checkVersion(data, cls.name);
  return data;
}

/** Whether the class has metadata of its own, and was not just described where it is used. */
export function isCompiled(cls: Class): boolean {
  return Object.hasOwn(cls, CLASS_DATA);
}

export function baseOf(cls: Class): Class | undefined {
  const base: unknown = Object.getPrototypeOf(cls);
  return isClass(base) ? base : undefined;
}

export function isSubclass(cls: Class | undefined, base: Class): boolean {
  return cls === base || cls?.prototype instanceof base;
}

export function className(cls: Class): string {
  const data = dataOf(cls);
  return data ? bareName(data) : (typeof cls.name === 'string' && cls.name) || '(anonymous class)';
}

/** The class as a key. */
export function classType(cls: Class): TypeData {
  const data = dataOf(cls);
  const scopeValueId = ownValue(cls, SCOPE_VALUE) as string | undefined;
  return {
    id: scopeValueId ?? data?.id ?? serialOf(cls),
    name: className(cls),
    ref: () => cls,
    class: data?.abstract ? undefined : true,
    members: data?.members,
    scopeValue: scopeValueId ? true : undefined,
  };
}

/** The class with its own type parameters as arguments, and with all that it extends and implements. */
export function declaredType(cls: Class): TypeData {
  const data = dataOf(cls);
  const supers = [...(data?.supers ?? NONE)];
  for (let base = baseOf(cls); base; base = baseOf(base)) {
    const type = classType(base);
    // The compiler knows a base's type arguments, but only the run time has the class of a mixin.
    const index = supers.findIndex((parent) => parent.id === type.id);
    if (index < 0) supers.push(type);
    else supers[index] = { ...supers[index], ref: type.ref };
    if (!data)
      supers.push(...(dataOf(base)?.supers ?? NONE).filter((parent) => !supers.some((s) => s.id === parent.id)));
  }
  const args = data?.typeParameters?.map(({ name }, value): TypeData => ({ id: 'param', name, value }));
  return { ...classType(cls), args, supers };
}

/** What `@Injectable` states, on the class or on its nearest base. */
export function statedLifetime(cls: Class | undefined): Lifetime | undefined {
  return cls && (marksOf(cls)?.lifetime ?? statedLifetime(baseOf(cls)));
}
