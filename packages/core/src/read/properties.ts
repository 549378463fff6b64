/** Property selection and its guard. */
import type { Fault } from '../diagnostics/fault';
import type { Member } from '../model/definition';
import type { Key } from '../model/keys';
import type { PropertyInfo, PropertySelector } from '../model/markers';
import type { PropertyMarks } from '../model/marks';
import type { PropertyData, SourceLocation, TypeData } from '../model/metadata';
import { NONE, findPart, isDeclared, unwrap } from '../model/types';
import { className } from './classes';
import { settle } from './dependencies';
import { applyMarks, inherit, reflect, reflectedType, type Ancestor } from './lineage';
import { COMPILER_SETUP } from './requests';

/** A property as its nearest declaration has it, with the marks of any that it overrides. */
interface Property {
  readonly key: string | symbol;
  readonly owner: Ancestor;
  readonly static: boolean;
  readonly data: PropertyData | undefined;
  marks?: PropertyMarks;
}

const isHashed = (key: string | symbol): boolean => typeof key === 'string' && key.startsWith('#');

function collect(lineage: readonly Ancestor[]): Property[] {
  const properties: Property[] = [];
  for (const owner of lineage) {
    const declare = (key: string | symbol, isStatic: boolean, data?: PropertyData): Property => {
      const same = (other: Property): boolean =>
        other.key === key && other.static === isStatic && (other.owner === owner || !isHashed(key));
      return properties.find(same) ?? properties[properties.push({ key, owner, static: isStatic, data }) - 1];
    };
    for (const data of owner.data?.properties ?? NONE) declare(data.name, !!data.static, data);
    for (const marks of owner.marks?.properties ?? NONE) {
      const property = declare(marks.property, marks.static);
      property.marks = { ...marks, ...property.marks };
    }
    if (owner.data) continue;
    for (const [name, { get, set }] of Object.entries(Object.getOwnPropertyDescriptors(owner.cls.prototype))) {
      if ((get ?? set) && name !== '__proto__') declare(name, false);
    }
  }
  return properties;
}

/** Asks the selector about every property, and refuses each selected one that must not or cannot be set. */
export function selectProperties(
  lineage: readonly Ancestor[],
  selector: PropertySelector | undefined,
  toKey: (type: TypeData) => Key,
  faults: Fault[],
): Member[] {
  if (!selector && !lineage.some(({ marks }) => marks?.properties.length)) return [];
  const members: Member[] = [];
  for (const property of collect(lineage)) {
    const { key, owner, data, marks } = property;
    const descriptor = Object.getOwnPropertyDescriptor(owner.cls.prototype, key);
    const getterOnly = data?.getterOnly ?? (descriptor?.get !== undefined && descriptor.set === undefined);
    const declared = data ? inherit(data.type, owner) : reflectedType(reflect('design:type', owner.cls.prototype, key));
    const marked = applyMarks(declared, marks, data?.optional);
    const type = marked && settle(marked);
    const service = type && unwrap(type);
    const info: PropertyInfo = {
      name: String(key),
      owner: owner.cls,
      access: isHashed(key) ? 'private' : (data?.access ?? 'public'),
      static: property.static,
      readonly: getterOnly || !!data?.readonly || descriptor?.writable === false,
      key: selector && service && isDeclared(service) && !findPart(service, 'param') ? toKey(service) : undefined,
      marked: !!marks?.marked,
    };
    const label = `${className(owner.cls)}.${info.name}`;
    const location = owner.data && { file: owner.data.file, line: data?.line ?? owner.data.line, column: 1 };
    const answer = selector ? selector(info) : info.marked;
    const allowPrivate = marks?.allowPrivate || (typeof answer === 'object' && answer?.allowPrivate);

    if (!answer) {
      if (marks) faults.push(declined(label, info, location));
      continue;
    }
    const refusal = refuse(info, getterOnly, !!allowPrivate, marks);
    if (refusal) {
      const heir = lineage[0] === owner ? '' : `, which ${className(lineage[0].cls)} inherits,`;
      const [state, why, fix] = refusal;
      const deselect = info.marked ? '' : ' Or make the propertySelector return false for it.';
      faults.push({
        code: 'inaccessible-property',
        message: `${label}${heir} is ${state}, so it cannot be injected.`,
        hints: [`${info.marked ? '@PropertyInject marks it' : 'The propertySelector selected it'}, but ${why}.`],
        fix: `take it as a constructor parameter; or ${fix}.${deselect}`,
        location,
      });
    } else if (type) {
      members.push({ type, name: info.name, assign: assigner(key, marks), location });
    } else {
      faults.push({
        code: 'missing-metadata',
        message: `Tenon cannot tell what ${label} needs.`,
        fix: `name its key, as in @PropertyInject(key); or ${COMPILER_SETUP}.`,
        location,
      });
    }
  }
  return members;
}

function refuse(
  info: PropertyInfo,
  getterOnly: boolean,
  allowPrivate: boolean,
  marks: PropertyMarks | undefined,
): [state: string, why: string, fix: string] | undefined {
  const allow = info.marked
    ? 'allow it with @PropertyInject({ allowPrivate: true })'
    : 'allow it by returning { allowPrivate: true } from the selector';
  if (info.static) return ['static', 'every container and scope would share the one value', 'drop "static"'];
  if (getterOnly) return ['a getter with no setter', 'nothing can set it', 'add a setter'];
  if (isHashed(info.name) && !marks?.set) {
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
  const set = isHashed(key) ? marks?.set : undefined;
  return (instance, value, absent) => {
    const target = instance as Record<PropertyKey, unknown>;
    if (absent && (value === undefined || target[key] !== undefined)) return;
    if (set) set(instance, value);
    // A plain assignment would change the prototype.
    else if (key === '__proto__')
      Object.defineProperty(instance, key, { value, writable: true, enumerable: true, configurable: true });
    else target[key] = value;
  };
}
