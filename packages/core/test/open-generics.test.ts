import { Container, keyOf, type Any, type Lazy, type TypeOf } from '@tenon/core';
import { Clock, Post, User, type Dated, type Store } from './samples';
import { faults, messageOf, thrown } from './support';

let container: Container;
beforeEach(() => void (container = new Container()));

describe('an open generic', () => {
  interface Pair<A, B> {
    items?: [A, B];
  }

  test('that repeats a parameter answers only equal arguments, and beats one that is wholly open', () => {
    class Twins<T> implements Pair<T, T> {}
    class OfUser<B> implements Pair<User, B> {}
    class Mixed<A, B> implements Pair<A, B> {}
    container.register<Pair<Any, Any>>().to(Twins);
    container.register<Pair<Any, Any>>().to(OfUser);
    expect([container.has<Pair<Store<Post>, Store<Post>>>(), container.has<Pair<Post, User>>()]).toEqual([true, false]);
    const other = new Container();
    other.register<Pair<Any, Any>>().to(Mixed);
    other.register<Pair<Any, Any>>().to(OfUser);
    expect([other.get<Pair<User, Post>>(), other.get<Pair<Post, User>>()]).toStrictEqual([new OfUser(), new Mixed()]);
  });

  test('tells literal arguments apart', () => {
    container.register<Store<'a'>>().toValue({ item: 'a' });
    expect([container.has<Store<'a'>>(), container.has<Store<'b'>>()]).toEqual([true, false]);
  });

  test('can take its type argument itself', () => {
    class Holder<T> implements Store<T> {
      constructor(readonly item: T) {}
    }
    container.register<Store<Any>>().to(Holder);
    container.register(Clock);
    expect(container.get<Store<Clock>>().item).toBeInstanceOf(Clock);
  });

  test('that grows without end says how', () => {
    class Growing<T> implements Store<T> {
      constructor(readonly next: Lazy<Store<T[]>>) {}
    }
    container.register<Store<Any>>().to(Growing);
    const [{ message, hints }] = thrown(() => container.get<Store<Clock>>()).diagnostics;
    expect([message, hints[0]]).toEqual([
      'Growing needs ever larger forms of Store<Any>, without end.',
      'Store<Clock> leads to Store<Clock[]>, and so on. Lazy does not help: every form is planned.',
    ]);
  });

  test('is named in messages as it is written', () => {
    const keys = [
      keyOf<Pair<User, Post>>(),
      keyOf<Store<User & Dated>>(),
      keyOf<Store<[User, 'a']>>(),
      keyOf<Store<{ id: 1 }>>(),
    ];
    expect(keys.map((key) => key.description)).toEqual([
      'Pair<User, Post>',
      'Store<Dated & User>',
      'Store<[User, "a"]>',
      'Store<{ id: 1; }>',
    ]);
  });

  test('that is erased, or has an erased argument, is refused', () => {
    const ask = <T>() => [() => container.get<T>(), () => container.get<Store<T>>(), () => container.has<Store<T>>()];
    expect(ask().map((each) => thrown(each).diagnostics[0].message)).toEqual([
      'T is not a key: it is a type parameter, which is erased before the code runs.',
      'Store<T> is not a key: as for T, it is a type parameter, which is erased before the code runs.',
      'Store<T> is not a key: as for T, it is a type parameter, which is erased before the code runs.',
    ]);
  });
});

describe('several open generics', () => {
  class User {}
  class Order {}
  class Batch<T> {
    items: T[] = [];
  }
  interface Store<T> {
    describe(item?: T): string;
  }
  class AnyStore<T> implements Store<T> {
    constructor(readonly type: TypeOf<T>) {}
    describe = () => `any ${this.type.name}`;
  }
  class FakeStore<T> implements Store<T> {
    describe = (_?: T) => 'fake';
  }
  class BatchStore<T> implements Store<Batch<T>> {
    describe = (_?: Batch<T>) => 'batch';
  }

  it('that differ by what their classes implement are no duplicates', () => {
    const container = new Container();
    container.register<Store<Any>>().to(AnyStore);
    container.register<Store<Any>>().to(BatchStore);
    expect([faults(container), container.get<Store<Batch<User>>>().describe()]).toEqual([[], 'batch']);
    const twice = container.fork();
    twice.register<Store<Any>>().to(FakeStore);
    expect(faults(twice)).toEqual(['duplicate-binding']);
  });

  it('are shown in the forms that are used, and are not torn by having several', () => {
    const container = new Container({ defaultLifetime: 'singleton' });
    container.register<Store<Any>>().to(AnyStore);
    container.register<Store<Order>>().to(AnyStore);
    container.register(User).toFactory((_: Store<User>) => new User());
    expect(faults(container)).toEqual([]);
    expect(
      container
        .inspect()
        .nodes.map(({ name }) => name)
        .sort(),
    ).toEqual(['AnyStore<Order>', 'AnyStore<User>', 'User']);
  });

  it('may recur with larger arguments if a closed registration ends that', () => {
    class Growing<T> implements Store<T> {
      constructor(readonly wider: Store<Batch<T>>) {}
      describe = () => `+${this.wider.describe()}`;
    }
    const container = new Container();
    container.register<Store<Any>>().to(Growing);
    expect(messageOf(() => container.fork().get<Store<User>>())).toMatchSnapshot();
    container.register<Store<Batch<Batch<Batch<User>>>>>().to(FakeStore);
    expect(container.get<Store<User>>().describe()).toBe('+++fake');
  });

  it('can be constrained by another of their parameters', () => {
    interface Pair<A, B> {
      both?: [A, B];
    }
    class Admin extends User {}
    class Narrowing<A, B extends A> implements Pair<A, B> {
      both?: [A, B];
    }
    const container = new Container();
    container.register<Pair<Any, Any>>().to(Narrowing);
    expect([container.has<Pair<User, Admin>>(), container.has<Pair<Admin, User>>()]).toEqual([true, false]);
  });

  it('share one instance among the forms of a collection that one class implements', () => {
    class Both implements Store<User>, Store<Order> {
      describe = () => 'both';
    }
    const container = new Container();
    container.collection<Store<Any>>([Both]).singleton();
    expect(container.getAll<Store<User>>()[0]).toBe(container.getAll<Store<Order>>()[0]);
  });

  it('cannot be registered under an erased type parameter', () => {
    const register = <T>() => new Container().register<Store<T>>();
    expect(messageOf(() => register<User>())).toMatchSnapshot();
  });
});
