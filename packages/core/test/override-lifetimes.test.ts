/** What an override takes over from the binding that it replaces, and which bindings it leaves alone. */
import { Container, meta, named, token, type Any, type Meta } from '@tenon/core';
import { expectDiagnostics } from './diagnostics/support';
import { Clock, Post, User, type Dated, type Store } from './samples';
import { faults, messageOf } from './support';

class Cache<T> implements Store<T> {
  item?: T;
}
class DatedCache<T extends Dated> extends Cache<T> {}
class Fake<T> extends Cache<T> {}
class Page {
  constructor(readonly clock: Clock) {}
}
const [A, B] = [token<any>('A'), token<any>('B')];
const make = () => ({});

let container: Container;
beforeEach(() => void (container = new Container()));

const lifetimesOf = (name: string) =>
  container.inspect().nodes.flatMap((node) => (node.name.startsWith(name) ? [node.tag ?? node.lifetime] : []));

describe('a closed override of open bindings has the lifetime', () => {
  beforeEach(() => {
    container.register<Store<Any>>().to(DatedCache).singleton();
    container.register<Store<Any>>().to(Cache).scoped().asFallback();
  });

  test('of the one that would have answered', () => {
    container.override<Store<Post>>().to(Fake);
    expect(lifetimesOf('Fake')).toEqual(['singleton']);
  });

  test('not of one whose constraint is not met', () => {
    container.override<Store<User>>().to(Fake);
    expect(lifetimesOf('Fake')).toEqual(['scoped']);
  });

  test('that it states', () => {
    container.override<Store<Post>>().to(Fake).transient();
    expect(lifetimesOf('Fake')).toEqual(['transient']);
  });
});

describe('an override with a condition', () => {
  class FakeClock extends Clock {}

  test('that is new has the lifetime of the plain binding, which stays', () => {
    container.register(Clock).whenWithin(User).singleton();
    container.register(Clock).scoped('job');
    container.override(Clock).to(FakeClock).whenInjectedInto(Page);
    expect([lifetimesOf('FakeClock'), lifetimesOf('Clock')]).toEqual([['job'], ['singleton', 'job']]);
  });

  test('replaces the binding with that very condition, and none with another kind of it', () => {
    container.register(Clock).whenInjectedInto(Page).singleton();
    container.register(Clock).whenWithin(Page).scoped();
    container.override(Clock).to(FakeClock).whenInjectedInto(Page);
    expect([lifetimesOf('FakeClock'), lifetimesOf('Clock')]).toEqual([['singleton'], ['scoped']]);
  });

  test('has the lifetime of a binding with another condition, if there is no other', () => {
    container.register(Clock).when(Boolean).singleton();
    container.override(Clock).to(FakeClock).whenInjectedInto(Page);
    expect(lifetimesOf('FakeClock')).toEqual(['singleton']);
  });

  test('leaves the elements of that class alone', () => {
    container.register(Clock);
    container.append(A).to(Clock);
    container.override(Clock).to(FakeClock).whenInjectedInto(Page);
    expect(container.getAll(A)[0]).not.toBeInstanceOf(FakeClock);
  });
});

describe('an override of an alias', () => {
  test('has the lifetime of the service at the end of the chain, leaving conditions aside', () => {
    container.register(Clock).when(Boolean).singleton();
    container.register(Clock).scoped();
    container.register(B).toAlias(Clock);
    container.register(A).toAlias(B);
    container.override(A).to(User);
    expect(lifetimesOf('User')).toEqual(['scoped']);
  });

  test('that leads nowhere, or back to itself, has the lifetime that its class would have', () => {
    container = new Container({ defaultLifetime: 'scoped' });
    container.register(A).toAlias(A);
    container.register(B).toAlias(Clock);
    for (const key of [A, B]) container.override(key).toFactory(make);
    expect([lifetimesOf('A'), lifetimesOf('B'), faults(container)]).toEqual([['scoped'], ['scoped'], []]);
  });
});

test('an override of one form leaves an element of that generic class alone', () => {
  container.register(Cache<Any>);
  container.append(A).to(Cache);
  container.override<Cache<User>>().to(Fake);
  expect([container.get<Cache<User>>().constructor, container.getAll(A)[0].constructor]).toEqual([Fake, Cache]);
});

test('a partly open override replaces the narrower open bindings, and no wider or closed one', () => {
  container.register<Store<Any>>().to(Cache);
  container.register<Store<Set<Any>[]>>().toFactory(() => new Cache<never>());
  container.register<Store<User[]>>().toFactory(() => new Cache<never>());
  container.override<Store<Any[]>>().toFactory(() => new Fake<never>());
  const stores = [container.get<Store<Set<User>[]>>(), container.get<Store<User[]>>(), container.get<Store<User>>()];
  expect(stores.map((store) => store.constructor)).toEqual([Fake, Cache, Cache]);
});

test('an override keeps the metadata, unless it has its own', () => {
  for (const key of [A, B]) container.register(key).toValue(1).withMetadata({ rank: 1, old: true });
  container.override(A).toValue(2);
  container.override(B).toValue(2).withMetadata({ rank: 2 }).withMetadata({ new: true });
  expect([A, B].map((key): Meta<unknown, unknown> => container.get(meta(key))).map(({ metadata }) => metadata)).toEqual(
    [
      { rank: 1, old: true },
      { rank: 2, new: true },
    ],
  );
});

describe('an override has nothing to replace', () => {
  expectDiagnostics({
    'beside named bindings'(container) {
      container.register(A).toValue(1).named('main');
      container.override(A).toValue(2);
    },
    'beside elements': (container) => [container.append(A).toValue(1), container.override(A).toValue(2)],
    'under its name'(container) {
      container.register(A).toValue(1).named('main');
      container.override(named(A, 'spare') as never as typeof A).toValue(2);
    },
    'among what a scan registers': (container) => [container.scan([Clock]).asSelf(), container.override(User)],
    'with, since it is unfinished': (container) => [container.register(A).toValue(1), container.override(A)],
  });

  test('and says so at once, naming the key that the class provides', () => {
    container.register(B).toValue(1);
    container.register(A).to(Clock);
    expect(messageOf(() => container.override(Clock))).toMatchSnapshot();
  });
});

test('two closed overrides of one open singleton have an instance each', () => {
  container.register<Store<Any>>().to(Cache).singleton();
  container.override<Store<User>>().toFactory(make);
  container.override<Store<Post>>().toFactory(make);
  expect(container.get<Store<User>>()).not.toBe(container.get<Store<Post>>());
});
