/** One function serves legacy and standard decorators. Their arguments tell the two apart. */
import type { SourceLocation } from '@tenon/core';
import { createError, dataOf, isClass, marksFor } from '@tenon/core/internal';
import type { Marks, MemberMarks, MethodMarks, PropertyMarks } from '@tenon/core/internal';
import { writeNestMetadata } from './nest-metadata';

// Standard decorators get a `metadata` object only if this symbol exists when the class is defined.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

type Kind = 'class' | 'parameter' | 'property' | 'method' | 'method parameter';

/** What a decorator was put on. */
export interface Target {
  readonly kind: Kind;
  /** For messages. */
  readonly label: string;
  /** Those of the class. */
  readonly marks: () => Marks;
  readonly index?: number;
  readonly property?: PropertyMarks;
  /** Of a method, or of one of its parameters. */
  readonly method?: Pick<MethodMarks, 'method' | 'static' | 'get' | 'fn'>;
  /** Known for a compiled class. */
  readonly location?: SourceLocation;
}

function standardTarget(decorator: string, value: unknown, context: DecoratorContext): Target {
  const label = String(context.name ?? 'a class');
  const marks = (): Marks => {
    if (context.metadata) return marksFor(context.metadata);
    const message = `${decorator} on ${label} was given no decorator metadata.`;
    throw createError(
      'invalid-decorator',
      message,
      'compile with TypeScript 5.2 or later, or with a tool that supports Symbol.metadata.',
    );
  };
  if (context.kind === 'class') return { kind: 'class', label, marks };
  if (context.kind === 'method') {
    const get = context.private ? context.access.get : undefined;
    return { kind: 'method', label, marks, method: { method: context.name, static: context.static, get, fn: value } };
  }
  const set = context.private && 'set' in context.access ? context.access.set : undefined;
  const get = context.private && 'get' in context.access ? context.access.get : undefined;
  return { kind: 'property', label, marks, property: { property: context.name, static: context.static, get, set } };
}

function legacyTarget(target: object, member: string | symbol | undefined, extra: unknown): Target {
  const isStatic = typeof target === 'function';
  const cls = (isStatic ? target : target.constructor) as { name: string };
  const marks = (): Marks => marksFor(cls);
  const label = member === undefined ? cls.name : `${cls.name}.${String(member)}`;
  const method = member === undefined ? undefined : { method: member, static: isStatic };
  if (typeof extra === 'number') {
    return {
      kind: member === undefined ? 'parameter' : 'method parameter',
      label: `parameter ${extra + 1} of ${label}`,
      marks,
      index: extra,
      method,
    };
  }
  if (member === undefined) return { kind: 'class', label, marks };
  const fn: unknown = (extra as PropertyDescriptor | undefined)?.value;
  if (typeof fn === 'function') return { kind: 'method', label, marks, method: { ...method!, fn } };
  return { kind: 'property', label, marks, property: { property: member, static: isStatic } };
}

const PLACES: Partial<Record<Kind, string>> = {
  class: 'a class',
  parameter: 'a constructor parameter',
  property: 'a property',
  method: 'a method',
  'method parameter': 'a parameter of a @Provides method',
};

function isContext(value: unknown): value is DecoratorContext {
  return typeof value === 'object' && value !== null && 'kind' in value && 'addInitializer' in value;
}

/** Throws if the decorator itself was put on something, as in `@Injectable` with no parentheses. */
export function assertCalled(name: string, [first, second]: unknown[], takesClass: boolean): void {
  const isMember = typeof second === 'string' || typeof second === 'symbol' || isContext(second);
  if (!isMember && (takesClass || typeof first !== 'function')) return;
  throw createError('invalid-decorator', `@${name} is used with no parentheses.`, `write @${name}().`);
}

/** Makes a decorator that refuses any target but these. */
export function decorator(
  name: string,
  kinds: readonly Kind[],
  apply: (target: Target) => void,
  at?: SourceLocation,
): (...args: unknown[]) => void {
  return (value, context, extra) => {
    const target = isContext(context)
      ? standardTarget(`@${name}`, value, context)
      : legacyTarget(value as object, context as string, extra);
    const location = at ?? (target.kind === 'class' && isClass(value) ? dataOf(value) : undefined);
    if (kinds.includes(target.kind)) {
      apply({ ...target, location });
      // A standard decorator of a member is not given the class.
      const cls = isContext(context) ? context.kind === 'class' && value : isClass(value) ? value : value!.constructor;
      if (isClass(cls)) writeNestMetadata(cls, target.marks());
      return;
    }
    const isMethod = target.kind.startsWith('method') && kinds.includes('property');
    const place = target.kind === 'method parameter' ? 'a method parameter' : PLACES[target.kind];
    throw createError(
      'invalid-decorator',
      `@${name} is on ${target.label}, which is ${place}.`,
      `put it on ${kinds.map((kind) => PLACES[kind]).join(' or ')}.${isMethod ? ' Tenon does not inject into methods.' : ''}`,
      location,
    );
  };
}

/** The marks of a parameter or property, which all its decorators share. */
export function memberMarks(target: Target): MemberMarks & Partial<PropertyMarks> {
  const { marks, index, property } = target;
  if (target.method) return (methodMarks(target).parameters[index!] ??= {});
  const { parameters, properties } = marks();
  if (!property) return (parameters[index!] ??= {});
  const known = properties.find((each) => each.property === property.property && each.static === property.static);
  return known ?? properties[properties.push(property) - 1];
}

/** The marks of a method, which its decorators and those of its parameters share. */
export function methodMarks({ marks, method }: Target): MethodMarks {
  const methods = (marks().methods ??= []);
  const known = methods.find((each) => each.method === method!.method && each.static === method!.static);
  return known ?? methods[methods.push({ ...method!, parameters: [] }) - 1];
}
