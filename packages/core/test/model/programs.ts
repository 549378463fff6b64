/** Random programs, as plain data: registrations, and a script that uses them. */
import fc from 'fast-check';
import { areTwins, entryOf, inForce, targetsOf, type Entry } from './in-force';

export type Marker = 'plain' | 'optional' | 'all' | 'owned' | 'lazy' | 'factory' | 'promised';
export type Lifetime = 'transient' | 'scoped' | 'singleton';
export type Tag = 'job' | 'step' | undefined;

/** The argument of a generic key. Only `A` meets the constraint. */
export type Form = 'A' | 'B' | 'Any';
export type Name = 'x' | 'y' | undefined;

/** The keys that may be generic. A class can pass its type argument on to the first two. */
export const GENERIC_KEYS = [1, 2, 4];

export interface Need {
  key: number;
  /** `Any` is the argument that the holder itself was asked for with. */
  form?: Form;
  name?: Name;
  marker: Marker;
  /** Absent for a parameter. A getter cannot be set, so the guard refuses it. */
  member?: 'property' | 'getter';
}

export interface Binding {
  id: number;
  /** 0 is the root. Each further container is a child of the one before. */
  container: number;
  key: number;
  form?: Form;
  /** It is an open class whose type parameter has the constraint. */
  constrained?: boolean;
  name?: Name;
  fallback?: boolean;
  overrides?: boolean;
  role: 'service' | 'element' | 'decorator';
  provider: 'compiled class' | 'plain class' | 'factory' | 'async factory' | 'value' | 'scope value' | 'alias';
  /** Absent on an alias, and on a decorator or override that takes that of the service. */
  lifetime: Lifetime | undefined;
  tag: Tag;
  /** Only lower keys, so there is no cycle. An alias has one, which is its target. Parameters come first. */
  needs: Need[];
  hook: 'none' | 'sync' | 'async';
  disposal: 'none' | 'sync' | 'async' | 'onDispose' | 'external';
  /** `consumer` is the id of a binding that has a class. */
  condition: { kind: 'when' | 'whenInjectedInto' | 'whenWithin'; consumer: number } | undefined;
}

/** Places and handles are given by a number, which wraps round at however many there are by then. */
export type Command =
  | { do: 'open'; place: number; tag: Tag; supply: boolean }
  | { do: 'get' | 'getAsync'; place: number; need: Need; ambient: boolean }
  | { do: 'use'; handle: number; place: number; ambient: boolean }
  | { do: 'dispose'; place: number };

export interface Program {
  keys: number;
  generic: number[];
  containers: number;
  bindings: Binding[];
  script: Command[];
}

export const hasClass = ({ provider }: Binding) => provider.endsWith('class');
export const isBuilt = (binding: Binding) => hasClass(binding) || binding.provider.endsWith('factory');

function weighted<const T>(...choices: [T, number][]) {
  return fc.constantFrom(...choices.flatMap(([choice, weight]) => Array<T>(weight).fill(choice)));
}

const index = fc.nat(59);
const sometimes = weighted([false, 5], [true, 1]);
const tag = weighted<Tag>([undefined, 4], ['job', 2], ['step', 1]);
const marker = weighted<Marker>(
  ['plain', 12],
  ['optional', 1],
  ['all', 2],
  ['owned', 2],
  ['lazy', 2],
  ['factory', 2],
  ['promised', 1],
);
const name = weighted<Name>([undefined, 5], ['x', 2], ['y', 1]);
const need = fc.record({
  key: index,
  form: weighted<Form>(['A', 2], ['B', 2], ['Any', 3]),
  name: weighted<Name>([undefined, 8], ['x', 2], ['y', 1]),
  marker,
  member: weighted<Need['member']>([undefined, 20], ['property', 17], ['getter', 3]),
});

const draft = fc.record({
  key: index,
  container: weighted([0, 3], [1, 2], [2, 1]),
  role: weighted(['service', 3], ['element', 2], ['decorator', 2]),
  provider: weighted<Binding['provider']>(
    ['compiled class', 7],
    ['plain class', 4],
    ['factory', 3],
    ['async factory', 2],
    ['value', 1],
    ['scope value', 2],
    ['alias', 1],
  ),
  lifetime: fc.constantFrom<Lifetime>('transient', 'scoped', 'singleton'),
  statesLifetime: sometimes,
  reckless: sometimes,
  tag,
  needs: fc.array(need, { maxLength: 3 }),
  hook: weighted(['none', 16], ['sync', 3], ['async', 1]),
  disposal: weighted(['none', 2], ['sync', 3], ['async', 2], ['onDispose', 1], ['external', 1]),
  condition: weighted([undefined, 3], ['when', 1], ['whenInjectedInto', 1], ['whenWithin', 2]),
  consumer: index,
  form: weighted<Form>(['A', 2], ['B', 1], ['Any', 3]),
  constrained: weighted([false, 2], [true, 1]),
  name,
  fallback: sometimes,
  overrides: weighted([false, 2], [true, 1]),
});

/** Each program uses only some of these, or too few would be free of faults. */
const features = fc.record({
  generics: fc.boolean(),
  names: fc.boolean(),
  properties: fc.boolean(),
  overrides: fc.boolean(),
});
type Features = typeof features extends fc.Arbitrary<infer T> ? T : never;
type Draft = typeof draft extends fc.Arbitrary<infer T> ? T : never;

const command: fc.Arbitrary<Command> = fc.oneof(
  { weight: 4, arbitrary: fc.record({ do: fc.constant('get'), place: index, need, ambient: sometimes }) },
  { weight: 4, arbitrary: fc.record({ do: fc.constant('getAsync'), place: index, need, ambient: sometimes }) },
  { weight: 4, arbitrary: fc.record({ do: fc.constant('use'), handle: index, place: index, ambient: fc.boolean() }) },
  {
    weight: 2,
    arbitrary: fc.record({ do: fc.constant('open'), place: index, tag, supply: weighted([true, 2], [false, 1]) }),
  },
  { weight: 1, arbitrary: fc.record({ do: fc.constant('dispose'), place: index }) },
);

/** Keys under `firstScoped` have no scoped service, so that most singletons have something safe to hold. */
function settle(given: Draft, id: number, firstScoped: number): Binding {
  const { key, container, role } = given;
  let { provider, lifetime, needs }: Pick<Binding, 'provider' | 'lifetime' | 'needs'> = given;
  needs = key ? needs.map((each) => ({ ...each, key: each.key % key })) : [];
  if (role === 'decorator' && !provider.endsWith('class')) provider = 'factory';
  if (provider === 'alias' && !needs.length) provider = 'value';
  if (provider === 'scope value' && key < firstScoped) provider = 'value';
  if (lifetime === 'scoped' && key < firstScoped) lifetime = 'singleton';
  if (role === 'decorator' && !given.statesLifetime) lifetime = undefined;
  if (lifetime === 'singleton' && !given.reckless)
    needs = needs.map((each) => (each.key < firstScoped ? each : { ...each, marker: 'factory' }));

  const { hook, disposal } = given;
  const tag = lifetime === 'scoped' ? given.tag : undefined;
  const binding = { id, container, key, role, provider, lifetime, tag, needs, hook, disposal, condition: undefined };
  const ready = { ...binding, tag: undefined, needs: [], hook: 'none' as const };
  if (provider === 'value') return { ...ready, lifetime: 'singleton', disposal: 'sync' };
  if (provider === 'scope value') return { ...ready, lifetime: 'scoped', disposal: 'sync' };
  if (provider === 'alias') return { ...ready, lifetime: undefined, needs: [{ ...needs[0], marker: 'plain' }] };
  return binding;
}

/** A need as the program's keys allow it. Most ask for a name that is there. */
function adaptNeed({ key, form, name, marker }: Need, generic: number[], bindings: Binding[]): Need {
  const isNamed = bindings.some((each) => each.key === key && each.name);
  return { key, form: generic.includes(key) ? form : undefined, name: isNamed ? name : undefined, marker };
}

/** Settles forms, names and members, which depend on the other bindings. */
function adaptNeeds(binding: Binding, generic: number[], bindings: Binding[], { properties }: Features): Need[] {
  const needs = binding.needs.map((given): Need => {
    const member = properties && hasClass(binding) ? given.member : undefined;
    return { ...adaptNeed(given, generic, bindings), member };
  });
  // Only a compiled class and an alias can pass a type argument on. The class does so in one property.
  const mayPass = binding.form === 'Any' && (binding.provider === 'compiled class' || binding.provider === 'alias');
  const passing = needs.find(({ form, key }) => mayPass && form === 'Any' && key < GENERIC_KEYS[2]);
  const others = needs.filter((each) => each !== passing).map(closeNeed);
  const passed = passing && hasClass(binding) ? { ...passing, name: undefined, member: 'property' as const } : passing;
  return [
    ...others.filter(({ member }) => !member),
    ...(passed ? [{ ...passed, marker: 'plain' as const }] : []),
    ...others.filter(({ member }) => member),
  ];
}

const closeNeed = (need: Need): Need => (need.form === 'Any' ? { ...need, form: 'A' } : need);

/** The rules do not say what an override takes from an alias, or from two bindings that nothing tells apart. */
function canOverride(binding: Binding, earlier: Binding[]) {
  if (binding.provider === 'alias') return false;
  const { replaced, outranked } = targetsOf(binding, inForce(earlier, binding.container));
  const places = replaced.map(({ fallback, condition }) => JSON.stringify([!!fallback, condition]));
  const targets = [...replaced, ...outranked];
  return (
    targets.length > 0 &&
    targets.every((each) => each.binding.provider !== 'alias') &&
    new Set(places).size === places.length &&
    outranked.every(({ condition, fallback }) => outranked.length === 1 && !condition && !fallback)
  );
}

interface Sketch {
  main: Draft[];
  extra: Draft[];
  firstScoped: number;
  containers: number;
  features: Features;
}

function assemble({ main, extra, firstScoped, containers, features }: Sketch, generic: number[]): Binding[] {
  const drafts: Draft[] = [
    ...main.map((each, key): Draft => ({ ...each, key, container: 0, role: 'service', condition: undefined })),
    ...extra
      .map((each) => ({ ...each, key: each.key % main.length, container: each.container % containers }))
      // A scope value stands alone under its key, so that every scope can set it.
      .filter(({ key, provider }) => provider !== 'scope value' && main[key].provider !== 'scope value'),
  ];
  const bindings = drafts.map((each, id): Binding => {
    const binding = settle(each, id, firstScoped);
    const isExtra = id >= main.length;
    // The main binding of a generic key is open, so that most forms have an answer.
    const form = generic.includes(each.key) ? (isExtra ? each.form : 'Any') : undefined;
    return {
      ...binding,
      form,
      constrained: isExtra && form === 'Any' && binding.provider === 'compiled class' && each.constrained,
      name: isExtra && features.names ? each.name : undefined,
      fallback: features.names && each.role !== 'decorator' && binding.provider !== 'scope value' && each.fallback,
    };
  });
  for (const binding of bindings) {
    binding.needs = adaptNeeds(binding, generic, bindings, features);
    const { condition: kind, consumer } = drafts[binding.id];
    const consumers = bindings.filter((each) => hasClass(each) && each.key > binding.key);
    if (kind && consumers.length) binding.condition = { kind, consumer: consumers[consumer % consumers.length].id };
    // A second plain registration in one container would only be a duplicate.
    const isTwin = (other: Binding) =>
      other.container === binding.container && areTwins(entryOf(other), entryOf(binding));
    if (bindings.slice(0, binding.id).some(isTwin)) binding.role = 'element';
  }
  // Now and then, a key is left to the children, or to nobody.
  const kept = bindings.filter(({ id }) => id >= main.length || !drafts[id].reckless || !drafts[id].statesLifetime);

  const wanted = kept.filter(({ id }) => features.overrides && id >= main.length && drafts[id].overrides);
  const settled = kept.filter((each) => !wanted.includes(each));
  for (const binding of wanted.sort((a, b) => a.container - b.container)) {
    const keepsLifetime = isBuilt(binding) && !drafts[binding.id].statesLifetime;
    const override: Binding = {
      ...binding,
      ...(keepsLifetime && { lifetime: undefined, tag: undefined }),
      role: 'service',
      overrides: true,
      condition: undefined,
      constrained: false,
      fallback: false,
    };
    if (canOverride(override, settled)) settled.push(override);
  }
  return settled;
}

export const programs: fc.Arbitrary<Program> = fc
  .record({
    main: fc.array(draft, { minLength: 1, maxLength: 7, size: 'max' }),
    extra: fc.array(draft, { maxLength: 7, size: 'max' }),
    firstScoped: fc.nat(3),
    containers: weighted([1, 2], [2, 2], [3, 1]),
    mixesContainers: fc.boolean(),
    features,
    script: fc.array(command, { maxLength: 30, size: 'max' }),
  })
  .map((sketch) => {
    const { main, containers, mixesContainers, script } = sketch;
    const keys = main.length;
    const mayBeGeneric = (key: number) => key < keys && main[key].provider !== 'scope value';
    const generic = sketch.features.generics ? GENERIC_KEYS.filter(mayBeGeneric) : [];
    const bindings = assemble(sketch, generic);
    const opening = Array.from({ length: containers }, (_, place): Command[] => [
      { do: 'open', place, tag: 'job', supply: true },
      { do: 'open', place: containers + 2 * place, tag: 'step', supply: false },
    ]);
    // High keys have the deepest graphs, so they are asked for most.
    const toKey = (n: number) => keys - 1 - Math.min(n % keys, Math.floor(n / keys) % keys);
    // The rules leave open whether a child's condition changes a parent's plan.
    const isConditional = ({ binding, condition }: Entry) => binding.container && condition;
    const depths = Array.from({ length: containers }, (_, depth) => depth);
    const mixes = mixesContainers && !depths.some((depth) => inForce(bindings, depth).some(isConditional));
    function adapt(each: Command): Command {
      if ('need' in each)
        return { ...each, need: closeNeed(adaptNeed({ ...each.need, key: toKey(each.need.key) }, generic, bindings)) };
      if (containers === 1) return each;
      // A child's disposal does not end a parent's scope, which may hold consumers of the child's singletons.
      if (each.do === 'dispose' && mixes) return { ...each, place: containers + (each.place % (2 * containers)) };
      return each.do === 'use' && !mixes ? { ...each, ambient: false } : each;
    }
    return { keys, generic, containers, bindings, script: [...opening.flat(), ...script.map(adapt)] };
  });

/** Most registrations compete for one key, and the script asks for every key, form and name, in two scopes each. */
export const contests: fc.Arbitrary<Program> = fc
  .record({
    main: fc.array(draft, { minLength: 3, maxLength: 4 }),
    extra: fc.array(draft, { minLength: 2, maxLength: 7, size: 'max' }),
    containers: weighted([1, 2], [2, 2], [3, 1]),
    features,
  })
  .map((sketch) => {
    const contested = 1;
    const calm = (each: Draft): Draft => ({
      ...each,
      provider: each.provider === 'scope value' ? 'compiled class' : each.provider,
      tag: undefined,
      reckless: false,
    });
    const main = sketch.main.map(calm).map((each, key): Draft => {
      if (key <= contested) return each;
      const needs = each.needs.map((need) => ({ ...need, key: contested }));
      return {
        ...each,
        provider: 'compiled class',
        lifetime: each.lifetime === 'singleton' ? 'transient' : each.lifetime,
        needs,
      };
    });
    const extra = sketch.extra
      .map(calm)
      .map((each): Draft => ({ ...each, key: contested, role: each.key % 2 ? 'service' : each.role }));
    const generic = sketch.features.generics ? [contested] : [];
    const bindings = assemble({ ...sketch, main, extra, firstScoped: 0 }, generic);
    const { containers } = sketch;
    const needs = main.flatMap((_, key): Need[] => {
      if (key !== contested) return [{ key, marker: 'plain' }];
      const forms = generic.length ? (['A', 'B'] as const) : [undefined];
      const names = sketch.features.names ? ([undefined, 'x', 'y'] as const) : [undefined];
      return forms.flatMap((form) =>
        names.flatMap((name) => (['plain', 'all'] as const).map((marker) => ({ key, form, name, marker }))),
      );
    });
    const script = Array.from({ length: 2 * containers }, (_, scope): Command[] => [
      { do: 'open', place: scope % containers, tag: undefined, supply: false },
      ...needs.map((need) => ({ do: 'getAsync' as const, place: containers + scope, need, ambient: false })),
    ]);
    return { keys: main.length, generic, containers, bindings, script: script.flat() };
  });
