/** One function serves legacy and standard decorators. Their arguments tell the two apart. */
import { createError, marksFor, type Marks, type MemberMarks, type PropertyMarks } from '@tenon/core/internal';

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
}

function standardTarget(decorator: string, context: DecoratorContext): Target {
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
  if (context.kind === 'class' || context.kind === 'method') return { kind: context.kind, label, marks };
  const set = context.private && 'set' in context.access ? context.access.set : undefined;
  return { kind: 'property', label, marks, property: { property: context.name, static: context.static, set } };
}

function legacyTarget(target: object, member: string | symbol | undefined, extra: unknown): Target {
  const isStatic = typeof target === 'function';
  const cls = (isStatic ? target : target.constructor) as { name: string };
  const marks = (): Marks => marksFor(cls);
  const label = member === undefined ? cls.name : `${cls.name}.${String(member)}`;
  if (typeof extra === 'number') {
    return {
      kind: member === undefined ? 'parameter' : 'method parameter',
      label: `parameter ${extra + 1} of ${label}`,
      marks,
      index: extra,
    };
  }
  if (member === undefined) return { kind: 'class', label, marks };
  if (typeof (extra as PropertyDescriptor | undefined)?.value === 'function') return { kind: 'method', label, marks };
  return { kind: 'property', label, marks, property: { property: member, static: isStatic } };
}

const PLACES: Partial<Record<Kind, string>> = {
  class: 'a class',
  parameter: 'a constructor parameter',
  property: 'a property',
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
): (...args: unknown[]) => void {
  return (value, context, extra) => {
    const target = isContext(context)
      ? standardTarget(`@${name}`, context)
      : legacyTarget(value as object, context as string, extra);
    if (kinds.includes(target.kind)) return apply(target);
    const isMethod = target.kind.startsWith('method');
    throw createError(
      'invalid-decorator',
      `@${name} is on ${target.label}, which is ${PLACES[target.kind] ?? `a ${target.kind}`}.`,
      `put it on ${kinds.map((kind) => PLACES[kind]).join(' or ')}.${isMethod ? ' Tenon does not inject into methods.' : ''}`,
    );
  };
}

/** The marks of a parameter or property, which all its decorators share. */
export function memberMarks({ marks, index, property }: Target): MemberMarks & Partial<PropertyMarks> {
  const { parameters, properties } = marks();
  if (!property) return (parameters[index!] ??= {});
  const known = properties.find((each) => each.property === property.property && each.static === property.static);
  return known ?? properties[properties.push(property) - 1];
}
