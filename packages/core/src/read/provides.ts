/** Reads a `@Provides` method as a factory. */
import { createError } from '../diagnostics/error';
import type { Binding, Callback, FactoryProvider } from '../model/binding';
import { substitute } from '../model/generics';
import type { Name } from '../model/keys';
import type { MethodMarks } from '../model/marks';
import type { CallData, SourceLocation, TypeData } from '../model/metadata';
import { ANY, NONE, findPart, first, isDeclared, isMarker, nameIn, nameOf, quote, wrap } from '../model/types';
import { className } from './classes';
import { mapTypes } from './fields';
import { reflect, reflectedType } from './lineage';
import { callMethod, isAsync } from './methods';
import { COMPILER_SETUP, toTypes } from './requests';

interface Provided {
  readonly key: TypeData;
  /** Those of `as` after the first. */
  readonly keys: readonly TypeData[];
  readonly name: Name | undefined;
  readonly provider: FactoryProvider;
}

/** Throws unless something could ask for this key. `label` is the class or method that would provide it. */
export function assertProvidable(
  key: TypeData,
  name: Name | undefined,
  label: string,
  at: SourceLocation | undefined,
): void {
  const refuse = (code: 'unresolved-type' | 'invalid-key', why: string, fix: string): never => {
    throw createError(code, `${label} cannot provide ${nameOf(key)}: ${why}.`, fix, at);
  };
  const unresolved = findPart(key, 'unresolved');
  if (unresolved) {
    const why = unresolved === key ? String(key.value) : `as for ${nameOf(unresolved)}, ${String(unresolved.value)}`;
    refuse('unresolved-type', why, 'write a concrete type, or give it a key with the option "as".');
  }
  const element = key.id === 'Array' ? first(key) : key;
  if (isMarker(element) || ['Any', 'void', 'undefined', 'never'].includes(element.id)) {
    const fix = 'provide the service itself. Markers such as Lazy and Factory work for every key.';
    refuse('invalid-key', 'it is not a key', fix);
  }
  if (name === undefined && !isDeclared(element)) {
    const fix = 'add @Named(\'name\'); or use a type alias or an interface; or give it a token with the option "as".';
    refuse('unresolved-type', 'it does not say which value is meant', fix);
  }
}

/** `owner` is the binding of the method's class. */
export function readProvides(owner: Binding, marks: MethodMarks, around: SourceLocation | undefined): Provided {
  const cls = owner.cls!;
  const label = `${className(cls)}.${String(marks.method)}`;
  const at = marks.call ?? around;
  const { as = NONE, deps } = marks.provides!;
  if (owner.role === 'decorator' && !marks.static) {
    const message = `${label} has @Provides, but its class has @Decorates, and so is no service of its own.`;
    throw createError('invalid-decorator', message, 'make the method static, or move it to another class.', at);
  }

  const holder: object = marks.static ? cls : cls.prototype;
  const reflected = reflect('design:returntype', holder, marks.method);
  const declared = marks.call?.returns ?? reflectedType(reflected);
  // A method may return null to say that there is none, as any factory may.
  const returned = declared?.id === 'Nullable' ? first(declared) : declared;
  const name = marks.name ?? (returned?.id === 'Named' ? nameIn(returned) : undefined);
  if (returned?.id === 'Named' && nameIn(returned) !== name) {
    const message = `${label} has two names, ${quote(name)} and ${quote(nameIn(returned))}.`;
    throw createError('invalid-decorator', message, 'keep one.', at);
  }
  const [written = returned?.id === 'Named' ? first(returned) : returned, ...keys] = as as readonly (
    TypeData | undefined
  )[];
  if (!written) {
    const fix = `name its key, as in @Provides({ lifetime, as: [key] }); or ${COMPILER_SETUP}.`;
    throw createError('missing-metadata', `Tenon cannot tell what ${label} returns.`, fix, at);
  }
  const { key, call } = openUp(written, marks.call, label);
  for (const each of [key, ...(keys as TypeData[])]) assertProvidable(each, name, label, at);

  const fn: Callback = marks.static
    ? (...args): unknown => callMethod(cls, marks, args)
    : (instance, ...args): unknown => callMethod(instance as object, marks, args);
  const ownerKey = owner.name === undefined ? owner.key : wrap('Named', owner.key, owner.name);
  const provider: FactoryProvider = {
    kind: 'factory',
    fn,
    async: isAsync(marks, holder),
    deps: deps && toTypes(deps, `@Provides on ${label}`, at),
    call,
    method: { cls, label, marks, owner: marks.static ? undefined : ownerKey },
  };
  return { key, keys: keys as TypeData[], name, provider };
}

/**
 * A generic factory takes its type arguments from the `Any`s of its key, from left to right. So the method's type
 * parameters become `Any`s, and are renumbered in the order in which its return type has them.
 */
function openUp(
  key: TypeData,
  call: CallData | undefined,
  label: string,
): { key: TypeData; call: CallData | undefined } {
  if (!call?.typeParameters || !findPart(key, 'param')) return { key, call };
  const { $tenon, file, line, column, parameters, typeParameters } = call;
  const placesIn = (type: TypeData): TypeData[] =>
    type.id === 'param' || type.id === 'Any' ? [type] : (type.args ?? NONE).flatMap(placesIn);
  const order = placesIn(key).map(({ value }) => value as number | undefined);
  if (key.id === 'param' || order.includes(undefined) || new Set(order).size < order.length) {
    const message = `${label} cannot provide ${nameOf(key)}: a request would not settle its type parameters.`;
    const fix = 'return a generic type that has each type parameter once, as in <T>(): Repository<T>.';
    throw createError('unresolved-type', message, fix, call);
  }
  for (const index of typeParameters.keys()) if (!order.includes(index)) order.push(index);
  const renumbered = typeParameters.map(({ name }, index): TypeData => ({
    id: 'param',
    name,
    value: order.indexOf(index),
  }));
  const renumber = (type: TypeData): TypeData => substitute(type, renumbered);
  return {
    key: substitute(
      key,
      typeParameters.map(() => ANY),
    ),
    call: {
      $tenon,
      file,
      line,
      column,
      call: true,
      parameters: parameters?.map((each) => mapTypes(each, renumber)),
      typeParameters: order.map((index) => {
        const { constraint, default: fallback, ...rest } = typeParameters[index!];
        return { ...rest, constraint: constraint && renumber(constraint), default: fallback && renumber(fallback) };
      }),
    },
  };
}
