/** One function serves legacy and standard decorators. Their arguments tell the two apart. */
import type { SourceLocation } from '@tenon/core';
import { createError, isClass, marksFor, summaryOf } from '@tenon/core/internal';
import type { Marks, MemberMarks, MethodMarks, PropertyMarks } from '@tenon/core/internal';
import { writeNestMetadata } from './nest-metadata';

// Standard decorators get a `metadata` object only if this symbol exists when the class is defined.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

type Kind = 'class' | 'parameter' | 'property' | 'method' | 'method parameter';

/**
 * What a decorator was put on. Only a message needs its label and its place, and reading those of a class takes longer
 * than all the rest of a decorator, so they are getters.
 */
export class Target {
  kind: Kind = 'class';
  index: number | undefined = undefined;
  property: PropertyMarks | undefined = undefined;
  /** Of a method, or of one of its parameters. */
  method: Pick<MethodMarks, 'method' | 'static' | 'get' | 'fn'> | undefined = undefined;

  constructor(
    /** A standard decorator of a member is not given the class. */
    readonly cls: NewableFunction | undefined,
    /** Absent for a legacy decorator. */
    private readonly context: DecoratorContext | undefined,
    private readonly at: SourceLocation | undefined,
  ) {}

  get label(): string {
    if (this.context) return String(this.context.name ?? 'a class');
    const member = this.property?.property ?? this.method?.method;
    const owner = member === undefined ? this.cls!.name : `${this.cls!.name}.${String(member)}`;
    return this.index === undefined ? owner : `parameter ${this.index + 1} of ${owner}`;
  }

  /** Known for a compiled class, and where the compiler has told the decorator. */
  get location(): SourceLocation | undefined {
    return this.at ?? (this.kind === 'class' && isClass(this.cls) ? summaryOf(this.cls).location : undefined);
  }

  /** The marks of the class that is decorated, or whose member is. */
  marks(): Marks {
    const holder = this.context ? this.context.metadata : this.cls;
    if (holder) return marksFor(holder);
    throw createError(
      'invalid-decorator',
      `the decorator on ${this.label} was given no decorator metadata.`,
      'compile with TypeScript 5.2 or later, or with a tool that supports Symbol.metadata.',
    );
  }
}

function standardTarget(value: unknown, context: DecoratorContext, at: SourceLocation | undefined): Target {
  if (context.kind === 'class') return new Target(value as NewableFunction, context, at);
  const target = new Target(undefined, context, at);
  const get = context.private && 'get' in context.access ? context.access.get : undefined;
  if (context.kind === 'method') {
    target.kind = 'method';
    target.method = { method: context.name, static: context.static, get, fn: value };
  } else {
    const set = context.private && 'set' in context.access ? context.access.set : undefined;
    target.kind = 'property';
    target.property = { property: context.name, static: context.static, get, set };
  }
  return target;
}

function legacyTarget(
  holder: object,
  member: string | symbol | undefined,
  extra: unknown,
  at: SourceLocation | undefined,
): Target {
  const isStatic = typeof holder === 'function';
  const target = new Target((isStatic ? holder : holder.constructor) as NewableFunction, undefined, at);
  const fn: unknown = (extra as PropertyDescriptor | undefined)?.value;
  if (typeof extra === 'number') {
    target.kind = member === undefined ? 'parameter' : 'method parameter';
    target.index = extra;
    if (member !== undefined) target.method = { method: member, static: isStatic };
  } else if (member !== undefined && typeof fn === 'function') {
    target.kind = 'method';
    target.method = { method: member, static: isStatic, fn };
  } else if (member !== undefined) {
    target.kind = 'property';
    target.property = { property: member, static: isStatic };
  }
  return target;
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
export function assertCalled(name: string, args: readonly unknown[], takesClass: boolean): void {
  const first = args[0];
  const second = args[1];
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
      ? standardTarget(value, context, at)
      : legacyTarget(value as object, context as string, extra, at);
    if (kinds.includes(target.kind)) {
      apply(target);
      if (target.cls) writeNestMetadata(target.cls, target.marks());
      return;
    }
    const isMethod = target.kind.startsWith('method') && kinds.includes('property');
    const place = target.kind === 'method parameter' ? 'a method parameter' : PLACES[target.kind];
    throw createError(
      'invalid-decorator',
      `@${name} is on ${target.label}, which is ${place}.`,
      `put it on ${kinds.map((kind) => PLACES[kind]).join(' or ')}.${isMethod ? ' Tenon does not inject into methods.' : ''}`,
      target.location,
    );
  };
}

/** The marks of a parameter or property, which all its decorators share. */
export function memberMarks(target: Target): MemberMarks & Partial<PropertyMarks> {
  const { index, property } = target;
  if (target.method) return (methodMarks(target).parameters[index!] ??= {});
  const { parameters, properties } = target.marks();
  if (!property) return (parameters[index!] ??= {});
  const known = properties.find((each) => each.property === property.property && each.static === property.static);
  return known ?? properties[properties.push(property) - 1];
}

/** The marks of a method, which its decorators and those of its parameters share. */
export function methodMarks(target: Target): MethodMarks {
  const { method } = target;
  const methods = (target.marks().methods ??= []);
  const known = methods.find((each) => each.method === method!.method && each.static === method!.static);
  return known ?? methods[methods.push({ ...method!, parameters: [] }) - 1];
}
