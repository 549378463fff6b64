/** Turns the classes of a `scan` or a `collection` into ordinary bindings. */
import type { Batch, Binding, Class } from '../model/binding';
import type { Fault } from '../model/faults';
import { fitOf, formsFor } from '../model/fit';
import { sameType } from '../model/generics';
import type { TypeData } from '../model/metadata';
import { NONE, findPart, identityOf, isOpen, unwrap } from '../model/types';
import { classType, className, dataOf, declaredType } from '../read/classes';
import { readDefinition } from '../read/definition';
import { toKey, toName } from '../read/requests';

export function expand(source: Binding, faults: Fault[]): Binding[] {
  const batch = source.batch!;
  try {
    return source.role === 'scan' ? expandScan(source, batch, faults) : expandCollection(source, batch);
  } catch (error) {
    faults.push({ kind: 'threw', by: 'scan', binding: source, context: { error } });
    return [];
  }
}

function bindingFor(source: Binding, cls: Class, changes: Partial<Binding>): Binding {
  return source.with({ batch: undefined, provider: { kind: 'class', cls }, ...changes });
}

function expandCollection(source: Binding, { classes }: Batch): Binding[] {
  const elements = classes.flatMap((cls) => {
    const forms = isOpen(source.key) ? formsFor(declaredType(cls), source.key) : NONE;
    const group = forms.length > 1 ? {} : undefined;
    return (forms.length ? forms : [source.key]).map((key) => bindingFor(source, cls, { role: 'element', key, group }));
  });
  return [source, ...elements];
}

function expandScan(source: Binding, batch: Batch, faults: Fault[]): Binding[] {
  const { implementing, targets } = batch;
  const refuse = (fault: Fault): Binding[] => {
    faults.push(fault);
    return [];
  };
  if (!targets.length) return refuse({ kind: 'scan-without-target', scan: source });
  const classes = batch.classes.filter((cls) => !dataOf(cls)?.abstract && batch.filters.every((keep) => keep(cls)));
  const uncompiled = implementing.some((key) => !identityOf(key)) && classes.find((cls) => !dataOf(cls));
  if (uncompiled) return refuse({ kind: 'scan-of-uncompiled', scan: source, cls: uncompiled });

  const bindings = classes.flatMap((cls) => bindingsOf(source, cls, faults));
  if (targets.includes('collection')) {
    bindings.push(...implementing.map((key) => source.with({ role: 'collection', key, batch: undefined })));
  }
  return bindings.length ? bindings : refuse({ kind: 'empty-scan', scan: source });
}

/** Whether a class declares all that a scan asks for. A class that is only like it is reported. */
function implementsAll(source: Binding, cls: Class, faults: Fault[]): boolean {
  const type = declaredType(cls);
  const unmet = source
    .batch!.implementing.filter((target) => formsFor(type, target).length === 0)
    .map((constraint) => ({ fit: fitOf(type, constraint), type, constraint }));
  if (unmet.length > 0 && unmet.every(({ fit }) => fit === 'shape' || fit === 'undecided')) {
    const reported = unmet.find(({ fit }) => fit === 'undecided') ?? unmet[0];
    faults.push({ kind: 'passed-over', unmet: reported, by: 'scan', binding: source, subjects: [source] });
  }
  return unmet.length === 0;
}

const takesOne = (need: TypeData, key: TypeData): boolean => sameType(unwrap(need), key);

function takesAll(need: TypeData, key: TypeData): boolean {
  const { id, args } = unwrap(need);
  return (id === 'Array' || id === 'Iterable' || id === 'Keyed') && takesOne(args![0], key);
}

function bindingsOf(source: Binding, cls: Class, faults: Fault[]): Binding[] {
  if (!implementsAll(source, cls, faults)) return [];
  const { implementing, targets } = source.batch!;
  const own = declaredType(cls);
  const asked = implementing.flatMap((target) => formsFor(own, target));
  const keys = implementing.length > 0 ? asked : own.supers!;
  const { members } = readDefinition(bindingFor(source, cls, {}), undefined, toKey);
  const needs = members.map(({ type }) => type).filter((type) => !findPart(type, 'Named'));

  // A class that takes its own key is a decorator, and one that takes all of that key is a composite.
  const decorated = keys.filter((key) => needs.some((need) => takesOne(need, key)));
  if (decorated.length > 0 && targets.includes('decorators')) {
    return decorated.map((key) => bindingFor(source, cls, { role: 'decorator', key }));
  }
  if (decorated.length > 0 || keys.some((key) => needs.some((need) => takesAll(need, key)))) return [];
  return servicesOf(source, cls, asked, keys);
}

/** `asked` are the keys that `implementing` names, and `keys` those of the collections. All have one instance. */
function servicesOf(source: Binding, cls: Class, asked: readonly TypeData[], keys: readonly TypeData[]): Binding[] {
  const { targets, nameOf: nameFor } = source.batch!;
  const own = declaredType(cls);
  const name = nameFor ? toName(nameFor(cls), `scan().named() for ${className(cls)}`) : source.name;
  const group = {};
  const bindings: Binding[] = [];
  const add = (role: Binding['role'], key: TypeData, incidental = false): void => {
    const fallback = source.fallback || incidental;
    bindings.push(bindingFor(source, cls, { role, key, name, group, incidental, fallback }));
  };
  if (targets.includes('self')) add('service', classType(cls));
  if (targets.includes('interfaces')) {
    for (const key of asked) if (key.id !== own.id || !targets.includes('self')) add('service', key);
    for (const key of own.supers!) if (!asked.some((other) => sameType(other, key))) add('service', key, true);
  }
  if (targets.includes('collection')) for (const key of keys) add('element', key);
  return bindings;
}
