/** Plans one dependency: peels off its markers, and asks the planner for the services under them. */
import type { Binding, Module } from '../model/binding';
import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import { NONE, findPart, first, isOpen, nameIn, nameOf, textOf, unwrap, wrap } from '../model/types';
import { asksFor } from '../read/identity';
import { applyTo, type Candidate } from './matching';
import { Node, type MarkerKind, type Site } from './node';
import type { Planner } from './planner';
import { applicable, choose, duplicate, injectionSite, missing, unbound } from './selection';
import { unusableKey } from './unusable-key';

/** What the markers further out have said. */
export interface Ask {
  readonly name?: Name;
  readonly optional?: boolean;
  /** The nearest marker resolves later, so a `Promise` here is a marker too, and not a key. */
  readonly deferred?: boolean;
  /** The element of a collection, in place of a choice. */
  readonly element?: Candidate;
  /** A Family may leave arguments open. */
  readonly open?: boolean;
}

export const PLAIN: Ask = {};

function marker(planner: Planner, kind: MarkerKind, type: TypeData, inputs: readonly Node[], value?: unknown): Node {
  const node = new Node(planner, kind, type);
  node.inputs = inputs;
  node.value = value;
  return node;
}

export function planType(planner: Planner, type: TypeData, site: Site, ask: Ask = PLAIN): Node {
  switch (type.id) {
    case 'value':
      return marker(planner, 'constant', type, NONE, type.value);
    case 'inner':
      return site.holder!.inner!;
    case 'binding':
      return planner.adopt(type.value as Binding);
    case 'Scope':
      return marker(planner, 'Scope', type, NONE);
    case 'Assisted':
      return marker(planner, 'Assisted', ask.optional ? wrap('Optional', first(type)) : first(type), NONE);
    case 'InjectionSite':
      return marker(
        planner,
        'constant',
        type,
        NONE,
        injectionSite(site.holder?.key ?? type, site.holder?.site ?? site),
      );
    case 'TypeOf':
      return planTypeOf(planner, type, site);
    case 'InModule':
      return planType(planner, first(type), { ...site, module: type.value as Module }, ask);
    case 'Named':
      return planType(planner, first(type), site, { ...ask, name: nameIn(type) });
    case 'Optional':
    case 'Nullable': {
      const node = planType(planner, first(type), site, { ...ask, optional: true });
      return node.kind === 'absent'
        ? marker(planner, 'absent', type, NONE, type.id === 'Nullable' ? null : undefined)
        : node;
    }
    case 'Promise':
    case 'Lazy':
    case 'Meta':
    case 'Factory':
    case 'Owned': {
      if (type.id === 'Promise' && !ask.deferred) break;
      const deferred = type.id !== 'Owned' && type.id !== 'Promise';
      const node = planType(planner, first(type), site, { ...ask, deferred });
      // In `Lazy<T | undefined>`, only the value is optional.
      return node.kind === 'absent' && ask.optional ? node : marker(planner, type.id, type, [node]);
    }
  }
  if (ask.element) return planner.serve(ask.element, site);
  const node = planKey(planner, type, site, ask);
  return ask.optional && node.kind === 'missing' && node.value === 'unbound'
    ? marker(planner, 'absent', type, NONE)
    : node;
}

function planKey(planner: Planner, type: TypeData, site: Site, ask: Ask): Node {
  const { holder } = site;
  const mayBeInner = holder?.inner && (ask.name === undefined || ask.name === holder.binding!.name);
  if (mayBeInner && asksFor(type, holder.key)) return holder.inner!;
  if (holder?.template && findPart(type, 'param')) return marker(planner, 'constant', type, NONE);
  if (type.id === 'Keyed') return planKeyed(planner, type, site, ask);
  const many = type.id === 'Array' || type.id === 'Iterable';
  const leaf = many ? leafOf(first(type), type.id === 'Iterable', ask.name) : { key: type, name: ask.name };
  const unusable = unusableKey(planner, leaf.key, leaf.name, site, ask.open || type.id === 'Family');
  if (unusable) return unusable;
  if (type.id === 'Family') return planFamily(planner, type, site, ask);
  if (many) return planCollection(planner, type, leaf.key, leaf.name, site);
  const choice = choose(planner, type, ask.name, site);
  return choice instanceof Node ? choice : planner.serve(choice, site);
}

/** The key and name under the markers that each element of a collection gets. */
function leafOf(key: TypeData, deferred: boolean, name: Name | undefined): { key: TypeData; name: Name | undefined } {
  if (unwrap(key) === key || (key.id === 'Promise' && !deferred)) return { key, name };
  const defers = ['Lazy', 'Meta', 'Factory'].includes(key.id) || (deferred && key.id === 'Named');
  return leafOf(first(key), defers, key.id === 'Named' ? nameIn(key) : name);
}

/** The key under every marker, collections too. */
function innermost(type: TypeData): TypeData {
  const key = unwrap(type);
  return ['Array', 'Iterable', 'Keyed'].includes(key.id) ? innermost(first(key)) : key;
}

function planCollection(planner: Planner, type: TypeData, key: TypeData, name: Name | undefined, site: Site): Node {
  const kind = type.id as 'Array' | 'Iterable';
  const parts = planner.catalog.partsOf(key, name);
  const whole = choose(planner, wrap('Array', key), name, site);
  const depth = parts.reduce((deepest, part) => Math.max(deepest, part.depth), -1);

  if (!(whole instanceof Node) && whole.binding.depth >= depth) {
    const { binding } = whole;
    if (binding.depth === depth && !binding.overrides)
      return missing(planner, type, 'broken', duplicate([parts[0], binding]));
    if (unwrap(first(type)) !== first(type) && first(type).id !== 'Named' && key !== first(type)) {
      return missing(planner, type, 'broken', {
        code: 'invalid-registration',
        message: `${nameOf(key)}[] is computed as a whole, so it cannot give ${nameOf(type)}.`,
        fix: `put the marker outside, as in Lazy<${nameOf(key)}[]>; or register the elements with append().`,
        location: binding.location,
      });
    }
    const node = planner.serve(whole, site);
    return kind === 'Array' ? node : marker(planner, kind, type, [node], 'whole');
  }
  if (whole instanceof Node && whole.value !== 'unbound') return whole;
  if (!parts.length) return unbound(planner, wrap(kind, key), name, site);

  // A composite is left out of its own collection.
  const consumer = site.holder?.cls;
  const others = parts.filter((binding) => binding.role === 'element' && !(consumer && binding.cls === consumer));
  const matching = applicable(planner, others, key, site);
  const regular = matching.filter(({ binding }) => !binding.fallback);
  const inputs = (regular.length ? regular : matching).map((element) =>
    planType(planner, first(type), site, { element, deferred: kind === 'Iterable' }),
  );
  const node = marker(planner, kind, type, inputs);
  node.depth = depth;
  return node;
}

/** The bindings that a Keyed or a Family of this type could lead to, each with the key that it has an element of. */
function choicesOf(planner: Planner, type: TypeData): { binding: Binding; key: TypeData }[] {
  const key = innermost(first(type));
  const wanted = unwrap(first(type)) === key ? [key] : [key, wrap('Array', key)];
  return wanted
    .flatMap((each) => planner.catalog.related(each).filter((binding) => applyTo(binding, each)))
    .filter(({ role }) => role !== 'decorator' && role !== 'initializer')
    .map((binding) => ({ binding, key: innermost(binding.key) }));
}

const isAvailable = (node: Node): boolean =>
  node.kind !== 'absent' && (node.isService ? node.value !== 'hidden' : node.inputs.every(isAvailable));

function planKeyed(planner: Planner, type: TypeData, site: Site, ask: Ask): Node {
  const unusable = unusableKey(planner, innermost(first(type)), '', site, ask.open);
  if (unusable) return unusable;
  const names = new Set(choicesOf(planner, type).flatMap(({ binding }) => binding.name ?? NONE));
  const entries = [...names]
    .map((name) => [name, planType(planner, first(type), site, { name, optional: true, deferred: true })] as const)
    .filter((entry) => isAvailable(entry[1]));
  if (!entries.length && ask.optional) return marker(planner, 'absent', type, NONE);
  const inputs = entries.map((entry) => entry[1]);
  return marker(planner, 'Keyed', type, inputs, Object.freeze(entries.map((entry) => entry[0])));
}

/** Its closed members are planned now, so that the checks see them. An open one is planned when it is asked for. */
function planFamily(planner: Planner, type: TypeData, site: Site, { name }: Ask): Node {
  const pattern = innermost(first(type));
  if (!findPart(pattern, 'Any')) {
    return missing(planner, type, 'broken', {
      code: 'unresolved-type',
      message: `${nameOf(type)} has no open argument for a class to fill.`,
      fix: 'leave one open, as in Family<Handler<Any>>.',
    });
  }
  const choices = choicesOf(planner, type).filter(({ binding }) => binding.name === name);
  if (!choices.length) return unbound(planner, pattern, name, site);
  const closed = new Map(choices.filter(({ key }) => key.args && !isOpen(key)).map(({ key }) => [textOf(key), key]));
  const close = (part: TypeData, key: TypeData): TypeData =>
    part === pattern ? key : { ...part, args: [close(first(part), key), ...part.args!.slice(1)] };
  const inputs = [...closed.values()].map((key) =>
    planType(planner, close(first(type), key), site, { name, optional: true, deferred: true }),
  );
  const node = marker(planner, 'Family', type, inputs.filter(isAvailable), name);
  node.site = site;
  return node;
}

function planTypeOf(planner: Planner, type: TypeData, site: Site): Node {
  const argument = first(type);
  const unusable = argument.id === 'unresolved' && unusableKey(planner, argument, undefined, site, false);
  const key = planner.catalog.keyOf(argument);
  return unusable || marker(planner, 'constant', type, NONE, Object.freeze({ key, name: nameOf(argument) }));
}
