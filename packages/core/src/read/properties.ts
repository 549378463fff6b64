/** Property selection and its guard. */
import type { Binding } from '../model/binding';
import type { Member } from '../model/definition';
import { substitute } from '../model/generics';
import type { Key } from '../model/keys';
import type { PropertyInfo, PropertySelector } from '../model/markers';
import type { PropertyMarks } from '../model/marks';
import type { TypeData } from '../model/metadata';
import type { ReadFault, Refusal } from '../model/read-faults';
import { findPart, isDeclared, isObject, unwrap } from '../model/types';
import { settle } from './dependencies';
import { applyMarks, nameOfAncestor, type Ancestor } from './lineage';
import { isHashed, listProperties, undescribed, type Property } from './property-list';

/** What the guard needs besides the class. */
export interface Selection {
  readonly binding: Binding;
  readonly selector: PropertySelector | undefined;
  readonly toKey: (type: TypeData) => Key;
  /** The type arguments of the class, so that a selector sees the key that a property of type `T` has. */
  readonly args: readonly (TypeData | undefined)[] | undefined;
}

/** What a selector made of one property. */
interface Verdict {
  readonly answer: ReturnType<PropertySelector>;
  /** Set if the selector read a `key` that is not known: for good, or until the class has its type arguments. */
  readonly unknownKey: 'for-good' | 'for-now' | undefined;
}

/** Asks the selector about every property, and refuses each selected one that must not or cannot be set. */
export function selectProperties(lineage: readonly Ancestor[], selection: Selection, faults: ReadFault[]): Member[] {
  const { binding, selector } = selection;
  const instanceFacts = binding.provider?.kind === 'class' ? binding.provider.instanceFacts : undefined;
  if (!selector && !lineage.some(({ marks }) => marks?.properties.length)) return [];
  const heir = nameOfAncestor(lineage[0]);
  const members: Member[] = [];
  const unjudged: Property[] = [];
  for (const property of listProperties(lineage, instanceFacts)) {
    const type = dependencyOf(property);
    const verdict = ask(property, type, selection);
    // A promise is truthy, so an async selector would select every property.
    if (verdict.answer instanceof Promise) {
      faults.push({ kind: 'async-selector', binding });
      return [];
    }
    const fault = faultOf(property, type, verdict, heir);
    if (fault) faults.push(fault);
    else if (verdict.answer) members.push(memberOf(property, type!));
    else if (verdict.unknownKey === 'for-good' && property.mayBeUnset) unjudged.push(property);
  }
  faults.push(...unknownKeys(unjudged, binding));
  // The fields of an object that exists can be seen, whatever is known of its class.
  if (selector && !instanceFacts) faults.push(...unknownFields(lineage, binding));
  return members;
}

function dependencyOf({ type, marks, optional }: Property): TypeData | undefined {
  const marked = applyMarks(type, marks, optional);
  return marked && settle(marked);
}

function memberOf({ name, key, marks, location }: Property, type: TypeData): Member {
  return { type, name, assign: assigner(key!, marks), location };
}

function ask(property: Property, type: TypeData | undefined, { selector, toKey, args }: Selection): Verdict {
  const { name, owner, access, readonly, marks } = property;
  if (!selector) return { answer: marks?.marked ?? false, unknownKey: undefined };
  const service = type && unwrap(args ? substitute(type, args) : type);
  const isOpen = service !== undefined && findPart(service, 'param') !== undefined;
  const key = service && isDeclared(service) && !isOpen ? toKey(service) : undefined;
  let readsKey = false;
  const info: PropertyInfo = {
    name,
    owner: owner.cls,
    access,
    static: property.static,
    readonly,
    get key() {
      readsKey = true;
      return key;
    },
    marked: !!marks?.marked,
  };
  const answer = selector(info);
  return { answer, unknownKey: readsKey ? howUnknown(service, isOpen) : undefined };
}

function howUnknown(service: TypeData | undefined, isOpen: boolean): Verdict['unknownKey'] {
  if (isOpen) return 'for-now';
  return !service || isUnknown(service) ? 'for-good' : undefined;
}

/** Whether Tenon could not read a type. One that is written as `any` or `unknown` is known, and is no key. */
function isUnknown(type: TypeData): boolean {
  if (type.id === 'unresolved') return type.name !== 'any' && type.name !== 'unknown';
  return isDeclared(type) && !!type.args?.some(isUnknown);
}

function faultOf(
  property: Property,
  type: TypeData | undefined,
  verdict: Verdict,
  heir: string,
): ReadFault | undefined {
  const { name, marks, location: at } = property;
  const place = { owner: nameOfAncestor(property.owner), property: name, at };
  const marked = !!marks?.marked;
  const { answer, unknownKey } = verdict;
  if (!answer) return marks && unknownKey !== 'for-now' ? { kind: 'declined-property', ...place, marked } : undefined;
  const allowPrivate = marks?.allowPrivate || (isObject(answer) && answer.allowPrivate);
  const why = refusalOf(property, Boolean(allowPrivate));
  if (why) return { kind: 'refused-property', ...place, heir, marked, why };
  return type ? undefined : { kind: 'untyped-property', ...place };
}

function refusalOf(property: Property, allowPrivate: boolean): Refusal | undefined {
  const { key, access, marks } = property;
  if (property.static) return 'static';
  if (property.getterOnly) return 'getter-only';
  if (key === undefined) return 'unreachable-symbol';
  if (isHashed(key) && !marks?.set) return 'hashed';
  if (allowPrivate) return undefined;
  if (access !== 'public') return access;
  return property.readonly ? 'readonly' : undefined;
}

/** One fault for each class that declares some of these properties. */
function unknownKeys(unjudged: readonly Property[], binding: Binding): ReadFault[] {
  return [...new Set(unjudged.map(({ owner }) => owner))].map((owner) => {
    const own = unjudged.filter((property) => property.owner === owner);
    return {
      kind: 'unknown-property-keys',
      owner: nameOfAncestor(owner),
      properties: own.map(({ name }) => name),
      reasons: own.map(({ type }) => type && (findPart(type, 'unresolved')?.value as string | undefined)),
      areAllPrivate: own.every(({ access }) => access === 'private'),
      at: own[0].location,
      subjects: [binding],
    };
  });
}

function unknownFields(lineage: readonly Ancestor[], binding: Binding): ReadFault[] {
  const heir = nameOfAncestor(lineage[0]);
  const owners = undescribed(lineage).map(nameOfAncestor);
  return owners.map((owner) => ({ kind: 'unknown-fields', owner, heir, binding, subjects: [binding] }));
}

function assigner(key: string | symbol, marks: PropertyMarks | undefined): Member['assign'] {
  const { get, set } = (isHashed(key) && marks) || {};
  return (instance, value, absent) => {
    const target = instance as Record<PropertyKey, unknown>;
    if (absent && (value === undefined || (set ? get?.(instance) : target[key]) !== undefined)) return;
    if (set) set(instance, value);
    // A plain assignment would change the prototype.
    else if (key === '__proto__')
      Object.defineProperty(instance, key, { value, writable: true, enumerable: true, configurable: true });
    else target[key] = value;
  };
}
