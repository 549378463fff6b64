/** What is decided only when the program runs: the forms of a Family, a child's scopes, and what a filler is asked. */
import { Container, all, keyOf, keyed, lazy, named, optional, owned, promised, token, factory } from '@tenon/core';
import type { Any, Assisted, Factory, Family, Keyed, Named, Owned, TypeOf } from '@tenon/core';
import { Unlock } from './application/unlock';
import { Keys } from './application/gateway';
import { eachStrategy } from './strategies';
import { faults, messageOf, thrown } from './support';

interface Handler<C> {
  readonly name: string;
  command?: C;
}
class AnyHandler<C> implements Handler<C> {
  name: string;
  constructor(type: TypeOf<C>) {
    this.name = type.name;
  }
}
class Ping {}
class Pong {}
class Batch<T> {
  items: T[] = [];
}
const [Db, Session, Tenant] = [token<any>('Db'), token<any>('Session'), token<any>('Tenant')];
const make = () => ({});

let container: Container;
beforeEach(() => void (container = new Container()));

describe('a Family', () => {
  test('takes a generic class for any form of it', () => {
    container.register<Handler<Batch<Ping>>>().toValue({ name: 'pings' });
    expect(container.get<Family<Handler<Any>>>().for(Batch).name).toBe('pings');
  });

  test('with a name chooses among the bindings of that name', () => {
    container.register<Handler<Ping>>().toValue({ name: 'plain' });
    container.register<Handler<Pong>>().toFactory((db) => db, [Db]);
    container.register<Handler<Any>>().to(AnyHandler).named('fast');
    expect(container.get<Named<Family<Handler<Any>>, 'fast'>>().for(Ping).name).toBe('Ping');
  });

  test('of collections and of factories has its closed forms checked with its holder', () => {
    container.append<Handler<Ping>>().toFactory((db) => db, [Db]);
    container.register<Handler<Pong>>().toAsyncFactory(async (session) => session, [Session]);
    const lacking = [
      () => container.get<Family<Handler<Any>[]>>(),
      () => container.get<Family<Factory<Promise<Handler<Any>>>>>(),
    ];
    expect(lacking.map((get) => thrown(get).diagnostics.map(({ message }) => message))).toEqual([
      ['nothing is registered for Db.'],
      ['nothing is registered for Session.'],
    ]);
  });

  test('leaves out a closed form whose condition does not hold', () => {
    container.register<Handler<Ping>>().toValue({ name: 'ping' });
    container.register<Handler<Pong>>().toValue({ name: 'pong' }).whenInjectedInto(Batch);
    const family = container.get<Family<Handler<Any>>>();
    expect([family.for(Ping).name, thrown(() => family.for(Pong)).code]).toEqual(['ping', 'missing-binding']);
  });

  test('refuses a form that needs arguments', () => {
    container.register<Handler<Any>>().toFactory((name: Assisted<string>) => ({ name }));
    expect(messageOf(() => container.get<Family<Handler<Any>>>().for(Ping))).toMatchSnapshot();
  });
});

describe('a Keyed', () => {
  test('of collections has the names of elements and of whole arrays', () => {
    container.append(Ping).named('parts');
    container.register<Ping[]>().toValue([]).named('whole');
    const lists = container.get<Keyed<Ping[]>>();
    expect(lists.names.map((name) => [name, lists.get(name).length])).toEqual([
      ['parts', 1],
      ['whole', 0],
    ]);
  });

  test('of promises awaits each binding', async () => {
    container
      .register(Db)
      .toAsyncFactory(async () => 'connected')
      .named('main');
    expect(await container.get(keyed(promised(Db))).get('main')).toBe('connected');
  });

  test('that is optional is absent only if it has no name', () => {
    container.register(Db).toValue(1).named('main');
    expect([container.tryGet(keyed(Db))?.names, container.tryGet(keyed(Session))]).toEqual([['main'], undefined]);
  });
});

describe('fillMissing()', () => {
  test('is asked for a whole collection only if that has no element and is required', () => {
    const asked: unknown[] = [];
    container.fillMissing((key) => (asked.push(key), ['filled']));
    container.append(Ping);
    const lists = [container.getAll(Ping), container.tryGet(all(Batch)), container.getAll(Pong)];
    expect([lists, asked]).toEqual([[[new Ping()], undefined, ['filled']], [keyOf<Pong[]>()]]);
  });

  test('gives one value to each form and each name', () => {
    container.fillMissing(make);
    const get = () => [
      container.get<Handler<Ping>>(),
      container.get<Handler<Pong>>(),
      container.get(named<Handler<Ping>>('other')),
    ];
    expect(new Set([...get(), ...get()]).size).toBe(3);
  });
});

eachStrategy(() => {
  describe("a parent's factory in the scope of a child", () => {
    const WAYS: Record<string, (parent: Container) => any> = {
      'a service': (parent) => (parent.register(Session).toFactory(make, [Tenant]).scoped(), Session),
      'a named service': (parent) => (
        parent.register(Session).toFactory(make, [Tenant]).scoped().named('main'),
        named(Session, 'main')
      ),
      'a service with a condition': (parent) => (
        parent
          .register(Session)
          .toFactory(make, [Tenant])
          .scoped()
          .when(({ consumer }) => consumer === undefined),
        Session
      ),
      'an element': (parent) => (parent.append(Session).toFactory(make, [Tenant]).scoped(), all(Session)),
    };

    function resolve(way: string, change: (child: Container) => unknown) {
      const parent = new Container();
      parent.register(Tenant).toValue('shared');
      const key = WAYS[way](parent);
      const get = parent.get(factory(key));
      const child = parent.createChild();
      change(child);
      const scope = child.createScope();
      return () => [scope.run(get), scope.get(key)].flat();
    }

    test.each(Object.keys(WAYS))('gets %s of that scope, unless the child builds it differently', (way) => {
      const [byParent, byChild] = resolve(way, (child) => child.register(Db).toValue(1))();
      expect(byParent).toBe(byChild);
      expect(thrown(resolve(way, (child) => child.register(Tenant).toValue('own'))).code).toBe('scope-mismatch');
    });

    test.each<[string, (child: Container) => unknown]>([
      ['decorates', (child) => child.decorate(Session).withFactory(make)],
      ['initializes', (child) => child.initialize(Session, make)],
      ['has a conditional binding for', (child) => child.register(Session).toValue(1).when(Boolean)],
    ])('is refused a service that the child %s', (_, change) => {
      expect(thrown(resolve('a service', change)).code).toBe('scope-mismatch');
    });
  });
});

test('a singleton cannot keep a scoped service behind a Lazy of a promise, and can own one', () => {
  const holding = (dependency: any) => {
    const fork = container.fork();
    fork.register(Db).toFactory(make, [dependency]).singleton();
    return faults(fork);
  };
  container
    .register(Session)
    .toAsyncFactory(async () => ({}))
    .scoped();
  expect([lazy(promised(Session)), factory(promised(Session)), owned(Session)].map(holding)).toEqual([
    ['captive-dependency'],
    [],
    [],
  ]);
});

test('an optional collection of a type that is no key is an error, unless the type only lacks a name', () => {
  expect(container.tryGet<string[]>()).toBeUndefined();
  expect(thrown(() => container.tryGet<Handler<Any>[]>()).code).toBe('unresolved-type');
  expect(thrown(() => container.tryGet<Handler<Any>>()).code).toBe('unresolved-type');
});

test('an optional collection whose array is registered twice is an error', () => {
  for (const _ of [1, 2]) container.register<Ping[]>().toValue([]);
  expect(thrown(() => container.get(optional(all(Ping)))).code).toBe('duplicate-binding');
});

test('a fallback that only a conditional binding beats is still started', async () => {
  const built = jest.fn(make);
  container.register(Db).toFactory(built).singleton().asFallback();
  container
    .register(Db)
    .toValue(1)
    .when(({ consumer }) => consumer === undefined);
  await container.start();
  expect(built).toHaveBeenCalledTimes(1);
});

test('an async singleton whose condition reads the member is started, since create() may ask for it', async () => {
  class Page {
    constructor(readonly replica: Ping) {}
  }
  container
    .register(Ping)
    .toAsyncFactory(async () => new Ping())
    .singleton()
    .when(({ member }) => member === 'replica');
  await container.start();
  expect(container.create(Page).replica).toBeInstanceOf(Ping);
});

test('a filler and a TypeOf get the class of a key that was imported only as a type', () => {
  const asked: unknown[] = [];
  container.register(Keys);
  container.fillMissing((key) => (asked.push(key), {}));
  container.create(Unlock);
  expect([asked, container.create(Unlock).type.key]).toEqual([[Keys], Keys]);
});

test('the arguments of a Factory pass through a promise and an Owned', async () => {
  container.register(Ping).toAsyncFactory(async (text: Assisted<string>) => ({ text }));
  const make = container.get<Factory<Promise<Owned<Ping>>, [string]>>();
  expect((await make('hello')).value).toEqual({ text: 'hello' });
});

test('create() makes each form of a generic class', () => {
  expect([container.create(AnyHandler<Ping>).name, container.create(AnyHandler<Pong>).name]).toEqual(['Ping', 'Pong']);
});

test('an initializer reaches what a factory makes by its class, whatever the key says', () => {
  interface Pooled {
    isPooled: boolean;
  }
  class Pool implements Pooled {
    isPooled = false;
  }
  const made = [new Pool(), new Ping(), new Pool(), 1];
  container.register(Db).toFactory((): unknown => made.shift());
  container.initialize<Pooled>((pooled) => void (pooled.isPooled = true));
  expect([1, 2, 3, 4].map(() => container.get(Db))).toEqual([{ isPooled: true }, {}, { isPooled: true }, 1]);
});

test('get() of an async form of an open singleton says that start() would not help', async () => {
  container
    .register<Handler<Any>>()
    .toAsyncFactory(async () => ({ name: '' }))
    .singleton();
  await container.start();
  expect(messageOf(() => container.get<Handler<Ping>>())).toMatchSnapshot();
});

test('an initializer does not run on a value, or on what a scope is given', () => {
  const initialize = jest.fn();
  container.register(Ping).toValue(new Ping());
  container.register(Pong).toScopeValue();
  for (const key of [Ping, Pong]) container.initialize(key, initialize);
  const scope = container.createScope();
  scope.set(Pong, new Pong());
  expect([scope.get(Ping), scope.get(Pong), initialize.mock.calls]).toEqual([new Ping(), new Pong(), []]);
});

test('a ladder of scoped services is too large to build only if each rung opens a scope', () => {
  const rungs = Array.from({ length: 30 }, (_, i) => token<object>(`Rung${i}`));
  const ladder = (wrap: (key: any) => any) => {
    const fork = container.fork();
    fork.register(rungs[0]).toFactory(make).scoped();
    rungs.slice(1).forEach((rung, i) =>
      fork
        .register(rung)
        .toFactory(make, [wrap(rungs[i]), wrap(rungs[i])])
        .scoped(),
    );
    return () => fork.createScope().get(rungs[29]);
  };
  expect(ladder((key) => key)()).toEqual({});
  expect(messageOf(ladder(owned))).toMatchSnapshot();
});

test('a Keyed of streams and a Family of Keyeds see the bindings under their markers', () => {
  container.append(Ping).named('a');
  container.register<Handler<Ping>>().toValue({ name: 'ping' }).named('b');
  container.register<Handler<Pong>>().toValue({ name: 'pong' });
  const streams = container.get<Keyed<Iterable<Ping>>>();
  expect([streams.names, [...streams.get('a')]]).toEqual([['a'], [new Ping()]]);
  expect(container.get<Family<Keyed<Handler<Any>>>>().for(Ping).get('b').name).toBe('ping');
});

test('a Keyed of single services has no name that only a collection has', () => {
  container.append(Ping).named('part');
  container.register<Ping[]>().toValue([]).named('whole');
  container.register(Ping).named('single');
  expect(container.get<Keyed<Ping>>().names).toEqual(['single']);
});

test("create() in a child uses the child's bindings, also for a class that the parent has created", () => {
  class Page {
    constructor(readonly ping: Ping) {}
  }
  container.register(Ping).toValue('parent');
  const child = container.createChild();
  child.register(Ping).toValue('child');
  expect([container, child].map((each) => each.create(Page).ping)).toEqual(['parent', 'child']);
});

test('an array that one binding computes can be asked for with its name inside', () => {
  const pings = [new Ping()];
  container.register<Ping[]>().toValue(pings).named('all');
  expect(container.get(all(named(Ping, 'all')))).toBe(pings);
});

test('an alias of an open generic leads each form to its own target, under a decorator too', () => {
  container.register(AnyHandler<Any>);
  container.register<Handler<Any>>().toAlias<AnyHandler<Any>>();
  container.decorate<Handler<Any>>().withFactory((inner) => ({ name: `logged ${inner.name}` }));
  const handlers = [container.get<Handler<Ping>>(), container.get<Handler<Pong>>()];
  expect(handlers.map(({ name }) => name)).toEqual(['logged Ping', 'logged Pong']);
});

test('forms that differ only in a literal are two keys, also among many', () => {
  for (const name of 'abcdefghi') container.register<Handler<Ping>>().toValue({ name }).named(name);
  container.register<Handler<'on'>>().toValue({ name: 'on' });
  container.register<Handler<'off'>>().toValue({ name: 'off' });
  expect([container.get<Handler<'on'>>().name, container.get<Handler<'off'>>().name]).toEqual(['on', 'off']);
});
