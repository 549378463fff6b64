/** Random programs, as plain data: registrations, and a script that uses them. */
import fc from 'fast-check';

export type Marker = 'plain' | 'optional' | 'all' | 'owned' | 'lazy' | 'factory' | 'promised';
export type Lifetime = 'transient' | 'scoped' | 'singleton';
export type Tag = 'job' | 'step' | undefined;

export interface Need {
  key: number;
  marker: Marker;
}

export interface Binding {
  id: number;
  /** 0 is the root. Each further container is a child of the one before. */
  container: number;
  key: number;
  role: 'service' | 'element' | 'decorator';
  provider: 'compiled class' | 'plain class' | 'factory' | 'async factory' | 'value' | 'scope value' | 'alias';
  /** Absent on an alias, and on a decorator that takes that of its inner service. */
  lifetime: Lifetime | undefined;
  tag: Tag;
  /** Only lower keys, so there is no cycle. An alias has one, which is its target. */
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
const need = fc.record({ key: index, marker });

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
    ['scope value', 1],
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
});
type Draft = typeof draft extends fc.Arbitrary<infer T> ? T : never;

const command: fc.Arbitrary<Command> = fc.oneof(
  { weight: 4, arbitrary: fc.record({ do: fc.constant('get'), place: index, need, ambient: sometimes }) },
  { weight: 4, arbitrary: fc.record({ do: fc.constant('getAsync'), place: index, need, ambient: sometimes }) },
  { weight: 4, arbitrary: fc.record({ do: fc.constant('use'), handle: index, place: index, ambient: fc.boolean() }) },
  {
    weight: 2,
    arbitrary: fc.record({ do: fc.constant('open'), place: index, tag, supply: sometimes.map((not) => !not) }),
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
  if (provider === 'alias') return { ...ready, lifetime: undefined, needs: [{ key: needs[0].key, marker: 'plain' }] };
  return binding;
}

function assemble(main: Draft[], extra: Draft[], firstScoped: number, containers: number): Binding[] {
  const drafts = [
    ...main.map((each, key): Draft => ({ ...each, key, container: 0, role: 'service', condition: undefined })),
    ...extra
      .map((each) => ({ ...each, key: each.key % main.length, container: each.container % containers }))
      // A scope value stands alone under its key, so that every scope can set it.
      .filter(({ key, provider }) => provider !== 'scope value' && main[key].provider !== 'scope value'),
  ];
  const bindings = drafts.map((each, id) => settle(each, id, firstScoped));
  for (const binding of bindings) {
    const { condition: kind, consumer } = drafts[binding.id];
    const consumers = bindings.filter((each) => hasClass(each) && each.key > binding.key);
    if (kind && consumers.length) binding.condition = { kind, consumer: consumers[consumer % consumers.length].id };
    // A second plain registration in one container would only be a duplicate.
    const isTwin = (other: Binding) =>
      other.role === 'service' &&
      !other.condition &&
      other.key === binding.key &&
      other.container === binding.container;
    if (isTwin(binding) && bindings.slice(0, binding.id).some(isTwin)) binding.role = 'element';
  }
  // Now and then, a key is left to the children, or to nobody.
  return bindings.filter(({ id }) => id >= main.length || !drafts[id].reckless || !drafts[id].statesLifetime);
}

export const programs: fc.Arbitrary<Program> = fc
  .record({
    main: fc.array(draft, { minLength: 1, maxLength: 7, size: 'max' }),
    extra: fc.array(draft, { maxLength: 7, size: 'max' }),
    firstScoped: fc.nat(3),
    containers: weighted([1, 2], [2, 2], [3, 1]),
    mixesContainers: fc.boolean(),
    script: fc.array(command, { maxLength: 30, size: 'max' }),
  })
  .map(({ main, extra, firstScoped, containers, mixesContainers, script }) => {
    const keys = main.length;
    const bindings = assemble(main, extra, firstScoped, containers);
    const opening = Array.from({ length: containers }, (_, place): Command[] => [
      { do: 'open', place, tag: 'job', supply: true },
      { do: 'open', place: containers + 2 * place, tag: 'step', supply: false },
    ]);
    // High keys have the deepest graphs, so they are asked for most.
    const toKey = (n: number) => keys - 1 - Math.min(n % keys, Math.floor(n / keys) % keys);
    // The rules leave open whether a child's condition changes a parent's plan.
    const mixes = mixesContainers && !bindings.some(({ container, condition }) => container && condition);
    function adapt(each: Command): Command {
      if ('need' in each) return { ...each, need: { ...each.need, key: toKey(each.need.key) } };
      if (containers === 1) return each;
      // A child's disposal does not end a parent's scope, which may hold consumers of the child's singletons.
      if (each.do === 'dispose' && mixes) return { ...each, place: containers + (each.place % (2 * containers)) };
      return each.do === 'use' && !mixes ? { ...each, ambient: false } : each;
    }
    return { keys, containers, bindings, script: [...opening.flat(), ...script.map(adapt)] };
  });
