/** Reads a `@Provides` method as a factory. */
import { cannotProvide, providesOnDecorator, twoNames, unknownResult } from '../explain/misuse/marks';
import type { Binding, Callback, FactoryProvider } from '../model/binding';
import { substitute } from '../model/generics';
import type { Name } from '../model/keys';
import type { MethodMarks } from '../model/marks';
import type { CallData, SourceLocation, TypeData } from '../model/metadata';
import { ANY, NONE, findPart, first, isDeclared, isMarker, nameIn, wrap } from '../model/types';
import { className } from './classes';
import { mapTypes } from './fields';
import { reflect, reflectedType } from './lineage';
import { callMethod, isAsync } from './methods';
import { toTypes } from './requests';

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
  if (findPart(key, 'unresolved')) throw cannotProvide(label, key, 'unresolved', at);
  const element = key.id === 'Array' ? first(key) : key;
  if (isMarker(element) || NO_SERVICES.includes(element.id)) throw cannotProvide(label, key, 'marker', at);
  if (name === undefined && !isDeclared(element)) throw cannotProvide(label, key, 'bare', at);
}

const NO_SERVICES = ['Any', 'void', 'undefined', 'never'];

/** `owner` is the binding of the method's class. */
export function readProvides(owner: Binding, marks: MethodMarks, around: SourceLocation | undefined): Provided {
  const cls = owner.cls!;
  const label = `${className(cls)}.${String(marks.method)}`;
  const at = marks.call ?? around;
  const { as = NONE, deps } = marks.provides!;
  if (owner.role === 'decorator' && !marks.static) throw providesOnDecorator(label, at);

  const holder: object = marks.static ? cls : cls.prototype;
  const { type, name } = resultOf(marks, holder, label, at);
  const written = as.at(0) ?? type;
  if (!written) throw unknownResult(label, at);
  const { key, call } = openUp(written, marks.call, label);
  const keys = as.slice(1);
  for (const each of [key, ...keys]) assertProvidable(each, name, label, at);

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
  return { key, keys, name, provider };
}

/** The key that a method returns, if that is known, and the name that it provides it under. */
function resultOf(
  marks: MethodMarks,
  holder: object,
  label: string,
  at: SourceLocation | undefined,
): { type: TypeData | undefined; name: Name | undefined } {
  const declared = marks.call?.returns ?? reflectedType(reflect('design:returntype', holder, marks.method));
  // A method may return null to say that there is none, as any factory may.
  const type = declared?.id === 'Nullable' ? first(declared) : declared;
  if (type?.id !== 'Named') return { type, name: marks.name };
  const name = nameIn(type);
  if (marks.name !== undefined && marks.name !== name) throw twoNames(label, marks.name, name, at);
  return { type: first(type), name };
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
    throw cannotProvide(label, key, 'unsettled', call);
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
