/** Types that cannot be keys, and keys that nearly match. */
import { Container, token } from '@tenon/core';
import type { Any, Family, Keyed, Lazy, Named, TypeOf } from '@tenon/core';
import { messageOf } from '../support';
import { expectDiagnostics, expectNone } from './support';

interface Store<T> {
  item?: T;
}
interface Config {
  url: string;
}
class User {
  id = 1;
}
class Order {
  total = 1;
}
class Cache<T> implements Store<T> {}
class Logged<T> implements Store<T> {
  item?: T;
  constructor(readonly inner: Store<T>) {}
}
type Party = User | Order;
type Settings = Config;
const App = token<unknown>('App');

test('the name that the advice gives to a list of strings can be bound', () => {
  const container = new Container();
  container.register(App).toFactory((names: Named<string[], 'names'>) => names);
  container.register<string[]>().toValue(['a', 'b']).named('names');
  expect(container.get(App)).toEqual(['a', 'b']);
});

describe('a type that is no key', () => {
  expectDiagnostics({
    any: (container) => container.register(App).toFactory((value: any) => value),
    'a generic of any': (container) => container.register(App).toFactory((store: Store<any>) => store),
    'a generic of Any': (container) => container.register(App).toFactory((store: Store<Any>) => store),
    'a tuple in a destructured parameter': (container) =>
      container.register(App).toFactory(([first]: [string]) => first),
    'a tuple in the second destructured parameter': (container) => {
      container.register(User);
      container.register(App).toFactory(({ id }: User, [first]: [string]) => id + first);
    },
    'a collection of a primitive': (container) => container.register(App).toFactory((names: string[]) => names),
    'a Keyed of any': (container) => container.register(App).toFactory((all: Keyed<any>) => all),
    'a Family of a generic of any': (container) => container.register(App).toFactory((all: Family<Store<any>>) => all),
    'a Family with no open argument': (container) =>
      container.register(App).toFactory((all: Family<Store<User>>) => all),
    'a Family with no binding': (container) => container.register(App).toFactory((all: Family<Store<Any>>) => all),
    'an element with no name': (container) => container.append<number>().toValue(1),
    'markers inside an array that one binding computes'(container) {
      container.register<User[]>().toValue([]);
      container.register(App).toFactory((users: Lazy<User>[]) => users);
    },
  });

  test.each<[string, (container: Container) => unknown]>([
    ['a primitive', (container) => container.get<string>()],
    ['an erased type parameter', <T>(container: Container) => container.get<Store<T>>()],
    ['a Family with no open argument, in has()', (container) => container.has<Family<Store<User>>>()],
    ['a registration of an erased type parameter', <T>(container: Container) => container.register<Store<T>>()],
    [
      'a generic class that is created with no type argument',
      (container) =>
        container.create(
          class Repository<T> {
            constructor(readonly type: TypeOf<T>) {}
          },
        ),
    ],
  ])('is refused in a call: %s', (_, call) => {
    expect(messageOf(() => call(new Container()))).toMatchSnapshot();
  });
});

describe('an optional dependency that goes without', () => {
  expectDiagnostics({
    'what its type is a view of'(container) {
      container.register<Config>().toValue({ url: '' });
      container.register(App).toFactory((config?: Pick<Config, 'url'>) => [config]);
    },
    'what the elements of its collection are a view of'(container) {
      container.append<Config>().toValue({ url: '' });
      container.register(App).toFactory((configs: Lazy<Readonly<Config>[] | undefined>) => configs);
    },
    'a part of its intersection'(container) {
      container.register(User);
      container.register(App).toFactory((both?: Named<User & Config, 'both'>) => [both]);
    },
    'its type in another spelling'(container) {
      container.register<Store<Order | User>>().toValue({});
      container.register(App).toFactory((store?: Store<Party>) => [store]);
    },
  });
  expectNone({
    'another alias of the same primitive'(container) {
      type Port = number;
      type Size = number;
      container.register<Port>().toValue(1);
      container.register(App).toFactory((size?: Size) => [size]);
    },
    'a plain alias of the registered type, which is the same key'(container) {
      container.register<Config>().toValue({ url: '' });
      container.register(App).toFactory((settings?: Settings) => [settings]);
    },
    'a view that is suppressed'(container) {
      container.register<Config>().toValue({ url: '' }).suppress('near-miss', 'it is private');
      container.register(App).toFactory((config?: Readonly<Config>) => [config]);
    },
  });
});

describe('two spellings of a type argument', () => {
  const useBoth = (container: Container) =>
    container.register(App).toFactory((one: Store<Party>, other: Store<Order | User>) => [one, other]);
  const useOne = (container: Container) => container.register(App).toFactory((one: Store<Party>) => one);
  expectDiagnostics({
    'of a singleton': (container) => [container.register<Store<Any>>().to(Cache).singleton(), useBoth(container)],
    'of which one has a registration of its own'(container) {
      container.register<Store<Any>>().to(Cache);
      container.register<Store<Order | User>>().toValue({});
      useOne(container);
    },
    'of which the other has a decorator'(container) {
      container.register<Store<Party>>().toValue({});
      container.decorate<Store<Order | User>>().with(Logged);
    },
    'as an intersection and as an alias of it'(container) {
      type Both = User & Order;
      container.register<Store<Any>>().to(Cache).singleton();
      container
        .register(App)
        .toFactory((one: Store<Both & Config>, other: Store<Config & Order & User>) => [one, other]);
    },
    'in two collections'(container) {
      container.append<Store<Party>>().toValue({});
      container.append<Store<Order | User>>().toValue({});
    },
  });
  expectNone({
    'those of a transient': (container) => [container.register<Store<Any>>().to(Cache), useBoth(container)],
    'those that are each registered'(container) {
      container.register<Store<Party>>().toValue({});
      container.register<Store<Order | User>>().toValue({});
      useBoth(container);
    },
    'those under different names'(container) {
      container.register<Store<Any>>().to(Cache);
      container.register<Store<Order | User>>().toValue({}).named('other');
      useOne(container);
    },
    'those that are suppressed'(container) {
      container.register<Store<Any>>().to(Cache).singleton().suppress('near-miss', 'two caches');
      useBoth(container);
    },
    'those of a transient under an open decorator'(container) {
      container.register<Store<Any>>().to(Cache);
      container.decorate<Store<Any>>().with(Logged);
      useBoth(container);
    },
  });
});
