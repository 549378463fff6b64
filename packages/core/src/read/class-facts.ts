/**
 * All that is known of a class at run time. Mostly that is its own record. But a decorator or a module mock can put
 * another class in its place, and a function can make many classes from one declaration. Notes tell of those.
 */
import type { Class } from '../model/binding';
import type { ClassData, TypeData } from '../model/metadata';
import { DESCRIBED_NAME, METADATA_VERSION, NOTE, NOTES_NAME, copyOf, type Note, type NoteData } from '../model/packing';
import { unpackText } from '../model/packed-text';
import { NONE } from '../model/types';
import { isAutomock, ownRecordOf, readFormat1, readPacked } from './records';

export interface ClassFacts {
  readonly data: ClassData;
  /** Whether `data` is from the compiler's view of the source, and not from a declaration file. */
  readonly compiled: boolean;
  /** The compiler has not seen the class itself, so `data` says what it stands for, and nothing of what it needs. */
  readonly isUnseen?: boolean;
  /** The class whose place it has taken. */
  readonly original?: Class;
  /** The further ids by which it can be asked for. */
  readonly otherIds?: readonly string[];
  /** For a class that a function made: what tells it from the function's other classes. */
  readonly product?: Pick<TypeData, 'holders' | 'detail'>;
}

const NOTES = Symbol.for(NOTES_NAME);
const DESCRIBED = Symbol.for(DESCRIBED_NAME);
const shared = globalThis as { [NOTES]?: WeakMap<Class, readonly Note[]>; [DESCRIBED]?: WeakMap<Class, ClassData> };

const known = new WeakMap<Class, ClassFacts>();
/** How many notes a class had when its facts were worked out, if it had any. A later call can add one. */
const noted = new WeakMap<Class, number>();
const descriptions = new WeakMap<Class, ClassData>();

export function factsOf(cls: Class): ClassFacts | undefined {
  const notes = shared[NOTES]?.get(cls) ?? NONE;
  const cached = known.get(cls);
  if (cached !== undefined && (notes.length === 0 || noted.get(cls) === notes.length)) return cached;

  const facts = readFacts(cls, notes);
  if (facts === undefined) return undefined;
  known.set(cls, facts);
  if (notes.length > 0) noted.set(cls, notes.length);
  return facts;
}

function readFacts(cls: Class, notes: readonly Note[]): ClassFacts | undefined {
  let facts = factsOfValue(cls, notes);
  for (const note of notes) {
    if (note[0] === NOTE.imported && note[1] !== facts?.data.id) facts = asMock(facts, note[1], noteData(note[2]));
    else if (note[0] === NOTE.held) facts = asProduct(facts, note[1], noteData(note[2]));
  }
  // Vitest gives an automock the `length` of the original, though its constructor does nothing.
  if (facts?.isUnseen && isAutomock(cls)) facts = { compiled: true, data: { ...facts.data, parameters: NONE } };
  return facts;
}

/** What the declarations of a class said, where it was passed to Tenon by code that could not see its source. */
export function descriptionOf(cls: Class): ClassData | undefined {
  const note = shared[NOTES]?.get(cls)?.find((each) => each[0] === NOTE.described);
  if (note && !descriptions.has(cls)) descriptions.set(cls, readPacked(note[2](), cls));
  // Compiled code may override the map's `get` to make older cores fail with a clear error, so this calls the original.
  const older = !note && shared[DESCRIBED] && (WeakMap.prototype.get.call(shared[DESCRIBED], cls) as ClassData);
  return older ? readFormat1(older, cls) : descriptions.get(cls);
}

/** What is known of a class before the notes on how it was imported or held. */
function factsOfValue(cls: Class, notes: readonly Note[]): ClassFacts | undefined {
  const own = ownRecordOf(cls);
  if (own && notes.length === 0) return { data: own, compiled: true };

  // A top-level class keeps its own identity, even if a decorator returns it in place of another.
  const replaced = own && !isLocal(own) ? undefined : notes.find((note) => note[0] === NOTE.replaces);
  const replacement = replaced && asReplacement(cls, own, replaced[2] as Class);
  if (replacement) return replacement;

  const described = descriptionOf(cls);
  if (!own) return described ? { data: described, compiled: false } : asWrapper(cls);
  const facts = { data: own, compiled: true };
  return described && mocksLibrary(own, described) ? asMock(facts, described.id, described) : facts;
}

/** Whether a class of the project's own was imported as one of a library's. */
function mocksLibrary(own: ClassData, described: ClassData): boolean {
  return (own.unique ?? isLocal(own)) && packageOf(own) !== packageOf(described);
}

/** Whether a function declares the class. Its id then has a number after a `~`. */
function isLocal({ id }: ClassData): boolean {
  return /~\d+#/.test(id);
}

function packageOf({ id }: ClassData): string {
  return id.split(/[:#]/, 1)[0];
}

/** A Proxy of a class has its prototype, and a function that wraps one is given it, so that `instanceof` holds. */
function asWrapper(cls: Class): ClassFacts | undefined {
  const owner = (cls.prototype as { constructor?: Class } | null)?.constructor;
  const isWrapper = typeof owner === 'function' && owner !== cls && owner.prototype === cls.prototype;
  const facts = isWrapper ? asReplacement(cls, undefined, owner) : undefined;
  // Unlike a class that a decorator has replaced, its original can be registered beside it.
  return facts && { ...facts, data: { ...facts.data, unique: undefined } };
}

function noteData(text: string): NoteData {
  return unpackText(text) as unknown as NoteData;
}

/**
 * A class that replaces another keeps the original's id and interfaces. Its own record, if it has one, adds parameters
 * and properties.
 */
function asReplacement(cls: Class, record: ClassData | undefined, original: Class): ClassFacts | undefined {
  const before = factsOf(original);
  if (!before) return undefined;
  const { $tenon, id, name, file, line, column, unique, abstract, typeParameters } = before.data;
  const { supers, members, disposable, incomplete } = before.data;
  const baseArgs = typeParameters?.map((parameter, value) => ({ id: 'param', name: parameter.name, value }));
  const place = { $tenon, id, name, file, line, column };
  const data = { ...place, unique, abstract, typeParameters, baseArgs, supers, members, disposable, incomplete };
  const own = record?.id === id ? undefined : record;
  if (own) return { ...before, data: withAdditions(data, own), original, isUnseen: false };
  return { ...before, data, original, isUnseen: /^class\b/.test(Function.prototype.toString.call(cls)) };
}

function withAdditions(data: ClassData, own: ClassData): ClassData {
  return {
    ...data,
    supers: [...(data.supers ?? NONE), ...(own.supers ?? NONE)],
    parameters: passesOn(own) ? undefined : own.parameters,
    properties: own.properties?.map((property) => ({ ...property, file: property.file ?? own.file })),
    disposable: data.disposable ?? own.disposable,
  };
}

/** Whether its constructor is `(...args: any[])`. */
function passesOn({ parameters }: ClassData): boolean {
  return parameters?.length === 1 && parameters[0].rest === true && parameters[0].type.args?.[0].id === 'unresolved';
}

/** A mock has the id, name and interfaces of the class that it stands for. What it needs is its own matter. */
function asMock(own: ClassFacts | undefined, id: string, noted: NoteData): ClassFacts {
  const { name, supers = NONE, file, line, column } = noted;
  if (!own) {
    const data = { $tenon: METADATA_VERSION, id, name, supers, file, line, column };
    return { data, compiled: true, isUnseen: true };
  }
  const all = [...supers, ...(own.data.supers ?? NONE).filter((parent) => !supers.some(({ id }) => id === parent.id))];
  const data = { ...copyOf(own.data), id, name, supers: all, unique: undefined };
  return { ...own, data, otherIds: [...(own.otherIds ?? NONE), own.data.id] };
}

/** The constant that holds a class knows what the type parameters of the function that made it stand for. */
function asProduct(own: ClassFacts | undefined, holder: string, noted: NoteData): ClassFacts {
  const { detail, inheritedParameters, supers = NONE } = noted;
  const facts = own ?? asMock(undefined, holder, noted);
  const incomplete = own ? own.data.incomplete : true;
  const others = (facts.data.supers ?? NONE).filter((parent) => !supers.some(({ id }) => id === parent.id));
  return {
    ...facts,
    compiled: own?.compiled ?? false,
    data: { ...copyOf(facts.data), supers: [...supers, ...others], inheritedParameters, incomplete },
    otherIds: [...(facts.otherIds ?? NONE), holder],
    product: { detail, holders: [...(facts.product?.holders ?? NONE), holder] },
  };
}
