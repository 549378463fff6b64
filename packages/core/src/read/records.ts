/** Finds the record that the compiler wrote into a class, in either format. */
import { unsupportedFormat, type MetadataHolder } from '../explain/misuse/setup';
import type { Class } from '../model/binding';
import { ownValue } from '../model/marks';
import type { ClassData } from '../model/metadata';
import { CLASS_DATA_NAME, METADATA_VERSION, unpackClass, type PackedClass } from '../model/packing';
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
  if (packed[0] !== METADATA_VERSION) throw unsupportedFormat(packed[0], cls);
  return unpackClass(packed);
}

export function readFormat1(record: ClassData, cls: Class): ClassData {
  if (record.$tenon !== 1) throw unsupportedFormat(record.$tenon, cls);
  return upgrade(record);
}

/** The record that was compiled into this very class, and not inherited, copied from another class or mocked. */
export function ownRecordOf(cls: Class): ClassData | undefined {
  const stated = ownValue(cls, CLASS_DATA);
  if (stated && typeof stated === 'object') return readFormat1(stated as ClassData, cls);
  // esbuild drops an unused class only if each computed key is a well-known symbol, so its input has that key.
  return callMethod(cls, stated) ?? callMethod(cls, ownValue(cls, Symbol.unscopables));
}

function callMethod(cls: Class, method: unknown): ClassData | undefined {
  if (typeof method !== 'function' || !isWrittenIn(cls, method)) return undefined;
  // An automock has put a function that returns nothing in the place of the method.
  const packed: unknown = method.call(cls);
  return Array.isArray(packed) ? readPacked(packed as unknown as PackedClass, cls) : undefined;
}

/**
 * Code that copies statics from class to class copies the method too. It cannot name its class to tell, because esbuild
 * renames a class that names itself. So its text is looked for in that of the class, which takes about a microsecond.
 */
function isWrittenIn(cls: Class, method: object): boolean {
  const text = toString.call(method);
  // A plain function was never in a class's text: the class was compiled to ES5, or the function is a test's spy.
  return toString.call(cls).includes(text) || text.startsWith('function');
}

/** Whether the method of a class has been replaced by one that gives nothing, as happens to all methods of an automock. */
export function isAutomock(cls: Class): boolean {
  const method = ownValue(cls, CLASS_DATA) ?? ownValue(cls, Symbol.unscopables);
  return typeof method === 'function' && method.call(cls) === undefined;
}

/** Whether a class was compiled, but its record has been overwritten by that of another class. */
export function hasLostRecord(cls: Class): boolean {
  const hasMethod = Object.hasOwn(cls, CLASS_DATA) || Object.hasOwn(cls, Symbol.unscopables);
  return hasMethod && /^class\b[^]*(tenon\.class|Symbol\.unscopables)/.test(toString.call(cls)) && !ownRecordOf(cls);
}
