/** Turns the arguments of `discover()` into the marked classes that they stand for. */
import { TenonError } from '../diagnostics/error';
import { errorOf } from '../explain/diagnostics';
import { discoveredTooEarly, lostMark, noMarkedClass, notSearched, pathAtRunTime } from '../explain/misuse/searches';
import type { Binding, Class } from '../model/binding';
import type { CallData, FoundData, SourceLocation } from '../model/metadata';
import type { ReadFault } from '../model/read-faults';
import { NONE, isObject } from '../model/types';
import { className, dataOf, isClass } from '../read/classes';
import { readFound, isMarked, markedClassOf, foundClassOf } from '../read/found';
import { isAutomock, readRecord } from '../read/records';
import { takeCall } from '../read/requests';
import { classesIn } from './scan';

export interface Discovered {
  /** Each once, by path and then by line. */
  readonly classes: readonly Class[];
  readonly at: CallData | undefined;
}

function takeFound(args: unknown[]): FoundData | undefined {
  const [record] = args;
  if (!isObject(record) || !('$tenon' in record) || !('found' in record)) return undefined;
  return readRecord(args.shift() as FoundData, 'discovery');
}

/** The classes that the compiler found and imported. */
function importedClasses({ found }: FoundData, at: SourceLocation | undefined): Class[] {
  let values: readonly unknown[] = NONE;
  try {
    values = found();
  } catch (error) {
    throw discoveredTooEarly(at, error as Error);
  }
  return values.map((value) => {
    // Node gives an ES module all the exports of a CommonJS one as its default.
    const cls = typeof value === 'function' ? value : (value as { default?: unknown } | undefined)?.default;
    if (!isClass(cls)) throw discoveredTooEarly(at);
    // Vitest's automock has a copy of the marks, with their lists emptied, and no record.
    if (markedClassOf(cls) && (dataOf(cls) || !isAutomock(cls))) return cls;
    throw lostMark(className(cls), dataOf(cls) ?? at);
  });
}

function passedClasses(source: unknown, index: number, at: SourceLocation | undefined): Class[] {
  if (Array.isArray(source) && source.length === 0) return [];
  const classes = classesIn([source], at, 'discover').filter(isMarked);
  if (classes.length) return classes;
  throw noMarkedClass(index, at);
}

function byPlace(a: SourceLocation | undefined, b: SourceLocation | undefined): number {
  const [one, other] = [a?.file ?? '', b?.file ?? ''];
  return one === other ? (a?.line ?? 0) - (b?.line ?? 0) : one < other ? -1 : 1;
}

export function readDiscover(args: unknown[]): Discovered {
  const at = takeCall(args);
  const record = takeFound(args);
  const unsearched = args.find((each) => typeof each === 'string' && !record?.paths.includes(each));
  if (unsearched !== undefined && at) throw pathAtRunTime(unsearched, at);
  if (unsearched !== undefined || (!args.length && !record && !at)) throw notSearched();
  const imported = record ? importedClasses(record, at) : NONE;
  const passed = args.flatMap((source, index) => (typeof source === 'string' ? [] : passedClasses(source, index, at)));
  // The compiler lists its classes in order, and reading the place of each would take longer than all the rest.
  if (passed.length === 0) return { classes: imported, at };
  const placed = [...new Set([...imported, ...passed])].map((cls) => ({ cls, place: dataOf(markedClassOf(cls)!) }));
  return { classes: placed.sort((a, b) => byPlace(a.place, b.place)).map(({ cls }) => cls), at };
}

/** The bindings of a class and of its `@Provides` methods. `at` stands in where a class has no place of its own. */
export function foundBindings(cls: Class, at: SourceLocation | undefined): Binding[] {
  return readFound(cls, at, toOneError);
}

function toOneError(faults: readonly ReadFault[]): Error {
  return new TenonError(faults.flatMap((fault) => errorOf(fault).diagnostics));
}

/** The bindings of the classes that are not among `existing` yet. */
export function newlyFound({ classes, at }: Discovered, existing: readonly Binding[]): Binding[] {
  const known = new Set(existing.map(foundClassOf));
  const bindings: Binding[] = [];
  for (const cls of classes) if (!known.has(cls)) bindings.push(...foundBindings(cls, at));
  return bindings;
}
