/** Property selection and its guard. */
import type { Fault } from '../diagnostics/fault';
import { list } from '../diagnostics/format';
import type { Binding } from '../model/binding';
import type { Member } from '../model/definition';
import { substitute } from '../model/generics';
import type { Key } from '../model/keys';
import type { PropertyInfo, PropertySelector } from '../model/markers';
import type { PropertyMarks } from '../model/marks';
import type { SourceLocation, TypeData } from '../model/metadata';
import { findPart, isDeclared, isObject, quote, unwrap } from '../model/types';
import { settle } from './dependencies';
import { applyMarks, nameOfAncestor, type Ancestor } from './lineage';
import { isHashed, listProperties, undescribed, type Property } from './property-list';
import { COMPILER_SETUP } from './requests';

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
  readonly info: PropertyInfo;
  readonly selected: boolean;
  readonly allowPrivate: boolean;
  /** Set if the selector read a `key` that is not known: for good, or until the class has its type arguments. */
  readonly blind: 'unknown' | 'open' | undefined;
}

/** Asks the selector about every property, and refuses each selected one that must not or cannot be set. */
export function selectProperties(lineage: readonly Ancestor[], selection: Selection, faults: Fault[]): Member[] {
  const { binding, selector } = selection;
  const sighting = binding.provider?.kind === 'class' ? binding.provider.sighting : undefined;
  if (!selector && !lineage.some(({ marks }) => marks?.properties.length)) return [];
  const members: Member[] = [];
  const unjudged = new Map<Ancestor, Property[]>();
  for (const property of listProperties(lineage, sighting)) {
    const { key, owner, marks, location } = property;
    const marked = applyMarks(property.type, marks, property.optional);
    const type = marked && settle(marked);
    const { info, selected, allowPrivate, blind } = ask(property, type, selection);
    const label = `${nameOfAncestor(owner)}.${info.name}`;

    if (!selected) {
      if (marks && blind !== 'open') faults.push(declined(label, info, location));
      else if (blind === 'unknown' && property.mayBeUnset)
        unjudged.set(owner, [...(unjudged.get(owner) ?? []), property]);
      continue;
    }
    const refusal = refuse(property, info, allowPrivate);
    if (refusal) {
      const heir = nameOfAncestor(lineage[0]);
      const inherited = heir === nameOfAncestor(owner) ? '' : `, which ${heir} inherits,`;
      const [state, why, fix] = refusal;
      const deselect = info.marked ? '' : ' Or make the propertySelector return false for it.';
      faults.push({
        code: 'inaccessible-property',
        message: `${label}${inherited} is ${state}, so it cannot be injected.`,
        hints: [`${info.marked ? '@PropertyInject marks it' : 'The propertySelector selected it'}, but ${why}.`],
        fix: `take it as a constructor parameter; or ${fix}.${deselect}`,
        location,
      });
    } else if (type) {
      members.push({ type, name: info.name, assign: assigner(key!, marks), location });
    } else {
      faults.push({
        code: 'missing-metadata',
        message: `Tenon cannot tell what ${label} needs.`,
        fix: `name its key, as in @PropertyInject(key); or ${COMPILER_SETUP}.`,
        location,
      });
    }
  }
  const suspicions = [
    ...[...unjudged].map(([owner, properties]) => unknownKeys(owner, properties)),
    // The fields of an object that exists can be seen, whatever is known of its class.
    ...(selector && !sighting ? undescribed(lineage) : []).map((owner) => unknownFields(owner, lineage[0])),
  ];
  faults.push(...suspicions.map((fault) => ({ location: binding.location, ...fault, subjects: [binding] })));
  return members;
}

function ask(property: Property, type: TypeData | undefined, { selector, toKey, args }: Selection): Verdict {
  const { name, owner, access, readonly, marks } = property;
  const service = selector && type && unwrap(args ? substitute(type, args) : type);
  const isOpen = !!service && !!findPart(service, 'param');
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
  const answer = selector ? selector(info) : info.marked;
  // A promise is truthy, so an async selector would select every property.
  if (answer instanceof Promise) throw new Error('it returned a promise, which is not an answer');
  return {
    info,
    selected: !!answer,
    allowPrivate: !!marks?.allowPrivate || (isObject(answer) && !!answer.allowPrivate),
    blind: !readsKey ? undefined : isOpen ? 'open' : !service || isUnknown(service) ? 'unknown' : undefined,
  };
}

/** Whether Tenon could not read a type. One that is written as `any` or `unknown` is known, and is no key. */
function isUnknown(type: TypeData): boolean {
  if (type.id === 'unresolved') return type.name !== 'any' && type.name !== 'unknown';
  return isDeclared(type) && !!type.args?.some(isUnknown);
}

function unknownKeys(owner: Ancestor, properties: readonly Property[]): Fault {
  const name = nameOfAncestor(owner);
  const reasons = properties.map(({ type }) => type && findPart(type, 'unresolved')?.value);
  const why = new Set(reasons.map((reason) => String(reason ?? 'it was not compiled with Tenon')));
  const narrow = properties.every(({ access }) => access === 'private')
    ? "p.access !== 'private'"
    : `p.owner !== ${name}`;
  return {
    code: 'unjudged-property',
    message: `the propertySelector goes by key, but Tenon cannot tell the key of ${list(properties.map((each) => quote(each.name)))} in ${name}.`,
    hints: [`The type is not known: ${[...why].join('; ')}. If it is a service, nothing injects it.`],
    fix: `if nothing there needs injecting, say so before the selector reads the key, as in p => ${narrow} && p.key === …. Otherwise select it by its name.`,
    location: properties[0].location,
  };
}

function unknownFields(owner: Ancestor, heir: Ancestor): Fault {
  const name = nameOfAncestor(owner);
  const inherited = owner === heir ? '' : `, which ${nameOfAncestor(heir)} extends,`;
  return {
    code: 'unjudged-property',
    message: `${name}${inherited} has no metadata, so the propertySelector is not asked about its fields.`,
    hints: ['Only its marked properties and its accessors are offered. A field that is a service stays unset.'],
    fix: `${COMPILER_SETUP}; or, if it has no such field, add .suppress('unjudged-property', reason).`,
  };
}

function refuse(
  { key, getterOnly, marks }: Property,
  info: PropertyInfo,
  allowPrivate: boolean,
): [state: string, why: string, fix: string] | undefined {
  const allow = info.marked
    ? 'allow it with @PropertyInject({ allowPrivate: true })'
    : 'allow it by returning { allowPrivate: true } from the selector';
  if (info.static) return ['static', 'every container and scope would share the one value', 'drop "static"'];
  if (getterOnly) return ['a getter with no setter', 'nothing can set it', 'add a setter'];
  if (key === undefined) {
    const fix = 'mark it with @PropertyInject(); or import the symbol, as a value, in the file of the class';
    return ['named by a symbol that is out of reach', 'no compiled file has that symbol as a value', fix];
  }
  if (isHashed(key) && !marks?.set) {
    const fix = 'drop the "#"; or, under standard decorators, mark it with @PropertyInject({ allowPrivate: true })';
    return ['#private', 'JavaScript lets no code outside the class set it', fix];
  }
  if (allowPrivate) return undefined;
  if (info.access !== 'public') {
    return [
      info.access,
      'its class hides it from outside code, and Tenon respects that',
      `make it public; or ${allow}`,
    ];
  }
  return info.readonly ? ['read-only', 'only its own class may set it', `drop "readonly"; or ${allow}`] : undefined;
}

function declined(label: string, { marked }: PropertyInfo, location: SourceLocation | undefined): Fault {
  return {
    code: 'invalid-decorator',
    message: marked
      ? `${label} is marked for injection, but the propertySelector declined it.`
      : `${label} has @Named or @Optional, but nothing selects it for injection.`,
    fix: marked ? 'keep marked properties, as in p => p.marked || …; or remove the mark.' : 'add @PropertyInject().',
    location,
  };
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
