/** Turns the arguments of `register` and its kin into a binding. */
import { markerAsKey, noElements, unresolvedKey } from '../explain/builder-misuse';
import { Binding, type Batch, type Callback, type Class, type Draft } from '../model/binding';
import type { SourceLocation, TypeData } from '../model/metadata';
import { ANY, NONE, first, identityOf, isDeclared, isMarker, nameIn } from '../model/types';
import { unresolvedPart } from '../plan/unusable-key';
import { isClass } from '../read/classes';
import { leadingKey, takeCall, toClass, toFunction } from '../read/requests';
import { classProvider } from './builder';
import { classesIn } from './scan';

function assertKey(key: TypeData, method: string, at: SourceLocation | undefined): void {
  if (key.args === undefined && key.detail === undefined && isDeclared(key)) return;
  if (unresolvedPart(key)) throw unresolvedKey(method, key, at);
  if (key.id === 'Any' || (isMarker(key) && key.id !== 'Array' && key.id !== 'Promise'))
    throw markerAsKey(method, key, at);
}

/** `count` is how many arguments the method has at the least. */
export function startBinding(role: Binding['role'], method: string, args: unknown[], count = 1): Draft<Binding> {
  const at = takeCall(args);
  const given = leadingKey(args, count, method, at);
  const isNamed = given.id === 'Named';
  const binding: Draft<Binding> = new Binding(role, isNamed ? first(given) : given, at);
  if (isNamed) binding.name = nameIn(given);
  // The only function that is a key is a class.
  if (typeof args[0] !== 'function') assertKey(binding.key, method, at);
  return binding;
}

/** A class that is passed as a value provides itself. */
export function serviceBinding(role: 'service' | 'element', method: string, args: unknown[]): Binding {
  const binding = startBinding(role, method, args);
  const isInstantiated = binding.key.class && binding.key.args && isClass(identityOf(binding.key));
  if (typeof args[0] === 'function' || isInstantiated || args.length > 1)
    binding.provider = classProvider(args[0], args[1], method, binding.location);
  return binding;
}

function batchOf(classes: readonly Class[]): Batch {
  return { classes, implementing: NONE, filters: NONE, targets: NONE };
}

export function collectionBinding(args: unknown[]): Binding {
  const binding = startBinding('collection', 'collection', args, 2);
  const [{ location }, elements] = [binding, args[1]];
  if (!Array.isArray(elements)) throw noElements(elements, location);
  binding.batch = batchOf(
    Array.from(elements, (each, i) => toClass(each, `element ${i + 1} of collection()`, location)),
  );
  return binding;
}

export function initializerBinding(args: unknown[]): Binding {
  const binding = startBinding('initializer', 'initialize', args, 2);
  binding.hooks = [{ run: toFunction(args[1], 'initialize()', binding.location), async: false }];
  return binding;
}

export function fillerBinding(args: unknown[]): Binding {
  const at = takeCall(args);
  const fn = toFunction<Callback>(args[0], 'fillMissing()', at);
  return new Binding('filler', ANY, at).with({ provider: { kind: 'factory', fn, async: false } });
}

export function scanBinding(args: unknown[]): Binding {
  const binding: Draft<Binding> = new Binding('scan', ANY, takeCall(args));
  binding.batch = batchOf(classesIn(args, binding.location));
  return binding;
}
