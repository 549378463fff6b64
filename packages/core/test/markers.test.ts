import { Container, all, factory, keyOf, lazy, named, ref, token } from '@tenon/core';
import type { Any, Factory, Family, InjectionSite, Keyed, Lazy, Meta, Named, Owned } from '@tenon/core';
import { Clock, Post, User, type Store } from './samples';
import { thrown } from './support';

let container: Container;
beforeEach(() => void (container = new Container()));

describe('nested markers', () => {
  test('each element of a collection can be promised, behind any marker that resolves later', async () => {
    container.append(Clock).toAsyncFactory(async () => new Clock());
    const promises = [
      container.get<Lazy<Promise<Clock>>[]>()[0].value,
      container.get<Factory<Promise<Clock>>[]>()[0](),
      container.get<Meta<Promise<Clock>, object>[]>()[0].value,
      ...container.get<Iterable<Promise<Clock>>>(),
    ];
    expect(await Promise.all(promises)).toStrictEqual(Array(4).fill(new Clock()));
  });

  test('elsewhere a promise is a key like any other', () => {
    const [one, element] = [Promise.resolve(new Clock()), Promise.resolve(new Clock())];
    container.register<Promise<Clock>>().toValue(one);
    container.append<Promise<Clock>>().toValue(element);
    expect(container.get<Owned<Promise<Clock>>>().value).toBe(one);
    expect(container.get<Promise<Clock>[]>()[0]).toBe(element);
  });

  test('a name on the elements chooses the collection', () => {
    container.append(Clock).named('a');
    container.append(Clock).named('a');
    container.append(Clock);
    expect([container.get<Named<Clock, 'a'>[]>().length, container.get<Lazy<Named<Clock, 'a'>>[]>().length]).toEqual([
      2, 2,
    ]);
  });

  test('a Keyed lists only the names that it can serve', () => {
    container.register<Store<User>>().toValue({}).named('users');
    container.register<Store<Post>>().toValue({}).named('posts');
    container
      .register<Store<User>>()
      .toValue({})
      .named('never')
      .when(() => false);
    expect(container.get<Keyed<Store<User>>>().names).toEqual(['users']);
    expect(container.get<Keyed<Lazy<Store<User>>>>().names).toEqual(['users']);
    expect(container.tryGet<Keyed<Clock>>()).toBeUndefined();
  });

  test('a Family can give markers, and needs an open argument', () => {
    container.register<Store<User>>().toValue({ item: new User() });
    expect((container.get<Family<Lazy<Store<Any>>>>().for(User) as any).value).toEqual({ item: new User() });
    expect(thrown(() => container.tryGet<Family<Store<User>>>()).diagnostics[0].message).toBe(
      'Family<Store<User>> has no open argument for a class to fill.',
    );
  });

  test('a decorator gets another binding of its own key by name', () => {
    const Text = token<string>('Text');
    container.register(Text).toValue('main').named('main');
    container.register(Text).toValue('spare').named('spare');
    container
      .decorate(Text)
      .withFactory((inner, spare) => `${inner}+${spare}`, [named(Text, 'spare')])
      .named('main');
    expect(container.get(named(Text, 'main'))).toBe('main+spare');
  });

  test("a child's elements replace a collection that its parent computes", () => {
    container.register<User[]>().toValue([]);
    const child = container.createChild();
    child.append(User);
    expect([container.getAll(User).length, child.getAll(User).length]).toEqual([0, 1]);
  });
});

describe('a direct resolve', () => {
  class User {}
  interface Store<T> {
    describe(item?: T): string;
  }

  it('of InjectionSite has no consumer, and of a late key under markers finds its class', () => {
    const container = new Container();
    container.append(User);
    expect(container.get<InjectionSite>().consumer).toBeUndefined();
    expect(container.get(lazy(all(ref(() => User)))).value).toEqual([new User()]);
    expect(container.get(factory(all(keyOf<User>())))()).toHaveLength(1);
  });

  it('that is optional still refuses a type that is no key', () => {
    const container = new Container();
    expect(thrown(() => container.tryGet<Store<Any>>()).code).toBe('unresolved-type');
    expect(container.get<Lazy<User | null>>().value).toBeNull();
  });
});
