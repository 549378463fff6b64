/** The properties of a class and its bases, each once, from all that the compiler, decorators and prototypes tell. */
import type { InstanceFacts } from '../model/binding';
import type { PropertyInfo } from '../model/markers';
import type { PropertyMarks } from '../model/marks';
import type { PropertyData, SourceLocation, TypeData } from '../model/metadata';
import { NONE, findPart, identityOf } from '../model/types';
import { dataOf } from './classes';
import { inherit, isNative, reflect, reflectedType, type Ancestor } from './lineage';

/** A property as its nearest declaration has it, with the marks of any that it overrides. */
export interface Property extends Pick<PropertyInfo, 'name' | 'access' | 'static' | 'readonly'> {
  /** Absent if it is a symbol that no compiled file has as a value. */
  readonly key: string | symbol | undefined;
  readonly owner: Ancestor;
  readonly getterOnly: boolean;
  readonly optional: boolean;
  /** As declared, in terms of the type parameters of the class being built. */
  readonly type: TypeData | undefined;
  readonly marks: PropertyMarks | undefined;
  readonly location: SourceLocation | undefined;
  /** False for what needs no injecting, whatever its type: a getter, or what a library's constructor is given. */
  readonly mayBeUnset: boolean;
}

interface Entry {
  key: string | symbol | undefined;
  readonly static: boolean;
  readonly owner: Ancestor;
  readonly data?: PropertyData;
  /** The class whose record holds `data`. */
  readonly source?: Ancestor;
  /** Its type as a subclass or a caller sees it, who may know a type argument that its own class does not. */
  seenAs?: TypeData;
  marks?: PropertyMarks;
}

export function isHashed(key: string | symbol | undefined): boolean {
  return typeof key === 'string' && key.startsWith('#');
}

/** Nearest first. */
export function listProperties(lineage: readonly Ancestor[], instanceFacts?: InstanceFacts): Property[] {
  const entries = new Entries(lineage);
  for (const owner of lineage) entries.addDeclared(owner);
  for (const subclass of lineage) entries.addInherited(subclass);
  const [unknown] = undescribed(lineage);
  for (const data of instanceFacts?.type?.inherited ?? NONE) entries.addSeen(data, undefined, unknown);
  // A standard decorator's marks end up on the class that replaces the one with the declaration, so they come after.
  entries.addAllMarks();
  for (const owner of lineage) entries.addFromPrototype(owner);
  if (unknown && instanceFacts) for (const key of instanceFacts.unset) entries.addFound(key, unknown);

  const depth = ({ owner }: Entry): number => lineage.indexOf(owner);
  return entries.all
    .filter((entry) => entry.marks ?? !(isMethod(entry, lineage) || isRedeclared(entry, lineage)))
    .sort((a, b) => depth(a) - depth(b))
    .map((entry) => toProperty(entry, lineage, instanceFacts));
}

/**
 * The classes whose fields nothing lists. One that a decorator or a mixin has put behind a class with known bases is
 * not among them: whatever its type has is listed.
 */
export function undescribed(lineage: readonly Ancestor[]): Ancestor[] {
  const found: Ancestor[] = [];
  let isListed = false;
  for (const ancestor of lineage) {
    const { cls, data, described } = ancestor;
    if (data?.inherited ?? described?.inherited) break;
    if (data) isListed = data.mixedIn === undefined;
    // A mock or a replacement is skipped, since the class that it replaces lists the fields.
    else if (!isListed && !isNative(cls) && !dataOf(cls)) found.push(ancestor);
  }
  return found;
}

class Entries {
  readonly all: Entry[] = [];
  private readonly byKey = new Map<string | symbol | undefined, Entry[]>();

  constructor(private readonly lineage: readonly Ancestor[]) {}

  /** Gives the entry that was there first, if there is one. Each class has `#private` names of its own. */
  add(entry: Entry): Entry {
    const known = this.withKey(entry.key, entry.static).find(({ owner, data }) => {
      if (entry.key === undefined) return data!.name === entry.data!.name;
      return !isHashed(entry.key) || owner === entry.owner;
    });
    if (known) return known;
    // Records that were written in different files differ in whether they can name the symbol.
    const twin = entry.data?.computed && this.all.find((each) => isSameComputed(each, entry));
    if (twin) return this.rekey(twin, twin.key ?? entry.key);
    this.all.push(entry);
    return this.rekey(entry, entry.key);
  }

  addDeclared(owner: Ancestor): void {
    const { data: own, described } = owner;
    // Its declarations may have more: what an augmentation adds, or what an earlier compiler left out.
    // They cannot tell a parameter property from a field, and the class's own record can.
    const isParameter = ({ name }: PropertyData): boolean => !!own?.parameters?.some((each) => each.name === name);
    const more = described === own ? undefined : described?.properties?.filter((each) => !isParameter(each));
    for (const data of [...(own?.properties ?? NONE), ...(more ?? NONE)]) {
      this.add({ key: keyOf(data), static: !!data.static, owner, data, source: owner });
    }
  }

  /** What the checker lists for a base that is not a plain class. It belongs to the nearest base with no record. */
  addInherited(subclass: Ancestor): void {
    const bases = this.lineage.slice(this.lineage.indexOf(subclass) + 1);
    const owner = bases.find(({ data }) => !data) ?? subclass;
    for (const data of subclass.data?.inherited ?? subclass.described?.inherited ?? NONE)
      this.addSeen(data, subclass, owner);
  }

  addAllMarks(): void {
    for (const owner of this.lineage) for (const marks of owner.marks?.properties ?? NONE) this.addMarks(marks, owner);
  }

  addFromPrototype(owner: Ancestor): void {
    this.findSymbols(owner);
    if (!owner.data) this.addAccessors(owner);
  }

  /**
   * Takes a property that the checker lists for a subclass, or for the argument of `buildUp`. With an `owner`, it is
   * added if it is not listed yet. Without one, it only refines the type of a listed property.
   */
  addSeen(data: PropertyData, source: Ancestor | undefined, owner: Ancestor | undefined): void {
    const entry = { key: keyOf(data), static: !!data.static, data, source };
    const isIt = (other: Entry): boolean => {
      if (entry.key === undefined) return other.data?.name === data.name;
      // A `#private` member belongs to one class, whose own record lists it. Only its line tells which that is.
      return !isHashed(entry.key) || other.data?.line === data.line;
    };
    const known =
      owner && !isHashed(entry.key) ? this.add({ ...entry, owner }) : this.withKey(entry.key, entry.static).find(isIt);
    const type = source ? inherit(data.type, source) : data.type;
    if (known && !findPart(type, 'unresolved')) known.seenAs ??= type;
  }

  private addMarks(marks: PropertyMarks, owner: Ancestor): void {
    const { property: key } = marks;
    const entry = this.declarationOf(marks, owner) ?? this.add({ key, static: marks.static, owner });
    this.rekey(entry, key).marks = { ...marks, ...entry.marks };
  }

  /** The class of a method or accessor has its symbol, even if no compiled file does. */
  private findSymbols({ cls }: Ancestor): void {
    if (!this.byKey.has(undefined)) return;
    for (const holder of [cls, cls.prototype]) {
      for (const key of Object.getOwnPropertySymbols(holder)) {
        const entry = this.named(key, holder === cls);
        if (entry) this.rekey(entry, key);
      }
    }
  }

  private addAccessors(owner: Ancestor): void {
    const { prototype } = owner.cls;
    for (const key of Reflect.ownKeys(prototype)) {
      const { get, set } = Object.getOwnPropertyDescriptor(prototype, key)!;
      if ((get ?? set) && key !== '__proto__') this.addFound(key, owner);
    }
  }

  /** A property that was found on a prototype or an object. */
  addFound(key: string | symbol, owner: Ancestor): void {
    this.rekey(this.named(key, false) ?? this.add({ key, static: false, owner }), key);
  }

  /** The declaration that a mark stands on, where its key alone does not tell. */
  private declarationOf({ property: key, static: isStatic }: PropertyMarks, holder: Ancestor): Entry | undefined {
    const { lineage } = this;
    const isAbove = ({ owner }: Entry): boolean => lineage.indexOf(owner) >= lineage.indexOf(holder);
    if (isHashed(key)) {
      const isHolder = ({ owner }: Entry): boolean => !holder.data?.properties || owner === holder;
      const declared = this.withKey(key, isStatic).filter((each) => isAbove(each) && !each.marks);
      return declared.find(isHolder) ?? declared[0];
    }
    if (this.withKey(key, isStatic).length > 0) return undefined;
    const nameless = this.withKey(undefined, isStatic).filter(isAbove);
    const nearest = nameless.filter(({ owner }) => owner === nameless[0].owner);
    return this.named(key, isStatic) ?? (nearest.length === 1 ? nearest[0] : undefined);
  }

  /** A declaration whose symbol is out of reach, and whose name as written is the description of this one. */
  private named(key: string | symbol, isStatic: boolean): Entry | undefined {
    const text = typeof key === 'symbol' ? key.description : key;
    const isIt = ({ data }: Entry): boolean => data!.name.split(/[[\]().'"]/).includes(text!);
    return text && this.withKey(key, isStatic).length === 0 ? this.withKey(undefined, isStatic).find(isIt) : undefined;
  }

  private withKey(key: string | symbol | undefined, isStatic: boolean): Entry[] {
    return this.byKey.get(key)?.filter((each) => each.key === key && each.static === isStatic) ?? [];
  }

  private rekey(entry: Entry, key: string | symbol | undefined): Entry {
    const entries = this.byKey.get(key) ?? [];
    if (!entries.includes(entry)) this.byKey.set(key, [...entries, entry]);
    entry.key = key;
    return entry;
  }
}

function isSameComputed(a: Entry, b: Entry): boolean {
  return a.static === b.static && a.data?.name === b.data?.name && (a.key === undefined || b.key === undefined);
}

function keyOf({ name, computed, ref }: PropertyData): string | symbol | undefined {
  if (!computed) return name;
  const key = identityOf({ id: name, ref });
  return typeof key === 'symbol' || key === undefined ? key : String(key);
}

/** What the class, or the first base that has it, defines under the key. */
function descriptorOf(
  { key, owner, source, static: isStatic }: Entry,
  lineage: readonly Ancestor[],
): PropertyDescriptor | undefined {
  if (key === undefined) return undefined;
  // A field hides what the bases of its class define. Where the class is only a guess, any of them may have it.
  const holders = source === owner ? lineage.slice(0, lineage.indexOf(owner) + 1) : lineage;
  for (const { cls } of holders) {
    const descriptor = Object.getOwnPropertyDescriptor(isStatic ? cls : cls.prototype, key);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** A declaration file writes a private method just as it writes a private field. */
function isMethod(entry: Entry, lineage: readonly Ancestor[]): boolean {
  const { data } = entry;
  const isUntyped = data?.access === 'private' && data.type.id === 'unresolved' && entry.source !== undefined;
  const descriptor = isUntyped ? descriptorOf({ ...entry, source: undefined }, lineage) : undefined;
  return typeof descriptor?.value === 'function' && !descriptor.enumerable;
}

/** Whether a subclass declares it again as a parameter property, which belongs to the constructor. */
function isRedeclared({ key, owner, static: isStatic }: Entry, lineage: readonly Ancestor[]): boolean {
  const subclasses = lineage.slice(0, lineage.indexOf(owner));
  return !isStatic && typeof key === 'string' && subclasses.some(({ data }) => data?.redeclared?.includes(key));
}

function toProperty(entry: Entry, lineage: readonly Ancestor[], instanceFacts: InstanceFacts | undefined): Property {
  const { key, owner, data, marks } = entry;
  const { getterOnly, readonly } = writabilityOf(entry, lineage);
  return {
    key,
    name: key === undefined ? data!.name : String(key),
    owner,
    access: isHashed(key) ? 'private' : (data?.access ?? 'public'),
    static: entry.static,
    readonly,
    getterOnly,
    optional: !!data?.optional,
    type: typeOf(entry, lineage, instanceFacts),
    marks,
    location: locationOf(entry),
    mayBeUnset: !getterOnly && mayBeUnset(entry, lineage),
  };
}

function writabilityOf(entry: Entry, lineage: readonly Ancestor[]): Pick<Property, 'getterOnly' | 'readonly'> {
  const { get, set, writable } = (entry.static ? undefined : descriptorOf(entry, lineage)) ?? {};
  const getterOnly = !!entry.data?.getterOnly || (get !== undefined && set === undefined);
  return { getterOnly, readonly: getterOnly || !!entry.data?.readonly || writable === false };
}

function locationOf({ owner, source, data }: Entry): SourceLocation | undefined {
  const record = source?.data ?? owner.data;
  return record && { file: data?.file ?? record.file, line: data?.line ?? record.line, column: 1 };
}

function mayBeUnset({ key, owner, data, static: isStatic }: Entry, lineage: readonly Ancestor[]): boolean {
  if (isStatic || owner.data?.parameters?.some(({ name }) => name === key)) return false;
  // An accessor that the checker does not list belongs to the platform, or is no part of its class's API.
  return data !== undefined || undescribed(lineage).includes(owner);
}

function typeOf(
  entry: Entry,
  lineage: readonly Ancestor[],
  instanceFacts: InstanceFacts | undefined,
): TypeData | undefined {
  const { key, data, source, seenAs } = entry;
  const declared = data && (source ? inherit(data.type, source) : data.type);
  // Nothing gives `buildUp` type arguments but the type of its argument.
  const isOpen = !declared || findPart(declared, 'unresolved') || (instanceFacts && findPart(declared, 'param'));
  if (!isOpen) return declared;
  if (seenAs) return seenAs;
  if (key === undefined || (declared && declared.id !== 'unresolved')) return declared;
  const reflected = lineage.map(({ cls }) => reflect('design:type', cls.prototype, key)).find(Boolean);
  return reflectedType(reflected) ?? declared;
}
