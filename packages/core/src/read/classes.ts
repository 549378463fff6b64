/** What is known of a class as a type. */
import type { Class } from '../model/binding';
import type { Lifetime } from '../model/keys';
import { marksOf, ownValue } from '../model/marks';
import type { ClassData, MemberData, TypeData } from '../model/metadata';
import { NONE, bareName, findPart, serialOf, textOf } from '../model/types';
import { factsOf, type ClassFacts } from './class-facts';

/** A class with this static property needs no registration: a scope supplies it. The value is the class's type id. */
export const SCOPE_VALUE: unique symbol = Symbol.for('tenon.scopeValue');

/** A function with no `prototype` (an arrow or a method) cannot be a class. */
export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && ownValue(value, 'prototype') !== undefined;
}

/** Most fields of the result are read at their first use, so it cannot be spread. */
export function dataOf(cls: Class): ClassData | undefined {
  return factsOf(cls)?.data;
}

/** The record of a class, unless that only says what the class stands for, as a mock's does. */
export function seenDataOf(cls: Class): ClassData | undefined {
  const facts = factsOf(cls);
  return facts?.isUnseen ? undefined : facts?.data;
}

/** Whether the class has metadata from its source, and was not just described where it is used. */
export function isCompiled(cls: Class): boolean {
  return factsOf(cls)?.compiled ?? false;
}

/** The class that it extends, or the one whose place it has taken. */
export function baseOf(cls: Class): Class | undefined {
  const base: unknown = Object.getPrototypeOf(cls);
  const original = factsOf(cls)?.original;
  if (original && !Object.prototype.isPrototypeOf.call(original, cls)) return original;
  return base !== Function.prototype && isClass(base) ? base : undefined;
}

export function isSubclass(cls: Class | undefined, base: Class): boolean {
  if (cls === base || cls?.prototype instanceof base) return true;
  const wanted = dataOf(base);
  if (!wanted?.unique) return false;
  // The two may come from two loads of one module.
  for (let each = cls; each; each = baseOf(each)) if (dataOf(each)?.id === wanted.id) return true;
  return false;
}

export function className(cls: Class): string {
  const data = dataOf(cls);
  return data ? bareName(data) : (typeof cls.name === 'string' && cls.name) || '(anonymous class)';
}

const NOTHING: Partial<ClassFacts> = {};

/** A class as a key. */
class ClassType implements TypeData {
  readonly id: string;
  readonly name: string | undefined;
  readonly ref: () => Class;
  readonly class: true | undefined;
  readonly unique: true | undefined;
  readonly scopeValue: true | undefined;
  readonly holders: TypeData['holders'];
  readonly detail: TypeData['detail'];

  constructor(cls: Class, facts: ClassFacts | undefined) {
    const { data, product, compiled } = facts ?? NOTHING;
    const scopeValueId = compiled ? undefined : (ownValue(cls, SCOPE_VALUE) as string | undefined);
    this.id = scopeValueId ?? (data ? data.id : serialOf(cls));
    this.name = data && !scopeValueId ? data.name : className(cls);
    this.ref = () => cls;
    this.class = data?.abstract ? undefined : true;
    this.unique = data?.unique;
    this.scopeValue = scopeValueId ? true : undefined;
    this.holders = product?.holders;
    this.detail = product?.detail;
  }

  /** Few programs need them, and reading them means parsing the record. */
  get members(): readonly MemberData[] | undefined {
    const data = dataOf(this.ref());
    return data && (data.members ?? NONE);
  }
}

/** The class as a key. */
export function classType(cls: Class): TypeData {
  return new ClassType(cls, factsOf(cls));
}

/** The class with its own type parameters as arguments, and with all that it extends and implements. */
export function declaredType(cls: Class): TypeData {
  const data = dataOf(cls);
  const own = classType(cls);
  const args = data?.typeParameters?.map(({ name }, value): TypeData => ({ id: 'param', name, value }));
  // The base of a replacement is the class that it stands for.
  const original = factsOf(cls)?.original;
  const supers = supersOf(cls, data).filter(({ id }) => !original || id !== own.id);
  return { ...own, members: own.members, args, supers, incomplete: isIncomplete(cls) ? true : undefined };
}

/** The compiler knows the type arguments of a base, but only the run time knows what a mixin was given to extend. */
function supersOf(cls: Class, data: ClassData | undefined): TypeData[] {
  const supers = [...(data?.supers ?? NONE)];
  for (let base = baseOf(cls); base; base = baseOf(base)) {
    const type = classType(base);
    const index = supers.findIndex((parent) => parent.id === type.id);
    if (index >= 0) supers[index] = { ...supers[index], ref: type.ref };
    else supers.push(type);
    const inherited = index >= 0 && data ? NONE : (dataOf(base)?.supers ?? NONE);
    supers.push(...inherited.filter((parent) => addsTo(supers, parent, data !== undefined)));
  }
  return supers;
}

/** Whether a class may implement more than is known: a declaration was not found, or a mixin got an uncompiled class. */
function isIncomplete(cls: Class): boolean {
  const data = dataOf(cls);
  const base = baseOf(cls);
  if (data?.incomplete) return true;
  // A subclass whose base the checker can see lists all that the base declares.
  if (!base || data?.inherited) return false;
  const extendsAnything = data?.mixedIn?.length === 0;
  return (extendsAnything && !dataOf(base)) || isIncomplete(base);
}

/** Whether what a base declares adds to what its subclass does. The base's type parameters are not those of a compiled subclass. */
function addsTo(supers: readonly TypeData[], parent: TypeData, isCompiledSubclass: boolean): boolean {
  const isOpen = findPart(parent, 'param') ?? findPart(parent, 'unresolved');
  if (isOpen) return !isCompiledSubclass && !supers.some(({ id }) => id === parent.id);
  return !supers.some((each) => textOf(each) === textOf(parent));
}

/** What `@Injectable` states, on the class or on its nearest base. */
export function statedLifetime(cls: Class | undefined): Lifetime | undefined {
  return cls && (marksOf(cls)?.lifetime ?? statedLifetime(baseOf(cls)));
}
