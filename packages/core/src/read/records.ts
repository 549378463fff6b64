/** Finds the record that the compiler wrote into a class, in either format. */
import { unsupportedFormat, type MetadataHolder } from '../explain/misuse/setup';
import type { Class } from '../model/binding';
import { ownValue } from '../model/marks';
import type { ClassData } from '../model/metadata';
import {
  CLASS_DATA_NAME,
  METADATA_VERSION,
  RECORD_PREFIX,
  unpackClass,
  type FunctionAt,
  type PackedClass,
} from '../model/packing';
import { upgrade } from './format-1';

const CLASS_DATA = Symbol.for(CLASS_DATA_NAME);
const { toString } = Function.prototype;

/** A key or the record of a call, both of which are plain objects in either format. */
export function readRecord<T extends { readonly $tenon?: number }>(record: T, holder: MetadataHolder): T {
  if (record.$tenon === METADATA_VERSION) return record;
  if (record.$tenon === 1) return upgrade(record);
  throw unsupportedFormat(record.$tenon, holder);
}

export function readPacked(packed: PackedClass, cls: Class): ClassData {
  const record = String(packed[0]);
  if (!record.startsWith(RECORD_PREFIX)) throw unsupportedFormat(/\d+/.exec(record)?.[0], cls);
  return unpackClass(record, (place) => functionIn(packed, place));
}

function functionIn(packed: PackedClass | undefined, place: number): unknown {
  return packed?.at(place < 0 ? place : place + 1);
}

export function readFormat1(record: ClassData, cls: Class): ClassData {
  if (record.$tenon !== 1) throw unsupportedFormat(record.$tenon, cls);
  return upgrade(record);
}

/** The record that was compiled into this very class, and not inherited, copied from another class or mocked. */
export function ownRecordOf(cls: Class): ClassData | undefined {
  const source = toString.call(cls);
  const record = recordIn(source);
  if (record !== undefined) return unpackClass(record, lazyFunctions(cls, record));

  const stated = methodOf(cls);
  if (typeof stated === 'object' && stated !== null) return readFormat1(stated as ClassData, cls);
  const packed = typeof stated === 'function' && isWrittenIn(source, stated) ? callMethod(cls) : undefined;
  return packed && readPacked(packed, cls);
}

/** If `class` occurs a second time before the first record, that record may belong to an inner class. */
const INNER_CLASS = /\bclass\b(?!["'`])/g;

/**
 * The record as it stands in the source of a class. Calling the method would make the engine compile it, which takes
 * 16 µs and was a sixth of a whole start. Undefined if there is none, or if a tool has changed how it is written.
 */
function recordIn(source: string): string | undefined {
  const start = source.startsWith('class') ? source.indexOf(RECORD_PREFIX) : -1;
  if (start < 0) return undefined;
  INNER_CLASS.lastIndex = 1;
  if (INNER_CLASS.test(source.slice(0, start))) return undefined;
  const end = source.indexOf(source[start - 1], start);
  const record = source.slice(start, end);
  const isWhole = source[end + 1] === ']' || source[end + 1] === ',';
  return isWhole && !record.includes('\\') ? record : undefined;
}

/** The method is called only when one of its functions is needed. By then another class's may have been copied over it. */
function lazyFunctions(cls: Class, record: string): FunctionAt {
  let packed: PackedClass | undefined;
  return (place) => {
    packed ??= callMethod(cls);
    return packed?.[0] === record ? functionIn(packed, place) : undefined;
  };
}

/** esbuild drops an unused class only if each computed key is a well-known symbol, so its input has that key. */
function methodOf(cls: Class): unknown {
  return ownValue(cls, CLASS_DATA) ?? ownFunction(cls, Symbol.unscopables);
}

function ownFunction(cls: Class, key: symbol): unknown {
  const value = ownValue(cls, key);
  return typeof value === 'function' ? value : undefined;
}

function callMethod(cls: Class): PackedClass | undefined {
  const method = methodOf(cls);
  const packed: unknown = typeof method === 'function' ? method.call(cls) : undefined;
  return Array.isArray(packed) ? (packed as unknown as PackedClass) : undefined;
}

/** Code that copies statics from class to class copies the method too. It is then not in the source of its class. */
function isWrittenIn(source: string, method: object): boolean {
  const text = toString.call(method);
  // A plain function was never in a class's source: the class was compiled to ES5, or the function is a test's spy.
  return source.includes(text) || text.startsWith('function');
}

/** Whether the method of a class has been replaced by one that gives nothing, as happens to all methods of an automock. */
export function isAutomock(cls: Class): boolean {
  return typeof methodOf(cls) === 'function' && callMethod(cls) === undefined;
}
