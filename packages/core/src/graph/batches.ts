/** Turns the classes of a `scan` or a `collection` into ordinary bindings. */
import type { Fault } from '../diagnostics/fault';
import { count } from '../diagnostics/format';
import type { Batch, Binding, Class } from '../model/binding';
import { fitOf } from '../model/fit';
import { covers } from '../model/generics';
import type { TypeData } from '../model/metadata';
import { NONE, findPart, first, identityOf, isOpen, nameOf, textOf, unwrap } from '../model/types';
import { classType, className, dataOf, declaredType } from '../read/classes';
import { readDefinition, thrownFault } from '../read/definition';
import { COMPILER_SETUP, toKey, toName } from '../read/requests';
import { undeclaredMatch } from './matching';

export function expand(source: Binding, faults: Fault[]): Binding[] {
  const batch = source.batch!;
  try {
    return source.role === 'scan' ? expandScan(source, batch, faults) : expandCollection(source, batch);
  } catch (error) {
    faults.push(thrownFault(error, 'a function given to scan()', source.location));
    return [];
  }
}

function bindingFor(source: Binding, cls: Class, changes: Partial<Binding>): Binding {
  return source.with({ batch: undefined, provider: { kind: 'class', cls }, ...changes });
}

/** The forms of `target` that a class is, extends or implements. */
function formsOf(cls: Class, target: TypeData): TypeData[] {
  const own = declaredType(cls);
  return [own, ...own.supers!].filter((type) => covers(target, type));
}

function expandCollection(source: Binding, { classes }: Batch): Binding[] {
  const elements = classes.flatMap((cls) => {
    const forms = isOpen(source.key) ? formsOf(cls, source.key) : NONE;
    const group = forms.length > 1 ? {} : undefined;
    return (forms.length ? forms : [source.key]).map((key) => bindingFor(source, cls, { role: 'element', key, group }));
  });
  return [source, ...elements];
}

function expandScan(source: Binding, batch: Batch, faults: Fault[]): Binding[] {
  const { implementing, targets } = batch;
  const refuse = (code: Fault['code'], message: string, fix: string): Binding[] => {
    faults.push({ code, message, fix, location: source.location });
    return [];
  };
  if (!targets.length) {
    const fix = 'end it with .asSelf(), .asInterfaces(), .asCollection() or .asDecorators().';
    return refuse('incomplete-registration', 'a scan() does not say how to register its classes.', fix);
  }
  const classes = batch.classes.filter((cls) => !dataOf(cls)?.abstract && batch.filters.every((keep) => keep(cls)));
  const blind = implementing.some((key) => !identityOf(key)) && classes.find((cls) => !dataOf(cls));
  if (blind) {
    const message = `scan() cannot tell what ${className(blind)} implements.`;
    return refuse('missing-metadata', message, `${COMPILER_SETUP}; or leave it out with .except(${className(blind)}).`);
  }

  const bindings = classes.flatMap((cls) => bindingsOf(source, cls, faults));
  if (targets.includes('collection')) {
    bindings.push(...implementing.map((key) => source.with({ role: 'collection', key, batch: undefined })));
  }
  if (bindings.length) return bindings;
  const wanted = implementing.length ? ` that implements ${implementing.map(nameOf).join(' and ')}` : '';
  return refuse(
    'invalid-registration',
    `a scan() of ${count(batch.classes.length, 'export')} found no class${wanted} to register.`,
    'check that the classes are exported, and say what they implement. Only asDecorators() takes one that consumes its own key.',
  );
}

function bindingsOf(source: Binding, cls: Class, faults: Fault[]): Binding[] {
  const { implementing, targets, nameOf: nameFor } = source.batch!;
  const own = declaredType(cls);
  const unmet = implementing.filter((target) => !formsOf(cls, target).length);
  if (unmet.length && unmet.every((target) => fitOf(own, target) === 'shape')) {
    faults.push(undeclaredMatch(own, unmet[0], 'scan() leaves it out', [source]));
  }
  if (unmet.length) return [];

  const asked = implementing.flatMap((target) => formsOf(cls, target));
  const keys = implementing.length ? asked : own.supers!;
  const { members } = readDefinition(bindingFor(source, cls, {}), undefined, toKey);
  const needs = members.map(({ type }) => type).filter((type) => !findPart(type, 'Named'));
  const takes = (key: TypeData, type: TypeData): boolean => textOf(unwrap(type)) === textOf(key);
  const takesAll = (key: TypeData, type: TypeData): boolean =>
    ['Array', 'Iterable', 'Keyed'].includes(unwrap(type).id) && takes(key, first(unwrap(type)));

  const decorated = keys.filter((key) => needs.some((type) => takes(key, type)));
  if (decorated.length) {
    return targets.includes('decorators')
      ? decorated.map((key) => bindingFor(source, cls, { role: 'decorator', key }))
      : [];
  }
  if (keys.some((key) => needs.some((type) => takesAll(key, type)))) return [];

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
    for (const key of own.supers!) if (!asked.some((other) => textOf(other) === textOf(key))) add('service', key, true);
  }
  if (targets.includes('collection')) for (const key of keys) add('element', key);
  return bindings;
}
